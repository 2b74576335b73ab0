:- module(ordlog_evaluation,
          [ evaluation/1,
            evaluating/0,
            while_locked/1,
            settle/2,
            needed/1,
            fresh_relations/2
          ]).
:- use_module(journal, [note/1]).
:- use_module(place, [forget_raised/0]).
:- use_module(refresh, [refresh/1]).
:- use_module(state).
:- use_module(sync, [absorb_own_changes/0, sync/1, synced/0]).
:- use_module(unit).
:- use_module(library(apply), [maplist/2, maplist/4]).
:- use_module(library(lists), [member/2]).

/** <module> One evaluation: all that a call from outside sets off

It holds the mutex `ordlog` and takes the changes once, at its start. The calls that its Prolog
goals make to forward predicates belong to it, and see the same state.
*/

:- meta_predicate evaluation(0), while_locked(0), settle(0, +).

%!  while_locked(:Goal) is nondet.
%
%   Holds the mutex until Goal's first solution.

while_locked(Goal) :-
    Lock = lock(free),
    ( evaluating -> Recovery = throw(inference_limit_exceeded) ; Recovery = start_afresh ),
    catch(call_cleanup(( lock(Lock), Goal, unlock(Lock) ), unlock(Lock)),
          inference_limit_exceeded,
          Recovery).

% Unlike a signal, this limit strikes inside sig_atomic/1 and cleanup handlers too.
:- public start_afresh/0.

start_afresh :-
    note(everything),
    nb_setval(ordlog_evaluating, false),
    thread_self(Me),
    forall(( mutex_property(ordlog, status(locked(Me, Count))), between(1, Count, _) ),
           mutex_unlock(ordlog)),
    throw(inference_limit_exceeded).

% Waiting can be interrupted; taking the mutex and recording that cannot.
lock(Lock) :-
    (   sig_atomic(( mutex_trylock(ordlog), nb_setarg(1, Lock, held) ))
    ->  true
    ;   with_mutex(ordlog, lock(Lock))
    ).

unlock(Lock) :-
    (   arg(1, Lock, held)
    ->  sig_atomic(( nb_setarg(1, Lock, free), mutex_unlock(ordlog) ))
    ;   true
    ).

%!  evaluation(:Goal) is semidet.
%
%   Calls once(Goal) as an evaluation, or as part of the present one. The caller holds the mutex.

evaluation(Goal) :-
    (   evaluating
    ->  once(Goal)
    ;   setup_call_cleanup(begin, once(Goal), end)
    ).

begin :-
    forget_raised,
    nb_setval(ordlog_settled, false),
    nb_setval(ordlog_evaluating, true).

end :-
    nb_setval(ordlog_evaluating, false),
    absorb_own_changes,
    clear_states(root(_)).

%!  evaluating is semidet.

evaluating :-
    nb_current(ordlog_evaluating, true).

%!  settle(:Compile, +Ids:list) is det.
%
%   Ids are compiled, if need be by Compile, and the dynamic facts below them are read from one
%   state of the database. Only the first call of an evaluation takes changes.

settle(Compile, Ids) :-
    (   nb_getval(ordlog_settled, false)
    ->  nb_setval(ordlog_settled, true),
        forget_if_reloading,
        catch_up(Ids),
        (   compiled(Ids)
        ->  true
        ;   compile(Compile, Ids),
            catch_up(Ids)
        )
    ;   true
    ),
    compile(Compile, Ids).

% A file that is loaded again hides its old clauses and shows them again, with no event for either.
forget_if_reloading :-
    (   prolog_load_context(reloading, true)
    ->  note(everything)
    ;   true
    ).

compiled(Ids) :-
    forall(member(Id, Ids), node(Id, _, _)).

:- meta_predicate compile(0, +).

compile(Compile, Ids) :-
    (   compiled(Ids)
    ->  true
    ;   once(Compile)
    ).

catch_up(Ids) :-
    (   synced,
        \+ unread_facts(Ids, _)
    ->  true
    ;   sync(forall(unread_facts(Ids, Unit), refresh(Unit)))
    ).

unread_facts(Ids, Facts) :-
    member(Id, Ids),
    node(Id, Unit, _),
    \+ unit(Unit, status, fresh),
    unit(Unit, sources, Sources),
    member(Source, Sources),
    node(facts(Source), Facts, _),
    \+ unit(Facts, status, fresh).

%!  needed(+Unit) is det.
%
%   Unit and all below it belong to this evaluation: its asserts do not make them stale.

needed(Unit) :-
    set_state(root(Unit), true).

%!  fresh_relations(+Ids:list, -Relations:list) is det.
%
%   Ids are compiled.

fresh_relations(Ids, Relations) :-
    maplist(root_node, Ids, Units, Relations),
    maplist(refresh, Units).

root_node(Id, Unit, Relation) :-
    (   node(Id, Unit, Relation)
    ->  needed(Unit),
        set_unit(Unit, pinned, true)
    ;   throw(error(existence_error(relation, Id), _))
    ).
