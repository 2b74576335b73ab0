:- module(ordlog_order_recursion,
          [ relaxed_literal/3,
            linked_clauses/5,
            fact_name/3
          ]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/2, maplist/3]).
:- use_module(library(assoc), [get_assoc/3]).
:- use_module(library(lists), [append/3, is_set/1, member/2, nth1/3, nth1/4]).
:- use_module('../../analyse/safety', [sub_literal/2]).
:- use_module('../../analyse/variables', [variables_meet/2]).
:- use_module('../../program/source', [predicate_name//1]).
:- use_module(keys, [numbered_clauses/2, set_apart/3]).

/** <module> Recursion through order

A rule may use, in its key, the row number of a predicate of its own stratum. Which facts hold does not
depend on that number, so the fixpoint runs without it: the key gets a link instead, a term that names
the fact. Afterwards C turns the links into numbers (`c/order/resolve.c`).
*/

%!  relaxed_literal(+PredRules:list, +Rule, +Literal) is semidet.
%
%   Rule, one of the normal PredRules, may be recursive through the position/3 Literal of its body.

relaxed_literal(Rules, Rule, position(Pred, Args, Positions)) :-
    numbered_clauses([Rule], [clause(Head, Partition, Key, Body, _)]),
    once(( nth1(_, Body, Literal, Rest), Literal == position(Pred, Args, Positions) )),
    forall(member(Position, Positions), var(Position)),
    \+ variables_meet(Positions, Head-Partition-Args-Rest),
    (   Key = default(_)
    ->  true
    ;   forall(member(Element, Key), whole_or_without(Positions, Element)),
        rule_apart(Rules, Rule, Positions)
    ).

rule_apart(Rules, Rule, Variables) :-
    (   maplist(starts_with_clause_number, Rules)
    ->  true
    ;   once(( nth1(Number, Rules, Known), Known == Rule )),
        numbered_clauses(Rules, Clauses),
        nth1(Number, Clauses, clause(_, Partition, Key, _, _), Others),
        apart_before(Variables, Partition, Key, Others)
    ).

starts_with_clause_number(rule(_, _, order(_, [First|_]), _, _)) => First == (@).
starts_with_clause_number(rule(_, _, Order, _, _)) => Order \= order(_, []).

whole_or_without(Variables, Element) :-
    arg(1, Element, Term),
    (   var(Term)
    ->  true
    ;   \+ variables_meet(Term, Variables)
    ).

% No other clause's key meets the first of Variables in Key.
apart_before(Variables, Partition, Key, Others) :-
    (   append(Prefix, [Element|_], Key),
        variables_meet(Element, Variables)
    ->  forall(member(Other, Others), set_apart(Partition, Prefix, Other))
    ;   true
    ).

%!  fact_name(+Pred, +Args:list, -Name:compound) is det.

fact_name(Module:Name/_, Args, Fact) :-
    atomic_list_concat([Module, Name], :, Functor),
    compound_name_arguments(Fact, Functor, Args).

%!  linked_clauses(+Pred, +Written:list, +Keyed:list, +Own, -Linked:list) is det.
%
%   Keyed are the clauses Written with their default keys. In Linked, no literal has a position in a
%   predicate of Own, and the key elements that had one are `link(Direction, Variable)`.
%
%   @error ordlog(default_key_cycle(Pred, Read)) if a default key has such a position, in Read, and is
%   not set apart.

linked_clauses(Pred, Written, Keyed, Own, Linked) :-
    ( start_apart(Keyed) -> Rivals = none ; Rivals = Written ),
    foldl(linked_clause(Pred, Rivals, Own), Keyed, Linked, 1, _).

% The usual case needs no comparison of each clause with all others.
start_apart(Clauses) :-
    maplist(first_number, Clauses, Numbers),
    is_set(Numbers).

first_number(clause(_, _, [asc(Number)|_], _, _), Number) :-
    integer(Number).

linked_clause(Pred, Rivals, Own, clause(Args, Partition, Key0, Body0, Source),
              clause(Args, Partition, Key, Body, Source), Number, Next) :-
    Next is Number + 1,
    linked_body(Body0, Own, Body, Links, []),
    (   Links == []
    ->  Key = Key0
    ;   ( Rivals == none -> Others = [] ; nth1(Number, Rivals, _, Others) ),
        apart_before(Links, Partition, Key0, Others)
    ->  maplist(linked_element(Links), Key0, Key)
    ;   once(( sub_literal(Body0, position(Read, _, _)), get_assoc(Read, Own, _) )),
        throw(error(ordlog(default_key_cycle(Pred, Read)), Source))
    ).

linked_element(Links, Element0, Element) :-
    (   Element0 =.. [Direction, Term],
        variables_meet(Term, Links)
    ->  Element = link(Direction, Term)
    ;   Element = Element0
    ).

%   linked_body(+Body0, +Own, -Body)//
%
%   Describes the variables that now hold links.

linked_body([], _, []) -->
    [].
linked_body([Literal|Literals], Own, Body) -->
    (   { Literal = position(Pred, Args, Positions),
          get_assoc(Pred, Own, _)
        }
    ->  { fact_name(Pred, Args, Fact),
          Body = [atom(Pred, Args)|Equations]
        },
        links(Positions, Fact, Equations, Rest)
    ;   { Literal = or(Branches0) }
    ->  foldl(linked_branch(Own), Branches0, Branches),
        { Body = [or(Branches)|Rest] }
    ;   { Body = [Literal|Rest] }
    ),
    linked_body(Literals, Own, Rest).

links([], _, Rest, Rest) -->
    [].
links([Position|Positions], Fact, [unify(Variable, Fact)|Equations], Rest) -->
    { var(Position) -> Variable = Position ; Position = '$number'(_, Variable) },
    [Variable],
    links(Positions, Fact, Equations, Rest).

% A branch passes its links on to the variables of the key.
linked_branch(Own, Body0, Body, Links, Rest) :-
    linked_body(Body0, Own, Body, Inner, []),
    foldl(passed_link(Inner), Body, Links, Rest).

passed_link(Inner, Literal) -->
    (   { Literal = unify(Variable, Term),
          var(Term),
          variables_meet(Term, Inner)
        }
    ->  [Variable]
    ;   []
    ).

:- multifile prolog:error_message//1.

prolog:error_message(ordlog(default_key_cycle(Pred, Read))) -->
    [ 'A cycle through a position: the default key of this rule for ' ],
    predicate_name(Pred),
    [ ' has the row number of ' ],
    predicate_name(Read),
    [ ',', nl, 'which depends on the rule in turn.', nl,
      'That needs keys that set the clauses apart: start the other clauses\' keys with @,', nl,
      'or give this rule a key of its own.'
    ].
