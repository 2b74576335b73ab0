% A sum as a loop over the rows of an ordered predicate.
:- use_module(library(ordlog)).
:- dl_input(step/3, 'step.facts').

row(I, X) order_by [I] <- step(I, _, X).

total(1, 0).
total(Next, T) <- total(N, S), row(_, X) @ [N, next:Next], T is S + X.

answer(T) <- total(nil, T).
