:- dynamic edge/2.
input(edge/2, edge).

:- table path/2.
path(X, Y) :- edge(X, Y).
path(X, Z) :- path(X, Y), edge(Y, Z).

answer([N, S]) :- aggregate_all(r(count, sum(Y)), path(_, Y), r(N, S)).
