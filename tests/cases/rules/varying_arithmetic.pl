% Both branches of a condition see the same random number.
:- use_module(library(ordlog)).
toss(I, Side) <- between(1, 200, I), R is random(2), (R =:= 0 -> Side = heads ; Side = tails).
answer(Tosses, Rows) <-
    Tosses = count : {between(1, 200, I), \+ \+ toss(I, _)},
    Rows = count : {toss(_, _)}.
%> 200 200
