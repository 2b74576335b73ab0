:- module(random_programs,
          [ all_features/1,
            random_program/3
          ]).
:- use_module(library(apply), [foldl/5, include/3, maplist/3]).
:- use_module(library(lists), [append/2, append/3, numlist/3]).
:- use_module(library(random), [maybe/1, random_between/3, random_member/2]).
:- use_module(choice).
:- use_module(layers, [random_layer/4]).
:- use_module(shapes, [random_shape/4]).
:- use_module(values).

/** <module> Random programs with their data

Each program uses a random part of the features, so that every pair of them meets often without the
others. A small program mixes them freely over a few values. A large one has enough rows to fill
groups, batches and bitmaps, and keeps to the classic shapes and a rule or two over them.
*/

%!  all_features(-Features:list(atom)) is det.

all_features([ recursion, test, unify, comparison, arithmetic, between, division, negation,
               disjunction, conditional, aggregate, witness, keep, order, ordered_set, position,
               ranking, prolog, hidden, plugin, pattern, file
             ]).

%!  random_program(+Allowed:list(atom), +Size:oneof([small,medium,large]), -Program:dict) is det.
%
%   Program has `clauses`, `domain`, `features`, and the relations `inputs` and `derived`.

random_program(Allowed, Size, program{clauses: Clauses, domain: Domain, features: Features,
                                      inputs: Inputs, derived: Derived}) :-
    random_member(Share, [0.3, 0.5, 0.8]),
    include(chosen(Share), Allowed, Features),
    dimensions(Size, Nodes, Rows, ShapeShare, Layers),
    random_domain(Nodes, Domain),
    input_relations(Size, Inputs),
    maplist(input_facts(Domain, Rows), Inputs, Facts),
    numlist(1, Layers, Numbers),
    foldl(add_layer(_{domain: Domain, features: Features}, ShapeShare), Numbers, Rules, Inputs, All),
    once(append(Derived, Inputs, All)),
    append([Facts, Rules], Lists),
    append(Lists, Clauses).

chosen(Share, Feature) :-
    (   memberchk(Feature, [recursion, witness, position])
    ->  maybe(0.8)
    ;   maybe(Share)
    ).

dimensions(small, Nodes, 14, 0.1, Layers) :-
    random_between(3, 6, Nodes),
    random_between(2, 5, Layers).
dimensions(medium, Nodes, 45, 0.5, Layers) :-
    random_between(8, 20, Nodes),
    random_between(1, 3, Layers).
dimensions(large, Nodes, 160, 0.9, Layers) :-
    random_between(30, 150, Nodes),
    random_between(1, 2, Layers).

input_relations(Size, Inputs) :-
    Graphs = [ relation(e1, [node, node], plain), relation(e2, [node, node], plain),
               relation(e3, [node, node, small], plain)
             ],
    (   Size == large
    ->  Inputs = Graphs
    ;   maplist(input_relation, [e4, e5, e6], Others),
        append(Others, Graphs, Inputs)
    ).

input_relation(Name, relation(Name, Types, plain)) :-
    once(weighted([3-1, 6-2, 4-3, 1-5, 1-9], Arity)),
    random_list(Arity, Arity, column_type, Types).

column_type(Type) :-
    once(weighted([6-node, 5-int, 2-num, 2-pair, 2-any, 1-small], Type)).

% Facts repeat now and then, and a relation may have none.
input_facts(Domain, Most, Relation, Clauses) :-
    Least is Most // 4,
    (   maybe(0.03)
    ->  Relation = relation(Name, Types, _),
        length(Types, Arity),
        Clauses = [(:- dynamic(Name/Arity))]
    ;   random_list(Least, Most, random_fact(Domain, Relation), Clauses)
    ).

add_layer(Program, ShapeShare, Number, Clauses, Lower, All) :-
    (   maybe(ShapeShare)
    ->  get_dict(features, Program, Features),
        random_shape(Features, Number, Relations, Clauses)
    ;   put_dict(lower, Program, Lower, Below),
        random_layer(Below, Number, Relations, Clauses)
    ),
    append(Relations, Lower, All).
