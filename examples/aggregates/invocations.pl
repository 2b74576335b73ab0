% A plain sum, an injected variable, a witness, and nested aggregates.
% After sections 3.1, 3.2 and 3.4 of Dowavic et al., "Aggregation in Souffle".
:- use_module(library(ordlog)).

% invokes(Caller, Target, Times)
invokes('A', foo, 1).  invokes('B', foo, 2).  invokes('A', bar, 3).  invokes('C', bar, 2).

calls_to_foo(Total) <- Total = sum(C) : {invokes(_, foo, C)}.

% The first atom binds Target, so it is injected.
injected(Target, Total) <- invokes(_, Target, _), Total = sum(C) : {invokes(_, Target, C)}.

% Only the aggregate binds Target, so it is a witness, and groups the sum.
witnessed(Target, Total) <- Total = sum(C) : {invokes(_, Target, C)}.

% Target groups the inner sum, and then tells where the maximum is reached.
most_called(Target, Total) <- Total = max(Z) : {Z = sum(C) : {invokes(_, Target, C)}}.

answer(constant, foo, Total) <- calls_to_foo(Total).
answer(injected, Target, Total) <- injected(Target, Total).
answer(most, Target, Total) <- most_called(Target, Total).
answer(witness, Target, Total) <- witnessed(Target, Total).

%> constant foo 3
%> injected bar 5
%> injected foo 3
%> most bar 5
%> witness bar 5
%> witness foo 3
