:- dynamic edge/2.
input(edge/2, edge).

:- table reached/1.
reached(1).
reached(Y) :- reached(X), edge(X, Y).

:- dynamic seen/1.

answer([R, M]) :-
    aggregate_all(count, ( reached(X), assertz(seen(X)) ), R),
    aggregate_all(count, Y, ( edge(Y, _), \+ seen(Y) ), M).
