% Each disjunctive rule, shown in its comment, is translated into one forward rule.

:- use_module(library(ordlog)).
:- include(hyperresolution).

dis([down(router), down(switch)]).
dis([feeds(router, switch)]).
dis([feeds(switch, printer)]).
dis([feeds(switch, server)]).

% down(Y) if down(X) and feeds(X, Y)
dis(D) <- dis(down(X), C1), dis(feeds(X, Y), C2), disjunction([[down(Y)], C1, C2], D).

% alarm or muted if down(server)
dis(D) <- dis(down(server), C1), disjunction([[alarm, muted], C1], D).

%> alarm or muted
%> down(printer)
%> down(server)
%> down(switch)
%> feeds(router,switch)
%> feeds(switch,printer)
%> feeds(switch,server)
