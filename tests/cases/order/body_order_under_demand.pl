% The constant selects what is computed of q/2, and so does A, which comes out of the sort.
:- use_module(library(ordlog)).
:- ordlog_relation:tuning(attempt_rows, _, 0).
e(a, b). e(b, c). e(c, d). e(d, e).
p(X, Y) <- e(X, Y).
p(X, Z) <- p(X, Y), e(Y, Z).
q(X, Y) <- p(X, Y), Y \== z.
answer(A, B) <- q(a, A) order_by [A] @ [1], q(A, B), p(A, _).
%> b c
%> b d
%> b e
