:- use_module('../support/support').
:- use_module(library(ordlog), [dl_why/1, dl_why/2]).

program("edge(a, b). edge(b, c). edge(c, a). edge(c, d).
path(X, Y) <- edge(X, Y).
path(X, Z) <- path(X, Y), edge(Y, Z).
emp(ann, 10, dev). emp(bob, 20, dev). emp(cy, 5, ops).
sink(X) <- edge(_, X), \\+ edge(X, _), X \\== a.
by_pay(E) order_by [desc(S)] <- emp(E, S, _).
top(E) <- by_pay(E) @ [1].
second(E) <- emp(E, S, dev) order_by [S] @ [2].
total(J, T) <- T = sum(S) : {emp(_, S, J)}.
best(U) <- _ = max(S) : {emp(E, S, _)}, upcase_atom(E, U).
many(N) <- N = count : {between(1, 9, _)}.
pay(S) <- ( emp(_, S, ops) ; emp(bob, S, _) ).
:- dl_keep(dist(_, min)).
dist(a, 0).
dist(Y, D) <- dist(X, E), edge(X, Y), D is E + 1.
:- dynamic told/1, given/1.
loud(X) <- sink(X), gensym(x, G), atom(G), assertz(told(X)).
echo(X) <- given(X).
greater(X, Y, Y) :- X < Y, !.
greater(X, _, X).
wider(M) <- member(X-Y, [1-2, 0-1]), greater(X, Y, M).
:- dl_plugin([score/1], doubled).
score(N) <- emp(cy, N, _).
doubled(_, [score(N)], [score(M)]) :- M is 2 * N.
odd(Y) <- ( Y = b ; even(X), edge(X, Y) ).
even(Y) <- odd(X), edge(X, Y), \\+ sink(Y).").

% Places are given as their lines.
proof(edge(a, b), fact(edge(a, b), 1)).
proof(path(a, c), rule(path(a, c), 3, [rule(path(a, b), 2, [fact(edge(a, b), 1)]), fact(edge(b, c), 1)])).
proof(sink(d), rule(sink(d), 5, [fact(edge(c, d), 1), negation(\+ edge(d, _)), test(d \== a)])).
proof(top(_), rule(top(bob), 7, [position(@(by_pay(bob), [1]), rule(by_pay(bob), 6, [Bob]))])) :- bob(Bob).
proof(second(_), rule(second(bob), 8, [position(@(order_by(emp(bob, 20, dev), [20]), [2]), Bob)])) :- bob(Bob).
proof(total(dev, _), rule(total(dev, 30), 9, [aggregate(30 = sum(S):{emp(_, S, dev)}, [[Ann], [Bob]])])) :-
    Ann = fact(emp(ann, 10, dev), 4),
    bob(Bob).
proof(best(_), rule(best('BOB'), 10, [aggregate(20 = max(S):{emp(_, S, _)}, [[Bob]]), prolog(upcase_atom(bob, 'BOB'))])) :-
    bob(Bob).
proof(many(_), rule(many(9), 11, [aggregate(9 = count:{between(1, 9, _)}, Solutions)])) :-
    findall([test(between(1, 9, N))], between(1, 5, N), Solutions, [more]).
proof(pay(20), rule(pay(20), 12, [Bob])) :- bob(Bob).
proof(dist(b, _), rule(dist(b, 1), 15, [fact(dist(a, 0), 14), fact(edge(a, b), 1), test(1 is 0 + 1)])).
proof(wider(1), rule(wider(1), 21, [prolog(member(0-1, [1-2, 0-1])), prolog(greater(0, 1, 1))])).
proof(greater(1, 2, _), prolog(greater(1, 2, 2))).
proof((edge(a, Y), \+ sink(Y)), query((edge(a, b), \+ sink(b)), [fact(edge(a, b), 1), negation(\+ sink(b))])).
proof(score(_), unexplained(score(10))).
proof(even(c), rule(even(c), 26, [rule(odd(b), 25, []), fact(edge(b, c), 1), negation(\+ sink(c))])).

bob(fact(emp(bob, 20, dev), 4)).

lines_only(Proof, Plain) :-
    mapsubterms([File:Line, Line]>>( atom(File), integer(Line) ), Proof, Plain).

% Each closure of edge/2, with a check of one step that knows nothing of the prover.
closure("p(X, Y) <- edge(X, Y). p(X, Z) <- p(X, Y), edge(Y, Z).").
closure("p(X, Y) <- edge(X, Y). p(X, Z) <- edge(X, Y), p(Y, Z).").
closure("p(X, Y) <- edge(X, Y). p(X, Z) <- p(X, Y), p(Y, Z).").
closure("p(X, Z) <- ( edge(X, Z) ; q(X, Y), edge(Y, Z) ). q(X, Y) <- p(X, Y).").

walk(fact(edge(X, Y), _), Edges, X, Y, 1) :-
    memberchk(X-Y, Edges).
walk(rule(Fact, _, [Only]), Edges, X, Y, Length) :-
    Fact =.. [_, X, Y],
    walk(Only, Edges, X, Y, Length).
walk(rule(p(X, Z), _, [First, Second]), Edges, X, Z, Length) :-
    walk(First, Edges, X, Y, A),
    walk(Second, Edges, Y, Z, B),
    Length is A + B.

distance(Edges, Reached, Goal, Distance) :-
    findall(Y, ( member(X, Reached), member(X-Y, Edges) ), Next0),
    sort(Next0, Next),
    ( memberchk(Goal, Next) -> Distance = 1 ; distance(Edges, Next, Goal, Rest), Distance is Rest + 1 ).

graph_program(Rules, Edges, Text) :-
    findall(X-Y, ( between(1, 16, _), random_between(1, 10, X), random_between(1, 10, Y) ), Edges),
    with_output_to(string(Text), ( forall(member(X-Y, Edges), portray_clause(edge(X, Y))), write(Rules) )).

:- begin_tests(why, [setup(( program(Text), load_program(Text, M), nb_setval(why_module, M) ))]).

test(proof, [forall(proof(Fact, Expected)), Plain =@= Expected]) :-
    nb_getval(why_module, M),
    once(dl_why(M:Fact, Proof)),
    lines_only(Proof, Plain).

test(each_answer, Facts == [pay(5), pay(20)]) :-
    nb_getval(why_module, M),
    findall(Fact, dl_why(M:pay(_), rule(Fact, _, _)), Facts).

test(side_effects_happen_once, Told == [d]) :-
    nb_getval(why_module, M),
    dl_why(M:loud(d), rule(_, _, [_, skipped(gensym(x, _)), skipped(atom(_)), skipped(assertz(told(d)))])),
    findall(X, M:told(X), Told).

test(asserted, Proof == [fact(given(1), asserted)]) :-
    nb_getval(why_module, M),
    assertz(M:given(1)),
    dl_why(M:echo(1), rule(_, _, Proof)).

test(false_fact, Messages == [warning-"path(d, a) does not hold, so it has no proof."]) :-
    nb_getval(why_module, M),
    printed_messages(\+ dl_why(M:path(d, a)), Found),
    findall(Kind-Line, ( member(Kind-Text, Found), split_string(Text, "", "\n", [Line]) ), Messages).

test(random_cyclic_graphs, forall(( closure(Rules), between(1, 2, Seed) ))) :-
    set_random(seed(Seed)),
    graph_program(Rules, Edges, Text),
    with_program(Text, M,
                 forall(( member(X, [1, 2, 3]), M:p(X, Y) ),
                        (   dl_why(M:p(X, Y), Proof),
                            walk(Proof, Edges, X, Y, Length),
                            distance(Edges, [X], Y, Shortest),
                            ( sub_string(Rules, _, _, _, "p(X, Y), p(Y, Z)") -> true ; Length =:= Shortest )
                        ))).

test(deep_proof_prints_in_linear_space) :-
    with_program("nat(0). nat(X) <- nat(Y), Y < 3000, X is Y + 1.", M,
                 with_output_to(string(Text), dl_why(M:nat(3000)))),
    contains_all(Text, ["nat(2984)", "proved below", "nat(0)"]),
    string_length(Text, Length),
    Length < 3000 * 300.

test(shared_facts_are_proved_once) :-
    with_program("f(0). f(N) <- f(M), f(K), M == K, M < 60, N is M + 1.", M,
                 with_output_to(string(Text), dl_why(M:f(60)))),
    contains_all(Text, ["proved above", "f(0)"]).

test(own_facts_under_a_plugin, Reason == s(a, 3)) :-
    with_program(":- dl_plugin([s/2], add). add(_, D, D). s(a, 3). s(c, 1) <- s(a, N), N >= 3.", M,
                 dl_why(M:s(c, 1), rule(_, _, [fact(Reason, _), test(_)]))).

test(pattern, Proof == piece(line(hi))) :-
    with_program(odl, "w(hi). line(#<$W>#) <- w(W).", M, once(dl_why(M:line(_), Proof))).

test(souffle_program) :-
    with_program(dl, ".decl e(a: number, b: number) e(1, 2). e(2, 3).
                      .decl p(a: number, b: number)
                      p(x, y) :- e(x, y).
                      p(x, z + 0) :- p(x, y), e(y, z), !e(x, z), 1 = count : { e(y, _) }.", M,
                 with_output_to(string(Text), dl_why(M:p(1, 3)))),
    contains_all(Text, ["rule at program.dl:4", "p(1, 2)", "e(2, 3)", "\\+ e(1, 3)"]).

test(own_aggregate_has_its_name, Form =@= len(_)) :-
    with_program(":- dl_aggregate(len, length). e(a). n(K) <- K = len(X) : {e(X)}.", M,
                 dl_why(M:n(1), rule(_, _, [aggregate(1 = Form:_, _)]))).

:- end_tests(why).
