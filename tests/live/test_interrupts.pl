:- use_module('../support/support').
:- use_module('../../prolog/ordlog/engine/relation', [fail_allocation/2, fail_poll/2]).

program(M) :-
    load_program(":- dynamic edge/2. edge(1, 2). edge(2, 3). edge(3, 1). edge(7, 8).
                  path(X, Y) <- edge(X, Y).  path(X, Z) <- path(X, Y), edge(Y, Z).
                  size(X, N) <- N = count : {path(X, _)}.
                  view(X, N) <- size(X, N), \\+ path(X, X).", M).

answers(M, Rows) :-
    findall(X-N, M:view(X, N), Rows).

% Disturb runs the call that follows an update, and fails once it has nothing left to stop.
survives(Disturb, Step) :-
    program(M),
    between(1, inf, Count),
    Nth is Count * Step,
    answers(M, Before),
    assertion(Before == [7-1]),
    retract(M:edge(3, 1)),
    assertz(M:edge(3, 7)),
    (   call(Disturb, Nth, answers(M, _))
    ->  answers(M, After),
        assertion(After == [1-4, 2-3, 3-2, 7-1]),
        retract(M:edge(3, 7)),
        assertz(M:edge(3, 1)),
        fail
    ;   !,
        Count > 1
    ).

engine_fault(Inject, Nth, Goal) :-
    call(Inject, Nth, _),
    catch(Goal, error(resource_error(_), _), true),
    call(Inject, 0, 0).

inference_limit(Nth, Goal) :-
    call_with_inference_limit(Goal, Nth, Result),
    Result == inference_limit_exceeded.

:- begin_tests(interrupted_update).

test(allocation) :-
    survives(engine_fault(fail_allocation), 1).

test(poll) :-
    survives(engine_fault(fail_poll), 1).

test(inference_limit) :-
    survives(inference_limit, 97).

:- end_tests(interrupted_update).
