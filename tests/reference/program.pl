:- module(reference_program,
          [ forward_predicates/2,
            is_ordered/2,
            declared/2,
            strata/2,
            program_names/3
          ]).
:- use_module(library(apply), [include/3, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(ordsets), [ord_add_element/3]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module(library(ugraphs), [transitive_closure/2, vertices_edges_to_ugraph/3]).
:- use_module(syntax).

/** <module> What a list of clauses defines, and in which order to evaluate it
*/

%!  declared(+Clauses:list, ?Directive) is nondet.

declared(Clauses, Directive) :-
    member((:- Directive), Clauses).

%!  forward_predicates(+Clauses:list, -Indicators:ordset) is det.

forward_predicates(Clauses, Indicators) :-
    findall(Indicator,
            (   member((Head <- _), Clauses), indicator(Head, Indicator)
            ;   declared(Clauses, dl_keep(Head)), indicator(Head, Indicator)
            ;   is_ordered(Clauses, Indicator)
            ),
            Found),
    sort(Found, Indicators).

%!  is_ordered(+Clauses:list, ?Indicator) is nondet.

is_ordered(Clauses, Indicator) :-
    (   declared(Clauses, dl_ordered(Indicator))
    ;   declared(Clauses, dl_ordered_set(Indicator))
    ;   member(Clause, Clauses),
        clause_parts(Clause, _, Head, _),
        head_parts(Head, Atom, _, _),
        Atom \== Head,
        indicator(Head, Indicator)
    ).

%!  program_names(+Clauses:list, +Module, -Names) is det.
%
%   Names is as body_branches/3 takes it.

program_names(Clauses, Module, names(Relations, Aggregates)) :-
    forward_predicates(Clauses, Forward),
    findall(Indicator,
            (   declared(Clauses, dynamic(Indicator))
            ;   member(Fact, Clauses), clause_parts(Fact, _, Fact, true), indicator(Fact, Indicator)
            ),
            Found),
    sort(Found, WithFacts),
    include(only_ground_facts(Clauses), WithFacts, Stored),
    append(Forward, Stored, Relations),
    findall(Name-(Module:Closure), declared(Clauses, dl_aggregate(Name, Closure)), Aggregates).

only_ground_facts(Clauses, Name/Arity) :-
    functor(Head, Name, Arity),
    \+ member((Head :- _), Clauses),
    forall(member(Head, Clauses), ground(Head)).

%!  strata(+Clauses:list, -Strata:list) is det.
%
%   Strata are `stratum(Indicators, recursive|flat)`, lowest first. A predicate depends on every name
%   that its bodies mention, which covers all meta-calls. Cycles are not checked for negation.

strata(Clauses, Strata) :-
    forward_predicates(Clauses, Forward),
    findall(Name, member(Name/_, Forward), Names),
    findall(From-To, mentions(Clauses, From, To), Edges),
    vertices_edges_to_ugraph(Names, Edges, Graph),
    transitive_closure(Graph, Reach),
    maplist(placed_stratum(Forward, Reach), Names, Placed),
    sort(Placed, Sorted),
    pairs_values(Sorted, Strata).

mentions(Clauses, From, To) :-
    member(Clause, Clauses),
    clause_parts(Clause, _, Head, Body),
    Body \== true,
    indicator(Head, From/_),
    sub_term(Term, Body),
    callable(Term),
    functor(Term, To, _).
mentions(Clauses, From, To) :-
    declared(Clauses, dl_plugin(Indicators, _)),
    member(From/_, Indicators),
    member(To/_, Indicators),
    From \== To.

% A predicate reaches more names, itself included, than any in a lower stratum does.
placed_stratum(Forward, Reach, Name, Height-stratum(Members, Kind)) :-
    memberchk(Name-Reached, Reach),
    ord_add_element(Reached, Name, Below),
    length(Below, Height),
    include(reaches_back(Reach, Name, Below), Forward, Members),
    (   memberchk(Name, Reached)
    ->  Kind = recursive
    ;   Kind = flat
    ).

reaches_back(_, Name, _, Name/_) :- !.
reaches_back(Reach, Name, Below, Other/_) :-
    memberchk(Other, Below),
    memberchk(Other-Reached, Reach),
    memberchk(Name, Reached).
