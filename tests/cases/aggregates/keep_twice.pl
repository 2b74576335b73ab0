:- use_module(library(ordlog)).
:- dl_keep(answer(_, min)).
:- dl_keep(answer(_, max)).
answer(a, X) <- between(1, 2, X).
%! keep_twice.pl:3 keep_twice.pl:2 answer/2
