:- use_module(library(ordlog)).
:- dl_keep(answer(_, lattice(widen/3))).
widen(_, _, any(_)).
answer(a, X) <- between(1, 2, X).
%! open_lattice.pl:2 widen(1, ground
