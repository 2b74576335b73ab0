:- module(ordlog_delta,
          [ report_changes/2,
            compared/2,
            cancel_out/1,
            empty_relation/1,
            change_facts/4
          ]).
:- use_module('../engine/relation').
:- use_module(compute, [present_fact/2]).
:- use_module(unit).
:- use_module(library(apply), [exclude/3, maplist/2, maplist/3, partition/4]).
:- use_module(library(lists), [member/2]).

/** <module> Passing changes from a unit to its consumers

A change is `Relation-delta(Added, Removed)`, two disjoint relations. Each consumer sums up the
changes of its inputs in deltas of its own, until a call needs it.
*/

:- meta_predicate
    compared(+, 0),
    with_scratch(+, -, 0).

%!  report_changes(+Unit, +Changes:list) is det.

report_changes(Unit, Changes0) :-
    exclude(no_change, Changes0, Changes),
    (   Changes == []
    ->  true
    ;   consumers(Unit, Consumers),
        maplist(receive(Unit, Changes), Consumers)
    ).

no_change(_-delta(Added, Removed)) :-
    empty_relation(Added),
    empty_relation(Removed).

%!  empty_relation(+Relation) is semidet.

empty_relation(Relation) :-
    relation_size(Relation, 0).

receive(Input, Changes, Unit) :-
    suspect(Unit),
    (   unit(Unit, status, suspect),
        takes_deltas(Unit, Input)
    ->  maplist(sum_up(Unit), Changes)
    ;   invalidate(Unit)
    ).

% A computed relation may have an order, which undoing a change would lose.
takes_deltas(Unit, Input) :-
    \+ unit_trait(Unit, whole),
    \+ unit(Unit, tainted, true),
    \+ unit(Unit, maintenance, none),
    \+ unit_trait(Input, computed),
    \+ unit_trait(Unit, computed),
    unit(Unit, opaque, Opaque),
    \+ memberchk(Input, Opaque).

sum_up(Unit, Relation-delta(Added, Removed)) :-
    input_delta(Unit, Relation, delta(AllAdded, AllRemoved)),
    relation_insert(AllAdded, Added),
    relation_insert(AllRemoved, Removed),
    cancel_out(Relation-delta(AllAdded, AllRemoved)).

input_delta(Unit, Relation, Delta) :-
    (   unit(Unit, deltas, Deltas)
    ->  true
    ;   unit(Unit, relations, Own),
        maplist(new_delta, Own, Deltas)
    ),
    (   memberchk(Relation-Found, Deltas)
    ->  Delta = Found
    ;   new_delta(Relation, Relation-Delta),
        free_strata(Unit, maintain(_)),
        set_unit(Unit, deltas, [Relation-Delta|Deltas])
    ).

new_delta(Relation, Relation-delta(Added, Removed)) :-
    scratch_relation(Relation, Added),
    scratch_relation(Relation, Removed).

%!  cancel_out(+Change) is det.
%
%   Removes the rows that are both added and removed.

cancel_out(Relation-delta(Added, Removed)) :-
    (   ( empty_relation(Added) ; empty_relation(Removed) )
    ->  true
    ;   with_scratch(Relation, Copy,
                     ( relation_insert(Copy, Removed),
                       relation_remove(Removed, Added),
                       relation_remove(Added, Copy)
                     ))
    ).

%!  with_scratch(+Like, -Relation, :Goal) is semidet.

with_scratch(Like, Relation, Goal) :-
    setup_call_cleanup(scratch_relation(Like, Relation), once(Goal), relation_free(Relation)).

%!  compared(+Unit, :Goal) is semidet.
%
%   Goal computes Unit again. Reports how its rows differ afterwards.

compared(Unit, Goal) :-
    unit(Unit, relations, Relations),
    setup_call_cleanup(maplist(new_delta, Relations, Changes),
                       compare_around(Unit, Changes, Goal),
                       maplist(free_delta, Changes)).

:- meta_predicate compare_around(+, +, 0).

compare_around(Unit, Changes, Goal) :-
    unit_size(Unit, Before),
    forall(member(Relation-delta(_, Old), Changes), relation_insert(Old, Relation)),
    once(Goal),
    unit_size(Unit, After),
    tuning(compared_rows, Limit, _),
    (   After > 2 * Before + Limit
    ->  consumers(Unit, Consumers),
        maplist(invalidate, Consumers)
    ;   maplist(difference, Changes),
        report_changes(Unit, Changes)
    ).

difference(Relation-delta(Added, Old)) :-
    relation_insert(Added, Relation),
    relation_remove(Added, Old),
    relation_remove(Old, Relation).

free_delta(_-delta(Added, Removed)) :-
    relation_free(Added),
    relation_free(Removed).

%!  change_facts(+Id, +Pred, +Facts:list, +Tell:boolean) is det.
%
%   Makes the relation of Id hold just those of Facts that Pred has as clauses now. If Tell is
%   `true`, its consumers are told.

change_facts(Id, Pred, Facts, Tell) :-
    node(Id, Unit, Relation),
    partition(present_fact(Pred), Facts, Present, Absent),
    exclude(relation_row(Relation), Present, New),
    exclude(lacks(Relation), Absent, Gone),
    (   New-Gone == []-[]
    ->  true
    ;   hide(Unit),
        setup_call_cleanup(new_delta(Relation, Change),
                           apply_change(Unit, Change, New, Gone, Tell),
                           free_delta(Change))
    ).

lacks(Relation, Row) :-
    \+ relation_row(Relation, Row).

apply_change(Unit, Change, New, Gone, Tell) :-
    Change = Relation-delta(Added, Removed),
    relation_add(Added, New),
    relation_add(Removed, Gone),
    relation_remove(Relation, Removed),
    relation_insert(Relation, Added),
    (   Tell == true
    ->  report_changes(Unit, [Change])
    ;   true
    ).
