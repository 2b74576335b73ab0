% The Nth allocation fails, or the Nth poll raises, for every N that a scenario reaches.
:- use_module('../support/support').
:- use_module('../support/settings').
:- use_module(library(ordlog)).
:- use_module(library(ordlog/engine/relation)).
:- use_module(scenarios).

% Handles are freed by atom collection, which must be finished when it returns.
:- set_prolog_gc_thread(false).

% With every threshold at its lowest, tiny data takes the parallel and the fast paths.
setting(1, []).
setting(2, Lowest) :-
    findall(Name=1, tuning(Name, _, _), Lowest).

survives(Inject, Scenario, Threads, Tunings) :-
    with_settings(Threads, Tunings,
                  with_scenario(Scenario, Module, survives_each(Inject, Module))).

% A leak at any N shows in every pass. The handle of a freed relation may linger until the next
% evaluation, which shows in one.
survives_each(Inject, Module) :-
    prepare(Module),
    Module:result(Right),
    once(( between(1, 3, _), leaves_nothing(Inject, Module, Right) )).

leaves_nothing(Inject, Module, Right) :-
    idle_memory(Before),
    once(( between(1, inf, Nth), outlasts(Inject, Nth, Module, Right) )),
    assertion(Nth > 1),
    idle_memory(After),
    After =< Before.

% Succeeds if the scenario ends before the Nth event.
outlasts(Inject, Nth, Module, Right) :-
    prepare(Module),
    injected(Inject, Nth, Module, Outcome, Left),
    (   acceptable(Left, Outcome, Right),
        Module:result(Right)
    ->  Left > 0
    ;   throw(error(format("At ~d: ~q, or the next answer is wrong", [Nth, Outcome]), _))
    ).

prepare(Module) :-
    dl_refresh,
    forall(Module:prepare, true).

idle_memory(Bytes) :-
    dl_refresh,
    garbage_collect,
    garbage_collect_clauses,
    garbage_collect_atoms,
    sweep_values,
    memory_used(Bytes).

injected(Inject, Nth, Module, Outcome, Left) :-
    call(Inject, Nth, _),
    (   catch(( Module:result(Result), Outcome = gave(Result) ), Error, Outcome = raised(Error))
    ->  true
    ;   Outcome = failed
    ),
    call(Inject, 0, Left).

% What fails may be only an attempt at a faster way, such as maintaining a result.
acceptable(_, gave(Result), Right) :-
    Result == Right.
acceptable(0, raised(error(resource_error(_), _)), _).

:- begin_tests(injection).

test(allocation, forall(( scenario(Scenario), setting(Threads, Tunings) ))) :-
    survives(fail_allocation, Scenario, Threads, Tunings).

test(poll, forall(( scenario(Scenario), setting(Threads, Tunings) ))) :-
    survives(fail_poll, Scenario, Threads, Tunings).

:- end_tests(injection).
