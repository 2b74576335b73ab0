% What counts as one assignment under disjunctions and Prolog goals.
:- use_module(library(ordlog)).
a(1). a(2). b(2). b(3). e(1, x). e(1, y).
twice(X) :- a(X) ; a(X).
open_ended(1, _).
open_ended(1, _).
open_ended(2, _).
answer(union, N) <- N = count : {a(X) ; b(X)}.
answer(apart, N) <- N = count : {a(_) ; b(_)}.
answer(wider, N) <- N = count : {a(X) ; e(X, _)}.
answer(filter, N) <- N = count : {a(X), (X > 0 ; X < 5)}.
answer(product, N) <- N = count : {(a(X) ; b(X)), (a(Y) ; b(Y)), (a(_) ; b(_)), (X < Y ; X < 2)}.
answer(repeats, N) <- N = sum(X) : {twice(X)}.
answer(tested, N) <- N = count : {a(X), twice(X)}.
answer(unbound, N) <- N = count : {open_ended(_, _)}.
answer(template, N) <- N = sum(L) : {a(X), findall(Y, e(X, Y), Ys), length(Ys, L)}.
answer(members, N) <- N = count : {member(X, [p, q, p]) ; member(X, [q, r])}.
%> apart 4
%> filter 2
%> members 3
%> product 16
%> repeats 3
%> template 2
%> tested 2
%> unbound 2
%> union 3
%> wider 4
