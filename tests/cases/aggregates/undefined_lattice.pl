:- use_module(library(ordlog)).
:- dl_keep(answer(_, lattice(widen/3))).
answer(a, X) <- between(1, 2, X).
%! undefined_lattice.pl:2 widen/3
