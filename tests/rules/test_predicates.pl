:- use_module('../support/support').

closure("path(X, Y) <- edge(X, Y).  path(X, Z) <- path(X, Y), edge(Y, Z).").

graph(Edges, M) :-
    closure(Rules),
    atomic_list_concat([Edges, "\n", Rules], Text),
    load_program(Text, M).

:- begin_tests(calls).

test(each_answer_once_in_standard_order, Ys == [a, b, c]) :-
    graph("edge(b, c). edge(a, b). edge(c, a). edge(a, c).", M),
    findall(Y, M:path(a, Y), Ys).

test(no_choice_point_before_or_after_publishing) :-
    graph("edge(a, b). edge(b, c).", M),
    M:path(b, First),
    M:path(b, Second),
    assertion(First-Second == c-c).

test(repeated_variable, Xs == [a, b]) :-
    graph("edge(a, b). edge(b, a). edge(b, c).", M),
    findall(X, M:path(X, X), Xs).

test(partly_bound_argument, Xs == [1, 2]) :-
    load_program("n(1). n(2). t(f(X)) <- n(X). t(g(X)) <- n(X).", M),
    findall(X, M:t(f(X)), Xs).

test(no_arguments) :-
    load_program("n(1). yes <- n(_). no <- n(2).", M),
    M:yes,
    \+ M:no.

test(call_in_progress_keeps_its_answers, Seen-After == [b, c]-[x]) :-
    graph(":- dynamic edge/2. edge(a, b). edge(b, c).", M),
    findall(Y, ( M:path(a, Y),
                 retractall(M:edge(_, _)),
                 assertz(M:edge(a, x)),
                 M:path(a, x)
               ), Seen),
    findall(Y, M:path(a, Y), After).

test(query_binds_only_answer_variables, Rows =@= [a-2-_, b-1-_]) :-
    graph("edge(a, b). edge(b, c).", M),
    findall(X-N-Y, M:dl_query((edge(X, _), N = count : {path(X, Y)})), Rows).

test(query_follows_updates, Counts == [1, 2]) :-
    load_program(":- dynamic n/1.", M),
    findall(N, ( member(X, [a, b]), assertz(M:n(X)), M:dl_query(N = count : {n(_)}) ), Counts).

test(many_queries, Sum == 5050) :-
    load_program("n(X) <- between(1, 100, X).", M),
    aggregate_all(sum(Y), ( between(1, 100, X), M:dl_query((n(Y), Y =:= X)) ), Sum).

test(refresh_reads_what_cannot_be_watched, Xs == [1, 1, 2]) :-
    load_program("p(X) <- nb_getval(clock, X).", M),
    nb_setval(clock, 1),
    M:p(A),
    nb_setval(clock, 2),
    M:p(B),
    M:dl_refresh,
    M:p(C),
    Xs = [A, B, C].

:- end_tests(calls).

:- begin_tests(clauses).

