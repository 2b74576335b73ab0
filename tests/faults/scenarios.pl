:- encoding(utf8).
:- module(fault_scenarios,
          [ scenario/1,
            with_scenario/3
          ]).
:- use_module('../support/support').

/** <module> Small programs that between them enter each part of the C core

Each defines `result/1`, and may define `prepare/0` to run before it.
*/

:- meta_predicate with_scenario(+, -, 0).

%!  scenario(?Name:atom) is nondet.

scenario(Name) :-
    scenario(Name, _).

%!  with_scenario(+Name:atom, -Module:atom, :Goal) is semidet.

with_scenario(Name, Module, Goal) :-
    once(scenario(Name, Rules)),
    with_files(['road.csv'-"from,to,km\nä,b,1.5\nb,\"c,d\",2\nb,ä,12345678901234567890123\n"], Folder,
               ( format(string(Text),
                        ":- dynamic edge/2, prepare/0.~n\c
                         edge(1, 2). edge(2, 3). edge(3, 1). edge(3, a). edge(a, f(\"s\", 1.5)).~n\c
                         :- dl_input(road(from, to, km), '~w/road.csv').~n~w~n",
                        [Folder, Rules]),
                 with_program(odl, Text, Module, Goal)
               )).

scenario(recursion,
         "path(X, Y) <- edge(X, Y).
          path(X, Z) <- path(X, Y), path(Y, Z).
          stuck(X, Y) <- path(X, Y), \\+ path(Y, X).
          result(L) :- findall(X-Y, stuck(X, Y), L).").
scenario(cyclic_join,
         "triangle(A, B, C) <- edge(A, B), edge(B, C), edge(C, A).
          result(L) :- findall(A-C, triangle(A, 2, C), L).").
scenario(bound_call,
         "path(X, Y) <- edge(X, Y).
          path(X, Z) <- edge(X, Y), path(Y, Z).
          result(L) :- findall(Y, path(3, Y), L).").
scenario(update,
         "path(X, Y) <- edge(X, Y).
          path(X, Z) <- path(X, Y), edge(Y, Z).
          prepare :- retractall(edge(a, z)), retractall(edge(3, 1)), assertz(edge(3, 1)),
                     forall(path(_, _), true), retract(edge(3, 1)), assertz(edge(a, z)).
          result(L) :- findall(X-Y, path(X, Y), L).").
scenario(values,
         "power(0, 1, []).
          power(M, Q, [Q|L]) <- power(N, P, L), N < 4, M is N + 1, Q is P * 1000003.
          result(L) :- findall(P, power(_, _, [P|_]), L).").
scenario(aggregates,
         "summary(X, N, L) <- N = count : {edge(X, _)}, L = list(Y) : {edge(X, Y)}.
          most(X, S) <- _ = max(N) : {summary(X, N, _)},
                        S = sum(K * 4611686018427387904) : {summary(_, K, _)}.
          result(L) :- findall(X-S, most(X, S), L).").
scenario(keep,
         ":- dl_keep(hops(_, min)).
          hops(1, 0).
          hops(Y, M) <- hops(X, N), edge(X, Y), M is N + 1.
          result(L) :- findall(X-N, hops(X, N), L).").
scenario(order,
         "out(X, Y) partition_by [X] order_by [desc(f(Y))] <- edge(X, Y).
          first(Y, R) order_by [R] <- out(_, Y) @ [1, rank:R].
          result(L) :- findall(Y-R, first(Y, R), L).").
scenario(prolog_goal,
         "next(X, Y) :- reached(X), edge(X, Y).
          reached(1).
          reached(Z) <- next(_, Y), member(Z, [Y, 1]).
          result(L) :- findall(X, reached(X), L).").
scenario(file,
         "far(X, K) <- road(X, _, K), K > 1.
          result(L) :- findall(X-K, far(X, K), L).").
scenario(pattern,
         "item<f(Y)>(X)(#<$Y>;#) <- edge(X, Y).
          output(#<ul><#item(3)></ul>#).
          result(Text) :- with_output_to(string(Text), dl_print(output)).").
