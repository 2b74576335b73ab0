% Negation over conjunctions, disjunctions, comparisons and other negations.
:- use_module(library(ordlog)).
n(1). n(2). n(3). e(1, 2). e(1, 3). e(2, 3). red(3). t(f(1)). t(g(1)).
answer(all_red, X) <- n(X), \+ (e(X, Y), \+ red(Y)).
answer(greatest, X) <- n(X), \+ (n(Y), Y > X).
answer(neither, X) <- n(X), \+ (red(X) ; e(_, X)).
answer(shape, T) <- t(T), T \= f(_).
answer(some, X) <- n(X), \+ \+ e(_, X).
answer(unordered, nan) <- X is nan, \+ X > 0, \+ X =< 0.
%> all_red 2
%> all_red 3
%> greatest 3
%> neither 1
%> shape g(1)
%> some 2
%> some 3
%> unordered nan