test(facts_and_clauses_on_both_sides, Xs == [1, 2, 3, 4, 5, 6]) :-
    load_program("p(1). q(1). p(2). p(X) :- q(Y), X is Y + 2.
                  p(4) <- p(3).  r(1).  p(5).  p(6) :- p(5), p(6) ; p(4).", M),
    findall(X, M:p(X), Xs).

test(scattered_plain_predicate_is_still_reported) :-
    load_program_messages(pl, "a(1).\nb(1).\na(2).", _, [warning-Text]),
    contains_all(Text, ["program.pl:3", "a/1", "not together"]).

test(clause_numbers_count_facts_and_rules, Xs == [z, y, x, w]) :-
    load_program(":- dl_ordered(p/1). p(z). p(y) <- true. p(x). p(w) :- true, true.", M),
    findall(X, M:p(X), Xs).

test(position_in_a_backward_clause, Ps-Qs == [a, b]-[b]) :-
    load_program(":- dl_ordered(o/1). o(b). o(a).
                  p(X) :- N = 1, o(X) @ [N].  p(a) <- true.  q(X) :- o(X) @ [1].", M),
    findall(X, M:p(X), Ps),
    findall(X, M:q(X), Qs).

test(aggregate_in_a_backward_clause, Rows == [top-b, total-3]) :-
    load_program("n(a, 1). n(b, 2).  p(total, S) :- S = sum(N) : {n(_, N)}.
                  p(top, K) :- _ = max(N) : {n(K, N)}.  p(a, b) <- fail.", M),
    findall(X-Y, M:p(X, Y), Rows).

test(long_run_of_ordered_facts, Xs == Expected) :-
    numlist(1, 100, Up),
    reverse(Up, Down),
    with_output_to(string(Facts), forall(member(N, Down), format("p(~d). ", [N]))),
    atomic_list_concat([":- dl_ordered(p/1). p(a) <- true.\n", Facts, "\np(b) <- true."], Text),
    load_program(Text, M),
    findall(X, M:p(X), Xs),
    append([a|Down], [b], Expected).

test(dynamic_forward_predicate, Steps == [[1, 2], [1, 2, 5, 6], [5, 6], [5, 6, 7]]) :-
    load_program(":- dynamic p/1. p(1). p(Y) <- p(X), memberchk(X, [1, 5]), Y is X + 1.", M),
    findall(Xs, ( member(Step, [true, assertz(p(5)), retract(p(1)), assertz((p(7) :- p(6)))]),
                  once(M:Step),
                  findall(X, M:p(X), Xs)
                ), Steps).

test(kind_follows_the_clauses, Steps == [[1], [1, 2], [1], [1, 2, 3], [1]]) :-
    load_program(":- dynamic q/1. q(1). n(1). n(2). n(3). p(X) <- n(X), q(X).", M),
    findall(Xs, ( member(Step, [ true, assertz((q(X) :- X =:= 2)), retract((q(_) :- _ =:= _)),
                                 assertz(q(_)), ( clause(q(V), true, R), var(V), erase(R) )
                               ]),
                  once(M:Step),
                  findall(Y, M:p(Y), Xs)
                ), Steps).

test(goal_sees_a_change_behind_a_backward_rule, Before-After == []-[1]) :-
    load_program(":- dynamic d/1. n(1). via(X) :- d(X). p(X) <- n(X), via(X).", M),
    findall(X, M:p(X), Before),
    assertz(M:d(1)),
    findall(X, M:p(X), After).

test(goal_that_cannot_be_followed_sees_a_change, Before-After == []-[1]) :-
    load_program(":- dynamic d/1. job(d). p(X) <- job(Name), call(Name, X).", M),
    findall(X, M:p(X), Before),
    assertz(M:d(1)),
    findall(X, M:p(X), After).

test(such_a_goal_in_another_module, Before-After == []-[1]) :-
    load_program(":- dynamic far:d/1, job/1. job(far:d). p(X) <- job(Name), call(Name, X).", M),
    findall(X, M:p(X), Before),
    assertz(far:d(1)),
    findall(X, M:p(X), After).

test(abolish, Before-After == [1]-[2]) :-
    load_program("q(1). p(X) <- q(X).", M),
    findall(X, M:p(X), Before),
    abolish(M:q/1),
    assertz(M:q(2)),
    findall(X, M:p(X), After).

test(directive_called_as_a_goal, Xs == [b, a]) :-
    load_program(":- dynamic p/1.", M),
    M:dl_ordered(p/1),
    assertz(M:p(b)),
    assertz(M:p(a)),
    findall(X, M:p(X), Xs).

test(name_of_a_library_predicate, Xs == [1]) :-
    load_program("p(X) <- last(X, _).\nlast(1, 2) <- true.", M),
    findall(X, M:p(X), Xs).

test(ordinary_order_by_keeps_its_meaning, Xs == [2, 1]) :-
    load_program("p(X) :- order_by([desc(X)], member(X, [1, 2])).", M),
    findall(X, M:p(X), Xs).

:- end_tests(clauses).

:- begin_tests(modules).

test(export_and_import, Out == "[1,2]-[mine]\n") :-
    ordlog_on([ 'main.pl'-":- use_module(library(ordlog)). :- use_module(numbers).
                           base(mine).  own(X) <- base(X).  big(X) <- number(X, _).
                           :- initialization(( findall(X, big(X), L), findall(X, own(X), K),
                                               print(L-K), nl, halt )).",
                'numbers.pl'-":- module(numbers, [number/2]). :- use_module(library(ordlog)).
                              base(1). base(2).  number(X, X) <- base(X)."
              ], ['main.pl'], result(_, Out, _)).

test(head_in_another_module, Xs == [1]) :-
    load_program("q(1). elsewhere:p(X) <- q(X).", _),
    findall(X, call(elsewhere:p, X), Xs).

test(module_without_the_library_keeps_its_arrow, Pairs == [a-b]) :-
    open_string(":- op(1200, xfx, <-). a <- b.", In),
    load_files(unaware:arrows, [stream(In)]),
    findall(X-Y, call(unaware:'<-', X, Y), Pairs).

:- end_tests(modules).
