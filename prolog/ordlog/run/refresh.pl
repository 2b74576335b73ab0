:- module(ordlog_refresh,
          [ refresh/1,
            refuse_unfinished/2,
            recompute/2,
            while_running/2,
            call_id/3,
            offer/2
          ]).
:- use_module('../engine/relation', [relation_clear/1, tuning/3]).
:- use_module('../program/store', [ordered_predicate/1]).
:- use_module(compute).
:- use_module(delta, [compared/2]).
:- use_module(journal, [predicate_outlet/2, publish/3]).
:- use_module(sync, [absorb_own_changes/0]).
:- use_module(unit).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [member/2]).
:- autoload('../rewrite/order', [listing_relation/4]).
:- autoload('../star/guard', [unfinished_read/3]).
:- autoload(maintain, [maintain/1, maintainable/1]).

/** <module> Bringing a unit up to date
*/

:- meta_predicate while_running(+, 0).

%!  refresh(+Unit) is det.
%
%   Makes Unit fresh, after the units that it needs.

refresh(Unit) :-
    (   unit(Unit, status, fresh)
    ->  true
    ;   unit(Unit, inputs, Inputs),
        maplist(refresh_input(Unit), Inputs),
        unit(Unit, status, Status),
        update(Status, Unit)
    ).

refresh_input(Unit, Input) :-
    (   unit(Input, status, running)
    ->  named_predicates(Unit, Preds),
        refuse_unfinished(Input, Preds)
    ;   refresh(Input)
    ).

%!  refuse_unfinished(+Unit, +Preds:list) is det.
%
%   Raises the error for a Prolog goal of the running Unit that has asked for Preds, which need
%   Unit.

refuse_unfinished(Unit, Preds) :-
    named_predicates(Unit, [Pred|_]),
    unfinished_read(Pred, Preds, 1).

% A helper relation goes by the name of a predicate that needs it.
named_predicates(Unit, Preds) :-
    (   unit_trait(Unit, predicates(Own)),
        Own \== []
    ->  Preds = Own
    ;   consumers(Unit, [Consumer|_])
    ->  named_predicates(Consumer, Preds)
    ;   Preds = [ordlog:dl_query/1]
    ).

update(fresh, _) :-
    !.
update(running, Unit) :-
    !,
    named_predicates(Unit, Preds),
    refuse_unfinished(Unit, Preds).
update(suspect, Unit) :-
    !,
    (   \+ unit(Unit, deltas, _)
    ->  set_unit(Unit, status, fresh)
    ;   running_units([]),
        maintainable(Unit),
        while_running(Unit, maintain(Unit))
    ->  true
    ;   sig_atomic(invalidate(Unit)),
        recompute(Unit, [])
    ).
update(_, Unit) :-
    recompute(Unit, []).

%!  recompute(+Unit, +RunOptions:list) is semidet.
%
%   Makes Unit fresh from scratch. Its inputs are fresh. Over a budget, fails and leaves it void.

recompute(Unit, RunOptions) :-
    unit(Unit, status, Status),
    offer_what_goals_read(Unit),
    clear_unit(Unit, tainted),
    (   Status == stale
    ->  while_running(Unit, compared(Unit, compute(Unit, RunOptions)))
    ;   while_running(Unit, compute(Unit, RunOptions))
    ),
    unit(Unit, inputs, Inputs),
    maplist(release_if_spent, Inputs),
    (   running_units([]),
        unit_trait(Unit, calls)
    ->  absorb_own_changes
    ;   true
    ).

%!  while_running(+Unit, :Goal) is semidet.
%
%   Goal changes the relations of Unit. That is fresh if Goal succeeds, and otherwise void.

while_running(Unit, Goal) :-
    setup_call_catcher_cleanup(set_unit(Unit, status, running),
                               once(Goal),
                               Catcher,
                               finish(Catcher, Unit)).

finish(exit, Unit) :-
    !,
    set_unit(Unit, status, fresh).
finish(_, Unit) :-
    discard(Unit).

% A large helper relation whose inputs cannot change is of no more use to its one consumer. If it is
% needed again after all, it stays.
release_if_spent(Unit) :-
    (   unit(Unit, sources, []),
        unit_trait(Unit, predicates([])),
        \+ unit_trait(Unit, facts),
        \+ unit_trait(Unit, effects),
        \+ unit(Unit, pinned, true),
        running_units([]),
        unit_size(Unit, Rows),
        tuning(released_rows, Least, _),
        Rows > Least,
        consumers(Unit, Consumers),
        forall(member(Consumer, Consumers), spent_for(Consumer))
    ->  set_unit(Unit, pinned, true),
        set_unit(Unit, status, released),
        unit(Unit, relations, Relations),
        maplist(relation_clear, Relations)
    ;   true
    ).

spent_for(Consumer) :-
    unit(Consumer, status, fresh),
    unit(Consumer, sources, []).

% Then the goals read as fast as any caller, from any thread.
offer_what_goals_read(Unit) :-
    (   unit_trait(Unit, reads(Pairs))
    ->  forall(member(Pred-Id, Pairs), offer(Pred, Id))
    ;   true
    ).

%!  call_id(+Pred, -Id, -Ordered:boolean) is semidet.
%
%   A Prolog call to Pred reads the last columns of Id. Fails for a pattern.

call_id(Pred, Id, Ordered) :-
    (   ordered_predicate(Pred)
    ->  Pred = _:_/Arity,
        length(Args, Arity),
        listing_relation(Pred, Id, _, Args),
        Ordered = true
    ;   Id = Pred,
        Ordered = false
    ).

%!  offer(+Pred, +Id) is det.
%
%   Lets calls to Pred read Id, which is fresh, without taking a lock.

offer(Pred, Id) :-
    node(Id, Unit, Relation),
    unit(Unit, sources, Sources),
    (   (   memberchk(local, Sources)
        ;   prolog_load_context(reloading, true)
        )
    ->  true
    ;   predicate_outlet(Pred, Outlet),
        add_outlet(Unit, Outlet),
        publish(Outlet, Relation, Sources)
    ).

add_outlet(Unit, Outlet) :-
    (   unit(Unit, outlets, Outlets0)
    ->  sort([Outlet|Outlets0], Outlets)
    ;   Outlets = [Outlet]
    ),
    set_unit(Unit, outlets, Outlets).
