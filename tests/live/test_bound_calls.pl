:- use_module('../support/support').
:- use_module(watched).

closure(left, "path(X, Y) <- edge(X, Y).  path(X, Z) <- path(X, Y), edge(Y, Z).\n").
closure(right, "path(X, Y) <- edge(X, Y).  path(X, Z) <- edge(X, Y), path(Y, Z).\n").

% A ring, whose closure has the square of its size.
ring(Form, Size, Rules, M) :-
    closure(Form, Closure),
    atomic_list_concat([":- dynamic edge/2.\n", Closure, Rules], Text),
    load_program(Text, M),
    forall(between(1, Size, X), ( Y is X mod Size + 1, assertz(M:edge(X, Y)) )).

:- begin_tests(bound_calls).

test(only_what_is_needed,
     [ forall(( closure(Form, _),
                member(Goal, [path(1, _), path(_, 1), from_one(_), dl_query(path(1, _))])
              )),
       N == 5000
     ]) :-
    ring(Form, 5000, "from_one(Y) <- path(1, Y).", M),
    derived_rows(aggregate_all(count, M:Goal, N), Rows),
    assertion(Rows < 100000).

test(constant_under_an_aggregate, N == 5000) :-
    ring(left, 5000, "size(N) <- N = count : {path(1, _)}.", M),
    derived_rows(M:size(N), Rows),
    assertion(Rows < 100000).

test(calls_share_work_and_turn_to_the_whole, forall(closure(Form, _))) :-
    ring(Form, 300, "", M),
    derived_rows(forall(between(1, 300, X), aggregate_all(count, M:path(X, _), 300)), Rows),
    assertion(Rows < 3 * 90000),
    derived_rows(once(M:path(_, _)), 0).

test(updates, Counts == [5000, 9, 10, 5001]) :-
    ring(left, 5000, "", M),
    findall(N, ( member(Change, [ true, retract(edge(10, 11)), assertz(edge(5, x)),
                                  assertz(edge(10, 11))
                                ]),
                 once(M:Change),
                 aggregate_all(count, M:path(1, _), N)
               ), Counts).

test(goal_runs_only_for_what_is_asked, Y == 4) :-
    load_program("n(2). n(0). half(X, Y) :- Y is 8 // X.  p(X, Y) <- n(X), half(X, Y).", M),
    M:p(2, Y).

test(side_effects_run_whole, Out == "12") :-
    load_program("n(1). n(2). p(X) <- n(X), write(X).", M),
    with_output_to(string(Out), ( M:p(1), M:p(2) )).

test(reload_drops_the_part, Before-After == 5000-1) :-
    ring(left, 5000, "", M),
    aggregate_all(count, M:path(1, _), Before),
    reload_program(M, ":- dynamic edge/2. path(X, Y) <- edge(X, Y), X > 0."),
    aggregate_all(count, M:path(1, _), After).

:- end_tests(bound_calls).
