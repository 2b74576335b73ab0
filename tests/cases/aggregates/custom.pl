% A declared form gets the sorted bag of each group, also an empty one, and may fail.
:- use_module(library(ordlog)).
:- dl_aggregate(joined, join).
:- dl_aggregate(second, second_of/2).
join(Parts, Text) :- atomic_list_concat([x|Parts], +, Text).
second_of([_, Second|_], Second).
v(a, 1, q). v(a, 2, p). v(a, 3, p). v(b, 1, r). k(a). k(b). k(c).
answer(joined, K, R) <- k(K), R = joined(X) : {v(K, _, X)}.
answer(second, K, R) <- R = second(X) : {v(K, _, X)}.
%> joined a x+p+p+q
%> joined b x+r
%> joined c x
%> second a p
