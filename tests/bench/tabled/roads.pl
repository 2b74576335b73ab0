:- dynamic road/3.
input(road/3, road).

:- table distance(_, min).
distance(1, 0).
distance(Y, E) :- distance(X, D), road(X, Y, W), E is D + W.

answer([N, S]) :- aggregate_all(r(count, sum(D)), distance(_, D), r(N, S)).
