:- dynamic depends/2, package/3.
input(depends/2, depends).
input(package/3, package).

:- table needs/2.
needs(P, Q) :- depends(P, Q).
needs(P, R) :- needs(P, Q), depends(Q, R).

:- table weight/3.
weight(P, S, W) :- package(P, S, _), aggregate_all(sum(K), ( needs(P, Q), package(Q, _, K) ), W).

answer([Pairs, Winners, Total]) :-
    aggregate_all(count, ( distinct(P, depends(P, _)), needs(P, _) ), Pairs),
    aggregate_all(r(count, sum(W)),
                  ( aggregate(max(X), Q^weight(Q, S, X), W), weight(_, S, W) ),
                  r(Winners, Total)).
