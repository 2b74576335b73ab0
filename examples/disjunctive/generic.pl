% The disjunctive rules are data, and one forward rule applies them all.

:- use_module(library(ordlog)).
:- include(hyperresolution).

dis(D) <- implies(Body, Head), maplist(dis, Body, Rests), disjunction([Head|Rests], D).

% implies(Body, Head): if all of Body is true, then so is one of Head.

implies([], [down(router), down(switch)]).
implies([], [feeds(router, switch)]).
implies([], [feeds(switch, printer)]).
implies([], [feeds(switch, server)]).
implies([down(X), feeds(X, Y)], [down(Y)]).
implies([down(server)], [alarm, muted]).

%> alarm or muted
%> down(printer)
%> down(server)
%> down(switch)
%> feeds(router,switch)
%> feeds(switch,printer)
%> feeds(switch,server)
