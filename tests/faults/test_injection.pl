% The Nth allocation fails, or the Nth poll raises, for every N that a scenario reaches.
:- use_module('../support/support').
:- use_module('../support/settings').
:- use_module(library(ordlog)).
:- use_module(library(ordlog/engine/relation)).
:- use_module(scenarios).

% With every threshold at its lowest, tiny data takes the parallel and the fast paths.
setting(1, []).
setting(2, Lowest) :-
    findall(Name=1, tuning(Name, _, _), Lowest).

survives(Inject, Scenario, Threads, Tunings) :-
    with_settings(Threads, Tunings,
                  with_scenario(Scenario, Module, survives_each(Inject, Module))).

survives_each(Inject, Module) :-
    prepare(Module),
    Module:result(Right),
    idle_memory(Bytes),
    between(1, inf, Nth),
    prepare(Module),
    injected(Inject, Nth, Module, Outcome, Left),
    assertion(acceptable(Inject, Left, Outcome, Right)),
    Module:result(Next),
    assertion(Nth-Next == Nth-Right),
    idle_memory(After),
    assertion(Nth-After == Nth-Bytes),
    Left > 0,
    !.

prepare(Module) :-
    dl_refresh,
    forall(Module:prepare, true).

idle_memory(Bytes) :-
    dl_refresh,
    sweep_values,
    memory_used(Bytes).

injected(Inject, Nth, Module, Outcome, Left) :-
    call(Inject, Nth, _),
    (   catch(( Module:result(Result), Outcome = gave(Result) ), Error, Outcome = raised(Error))
    ->  true
    ;   Outcome = failed
    ),
    call(Inject, 0, Left).

% The core may do without an allocation that would only have made it faster.
acceptable(Inject, Left, gave(Result), Right) :-
    ( Left > 0 ; Inject == fail_allocation ),
    Result == Right.
acceptable(fail_allocation, 0, raised(error(resource_error(_), _)), _).
acceptable(fail_poll, 0, raised(_), _).

:- begin_tests(injection).

test(allocation, forall(( scenario(Scenario), setting(Threads, Tunings) ))) :-
    survives(fail_allocation, Scenario, Threads, Tunings).

test(poll, forall(( scenario(Scenario), setting(Threads, Tunings) ))) :-
    survives(fail_poll, Scenario, Threads, Tunings).

:- end_tests(injection).
