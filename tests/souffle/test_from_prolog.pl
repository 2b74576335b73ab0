:- use_module('../support/support').

:- begin_tests(souffle_from_prolog).

test(relations_are_predicates, Paths == [a-b, a-c, b-c]) :-
    load_program(dl, ".decl edge, path(a: symbol, b: symbol)
                      edge(\"a\", \"b\"). edge(\"b\", \"c\").
                      path(a, b) :- edge(a, b) ; path(a, m), edge(m, b).", M),
    solutions(A-B, M:path(A, B), Paths).

test(values, Values == [v(18446744073709551615, 2.0, record(1, nil), 'Leaf', 'Node'(x))]) :-
    load_program(dl, ".type L = [h: number, t: L]  .type T = Leaf {} | Node {s: symbol}
                      .decl v(u: unsigned, f: float, l: L, a: T, b: T)
                      v(0 - 1, 2, [1, nil], $Leaf(), $Node(\"x\")).", M),
    solutions(v(A, B, C, D, E), M:v(A, B, C, D, E), Values).

test(qualified_and_taken_names, Found == [1-2]) :-
    load_program(dl, ".comp C { .decl n(x: number) n(1). } .init c = C
                      .decl number(x: number) number(2).", M),
    solutions(A-B, M:( 'c.n'(A), number_(B) ), Found).

test(helper_relations_are_hidden, Same-Chosen == [1, 2, 3]-[1-a]) :-
    load_program(dl, ".decl same(a: number, b: number) eqrel  same(1, 2). same(3, 2). same(4, 5).
                      .decl one(a: number, b: symbol) choice-domain a  one(1, \"a\"). one(1, \"b\").", M),
    solutions(X, M:same(3, X), Same),
    solutions(K-V, M:one(K, V), Chosen).

test(functors_call_prolog, Found == ['AB'-3.0-24]) :-
    load_program(dl, ".functor shout(symbol): symbol  .functor half(number): float
                      .functor times(number, number): number stateful
                      .decl n(x: number) n(range(2, 5)).
                      .decl r(s: symbol, f: float, p: number)
                      r(@shout(\"ab\"), @half(6), p) :- p = @@times x : 1, n(x).", M),
    assertz(M:(shout(A, S) :- string_upper(A, S))),
    assertz(M:(half(A, H) :- H is A // 2)),
    assertz(M:(times(A, B, P) :- P is A * B)),
    solutions(X-Y-Z, M:r(X, Y, Z), Found).

test(functor_result_is_checked) :-
    load_program(dl, ".functor f(number): number\n.decl r(x: number)\nr(@f(1)).", M),
    assertz(M:f(_, text)),
    error_text(M:r(_), Text),
    assertion(contains_all(Text, ["integer", "text"])).

test(reload, Before-After == [1]-[2]) :-
    load_program(dl, ".decl a, b(x: number) a(1). b(x) :- a(x).", M),
    solutions(X, M:b(X), Before),
    reload_program(M, ".decl a, b(x: number) a(1). b(x + 1) :- a(x)."),
    solutions(X, M:b(X), After).

test(feeds_a_ranking, Result == result(0, "1\tb\n2\ta\n", "")) :-
    ordlog_on([ 'score.dl'-".decl score(who: symbol, n: number) score(\"a\", 1). score(\"b\", 1 + 1).",
                'report.pl'-":- use_module(library(ordlog)).
                             :- consult('score.dl').
                             answer(N, W) <- score(W, S) order_by [desc(S)] @ [N]."
              ],
              ['report.pl'], Result).

:- end_tests(souffle_from_prolog).
