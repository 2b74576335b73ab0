% A comparison with every row sees what it would see row by row: NaN, expressions, and empty groups.
:- use_module(library(ordlog)).
v(a, 1). v(a, 2.5). v(a, 1.5NaN). v(a, 1 + 2). v(b, 7). v(b, 7.0). v(c, 1.0Inf). v(d, null).
k(a). k(b). k(c).
limit(3).
none(X) <- limit(X), X < 0.
answer(least, K, X) <- k(K), v(K, X), \+ (v(K, Y), Y < X).
answer(beaten, K, X) <- k(K), v(K, X), v(K, Y), X < Y.
answer(alone, all, X) <- limit(X), \+ (none(Y), Y >= X).
answer(unreached, all, X) <- none(X), v(_, Y), Y > X.
%> alone all 3
%> beaten a 1
%> beaten a 2.5
%> least a 1.5NaN
%> least a 1
%> least b 7.0
%> least b 7
%> least c 1.0Inf
