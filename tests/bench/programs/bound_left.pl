% One bound call into a closure of about 10^12 pairs.
:- use_module(library(ordlog)).
:- dl_input(edge/2, 'edge.facts').

path(X, Y) <- edge(X, Y).
path(X, Z) <- path(X, Y), edge(Y, Z).

answer(N) <- N = count : {path(1, _)}.
