:- module(ordlog_souffle_conjunctions,
          [ item_clause/2,
            warn_of_singletons/1,
            inner_node/2,
            direct_node/2
          ]).
:- use_module(library(apply), [foldl/4, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, member/2, numlist/3]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module('../fault', [fault/3, warning/3]).

/** <module> From Souffle's rules to clauses without disjunction

In Souffle a rule means one clause for each head and each way through its disjunctions, and each of
those has its own types and scopes. A clause is `clause(Heads, Literals, Place)`. It has one head; a
subsumption rule has none, and starts its body with the two atoms. A literal is an atom, a test, or
`not/1` of an atom, a `match` or a `contains`. The body of an aggregate is a list of literals too.
*/

%!  item_clause(+Item, -Clause) is nondet.

item_clause(fact(Head0, Place), clause([Head], [], Place)) :-
    (   direct_node(Head0, Node), variable_part(Node, At),
        \+ direct_node(Head0, aggregate(_, _, _, _))
    ->  fault(At, "The arguments of a fact must be constant", [])
    ;   simplified(Head0, Head)
    ).
item_clause(rule(Heads, Body, Plan, Place), clause([Head], Literals, Place)) :-
    member(Head0, Heads),
    simplified(Head0, Head),
    phrase(way(Body), Literals),
    maplist(check_order(Literals), Plan).
item_clause(subsumption(Lesser, Greater, Body, Place), clause([], Literals, Place)) :-
    (   Lesser = atom(Name, _, _), Greater = atom(Name, _, _)
    ->  phrase(way(and([Lesser, Greater, Body])), Literals)
    ;   fault(Place, "A subsumption rule must compare two facts of one relation", [])
    ).

variable_part(var(_, Place), Place).
variable_part(any(Place), Place).
variable_part(apply(autoinc, _, Place), Place).

check_order(Literals, order(Numbers, Place)) :-
    findall(atom, member(atom(_, _, _), Literals), Atoms),
    length(Atoms, Count),
    (   msort(Numbers, Sorted), ( Count =:= 0 -> Sorted == [] ; numlist(1, Count, Sorted) )
    ->  true
    ;   fault(Place, "This plan must list each of the rule's ~d atoms once", [Count])
    ).

way(or(Bodies)) -->
    { member(Body, Bodies) },
    way(Body).
way(and(Bodies)) -->
    foldl(way, Bodies).
way(not(Body)) -->
    negated_way(Body).
way(atom(Name, Arguments, Place)) -->
    literal(atom(Name, Arguments, Place)).
way(test(Operator, Left, Right, Place)) -->
    literal(test(Operator, Left, Right, Place)).

negated_way(or(Bodies)) -->
    foldl(negated_way, Bodies).
negated_way(and(Bodies)) -->
    { member(Body, Bodies) },
    negated_way(Body).
negated_way(not(Body)) -->
    way(Body).
negated_way(atom(Name, Arguments, Place)) -->
    literal(not(atom(Name, Arguments, Place))).
negated_way(test(Operator, Left, Right, Place)) -->
    (   { opposite(Operator, Opposite) }
    ->  literal(test(Opposite, Left, Right, Place))
    ;   literal(not(test(Operator, Left, Right, Place)))
    ).

opposite(=, '!=').  opposite(<, >=).    opposite(>, '<=').
opposite('!=', =).  opposite(>=, <).    opposite('<=', >).

literal(Literal0) -->
    { simplified(Literal0, Literal) },
    [Literal].

simplified(var(Name, Place), var(Name, Place)).
simplified(any(Place), any(Place)).
simplified(const(Constant, Place), const(Constant, Place)).
simplified(not(Literal0), not(Literal)) :-
    simplified(Literal0, Literal).
simplified(atom(Name, Arguments0, Place), atom(Name, Arguments, Place)) :-
    maplist(simplified, Arguments0, Arguments).
simplified(apply(Functor, Arguments0, Place), apply(Functor, Arguments, Place)) :-
    maplist(simplified, Arguments0, Arguments).
simplified(test(Operator, Left0, Right0, Place), test(Operator, Left, Right, Place)) :-
    simplified(Left0, Left),
    simplified(Right0, Right).
simplified(aggregate(Form, Targets0, Body, Place), aggregate(Form, Targets, Literals, Place)) :-
    maplist(simplified, Targets0, Targets),
    (   findnsols(2, Way, phrase(way(Body), Way), Ways)
    ->  (   Ways = [Literals]
        ->  true
        ;   fault(Place, "The body of an aggregate cannot hold a disjunction", [])
        )
    ).

%!  warn_of_singletons(+Item) is det.

warn_of_singletons(rule(Heads, Body, _, _)) :-
    !,
    findall(Name-Place, inner_node([Body|Heads], var(Name, Place)), Pairs0),
    keysort(Pairs0, Pairs),
    group_pairs_by_key(Pairs, Groups),
    forall(( member(Name-[Place], Groups), \+ sub_atom(Name, 0, _, _, '_') ),
           warning(Place, "The variable ~w occurs only once", [Name])).
warn_of_singletons(_).

%!  inner_node(+Tree, ?Node) is nondet.
%!  direct_node(+Tree, ?Node) is nondet.
%
%   Node is a literal or an expression in Tree, which may be a list. direct_node/2 does not look into
%   aggregates.

inner_node(Node, Node).
inner_node(Tree, Node) :-
    node_parts(Tree, Parts),
    member(Part, Parts),
    inner_node(Part, Node).

direct_node(Node, Node).
direct_node(Tree, Node) :-
    Tree \= aggregate(_, _, _, _),
    node_parts(Tree, Parts),
    member(Part, Parts),
    direct_node(Part, Node).

node_parts([First|Rest], [First|Rest]).
node_parts(or(Bodies), Bodies).
node_parts(and(Bodies), Bodies).
node_parts(not(Body), [Body]).
node_parts(atom(_, Arguments, _), Arguments).
node_parts(test(_, Left, Right, _), [Left, Right]).
node_parts(apply(_, Arguments, _), Arguments).
node_parts(aggregate(_, Targets, Body, _), Parts) :-
    append(Targets, [Body], Parts).
