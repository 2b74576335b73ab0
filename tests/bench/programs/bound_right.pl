% One bound call into a closure of about 10^12 pairs, with the right-linear rule.
:- use_module(library(ordlog)).
:- dl_input(edge/2, 'edge.facts').

path(X, Y) <- edge(X, Y).
path(X, Z) <- edge(X, Y), path(Y, Z).

answer(N) <- N = count : {path(1, _)}.
