% Aggregates in several rules read one stored body.
:- use_module(library(ordlog)).
e(a, 1). e(a, 2). e(b, 2). e(c, 3). w(1, 10). w(2, 10). w(3, oops). k(a). k(b). k(z).
total(K, S) <- k(K), S = sum(W) : {e(K, I), w(I, W)}.
many(K, N) <- N = count : {e(K, J), w(J, _)}, N > 1.
answer(K, S, N) <- total(K, S), (many(K, N) -> true ; N = few).
%> a 20 2
%> b 10 few
%> z 0 few
