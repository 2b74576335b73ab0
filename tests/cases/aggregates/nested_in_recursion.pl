% A recursive atom injects into a generator's bound, and through two levels.
:- use_module(library(ordlog)).
step(1, 4). step(4, 6). step(6, 10). step(10, 12). step(4, 7). step(7, 20).
seen(1, 0).
seen(Y, Primes) <-
    seen(X, _), step(X, Y), Y < 12,
    Primes = count : {between(2, Y, N), count : {between(1, N, D), N mod D =:= 0} =:= 2},
    \+ (step(Y, Z), Z > 2 * Y).
answer(Y, Primes) <- seen(Y, Primes).
%> 1 0
%> 4 2
%> 6 3
%> 10 4
