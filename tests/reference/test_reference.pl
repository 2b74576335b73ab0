% The evaluator itself is checked against results that were worked out without any program.
:- use_module('../support/support').
:- use_module(reference).
:- use_module(syntax).

stated_case(Name) :-
    member(Name, [ 'aggregates/empty', 'aggregates/equal_values', 'aggregates/in_recursive_rule',
                   'aggregates/injected_in_test', 'aggregates/paper', 'aggregates/shortest_route',
                   'aggregates/tied_witnesses', 'order/breadth_first', 'order/partitions',
                   'rules/big_numbers', 'rules/cycle', 'rules/goal_order', 'rules/terms',
                   'star/disjunctive', 'star/ontology', 'star/scores'
                 ]).

case_lines(Name, Stated, Computed) :-
    atomic_list_concat(['tests/cases/', Name, '.pl'], Relative),
    project_path(Relative, File),
    file_text(File, Text),
    split_string(Text, "\n", "", Lines),
    findall(Line, ( member(Marked, Lines), string_concat("%> ", Line, Marked) ), Stated),
    read_file_to_terms(File, Clauses, [module(reference_syntax)]),
    once(( member((Head <- _), Clauses), indicator(Head, answer/Arity) )),
    functor(Goal, answer, Arity),
    reference_answers(Clauses, [Goal], [Answers]),
    maplist(answer_line, Answers, Computed).

answer_line(Answer, Line) :-
    Answer =.. [_|Values],
    maplist([Value, Text]>>format(string(Text), "~w", [Value]), Values, Texts),
    atomic_list_concat(Texts, ' ', Atom),
    atom_string(Atom, Line).

answers(Clauses, Goal, Answers) :-
    reference_answers(Clauses, [Goal], [Answers]).

:- begin_tests(reference).

test(stated_cases, [forall(stated_case(Name)), true(Computed == Stated)]) :-
    case_lines(Name, Stated, Computed).

test(positions, Found == [a(1, 1, 1, 2, x), a(2, 2, 2, 3, y), a(3, 2, 2, 4, z), a(4, 4, 3, nil, w)]) :-
    answers([ e(z, 3), e(x, 4), e(y, 3.0), e(w, 2),
              (p(E) order_by [desc(S)] <- e(E, S)),
              (a(N, R, D, M, F) <- p(F) @ [N, rank:R, dense_rank:D, next:M])
            ], a(_, _, _, _, _), Found).

test(key_order, Found == [p(1), p(2), p(3), p(4), p(5), p(6), p(7)]) :-
    answers([ p(7) order_by [desc(1)], p(6) order_by [desc(a)], p(5) order_by [f(x)],
              p(4) order_by ["b"], p(3) order_by [a], p(2) order_by [10, x], p(1) order_by [10]
            ], p(_), Found).

test(order_in_the_body, Found == [a(joined, y), a(selected, y), a(selected, z)]) :-
    answers([ e(x, 4, boss), e(y, 3, cook), e(z, 2, cook), job(cook),
              (a(joined, E) <- job(J), e(E, S, J) order_by [desc(S)] @ [N], N =< 2),
              (a(selected, E) <- e(E, S, cook) order_by [desc(S)] @ [N], N =< 2)
            ], a(_, _), Found).

test(recursion_through_order, Found == [p(top), p(a), p(b), p(c)]) :-
    answers([ child(top, b), child(top, a), child(a, c),
              (:- dl_ordered(p/1)), p(top),
              (p(Y) order_by [@, N, Y] <- p(X) @ [N], child(X, Y))
            ], p(_), Found).

test(disjunction_in_aggregate, Found == [a(2, 3)]) :-
    answers([ s(k, 1), r(k, 1), r(k, 2),
              (a(U, A) <- U = count : {s(K, P) ; r(K, P)}, A = count : {s(_, P) ; r(_, P)})
            ], a(_, _), Found).

test(siblings_are_joined, Found == []) :-
    answers([ s(x, 2), s(y, 1), r(x, 1), r(y, 2),
              (a(W) <- _ = max(V) : {s(W, V)}, _ = max(V) : {r(W, V)})
            ], a(_), Found).

test(patterns, Text == "<td>a&amp;b</td>(c(d))<td>e</td>") :-
    answers([ child(top, 'a&b'), child(top, e), child('a&b', c), child(c, d),
              (pattern(cell(X), default, [text('<td>'), value(X, html), text('</td>')]) <- true),
              (pattern(tree(P), [C], [text('('), value(C, raw), insert(tree(C)), text(')')])
               <- child(P, C)),
              (pattern(page, [C], [insert(cell(C)), insert(tree(C))]) <- child(top, C))
            ], printed(page, _), [printed(_, Text)]).

test(unsafe_rule, error(unspecified(_))) :-
    answers([q(1), (p(X) <- \+ q(X))], p(_), _).

:- end_tests(reference).
