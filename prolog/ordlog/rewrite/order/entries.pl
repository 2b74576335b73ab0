:- module(ordlog_order_entries,
          [ stratum_entries//3,
            own_entries//2,
            derived//4,
            constant//2,
            ranking//5,
            lines//3,
            plain_source/2,
            hashed_id/3
          ]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/3, maplist/4, partition/4]).
:- use_module(library(assoc), [assoc_to_keys/2, assoc_to_values/2, empty_assoc/1, get_assoc/3]).
:- use_module(library(lists), [append/3, member/2, nth0/3]).
:- use_module(library(pairs), [pairs_keys_values/3, pairs_values/2]).
:- use_module('../../analyse/safety', [sub_literal/2]).
:- use_module('../../program/store', [declaration/3]).
:- use_module(compute, []).
:- use_module(keys, [default_keys/3, numbered_clauses/2]).
:- use_module(recursion, [fact_name/3, linked_clauses/5]).
:- use_module(shape, [clauses_shape/4, open_row/4]).

/** <module> The relations of an ordered predicate

Its rules derive the entries directly, or else steps from which the entries follow: under recursion
through order, for an ordered set, and where `dl_keep` or a sieve may drop facts. The nonterminals
describe items, as in stratum.pl.

A table is `table(Pred, Clauses, Rows, Shape)`. Where steps are resolved, the extras of the shape are
the name of the step's fact and the number of a clause that has links.
*/

% Above the levels of demand, so that a round is complete when its facts are released.
round_level(1_000_000).

% This many ground rows are stored as data, and not as rules.
bulk_rows(16).

%!  stratum_entries(+Ordered:list, +Unordered:list, +Own)// is det.
%
%   The items for a stratum. Its predicates are pairs `Pred-NormalRules`, and the keys of Own.

stratum_entries(Ordered, Unordered, Own) -->
    { maplist(predicate_clauses(Own), Ordered, Keyed),
      ( has_links(Keyed) -> Recursion = linked ; Recursion = plain ),
      ( has_recursive_set(Ordered, Own) -> Rounds = held ; Rounds = free ),
      maplist(table(Recursion), Keyed, Tables),
      pairs_values(Unordered, Lists)
    },
    foldl(table_items(Rounds, Tables), Tables),
    foldl(items, Lists),
    held_predicates(Rounds, Own).

has_links(Keyed) :-
    once(( member(_-Clauses, Keyed), member(Clause, Clauses), has_link(Clause) )).

predicate_clauses(Own, Pred-Rules, Pred-Linked) :-
    numbered_clauses(Rules, Written),
    default_keys(Written, Own, Keyed),
    linked_clauses(Pred, Written, Keyed, Own, Linked).

has_link(clause(_, _, Key, _, _)) :-
    memberchk(link(_, _), Key).

is_ordered_set(Pred) :-
    once(declaration(Pred, ordered_set, _)).

has_recursive_set(Ordered, Own) :-
    once(( member(Set-_, Ordered), is_ordered_set(Set) )),
    assoc_to_values(Own, Lists),
    member(Rules, Lists),
    member(rule(_, _, _, Body, _), Rules),
    sub_literal(Body, Literal),
    ( Literal = atom(Pred, _) ; Literal = position(Pred, _, _) ),
    get_assoc(Pred, Own, _),
    !.

table(Recursion, Pred-Clauses, table(Pred, Clauses, Rows, Shape)) :-
    (   ( Recursion == linked ; is_ordered_set(Pred) )
    ->  foldl(step_extras(Pred), Clauses, Lists, 1, _),
        Extras = [Lists]
    ;   Extras = []
    ),
    clauses_shape(Clauses, Extras, Rows, Shape).

step_extras(Pred, Clause, [Fact, Linking], Number, Next) :-
    arg(1, Clause, Args),
    fact_name(Pred, Args, Fact),
    ( has_link(Clause) -> Linking = Number ; Linking = 0 ),
    Next is Number + 1.

items(List, Items, Rest) :-
    append(List, Rest, Items).

% An ordered set keeps the steps of a fact's first round. So that there are rounds, the facts are held.
held_predicates(free, _) -->
    [].
held_predicates(held, Own) -->
    { assoc_to_keys(Own, Preds) },
    foldl(held_predicate, Preds).

held_predicate(Pred) -->
    { Pred = _:_/Arity,
      round_level(Level)
    },
    [relation(Pred, Arity, [hold(Level)])].

only_if_new(Pred, clause(Args, Partition, Key, Body0, Source),
            clause(Args, Partition, Key, Body, Source)) :-
    append(Body0, [not([atom(Pred, Args)])], Body).

round_clauses(Rounds, Pred, Clauses0, Clauses) :-
    (   Rounds == held,
        is_ordered_set(Pred)
    ->  maplist(only_if_new(Pred), Clauses0, Clauses)
    ;   Clauses = Clauses0
    ).

table_items(Rounds, Tables, table(Pred, Clauses0, Rows, Shape)) -->
    { round_clauses(Rounds, Pred, Clauses0, Clauses),
      Clauses = [clause(_, _, _, _, Source)|_],
      plain_source(Source, Place),
      Rows = [Row|_],
      length(Row, Width)
    },
    final_entries(Pred, Shape, Width, Place, Tables, Derived),
    derived(Derived, Clauses, Rows, Width),
    { open_row(Shape, Width, Columns, Args) },
    [rule(Pred, Args, none, [atom(Derived, Columns)], Place)],
    views(Pred, Shape, Place).

%   final_entries(+Pred, +Shape, +Width, +Source, +Tables, -Derived)//
%
%   Defines entries(Pred) from Derived, which is what the rules derive.

