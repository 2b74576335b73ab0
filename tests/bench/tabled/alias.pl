:- dynamic assign/2, deref/2.
input(assign/2, assign).
input(deref/2, deref).

:- table variable/1, flow/2, memory/2, value/2.
variable(X) :- assign(X, _) ; assign(_, X).

flow(X, X) :- variable(X).
flow(X, Y) :- assign(X, Y).
flow(X, Y) :- assign(X, Z), memory(Z, Y).
flow(X, Y) :- flow(X, Z), flow(Z, Y).

memory(X, X) :- variable(X).
memory(X, W) :- deref(Y, X), value(Y, Z), deref(Z, W).

value(X, Y) :- flow(Z, X), flow(Z, Y).
value(X, Y) :- flow(Z, X), memory(Z, W), flow(W, Y).

answer(Counts) :- maplist(aggregate_all(count), [flow(_, _), memory(_, _), value(_, _)], Counts).
