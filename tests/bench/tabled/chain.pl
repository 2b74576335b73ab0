:- dynamic step/3.
input(step/3, step).

:- table total/2.
total(0, 0).
total(J, T) :- total(I, S), step(I, J, X), T is S + X.

answer([T]) :- total(I, T), I == 1000000.