final_entries(Pred, Shape, Width, Source, Tables, Derived) -->
    (   { declaration(Pred, keep(_), _) ; declaration(Pred, sieve(_, _), _) }
    ->  { open_row(Shape, Width, Columns, Args),
          All = all_entries(Pred)
        },
        [ relation(entries(Pred), Width, []),
          rule(entries(Pred), Columns, none, [atom(All, Columns), atom(Pred, Args)], Source)
        ]
    ;   { All = entries(Pred) }
    ),
    (   { arg(5, Shape, []) }
    ->  { Derived = All }
    ;   resolved(Pred, Width, Tables, All),
        { Derived = steps(Pred) }
    ).

resolved(Pred, Width, Tables, Id) -->
    { findall(steps(Other)-Steps, table_steps(Tables, Other, Steps), Pairs),
      pairs_keys_values(Pairs, Inputs, AllSteps),
      once(nth0(Number, Inputs, steps(Pred)))
    },
    [ relation(Id, Width, []),
      computed(Id, Inputs, ordlog_order_compute:resolved(AllSteps, Number))
    ].

table_steps(Tables, Pred, steps(Pred, Shape, IsSet, Sources)) :-
    member(table(Pred, Clauses, _, Shape), Tables),
    arg(5, Shape, [_]),
    ( is_ordered_set(Pred) -> IsSet = true ; IsSet = false ),
    findall(Number-Place, linking_source(Clauses, Number, Place), Sources).

linking_source(Clauses, Number, Place) :-
    nth0(Index, Clauses, Clause),
    has_link(Clause),
    Number is Index + 1,
    arg(5, Clause, Source),
    plain_source(Source, Place).

%!  plain_source(+Source, -Ground) is det.
%
%   Ground is the place of Source, without variable names.

plain_source(source(File, Line, Column, _), source(File, Line, Column, [])).

%!  hashed_id(+Kind:atom, +Definition, -Id) is det.
%
%   Id is the same for all variants of Definition.

hashed_id(Kind, Definition, Id) :-
    variant_sha1(Definition, Digest),
    sub_atom(Digest, 0, 16, _, Hash),
    Id =.. [Kind, Hash].

%!  derived(+Id, +Clauses:list, +Rows:list, +Width:nonneg)// is det.
%
%   Id holds each of Rows for each solution of its clause's body.

derived(Id, Clauses, Rows, Width) -->
    { maplist(row_rule(Id), Clauses, Rows, All),
      partition(is_ground_fact, All, Facts, Others),
      length(Facts, Count),
      bulk_rows(Bulk)
    },
    [relation(Id, Width, [])],
    (   { Count < Bulk }
    ->  items(All)
    ;   bulk_facts(Id, Width, Facts),
        items(Others)
    ).

row_rule(Id, clause(_, _, _, Body, Source), Row, rule(Id, Row, none, Body, Source)).

is_ground_fact(rule(_, Row, _, [], _)) :-
    ground(Row).

bulk_facts(Id, Width, Facts) -->
    { maplist(arg(2), Facts, Rows),
      Facts = [rule(_, _, _, _, Source)|_],
      length(Columns, Width)
    },
    constant(given(Id), Rows),
    [rule(Id, Columns, none, [atom(given(Id), Columns)], Source)].

%!  constant(+Id, +Rows:list(list))// is det.
%
%   Id holds just the ground Rows, of which there is at least one.

constant(Id, Rows) -->
    { Rows = [Row|_],
      length(Row, Width)
    },
    [relation(Id, Width, []), computed(Id, [], ordlog_order_compute:given(Rows))].

% What other strata, Prolog calls and patterns read.
views(Pred, Shape, Source) -->
    { Pred = _:_/Arity },
    constant(layout(Pred), [[layout(Shape, Pred, Source)]]),
    ranking(Pred, Arity, [entry], all, Listing),
    [ relation(table(Pred), Arity, [bag]),
      computed(table(Pred), [Listing], ordlog_order_compute:by_arguments(Arity))
    ].

%!  ranking(+Id, +Arity:nonneg, +Positions:list, +Limit, -Ranking)// is det.
%
%   Ranking has Positions and the arguments for the entries of Id. Limit is `all`, or
%   `Position=<Number` if the others are not needed.

ranking(Id, Arity, Positions, Limit, Ranking) -->
    { Ranking = ranking(Id, Positions, Limit) },
    [shared(Ranking, ordlog_order_entries:ranking_items(Ranking, Arity))].

:- public ranking_items//2.

ranking_items(Ranking, Arity) -->
    { Ranking = ranking(Id, Positions, Limit),
      length(Positions, Count),
      Width is Count + Arity
    },
    [ relation(Ranking, Width, []),
      computed(Ranking, [layout(Id), entries(Id)], ordlog_order_compute:ranked(Positions, Limit))
    ].

%!  lines(+Input, +Arity:nonneg, -Lines)// is det.
%
%   Lines has the rows of the data file Input, each after its number.

lines(Input, Arity, lines(Input)) -->
    { Width is Arity + 1 },
    [ relation(lines(Input), Width, []),
      computed(lines(Input), [Input], ordlog_order_compute:as_stored(Arity))
    ].

%!  own_entries(+Name, +Rule)// is det.
%
%   The items for a relation that has just the one keyed Rule, which only reads lower strata, and whose
%   set of facts nobody needs.

own_entries(Name, Rule) -->
    { Rule = rule(Id, _, _, _, Source),
      empty_assoc(Own),
      predicate_clauses(Own, Id-[Rule], Id-Clauses),
      clauses_shape(Clauses, [], [Row], Shape),
      length(Row, Width),
      plain_source(Source, Place)
    },
    derived(entries(Id), Clauses, [Row], Width),
    constant(layout(Id), [[layout(Shape, Name, Place)]]).
