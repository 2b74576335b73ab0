:- use_module('../support/support').

% A goal that the call graph cannot see comes out of a dynamic predicate.
hidden(Goal, Rules, M) :-
    format(string(Text), ":- dynamic goal/2. goal(X, (~w)). q(1). q(2). q(3). ~w", [Goal, Rules]),
    load_program(Text, M).

refused(M, Names) :-
    error_text(M:p(_), Message),
    contains_all(Message, ["not finished"|Names]).

:- begin_tests(guard).

test(own_stratum_through_backward_rule, Xs == [1, 2, 3, 4]) :-
    load_program("next(1, 2). next(2, 3). next(3, 4). next(7, 8). p(1).
                  p(Y) <- step(Y). step(Y) :- p(X), next(X, Y).", M),
    solutions(X, M:p(X), Xs).

test(own_stratum_inside_a_disjunction, Xs == [1, 2, 3, 4]) :-
    load_program("next(1, 2). next(2, 3). next(3, 4). known(X) :- p(X). p(1).
                  p(Y) <- next(X, Y), (known(X) ; X > 9), \\+ (next(Y, Z), Z > 9).", M),
    solutions(X, M:p(X), Xs).

test(hidden_read_of_a_lower_stratum, Xs == [1, 3]) :-
    hidden("\\+ r(X)", "r(X) <- q(X), X =:= 2. p(X) <- q(X), goal(X, G), G.", M),
    solutions(X, M:p(X), Xs).

test(hidden_read_of_itself) :-
    hidden("\\+ p(X)", "p(X) <- q(X), goal(X, G), G.", M),
    refused(M, ["p/1"]).

test(hidden_cycle_names_both) :-
    hidden("\\+ r(X)", "r(X) <- p(X). p(X) <- q(X), goal(X, G), G.", M),
    refused(M, ["p/1", "r/1"]).

test(catching_the_error_does_not_hide_it) :-
    hidden("\\+ p(X)", "p(X) <- q(X), goal(X, G), catch(G, _, true).", M),
    refused(M, ["p/1"]).

test(foreseen_read_does_not_cover_a_hidden_one,
     forall(member(Call, ["G", "call(G), true", "maplist(call, [G])", "\\+ \\+ G", "holds(G)"]))) :-
    format(string(Rules), "holds(G) :- G. p(1). p(X) <- q(X), h(X). h(X) :- p(_), goal(X, G), ~w.", [Call]),
    hidden("p(X)", Rules, M),
    refused(M, ["p/1"]).

test(foreseen_read_beside_a_harmless_meta_call, Xs == [1, 2]) :-
    hidden("X < 3", "p(1). p(X) <- q(X), h(X). h(X) :- goal(X, G), G, Y is X - 1, p(Y).", M),
    solutions(X, M:p(X), Xs).

test(vouched_meta_call, Xs == [1, 2, 3]) :-
    hidden("Y is X - 1, p(Y)", ":- dl_monotonic(h/1). p(1). p(X) <- q(X), h(X). h(X) :- goal(X, G), G.", M),
    solutions(X, M:p(X), Xs).

test(described_meta_call, Xs == [1, 2, 3]) :-
    hidden("Y is X - 1, p(Y)",
           ":- multifile ordlog:calls/3. ordlog:calls(described(_), p(_), positive).
            p(1). p(X) <- q(X), described(X). described(X) :- goal(X, G), G.", M),
    solutions(X, M:p(X), Xs).

test(next_call_works, Xs == [1, 2, 3]) :-
    hidden("\\+ p(X)", "p(X) <- q(X), goal(X, G), G.", M),
    refused(M, []),
    retractall(M:goal(_, _)),
    assertz(M:goal(_, true)),
    solutions(X, M:p(X), Xs).

test(hidden_input_stays_fresh, Before-After == []-[2]) :-
    hidden("d(X)", ":- dynamic d/1. p(X) <- q(X), goal(X, G), G.", M),
    solutions(X, M:p(X), Before),
    assertz(M:d(2)),
    solutions(X, M:p(X), After).

:- end_tests(guard).
