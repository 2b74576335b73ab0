:- dynamic step/3.
input(step/3, step).

answer([T]) :- aggregate_all(sum(X), step(_, _, X), T).
