:- module(ordlog_call,
          [ wrap_forward/1,
            with_relation/3,
            with_relations/3,
            with_target/3,
            target_row/2,
            drop_results/0
          ]).
:- use_module('../engine/relation', [relation_row/2]).
:- use_module('../program/kind', [predicate_head/2]).
:- use_module('../program/store', [forward_predicate/1]).
:- use_module(build, [compile_ids/2]).
:- use_module(compute, [present_fact/2, running_units/1]).
:- use_module(evaluation).
:- use_module(journal, [note/1, predicate_outlet/2, unseen_rows/2]).
:- use_module(refresh, [call_id/3, offer/2, refuse_unfinished/2]).
:- use_module(state, [state/2]).
:- use_module(sync, [sync/1]).
:- use_module(unit).
:- use_module(library(lists), [member/2, nth0/3]).
:- use_module(library(prolog_wrap), [wrap_predicate/4]).
:- autoload('../rewrite/pattern/call', [pattern_call/2]).
:- autoload('../star/guard', [unfinished_read/3]).
:- autoload(demand, [demanded_relation/3]).

/** <module> Calls to forward predicates

A forward predicate has a wrapper that reads its published result, with no lock. If there is none,
the call takes the lock, brings the result up to date and publishes it.
*/

:- meta_predicate
    with_relation(+, -, 0),
    with_relations(+, -, 0),
    with_target(:, -, 0),
    target_row(:, ?).

%!  wrap_forward(+Pred) is det.
%
%   Sends the calls to Pred here.

wrap_forward(Pred) :-
    predicate_head(Pred, Module:Head),
    predicate_outlet(Pred, Outlet),
    wrap_predicate(Module:Head, ordlog, Clauses,
                   (   ordlog_relation:published_row(Outlet, Head, Fresh),
                       (   Fresh == true
                       ->  true
                       ;   ordlog_call:unpublished_call(Pred, Head, Clauses)
                       )
                   )).

:- public unpublished_call/3.

unpublished_call(Pred, Head, Clauses) :-
    (   evaluating,
        node(Pred, Unit, Relation),
        unit(Unit, status, running)
    ->  unfinished_row(Pred, Unit, Relation, Head)
    ;   \+ forward_predicate(Pred)
    ->  call(Clauses)
    ;   call_id(Pred, Id, Ordered)
    ->  finished_row(Ordered, Pred, Id, Head)
    ;   Head =.. [_|Args],
        pattern_call(Pred, Args)
    ).

unfinished_row(Pred, Unit, Relation, Head) :-
    unit_trait(Unit, predicates(Own)),
    running_units(Units),
    (   memberchk(Pred, Own)
    ->  Units = [Innermost|_],
        once(nth0(Depth, Units, Unit)),
        unit_trait(Innermost, predicates(Running)),
        unfinished_read(Pred, Running, Depth),
        row_or_asserted(Pred, Relation, Head)
    ;   refuse_unfinished(Unit, [Pred])
    ).

finished_row(false, Pred, Pred, Head) :-
    evaluating,
    !,
    evaluation(called_relation(Pred, Pred, Head, Relation)),
    row_or_asserted(Pred, Relation, Head).
finished_row(_, Pred, Id, Head) :-
    opened_row(called_relation(Pred, Id, Head, Relation), Relation, Head).

% What a rule asserts is visible at once, but reaches the relation after the round.
row_or_asserted(Pred, Relation, Head) :-
    (   node(clauses(Pred), Marker, _),
        unit(Marker, sources, [_|_]),
        findall(Head, asserted_row(Pred, Relation, Head), Asserted),
        Asserted \== []
    ->  findall(Head, relation_row(Relation, Head), Known, Asserted),
        sort(Known, Rows),
        member(Head, Rows)
    ;   relation_row(Relation, Head)
    ).

asserted_row(Pred, Relation, Head) :-
    unseen_rows(Pred, Head),
    present_fact(Pred, Head),
    \+ relation_row(Relation, Head).

called_relation(Pred, Id, Head, Relation) :-
    Head =.. [_|Args],
    (   member(Arg, Args),
        ground(Arg)
    ->  Extent = part
    ;   Extent = whole
    ),
    settle(compile_ids([Id], Extent), [Id]),
    node(Id, Unit, _),
    (   unit(Unit, status, running)
    ->  refuse_unfinished(Unit, [Pred])
    ;   Extent == part,
        state(about(Pred, stratum), _),
        \+ unit(Unit, status, fresh),
        running_units([]),
        demanded_relation(Id, Args, Part)
    ->  Relation = Part
    ;   fresh_relations([Id], [Relation]),
        offer(Pred, Id)
    ).

:- meta_predicate opened_row(0, -, ?).

% Row matches the last columns. The lock is held until the cursor has its snapshot.
opened_row(Prepare, Relation, Row) :-
    while_locked(( evaluation(Prepare), relation_row(Relation, Row) )).

%!  target_row(:Target, ?Row) is nondet.
%!  with_target(:Target, -Relations:list, :Goal) is semidet.
%
%   Target is `Compile-Ids`, where the goal Compile compiles Ids unless they are compiled. Row
%   matches the last columns of the one Id. Goal is as for with_relations/3.

target_row(Module:(Compile-[Id]), Row) :-
    opened_row(( settle(Module:Compile, [Id]), fresh_relations([Id], [Relation]) ), Relation, Row).

with_target(Module:(Compile-Ids), Relations, Goal) :-
    while_locked(evaluation(( settle(Module:Compile, Ids),
                              fresh_relations(Ids, Relations),
                              Goal
                            ))).

%!  with_relation(+Id, -Relation, :Goal) is semidet.
%!  with_relations(+Ids:list, -Relations:list, :Goal) is semidet.
%
%   Brings Ids up to date, and calls once(Goal) while nothing can change them. Each is a Pred, or
%   has as its first argument the Pred whose stratum defines it. Other threads can read what is
%   published meanwhile; their other calls wait.

with_relation(Id, Relation, Goal) :-
    with_relations([Id], [Relation], Goal).

with_relations(Ids, Relations, Goal) :-
    with_target(compile_ids(Ids, whole)-Ids, Relations, Goal).

%!  drop_results is det.

drop_results :-
    note(everything),
    (   evaluating
    ->  true
    ;   with_mutex(ordlog, sync(true))
    ).
