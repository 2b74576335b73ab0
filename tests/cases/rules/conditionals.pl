% If-then-else keeps every solution of its condition, and can give a default.
:- use_module(library(ordlog)).
p(ann). p(bob). nick(ann, a). nick(ann, annie).
n(-2). n(0). n(3). n(40).
vowel(X) :- sub_atom(X, 0, 1, _, a).
answer(default, P, N) <- p(P), (nick(P, N) -> true ; N = P).
answer(goal, P, V) <- p(P), (vowel(P) -> V = yes ; V = no).
answer(size, X, S) <- (X < 0 -> S = negative ; X > 0, X < 10 -> S = small ; S = other), n(X).
%> default ann a
%> default ann annie
%> default bob bob
%> goal ann yes
%> goal bob no
%> size -2 negative
%> size 0 other
%> size 3 small
%> size 40 other
