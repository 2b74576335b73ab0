:- dynamic hypernym/2.
input(hypernym/2, hypernym).

:- table peer/2.
peer(X, Y) :- hypernym(X, P), hypernym(Y, P), X \== Y.
peer(X, Y) :- peer(A, B), hypernym(X, A), hypernym(Y, B).

answer([N]) :- aggregate_all(count, peer(_, _), N).
