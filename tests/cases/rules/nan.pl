% NaN is a value like any other, and -0.0 is not 0.0. In arithmetic, NaN equals nothing.
:- use_module(library(ordlog)).
v(1.5NaN). v(0.0). v(2.5).
boxed(f(X, X)) <- v(X).
found(X) :- member(X, [1.5NaN, -0.0]), boxed(f(X, _)).
answer(equal, X) <- v(X), X =:= X.
answer(found, X) <- found(X).
%> equal 0.0
%> equal 2.5
%> found 1.5NaN
