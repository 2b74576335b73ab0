% A cut is rejected.
:- use_module(library(ordlog)).
p(1).
answer(X) <- p(X), !.
%! cut cut.pl:4
