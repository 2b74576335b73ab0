:- module(ordlog_run_demand,
          [ demanded_relation/3,
            narrowable/4
          ]).
:- use_module('../analyse/safety', [sub_literal/2]).
:- use_module('../engine/relation',
              [relation_about/4, relation_add/2, relation_clear/1, relation_row/2]).
:- use_module('../rewrite/demand', [demand_definitions/6]).
:- use_module('../rewrite/demand/sideways', [has_constant/1]).
:- use_module(attempt).
:- use_module(build, [add_definitions/3]).
:- use_module(compute, [run_stratum/4]).
:- use_module(evaluation, [needed/1]).
:- use_module(group, [drop_group/1, id_group/2]).
:- use_module(refresh, [refresh/1, while_running/2]).
:- use_module(state).
:- use_module(unit).
:- use_module(library(apply), [foldl/4, include/3, maplist/3]).
:- use_module(library(assoc), [empty_assoc/1, get_assoc/3, put_assoc/4]).
:- use_module(library(lists), [member/2, reverse/2]).
:- autoload('../rewrite/demand/partition', [ordered_demand_rules/4]).

/** <module> When to compute only a part of a relation

All calls of a predicate with the same arguments bound share one unit, made by rewrite/demand.pl. A
call adds a seed to it and runs it on from there. Like any unit it is maintained when its inputs
change, or else starts again with no seeds. It is dropped once the whole relation is computed.
*/

%!  demanded_relation(+Id, +Args:list, -Relation) is semidet.
%
%   Id is a Pred or the listing of one. Relation has all its rows whose last columns match Args.
%   Fails if the call should read the whole relation.

demanded_relation(Id, Args, Relation) :-
    maplist(mode, Args, Given),
    (   Id = _:_
    ->  Derived = Id,
        Modes = Given
    ;   arg(1, Id, Pred),
        Derived = entries(Pred),
        Modes = [f|Given]
    ),
    specialisable(Derived, _),
    node(Derived, Whole, _),
    (   whole_is_cheap(Whole)
    ->  drop_parts(Id),
        fail
    ;   part(Id, Modes, part(Seed, Answer)),
        include(ground, Args, Bound),
        Row =.. [seed|Bound],
        ask(Seed, Row, Rows),
        add_credit(Whole, Rows),
        node(Answer, _, Relation)
    ).

mode(Arg, Mode) :-
    (   ground(Arg)
    ->  Mode = b
    ;   Mode = f
    ).

part(Id, Modes, Part) :-
    (   state(about(Id, part(Modes)), Found),
        \+ ( Found = part(Seed, _), \+ node(Seed, _, _) )
    ->  true
    ;   new_part(Id, Modes, Found),
        set_state(about(Id, part(Modes)), Found)
    ),
    Part = Found.

new_part(Id, Modes, Part) :-
    Copied = copied([]),
    (   demand_definitions(Id, Modes, copyable(Copied), Seed, Answer, Definitions)
    ->  memberchk(relation(Seed, Width, _), Definitions),
        arg(1, Copied, Specialised),
        add_definitions([relation(new(Seed), Width, [])|Definitions], [single], Specialised),
        Part = part(Seed, Answer)
    ;   Part = none
    ).

drop_parts(Id) :-
    state_keys(about(Id, part(_)), Keys),
    forall(( member(Key, Keys), state(Key, part(Seed, _)), id_group(Seed, Group) ),
           drop_group(Group)),
    clear_states(about(Id, part(_))).

% Copied collects the Ids whose rules were handed out.
copyable(Copied, Id, Rules) :-
    specialisable(Id, First),
    node(Id, Unit, _),
    uncomputed(Unit),
    state(about(First, rules), Rules),
    arg(1, Copied, Ids),
    nb_setarg(1, Copied, [Id|Ids]).

% The rules of Id's stratum are kept under First. Those of an ordered one are made when first asked
% for.
specialisable(Id, First) :-
    state(about(Id, stratum), First),
    (   state(about(First, ordered), ordered(Preds, Plain, Lowered))
    ->  (   ordered_demand_rules(Preds, Plain, Lowered, Rules)
        ->  set_state(about(First, rules), Rules),
            clear_state(about(First, ordered))
        ;   set_state(about(First, ordered), none),
            fail
        )
    ;   \+ state(about(First, ordered), none)
    ).

ask(Seed, Row, Derived) :-
    node(Seed, Unit, Seeds),
    needed(Unit),
    refresh(Unit),
    (   relation_row(Seeds, Row)
    ->  Derived = 0
    ;   unit_size(Unit, Before),
        node(new(Seed), _, New),
        while_running(Unit, extend(Unit, Seeds, New, Row)),
        unit_size(Unit, After),
        Derived is After - Before
    ).

extend(Unit, Seeds, New, Row) :-
    relation_add(New, [Row]),
    run_stratum(Unit, extend, extension(Unit, Seeds, New), [closed]),
    relation_clear(New).

extension(Unit, Seeds, New, [once(Start)|Rules], Options) :-
    unit(Unit, plan, rules(Rules, Options)),
    relation_about(Seeds, _, Width, _),
    length(Args, Width),
    Start = rule(atom(Seeds, Args), [atom(New, Args)], source(none, 0, 0, [])).

%!  narrowable(+Cone, +Copied, +Id, -Rules:list) is semidet.
%
%   A body constant may select what is computed of Id, whose stratum has Rules. Cone is
%   cone(Strata, Roots, Extent, Whole) for what is being compiled, and keeps in Whole what it reads
%   whole anyway. Id is added to the list in Copied.

narrowable(Cone, Copied, Id, Rules) :-
    read_whole(Cone, Whole),
    (   Id = entries(Pred)
    ->  true
    ;   Pred = Id
    ),
    \+ get_assoc(Pred, Whole, _),
    specialisable(Id, _),
    node(Id, Unit, _),
    \+ unit(Unit, status, running),
    (   arg(3, Cone, plan)
    ->  true
    ;   \+ whole_is_cheap(Unit)
    ),
    copyable(Copied, Id, Rules).

read_whole(Cone, Whole) :-
    Cone = cone(Strata, Roots, Extent, Known),
    (   Known \== unknown
    ->  Whole = Known
    ;   empty_assoc(Empty),
        (   Extent == part
        ->  Start = Empty
        ;   foldl(add_whole, Roots, Empty, Start)
        ),
        reverse(Strata, HighestFirst),
        foldl(stratum_reads_whole, HighestFirst, Start, Whole),
        nb_setarg(4, Cone, Whole)
    ).

stratum_reads_whole(stratum(Preds, Rules, Traits), Whole0, Whole) :-
    (   member(Pred, Preds),
        get_assoc(Pred, Whole0, _)
    ->  findall(Id, unselected_read(Rules, Traits, Id), Ids),
        foldl(add_whole, Ids, Whole0, Whole)
    ;   Whole = Whole0
    ).

unselected_read(Rules, Traits, Id) :-
    member(Rule, Rules),
    once(( memberchk(whole, Traits) ; \+ has_constant(Rule) )),
    arg(4, Rule, Body),
    sub_literal(Body, Literal),
    memberchk(Literal, [atom(Id, _), position(Id, _, _), ranked(Id, _, _, _)]).
unselected_read(_, Traits, Id) :-
    memberchk(reads(Ids), Traits),
    member(Id, Ids).

add_whole(Id, Whole0, Whole) :-
    put_assoc(Id, Whole0, true, Whole).
