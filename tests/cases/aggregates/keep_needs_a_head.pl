:- use_module(library(ordlog)).
:- dl_keep(dist/2).
answer(1) <- true.
%! keep_needs_a_head.pl:2 head dist/2
