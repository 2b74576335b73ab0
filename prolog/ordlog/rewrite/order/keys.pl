:- module(ordlog_keys,
          [ key_compare/3,
            numbered_clauses/2,
            set_apart/3,
            default_keys/3
          ]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/3]).
:- use_module(library(assoc), [get_assoc/3]).
:- use_module(library(lists), [append/2, append/3, member/2, numlist/3]).
:- use_module('../../engine/foreign').
:- use_module('../../program/store', [ordered_predicate/1, predicate_rules/2]).
:- use_module('../pattern/plan', [pattern_predicate/1]).
:- use_module(shape, [absent/1]).

/** <module> The keys of a predicate's clauses

A clause is `clause(Args, Partition, Key, Body, Source)`. Key is a list of `asc(Term)` and `desc(Term)`,
or `default(ClauseNumber)` until default_keys/3 has spelled it out. That asks the ordered literals of
the body for their numbers, by adding `'$number'(Position, Variable)` to their positions.
*/

%!  key_compare(-Order, +A, +B) is det.
%
%   Like compare/3 for ground terms, but in key order: numbers by exact value, then text by code
%   point, then other terms in standard order.

%!  numbered_clauses(+NormalRules:list, -Clauses:list) is det.
%
%   Clauses are the rules of one predicate, with its number in place of each `@`.

numbered_clauses(Rules, Clauses) :-
    foldl(numbered_clause, Rules, Clauses, 1, _).

numbered_clause(rule(_, Args, Order, Body, Source), clause(Args, Partition, Key, Body, Source),
                Number, Next) :-
    (   Order = order(Partition, Elements)
    ->  true
    ;   Partition-Elements = []-default
    ),
    (   Elements == default
    ->  Key = default(Number)
    ;   maplist(element(Number), Elements, Key)
    ),
    (   Body = [atom(numbered_facts(_, _, Last), _)]
    ->  Next is Last + 1
    ;   Next is Number + 1
    ).

element(Number, Written, Element), Written == (@) => Element = asc(Number).
element(Number, desc(Written), Element), Written == (@) => Element = desc(Number).
element(_, desc(Term), Element) => Element = desc(Term).
element(_, Term, Element) => Element = asc(Term).

%!  set_apart(+Partition:list, +Prefix:list, +Clause) is semidet.
%
%   What follows Prefix in a key is never compared with an element of the key of Clause.

set_apart(Partition, Prefix, clause(_, OtherPartition, Key, _, _)) :-
    (   Partition \= OtherPartition
    ->  true
    ;   Key = default(Number)
    ->  Prefix = [First|_],
        differ(First, asc(Number))
    ;   decided_within(Prefix, Key)
    ).

decided_within(Prefix, Key) :-
    (   Key = [Other|Others]
    ->  Prefix = [Element|Elements],
        (   differ(Element, Other)
        ->  true
        ;   decided_within(Elements, Others)
        )
    ;   true
    ).

differ(A, B) :-
    A =.. [Direction, X],
    B =.. [OtherDirection, Y],
    (   Direction == OtherDirection
    ->  ground(X-Y),
        \+ key_compare(=, X, Y)
    ;   true
    ).

%!  default_keys(+Clauses0:list, +Own, -Clauses:list) is det.
%
%   Clauses all have their keys. Own has the predicates of the stratum as its keys.

default_keys(Clauses0, Own, Clauses) :-
    findall(Clause, ( member(Clause, Clauses0), arg(3, Clause, [_, _|_]) ), Long),
    maplist(default_key(Long, Own), Clauses0, Clauses).

% One number for an entry sorts like its partition values and its row number, and is cheaper. It
% will do unless it can meet an element of another clause's key.
default_key(Long, Own, clause(Args, Partition, default(Number), Body0, Source), Clause) =>
    (   ( Body0 == [] ; forall(member(Other, Long), set_apart(Partition, [asc(Number)], Other)) )
    ->  Style = style(short, Own)
    ;   Style = style(spelled, Own)
    ),
    foldl(numbered_literal(Style), Body0, Body, Numbers, []),
    maplist(ascending, [Number|Numbers], Key),
    Clause = clause(Args, Partition, Key, Body, Source).
