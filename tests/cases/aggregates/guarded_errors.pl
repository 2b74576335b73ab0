% A group that the goals to the left do not let through raises nothing.
:- use_module(library(ordlog)).
price(tea, 3). price(tea, 4). price(cake, unknown).
listed(tea). item(tea). item(cake). next(tea, cake).
answer(asked, T, S) <- listed(T), S = sum(P) : {price(T, P)}.
answer(negated, T, S) <- item(T), \+ price(T, unknown), S = sum(P) : {price(T, P)}.
answer(whole, all, S) <- \+ price(_, unknown), S = sum(P) : {price(_, P)}.
answer(absent, T, none) <- listed(T), \+ (price(T, P), P > 10).
answer(recursive, T, S) <- visited(T, S).
visited(tea, 0).
visited(T, S) <- visited(T, 0), S = sum(P) : {price(T, P)}.
visited(T, 0) <- visited(T, 99), S = sum(P) : {price(_, P)}, S > 0.
%> absent tea none
%> asked tea 7
%> negated tea 7
%> recursive tea 0
%> recursive tea 7
