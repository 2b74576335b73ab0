% Siblings reuse a local name, join their witnesses, and pass on a result.
:- use_module(library(ordlog)).
lap(ida, 61). lap(omar, 58). lap(yui, 58.0). lap(zed, 70).
fine(ida, 5). fine(omar, 5). fine(zed, 1). banned(omar).
answer(locals, A, B) <- A = count : {lap(X, _)}, B = count : {fine(X, _)}.
answer(joined, Who, F) <- _ = min(T) : {lap(Who, T)}, F = max(V) : {fine(Who, V)}.
answer(result, Who, slowest) <- _ = count : {lap(Who, M)}, M = max(T) : {lap(_, T)}.
answer(tie, Who, allowed) <- \+ banned(Who), _ = min(T) : {lap(Who, T)}.
%> joined omar 5
%> locals 4 3
%> result zed slowest
%> tie yui allowed
