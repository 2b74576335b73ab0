:- use_module(core).

at_most(Most, Candidates, _Relation) :-
    findall([X], ( relation_row(Candidates, r(X)), X > Most ), Rows),
    relation(1, Rows, Doomed),
    relation_remove(Candidates, Doomed).

counting(N, [ rule(atom(N, [0]), [], none),
              rule(atom(N, [Y]), [atom(N, [X]), arith(Y is X + 1)], none)
            ]) :-
    relation(1, [], N).

counted(X, X) :-
    flag(calls, Calls, Calls + 1).

sum_of(Values, Sum) :-
    findall([I, V], nth1(I, Values, V), Rows),
    relation(2, Rows, In),
    derived(Out, 1, [rule(fold(Out, [], [sum(X)], plain), [atom(In, [_, X])], none)], [[Sum]]).

:- begin_tests(strata).

test(no_error_that_the_written_order_avoids, Rows == [[4]]) :-
    relation(1, [[0], [2]], Few),
    findall([I], between(1, 100, I), Many),
    relation(1, Many, Nonzero),
    Body = [atom(Few, [X]), atom(Nonzero, [Z]), arith(Z =:= X), arith(Y is 8 // X)],
    derived(Out, 1, [rule(atom(Out, [Y]), Body, none)], Rows).

test(a_generator_planned_as_a_test_does_not_raise, Rows == [[1]]) :-
    relation(1, [[a], [1]], In),
    Body = [atom(In, [A]), arith(between(0, 100, B)), test(A == B)],
    derived(Out, 1, [rule(atom(Out, [B]), Body, none)], Rows).

test(a_goal_sees_only_the_bindings_to_its_left, Rows == [[a]]) :-
    relation(1, [[a]], In),
    derived(Out, 1, [rule(atom(Out, [X]), [call(var(X)), atom(In, [X])], none)], Rows).

test(a_unification_stays_behind_a_goal, Rows == [[a]]) :-
    derived(Out, 1, [rule(atom(Out, [X]), [call(var(X)), unify(X, a)], none)], Rows).

test(non_ground_row, error(ordlog(non_ground(test, _)))) :-
    derived(Out, 1, [rule(atom(Out, [f(X)]), [call(length(X, 1))], none)], _).

test(a_goal_before_a_recursive_atom_runs_once, Calls-Count == 50-51) :-
    findall([I, J], ( between(1, 50, J), I is J - 1 ), Steps),
    relation(2, Steps, Step),
    flag(calls, _, 0),
    derived(N, 1,
            [ rule(atom(N, [0]), [], none),
              rule(atom(N, [Z]), [atom(Step, [X, Y]), call(user:counted(Y, Z)), atom(N, [X])], none)
            ],
            Rows),
    flag(calls, Calls, 0),
    length(Rows, Count).

test(a_goal_may_leave_a_recursive_atom_a_pattern, Rows == [[0], [s(0)]]) :-
    derived(N, 1,
            [ rule(atom(N, [s(0)]), [], none),
              rule(atom(N, [X]), [call(functor(T, s, 1)), atom(N, [T]), unify(T, s(X))], none)
            ],
            Rows).

test(a_test_before_a_goal_waits_for_a_recursive_atom,
     [ forall(member(Test, [absent(Stop, [X]), test(X \= 3), arith(X < 3)])),
       Rows == [[0], [1], [2]]
     ]) :-
    relation(2, [[0, 1], [1, 2], [2, 3]], Step),
    relation(1, [[3]], Stop),
    derived(N, 1,
            [ rule(atom(N, [0]), [], none),
              rule(atom(N, [X]), [Test, call(true), atom(N, [Y]), atom(Step, [Y, X])], none)
            ],
            Rows).

test(a_function_is_remembered_across_a_join, Rows == Expected) :-
    findall([I], between(1, 300, I), Numbers),
    relation(1, Numbers, N),
    Goal = ( user:counted(B, B), B mod 7 > 0, Half is B // 2, ( C = Half ; B =:= 5, C = 0 ) ),
    flag(calls, _, 0),
    Body = [atom(N, [A]), atom(N, [B]), call(true), function([B], Goal), arith(C < A)],
    derived(Out, 3, [rule(atom(Out, [A, B, C]), Body, none)], Rows),
    flag(calls, Calls, 0),
    assertion(Calls < 9000),
    setof([A, B, C], Half^( between(1, 300, A), between(1, 300, B), Goal, C < A ), Expected).

test(linked_joins_change_no_answer, Linked == Plain) :-
    findall([I, J], ( between(1, 30, I), J is I * I mod 31 ), Steps),
    relation(2, Steps, Step),
    Rules = [ rule(atom(P, [X, Y]), [atom(Step, [X, Y])], none),
              rule(atom(P, [X, Y]), [atom(P, [Z, X]), atom(Step, [Z, W]), atom(P, [W, Y])], none),
              rule(atom(P, [Y, X]), [atom(P, [_, X]), atom(Step, [X, Y])], none)
            ],
    copy_term(P-Rules, Q-Copy),
    derived(P, 2, Rules, Linked),
    setup_call_cleanup(tuning(linked_joins, Old, 0), derived(Q, 2, Copy, Plain),
                       tuning(linked_joins, _, Old)).

test(sieve, Rows == [[0], [1], [2]]) :-
    counting(N, Rules),
    run_rules(Rules, [sieve(N, at_most(2))]),
    rows(N, Rows).

test(budget, fail) :-
    counting(_, Rules),
    run_rules(Rules, [budget(1000)]).

test(held_rows_wait_for_the_rest, Rows == [[c]]) :-
    relation(2, [[a, b], [b, end]], Edge),
    relation(1, [[a], [c]], Asked),
    maplist(relation(1, []), [Open, Has, Lacks]),
    run_rules([ rule(atom(Open, [K]), [atom(Asked, [K])], none),
                rule(atom(Has, [end]), [], none),
                rule(atom(Has, [K]), [atom(Edge, [K, L]), atom(Has, [L])], none),
                rule(atom(Lacks, [K]), [atom(Open, [K]), absent(Has, [K])], none)
              ],
              [hold(Open, 1)]),
    rows(Lacks, Rows).

test(seeded_groups_without_solutions, Rows == [[a, 1, [x]], [b, 0, []]]) :-
    relation(1, [[a], [b]], Seed),
    relation(2, [[a, x], [c, y]], In),
    Body = [atom(Seed, [K]), atom(In, [K, V])],
    derived(Out, 3, [rule(fold(Out, [K], [count, set(V)], seeded), Body, none)], Rows).

test(sums_are_exact, Sums == [1.0, Big, 1.0e308, 5r6, 1.0000000000000002]) :-
    Largest is 2**63 - 1,
    Big is 3 * Largest,
    maplist(sum_of, [ [1.0e100, 1, -1.0e100], [Largest, Largest, Largest],
                      [1.0e308, 1.0e308, -1.0e308], [1r2, 1r3],
                      [1.0, 1.1102230246251565e-16, 1.0e-200]
                    ], Sums).

test(a_goal_cannot_change_what_its_rule_reads, error(permission_error(change, _, _))) :-
    relation(1, [[a], [b]], In),
    Body = [atom(In, [X]), call(core:relation_clear(In))],
    derived(Out, 1, [rule(atom(Out, [X]), Body, none)], _).

:- end_tests(strata).
