% Each form, over values and over nothing.
:- use_module(library(ordlog)).
v(a, 3). v(b, 1). v(c, 3). v(d, 2).
:- dynamic none/1.
answer(mean, R) <- R = mean(X) : {v(_, X)}.
answer(expression, R) <- R = min(abs(X - 10)) : {v(_, X)}.
answer(text, R) <- R = max(K) : {v(K, _)}.
answer(list, R) <- R = list(X) : {v(_, X)}.
answer(set, R) <- set(X-x) : {v(_, X)} = R.
answer(empty, L-S) <- L = list(X) : {none(X)}, S = set(X) : {none(X)}.
answer(never, R) <- R = max(X) : {none(X)}.
answer(failing, R) <- R = sum(X) : {v(_, X), fail}.
answer(compared, yes) <- count : {v(_, _)} > max(X) : {v(_, X)}.
answer(big, R) <- R = sum(X * 4611686018427387904) : {v(_, X)}.
%> big 41505174165846491136
%> compared yes
%> empty []-[]
%> expression 7
%> failing 0
%> list [1,2,3,3]
%> mean 2.25
%> set [1-x,2-x,3-x]
%> text d
