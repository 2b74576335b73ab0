:- module(core, [relation/3, rows/2, derived/4]).
:- reexport('../../prolog/ordlog/engine/relation').
:- reexport('../../prolog/ordlog/engine/stratum').

% A relation from rows that are lists, and back.

relation(Arity, Lists, Relation) :-
    relation_new(test, Arity, [], Relation),
    relation_add_solutions(Relation, Row, list_row(Lists, Row)).

list_row(Lists, Row) :-
    member(List, Lists),
    compound_name_arguments(Row, row, List).

rows(Relation, Lists) :-
    relation_about(Relation, _, Arity, _),
    length(List, Arity),
    compound_name_arguments(Row, row, List),
    findall(List, relation_row(Relation, Row), Lists).

% The rows that Rules give the new relation Head.

derived(Head, Arity, Rules, Lists) :-
    relation(Arity, [], Head),
    run_rules(Rules, []),
    rows(Head, Lists).
