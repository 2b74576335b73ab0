:- module(ordlog_order_positions,
          [ plain_rule//3
          ]).
:- use_module(library(apply), [foldl/5, maplist/3]).
:- use_module(library(lists), [append/3, member/2, min_member/2, reverse/2]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module('../../analyse/safety', [holds_call/1]).
:- use_module('../../analyse/variables', [variables_outside/3]).
:- use_module('../../program/source', [predicate_name//1, source_term//2]).
:- use_module('../../program/store', [ordered_predicate/1]).
:- use_module('../pattern/plan', [pattern_predicate/1]).
:- use_module(entries, [hashed_id/3, lines//3, ranking//5]).
:- autoload('../pattern/literal', [pattern_literals//5]).

/** <module> Positions in rule bodies

A literal with positions becomes an atom over a ranking that has just those positions. If the tests
around it bound one of them, the ranking holds only the first entries, and C sorts only those.

A literal's place is `place(Bodies, Outside, Own, Source)`. Bodies has a pair `Left-Right` for its own
body and then for each enclosing one: the rewritten literals before it, the nearest first, and those
that follow. Outside has the variables of the head.
*/

%!  plain_rule(+Rule, +Own, -Plain)// is det.
%
%   Plain is the normal Rule, which has no key, without positions and patterns in its body. Describes
%   the items that it needs. Own has the predicates of the stratum as its keys.

plain_rule(rule(Id, Args, _, Body0, Source), Own, rule(Id, Args, none, Body, Source)) -->
    body(place([], Args, Own, Source), Body0, Body).

body(Place, Body0, Body) -->
    literals(Body0, [], Place, Reversed),
    { reverse(Reversed, Body) }.

literals([], Left, _, Left) -->
    [].
literals([Literal|Right], Left0, Place, Reversed) -->
    { Place = place(Bodies, Outside, Own, Source) },
    literal(Literal, place([Left0-Right|Bodies], Outside, Own, Source), Literals),
    { append(Literals, Left0, Left) },
    literals(Right, Left, Place, Reversed).

literal(not(Body0), Place, Literals, Items, Rest) =>
    body(Place, Body0, Body, Items, Rest),
    Literals = [not(Body)].
literal(or(Branches0), Place, Literals, Items, Rest) =>
    foldl(body(Place), Branches0, Branches, Items, Rest),
    Literals = [or(Branches)].
literal(aggregate(Form, Body0, Result), Place, Literals, Items, Rest) =>
    body(Place, Body0, Body, Items, Rest),
    Literals = [aggregate(Form, Body, Result)].
literal(atom(Pred, Args), Place, Literals, Items, Rest), pattern_predicate(Pred) =>
    pattern_literals(Pred, Args, [], Place, Literals, Items, Rest).
literal(position(input(Pred, File), Args, [Line]), _, Literals, Items, Rest) =>
    length(Args, Arity),
    lines(input(Pred, File), Arity, Lines, Items, Rest),
    Literals = [atom(Lines, [Line|Args])].
literal(position(Pred, Args, Written), Place, Literals, Items, Rest) =>
    positions(Written, Place, Positions),
    numbered(Pred, Args, Positions, Place, Literals, Items, Rest).
literal(ranked(Pred, Args, Order, Written), Place, Literals, Items, Rest) =>
    positions(Written, Place, Positions),
    ranked(Pred, Args, Order, Positions, Place, Literals, Items, Rest).
literal(Literal, _, Literals, Items, Rest) =>
    Literals-Items = [Literal]-Rest.

% Positions are sorted pairs Position-Term.
positions(Written, place(_, _, _, Source), Positions) :-
    maplist(position(Source), Written, Pairs),
    keysort(Pairs, Positions).

position(_, Index, Pair), is_index(Index) => Pair = row-Index.
position(_, last, Pair) => Pair = next-nil.
position(_, '$number'(Position, Variable), Pair) => Pair = Position-Variable.
position(_, Name:Index, Pair), takes(Name, Index) => Pair = Name-Index.
position(Source, Written, _) => throw(error(ordlog(bad_position(Written, Source)), Source)).

is_index(Term) :-
    ( var(Term) -> true ; integer(Term) ).

takes(Name, Index) :-
    atom(Name),
    (   memberchk(Name, [next, prev])
    ->  ( Index == nil -> true ; is_index(Index) )
    ;   memberchk(Name, [rank, dense_rank]),
        is_index(Index)
    ).

numbered(Pred, Args, Positions, Place, Literals) -->
    (   { \+ ordered_predicate(Pred) }
    ->  { arg(4, Place, Source),
          throw(error(ordlog(not_ordered(Pred)), Source))
        }
    ;   { pattern_predicate(Pred) }
    ->  pattern_literals(Pred, Args, Positions, Place, Literals)
    ;   { Positions == [] }
    ->  { Literals = [atom(Pred, Args)] }
    ;   ranking_atom(Pred, Args, Positions, Place, Literals)
    ).

ranking_atom(Id, Args, Positions, Place, [atom(Ranking, Columns)]) -->
    { pairs_keys_values(Positions, Names, Terms),
      append(Terms, Args, Columns),
      length(Args, Arity),
      limit(Positions, Place, Limit)
    },
    ranking(Id, Arity, Names, Limit, Ranking).

% Order in the body is an ordered predicate of its own, over the variables of the literal.
ranked(Pred, Args, order(Partition, Written), Positions, Place, Literals) -->
    { arg(4, Place, Source),
      (   variables_outside(Partition-Written, Args, [Stranger|_])
      ->  throw(error(ordlog(foreign_key(Stranger, Source)), Source))
      ;   true
      ),
      ( Written == [] -> Key = default ; Key = Written ),
      term_variables(Args, Variables),
      hashed_id(numbered, Pred-Args-Partition-Key, Id),
      copy_term(rule(Id, Variables, order(Partition, Key), [atom(Pred, Args)], Source), Rule)
    },
    (   { Positions == [] }
    ->  literal(atom(Pred, Args), Place, Literals)
    ;   [shared(Id, ordlog_order_entries:own_entries(Pred, Rule))],
        ranking_atom(Id, Variables, Positions, Place, Literals)
    ).

% The tests stay in the rule, so the limit may be rounded up, which lets rules share a ranking.
limit(Positions, place([Left-Right|_], _, _, _), Limit) :-
    before_any_call(Right, Tests, Left),
    (   findall(Most-Name, bound(Positions, Tests, Name, Most), Bounds),
        min_member(Most-Name, Bounds),
        Most < 0x10000000
    ->  Rounded is 1 << (2 * ((msb(max(1, Most - 1)) + 2) // 2)),
        Limit = (Name =< Rounded)
    ;   Limit = all
    ).

% A Prolog goal sees the rows that only a later test rejects.
before_any_call([Literal|Literals], Before, Rest), \+ holds_call([Literal]) =>
    Before = [Literal|More],
    before_any_call(Literals, More, Rest).
before_any_call(_, Before, Rest) =>
    Before = Rest.

bound(Positions, Tests, Name, Most) :-
    member(Name-Term, Positions),
    memberchk(Name, [row, rank, dense_rank]),
    (   integer(Term)
    ->  Most = Term
    ;   member(Test, Tests),
        at_most(Test, Variable, Most),
        Variable == Term,
        integer(Most)
    ).

at_most(unify(A, B), A, B).
at_most(unify(A, B), B, A).
at_most(arith(between(_, High, Variable)), Variable, High).
at_most(arith(Comparison), Variable, Most) :-
    Comparison =.. [Name, A, B],
    (   memberchk(Name, [=<, <, =:=]),
        Variable-Most = A-B
    ;   memberchk(Name, [>=, >, =:=]),
        Variable-Most = B-A
    ).

:- multifile prolog:error_message//1.

prolog:error_message(ordlog(bad_position(Written, Source))) -->
    source_term(Written, Source),
    [ ' is not a position.', nl,
      'Write N, rank:N, dense_rank:N, next:N, prev:N or last, where N is a variable or an integer.'
    ].
prolog:error_message(ordlog(not_ordered(Pred))) -->
    predicate_name(Pred),
    [ ' is not ordered, so it has no positions.', nl,
      'Give its clauses a key, declare it with dl_ordered/1, or write order_by before the @.'
    ].
prolog:error_message(ordlog(foreign_key(Variable, Source))) -->
    [ 'The key of a body literal can only use the variables of that literal, and ' ],
    source_term(Variable, Source),
    [ ' is not one.' ].
