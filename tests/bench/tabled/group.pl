:- dynamic sale/3.
input(sale/3, sale).

:- table shop/4.
shop(Shop, Takings, Visits, Best) :-
    distinct(Shop, sale(_, Shop, _)),
    aggregate_all(r(sum(P), count, max(P)), sale(_, Shop, P), r(Takings, Visits, Best)).

answer([T, N, B]) :-
    aggregate_all(r(max(X), max(Y)), shop(_, X, Y, _), r(T, N)),
    aggregate_all(sum(Id), ( shop(Shop, _, _, P), sale(Id, Shop, P) ), B).
