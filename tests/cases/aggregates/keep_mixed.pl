% A lattice beside a maximum: each column keeps its own best.
:- use_module(library(ordlog)).
:- dl_keep(state(_, lattice(ord_union/3), max)).
link(a, b). link(b, c). link(c, a). link(c, d).
state(a, [a], 1).
state(c, [c], 5).
state(d, [d], 9).
state(Y, Tags, N) <- state(X, Tags, N), link(X, Y).
answer(X, Tags, N) <- state(X, Tags, N).
%> a [a,c] 5
%> b [a,c] 5
%> c [a,c] 5
%> d [a,c,d] 9
