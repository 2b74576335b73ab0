:- dynamic edge/2.
input(edge/2, edge).

:- table triangle/3.
triangle(A, B, C) :- edge(A, B), edge(B, C), edge(A, C).

answer([N, S]) :- aggregate_all(r(count, sum(C)), triangle(_, _, C), r(N, S)).
