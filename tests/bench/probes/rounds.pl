% Rounds of update and query in which every node is a new term, so that nothing old may be kept.
:- use_module(library(ordlog)).
:- initialization(main, main).

:- dynamic edge/2.

path(X, Y) <- edge(X, Y).
path(X, Z) <- path(X, Y), edge(Y, Z).

main([Argument]) :-
    atom_number(Argument, Rounds),
    forall(between(1, Rounds, Round), round(Round)).

round(Round) :-
    Next is Round + 1,
    Oldest is Round - 10,
    assertz(edge(node(Round), node(Next))),
    retractall(edge(node(Oldest), _)),
    Reaching is min(Round, 10),
    aggregate_all(count, path(_, node(Next)), Reaching).
