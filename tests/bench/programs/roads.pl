% Shortest distances from one town, over a million roads.
:- use_module(library(ordlog)).
:- dl_input(road/3, 'road.facts').
:- dl_keep(distance(_, min)).

distance(1, 0).
distance(Y, E) <- distance(X, D), road(X, Y, W), E is D + W.

answer(N, S) <- N = count : {distance(_, _)}, S = sum(D) : {distance(_, D)}.
