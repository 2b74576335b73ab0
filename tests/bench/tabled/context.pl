:- dynamic site/3, origin/3, moves/3.
input(site/3, call).
input(origin/3, origin).
input(moves/3, moves).

:- table tainted/5.
tainted(-1, -1, F, V, T) :- origin(F, V, T).
tainted(A, B, F, W, T) :- tainted(A, B, F, V, T), moves(F, V, W).
tainted(B, C, G, V, T) :- tainted(_, B, F, V, T), site(C, F, G).

answer([N, S]) :- aggregate_all(r(count, sum(A)), tainted(A, _, _, _, _), r(N, S)).