default_key(_, _, Clause0, Clause) =>
    Clause = Clause0.

ascending(Term, asc(Term)).

%   numbered_literal(+Style, +Literal0, -Literal)//
%
%   Describes the terms that Literal0 adds to a default key.

numbered_literal(Style, atom(Pred, Args), Literal, Numbers, Rest), ordered_predicate(Pred) =>
    numbered_literal(Style, position(Pred, Args, []), Literal, Numbers, Rest).
numbered_literal(_, atom(input(Pred, File), Args), Literal, Numbers, Rest) =>
    Literal = position(input(Pred, File), Args, [Line]),
    Numbers = [Line|Rest].
numbered_literal(Style, position(Pred, Args, Written), Literal, Numbers, Rest) =>
    position_numbers(Style, Pred, Args, Added, Numbers, Rest),
    append(Added, Written, Positions),
    Literal = position(Pred, Args, Positions).
numbered_literal(_, ranked(Pred, Args, Order, Written), Literal, Numbers, Rest) =>
    Order = order(Partition, _),
    append(Partition, [Row|Rest], Numbers),
    Literal = ranked(Pred, Args, Order, ['$number'(row, Row)|Written]).
numbered_literal(Style, or(Branches0), Literal, Numbers, Rest) =>
    maplist(numbered_branch(Style), Branches0, Branches1, Lists),
    (   append(Lists, [])
    ->  Literal-Numbers = or(Branches0)-Rest
    ;   maplist(maplist(key_variable), Lists, Variables),
        foldl(branch_numbers(Taken, Lists, Variables), Branches1, Branches, 1, _),
        Literal = or(Branches),
        append([[Taken]|Variables], All),
        append(All, Rest, Numbers)
    ).
numbered_literal(_, Literal0, Literal, Numbers, Rest) =>
    Literal-Numbers = Literal0-Rest.

position_numbers(style(Length, Own), Pred, Args, Added, Numbers, Rest) :-
    (   pattern_predicate(Pred)
    ->  once(append(Partition, [_], Args)),
        Added = ['$number'(row, Row)],
        append(Partition, [Row|Rest], Numbers)
    ;   Length == spelled,
        \+ get_assoc(Pred, Own, _),
        partition_length(Pred, Count),
        Count > 0
    ->  numlist(1, Count, Places),
        foldl(partition_value, Places, Values, Numbers, [Row|Rest]),
        Added = ['$number'(row, Row)|Values]
    ;   Added = ['$number'(entry, Entry)],
        Numbers = [Entry|Rest]
    ).

% Fails if the clauses disagree.
partition_length(Pred, Count) :-
    ordered_predicate(Pred),
    predicate_rules(Pred, Rules),
    numbered_clauses(Rules, Clauses),
    setof(Length, clause_partition_length(Clauses, Length), [Count]).

clause_partition_length(Clauses, Length) :-
    member(clause(_, Partition, _, _, _), Clauses),
    length(Partition, Length).

partition_value(Place, '$number'(partition(Place), Value), [Value|Rest], Rest).

numbered_branch(Style, Body0, Body, Numbers) :-
    foldl(numbered_literal(Style), Body0, Body, Numbers, []).

key_variable(_, _).

% The branches of a disjunction come one after the other, as in Prolog. Each has its own variables in
% the key, which the others leave absent.
branch_numbers(Taken, Lists, Variables, Body0, Body, Number, Next) :-
    foldl(branch_equations(Number), Lists, Variables, 1-Equations, _-[]),
    append(Body0, [unify(Taken, Number)|Equations], Body),
    Next is Number + 1.

branch_equations(Taken, Terms, Variables, Number-Equations, Next-Rest) :-
    (   Number == Taken
    ->  foldl(equation, Variables, Terms, Equations, Rest)
    ;   foldl(absence, Variables, Equations, Rest)
    ),
    Next is Number + 1.

equation(Variable, Term) -->
    [unify(Variable, Term)].

absence(Variable) -->
    { absent(Absent) },
    [unify(Variable, Absent)].
