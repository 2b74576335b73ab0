:- module(ordlog_sync,
          [ sync/1,
            synced/0,
            absorb_own_changes/0,
            watch_local/1
          ]).
:- use_module('../program/kind', [ground_facts_only/1, predicate_head/2]).
:- use_module(compute, [compute/2]).
:- use_module(delta, [change_facts/4]).
:- use_module(group, [drop_all_groups/0, drop_group/1, id_group/2]).
:- use_module(journal, [journal_empty/0, note/1, own_changes/1, with_changes/2]).
:- use_module(state).
:- use_module(unit).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(pairs), [group_pairs_by_key/2]).

/** <module> Applying the journal to the results

A change of facts updates the relation facts(Pred) that mirrors them, and makes what is above it
suspect. A change of code drops what was compiled from it, all of which uses the marker
clauses(Pred). No rule runs here.
*/

:- meta_predicate sync(0), all_or_nothing(0).

%!  synced is semidet.

synced :-
    journal_empty,
    \+ changed_local(_, _).

%!  sync(:Goal) is det.
%
%   Applies all changes, and calls Goal on the same state of the database.

sync(Goal) :-
    all_or_nothing(( local_changes(Local),
                     with_changes(Noted, ( apply_changes(Local, Noted), Goal ))
                   )).

% An interrupt may come after changes were taken and before they were applied.
all_or_nothing(Goal) :-
    setup_call_catcher_cleanup(true, once(Goal), Catcher,
                               ( Catcher == exit -> true ; note(everything) )).

apply_changes(Local, Noted) :-
    append(Local, Noted, Changes),
    (   memberchk(everything, Changes)
    ->  drop_all_groups
    ;   forall(member(code(Pred), Changes), maplist(drop_id, [clauses(Pred), anything])),
        forall(member(rows(Pred), Changes), reread(Pred)),
        facts_by_predicate(Changes, ByPred),
        maplist(update_facts, ByPred)
    ).

drop_id(Id) :-
    forall(id_group(Id, Group), drop_group(Group)).

facts_by_predicate(Changes, ByPred) :-
    findall(Pred-Fact, member(row(Pred, Fact), Changes), Pairs),
    group_pairs_by_key(Pairs, ByPred).

reread(Pred) :-
    maplist(invalidate_id, [facts(Pred), clauses(Pred), anything]).

update_facts(Pred-Facts) :-
    (   fresh_id(facts(Pred), _)
    ->  change_facts(facts(Pred), Pred, Facts, true)
    ;   true
    ),
    maplist(invalidate_id, [clauses(Pred), anything]).

invalidate_id(Id) :-
    forall(node(Id, Unit, _), invalidate(Unit)).

fresh_id(Id, Unit) :-
    node(Id, Unit, _),
    unit(Unit, status, fresh).

                /*******************************
                *  CHANGES BY THE EVALUATION   *
                *******************************/

%!  absorb_own_changes is det.
%
%   Applies what the rules have asserted and retracted so far. No stratum may be running. The
%   results that the evaluation needs stay fresh; all others learn of the change.

absorb_own_changes :-
    own_changes(Own),
    local_changes(Local),
    (   Own-Local == []-[]
    ->  true
    ;   all_or_nothing(absorb(Own, Local))
    ).

absorb(Own, Local) :-
    state_keys(root(_), Keys),
    findall(Root, ( member(root(Root), Keys), unit(Root, status, _) ), Roots),
    cone(Roots, Cone),
    facts_by_predicate(Own, ByPred),
    maplist(absorb_facts(Cone), ByPred),
    maplist(absorb_local(Cone), Local).

absorb_facts(Cone, Pred-Facts) :-
    forall(( member(Id, [facts(Pred), Pred]), fresh_id(Id, _) ),
           change_facts(Id, Pred, Facts, false)),
    spare(Cone, Pred).

absorb_local(_, code(Pred)) :-
    note(code(Pred)).
absorb_local(Cone, rows(Pred)) :-
    forall(fresh_id(facts(Pred), Unit), compute(Unit, [])),
    spare(Cone, Pred).

spare(Cone, Pred) :-
    forall(( member(Id, [facts(Pred), Pred, clauses(Pred), anything]),
             node(Id, Unit, _),
             consumers(Unit, Consumers),
             member(Consumer, Consumers)
           ),
           spare_unit(Cone, Consumer)).

% A tainted unit does not follow from its inputs, so their next change cannot be propagated.
spare_unit(Cone, Unit) :-
    (   unit(Unit, status, fresh),
        memberchk(Unit, Cone)
    ->  set_unit(Unit, tainted, true)
    ;   invalidate(Unit)
    ).

                /*******************************
                *   THREAD-LOCAL PREDICATES    *
                *******************************/

%!  watch_local(+Pred) is det.
%
%   Pred is thread-local. Its clauses count as changed whenever another thread calls.

watch_local(Pred) :-
    local_stamp(Pred, Stamp),
    local_shape(Pred, Shape),
    set_state(local(Pred), Stamp-Shape).

local_changes(Changes) :-
    findall(Pred-Shape, changed_local(Pred, Shape), Changed),
    maplist(local_change, Changed, Changes).

changed_local(Pred, Shape) :-
    state_keys(local(_), Keys),
    member(local(Pred), Keys),
    state(local(Pred), Stamp-Shape),
    \+ local_stamp(Pred, Stamp).

local_change(Pred-Shape, Change) :-
    watch_local(Pred),
    (   state(local(Pred), _-facts),
        Shape == facts
    ->  Change = rows(Pred)
    ;   Change = code(Pred)
    ).

local_shape(Pred, Shape) :-
    (   ground_facts_only(Pred)
    ->  Shape = facts
    ;   Shape = rules
    ).

% Threads reuse their numbers and aliases, so each gets a token.
local_stamp(Pred, Token-Version) :-
    (   nb_current(ordlog_thread, Own)
    ->  true
    ;   new_number(Own),
        nb_setval(ordlog_thread, Own)
    ),
    Token = Own,
    predicate_head(Pred, Head),
    clauses_version(Head, Version).

% A retract inside a transaction leaves the generation as it is, and a rollback sets it back.
clauses_version(Head, Version) :-
    (   current_transaction(_)
    ->  findall(Head-Body, clause(Head, Body), Clauses),
        variant_sha1(Clauses, Version)
    ;   predicate_property(Head, last_modified_generation(Generation)),
        predicate_property(Head, number_of_clauses(Count))
    ->  Version = Generation-Count
    ;   Version = none
    ).
