:- use_module('../support/support').

% Output is what the evaluation of p/1 prints.
printed(Text, Output, Xs) :-
    load_program(Text, M),
    with_output_to(string(Output), solutions(X, M:p(X), Xs)).

body("emp(X, S, _), S > 15, \\+ boss(X)").
body("S > 15, \\+ boss(X), emp(X, S, _)").
body("emp(X, _, J), \\+ (emp(Y, _, J), Y \\== X)").
body("(boss(X) ; emp(X, 10, _))").
body("emp(E, _, _), (boss(E) -> X = top(E) ; X = E)").
body("X = count : {emp(_, _, _)}").
body("X = sum(S) : {emp(_, S, _)}").
body("X = sum(S * 0.1) : {emp(_, S, _)}").
body("X = sum(S) : {emp(_, S, none)}").
body("X = mean(S) : {emp(_, S, _)}").
body("X = min(S) : {emp(_, S, none)}").
body("X = max(E) : {emp(E, _, _)}").
body("X = list(S) : {emp(_, S, _)}").
body("X = set(S) : {emp(_, S, _)}").
body("X = size(S) : {emp(_, S, _)}").
body("_ = max(S) : {emp(X, S, _)}").
body("N = count : {emp(_, _, J)}, X = J-N").
body("emp(_, _, J), _ = min(S) : {emp(X, S, J)}").
body("X = max(T) : {T = sum(S) : {emp(_, S, J)}, J \\== none}").
body("X = count : {boss(E) ; emp(E, _, dev)}").
body("emp(E, _, _), N = count : {boss(E) ; \\+ boss(_)}, X = E-N").
body("emp(X, S, J), S = max(T) : {emp(_, T, J)}").
body("emp(_, _, J), emp(_, _, K), N = count : {emp(_, _, J)}, M = count : {emp(_, _, K)}, X = N-M").
body("by_pay(X) @ [N], N =< 2").
body("by_pay(E) @ [rank:R, next:M], X = t(E, R, M)").
body("emp(X, S, dev) order_by [desc(S)] @ [1]").

:- begin_tests(effects).

test(as_written_gives_the_planned_answers, [forall(body(Body)), Written == Planned]) :-
    format(string(Text),
           ":- dl_aggregate(size, length).
            emp(ann, 30, dev). emp(bob, 20, dev). emp(cy, 30, ops). emp(di, 10, dev). emp(di, 10, dev). boss(ann).
            by_pay(E) order_by [desc(S)] <- emp(E, S, _).
            planned(X) <- ~w.~nwritten(X) <- nb_setval(effect, 1), ~w.", [Body, Body]),
    load_program(Text, M),
    solutions(X, M:planned(X), Planned),
    solutions(X, M:written(X), Written).

test(written_order, Output == "c1a1b1c2a2b2") :-
    printed("q(c). q(a). q(b). p(X) <- q(X), write(X), write(1). p(X) <- q(X), write(X), write(2).", Output, _).

test(effects_before_a_failing_test, Output-Xs == "123"-[3]) :-
    printed("q(1). q(2). q(3). p(X) <- q(X), write(X), X > 2.", Output, Xs).

test(once_per_solution_per_round, Output-Xs == "11212"-[1, 2, 3]) :-
    printed("p(1). p(Y) <- p(X), X < 3, write(X), Y is X + 1.", Output, Xs).

test(condition_runs_once, Output == "12") :-
    printed("q(1). q(2). p(Y) <- q(X), (write(X), X > 1 -> Y = big ; Y = small).", Output, _).

test(result_is_kept, Output == "") :-
    load_program(":- dynamic seen/1. q(1). p(X) <- q(X), \\+ seen(X), assertz(seen(X)), write(X).", M),
    with_output_to(string(_), M:p(1)),
    with_output_to(string(Output), M:p(1)).

test(assert_is_visible_in_the_same_round, Xs == [a, b]) :-
    printed(":- dynamic s/1. p(a) <- assertz(s(b)). p(X) <- s(X).", _, Xs).

test(assert_into_a_lower_stratum, Xs == [1, 2]) :-
    printed(":- dynamic r/1. r(1) <- true. p(X) <- assertz(r(2)), r(X).", _, Xs).

test(assert_into_the_own_stratum, Xs == [1, 2, 3]) :-
    printed(":- dynamic p/1. p(1) <- \\+ clause(p(2), true), assertz(p(2)). p(3) <- p(2).", _, Xs).

test(order_in_the_body_beside_asserts, Xs == [b]) :-
    printed(":- dynamic q/1, s/1. q(a). q(b). p(X) <- q(X) order_by [desc(X)] @ [1], assertz(s(X)).", _, Xs).

test(aggregate_is_folded_once) :-
    load_program("p(X) <- between(1, 500, X), X = max(Y) : {between(1, 500, Y)}, nb_setval(effect, X).", M),
    call_with_inference_limit(M:p(500), 400_000, Result),
    Result \== inference_limit_exceeded.

test(aggregate_sees_asserts, Xs == [1, 2, 3]) :-
    printed(":- dynamic s/1. p(N) <- between(1, 3, X), assertz(s(X)), N = count : {s(_)}.", _, Xs).

test(aggregate_sees_hidden_asserts, Xs == [1, 2]) :-
    printed(":- dynamic s/1, job/1. job(assertz(s(1))). job(assertz(s(2))).
             p(N) <- job(G), call(G), N = count : {s(_)}, write(N).", _, Xs).

test(ordered_head, Xs == [b, a]) :-
    load_program("q(a, 1). q(b, 2). p(X) order_by [desc(N)] <- q(X, N), nb_setval(effect, N).", M),
    findall(X, M:p(X), Xs).

test(pattern, Output == "..<a><b>") :-
    load_program(odl, "i(a). i(b). o(#\\<<$X>>#) <- i(X), write(.).", M),
    with_output_to(string(Output), M:dl_print(o)).

test(once_does_not_repeat_effects, Output-Xs == "1.2."-[1, 2, 3]) :-
    printed(":- dl_once(p/1). p(1). p(Y) <- p(X), X < 3, write(X), write(.), Y is X + 1.", Output, Xs).

test(once_keeps_equal_goals_apart, Output == "..") :-
    printed(":- dl_once(p/1). p(1). p(2) <- p(1), write(.), write(.).", Output, _).

test(once_keeps_what_an_effect_gave, Count == 3) :-
    printed(":- dl_once(p/1). p(0-start). p(M-Id) <- p(N-_), N < 2, gensym(id, Id), M is N + 1.", _, Xs),
    length(Xs, Count).

test(exception_leaves_nothing, Xs == [1, 2]) :-
    load_program(":- dynamic broken/0. broken. q(1). q(2).
                  p(X) <- q(X), nb_setval(effect, X), (X == 2, broken -> throw(oops) ; true).", M),
    catch(M:p(_), Error, true),
    Error == oops,
    retract(M:broken),
    solutions(X, M:p(X), Xs).

:- end_tests(effects).
