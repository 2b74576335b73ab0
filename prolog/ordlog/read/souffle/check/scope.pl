:- module(ordlog_souffle_scope,
          [ scoped_clause/2,
            scoped_value/2,
            variable_names/2
          ]).
:- use_module(library(apply), [foldl/4, foldl/5, include/3, maplist/3, maplist/4]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(ordsets), [ord_add_element/3, ord_memberchk/2, ord_subtract/3]).
:- use_module(conjunctions, [direct_node/2, inner_node/2]).
:- use_module('../fault', [fault/3]).

/** <module> The scopes of a Souffle clause's variables

Each expression becomes `value(Node, Type, Place)`, with Type still to be inferred:

```
Node ::= var(Name, Variable) | any(Variable) | const(Constant) | apply(Functor, Values)
       | aggregate(Form, Targets, Literals, Injected, Witnesses)
```

The occurrences of one variable share its Prolog Variable and its Type. A name in an aggregate is

  - injected if the enclosing body binds it without this aggregate, unless the aggregate's target
    holds it, which hides the outer one;
  - a witness if it occurs in the enclosing body, which cannot bind it, and the aggregate binds it;
  - local otherwise.
*/

%!  scoped_clause(+Clause0, -Clause) is det.

scoped_clause(clause(Heads0, Literals0, Place), clause(Heads, Literals, Place)) :-
    scoped_body(Heads0, Literals0, [], [], Heads, Literals).

%   scoped_body(+Uses0, +Literals0, +Visible, +Given, -Uses, -Literals): Uses are the heads or the
%   targets. Visible lists `Name-(Variable-Type)` from outside, of which the names Given are bound.

scoped_body(Uses0, Literals0, Visible, Given, Uses, Literals) :-
    direct_names([Uses0|Literals0], Names),
    foldl(add_variable, Names, Visible, Variables),
    findall(Literal, lifted_witness(Uses0, Literals0, Names, Given, Literal), Lifted0),
    sort(Lifted0, Lifted),
    append(Literals0, Lifted, Literals1),
    Scope = scope(Variables, Literals1, Given),
    maplist(scoped_in(Scope), Uses0, Uses),
    maplist(scoped_in(Scope), Literals1, Literals).

add_variable(Name, Variables0, Variables) :-
    (   memberchk(Name-_, Variables0)
    ->  Variables = Variables0
    ;   Variables = [Name-(_-_)|Variables0]
    ).

%   The witness of an aggregate inside another comes from a copy of it in this body.

lifted_witness(Uses, Literals, Names, Given, test(=, any(Place), Inner, Place)) :-
    Outer = aggregate(_, _, Body, _),
    direct_node([Uses|Literals], Outer),
    Inner = aggregate(_, _, _, Place),
    inner_node(Body, Inner),
    bound_names(Literals, none, Given, Bound),
    ord_subtract(Names, Bound, Unbound),
    member(Name, Unbound),
    binds(Inner, Given, Name),
    \+ direct_node(Body, var(Name, _)).

scoped_in(Scope, Tree0, Tree) :-
    scoped(Tree0, Scope, Tree).

scoped(atom(rel(Name), Arguments0, Place), Scope, atom(Name, Arguments, Place)) :-
    maplist(scoped_in(Scope), Arguments0, Arguments).
scoped(not(Literal0), Scope, not(Literal)) :-
    scoped(Literal0, Scope, Literal).
scoped(test(Operator, Left0, Right0, Place), Scope, test(Operator, Left, Right, Place)) :-
    scoped(Left0, Scope, Left),
    scoped(Right0, Scope, Right).
scoped(var(Name, Place), scope(Variables, _, _), value(var(Name, Variable), Type, Place)) :-
    memberchk(Name-(Variable-Type), Variables).
scoped(any(Place), _, value(any(_), _, Place)).
scoped(const(Constant, Place), _, value(const(Constant), _, Place)).
scoped(apply(Functor, Arguments0, Place), Scope, value(apply(Functor, Arguments), _, Place)) :-
    maplist(scoped_in(Scope), Arguments0, Arguments).
scoped(aggregate(Form, Targets0, Body0, Place), Scope,
       value(aggregate(Form, Targets, Body, Injected, Witnesses), _, Place)) :-
    shared_names(aggregate(Form, Targets0, Body0, Place), Scope, InjectedNames, WitnessNames),
    check_witnesses(WitnessNames, Form, Place),
    Scope = scope(Variables, _, _),
    maplist(shared(Variables), InjectedNames, Injected, Visible0),
    maplist(shared(Variables), WitnessNames, Witnesses, Visible1),
    append(Visible0, Visible1, Visible),
    scoped_body(Targets0, Body0, Visible, InjectedNames, Targets, Body).

shared(Variables, Name, Variable, Name-(Variable-Type)) :-
    memberchk(Name-(Variable-Type), Variables).

check_witnesses([Name|_], Form, Place) :-
    Form \== min,
    Form \== max,
    !,
    fault(Place, "The variable ~w is used outside this aggregate, but only bound inside it; \c
                  only min and max have witnesses", [Name]).
check_witnesses(_, _, _).

shared_names(Aggregate, scope(Variables, Literals, Given), Injected, Witnesses) :-
    findall(Name, ( inner_node(Aggregate, var(Name, _)), memberchk(Name-_, Variables) ), Names0),
    sort(Names0, Names),
    bound_names(Literals, Aggregate, Given, Before),
    bound_names(Literals, none, Before, After),
    include(has_role(injected, Aggregate, Before, After), Names, Injected),
    include(has_role(witness, Aggregate, Before, After), Names, Witnesses).

%   The last case is for the head variables of an inline relation, which its callers bind.

has_role(Role, Aggregate, Before, After, Name) :-
    Aggregate = aggregate(_, Targets, Body, _),
    (   ord_memberchk(Name, Before)
    ->  Role == injected,
        \+ inner_node(Targets, var(Name, _))
    ;   ord_memberchk(Name, After)
    ->  fail
    ;   binds(Aggregate, Before, Name)
    ->  Role == witness
    ;   Role == injected,
        \+ ( inner_node(Body, Inner), binds(Inner, Before, Name) )
    ).

binds(aggregate(_, _, Body, _), Given, Name) :-
    bound_names(Body, none, Given, Bound),
    ord_memberchk(Name, Bound).

direct_names(Tree, Names) :-
    findall(Name, direct_node(Tree, var(Name, _)), Names0),
    sort(Names0, Names).

%   bound_names(+Literals, +Unknown, +Given, -Bound): the value of every aggregate but Unknown counts
%   as known.

bound_names(Literals, Unknown, Given, Bound) :-
    foldl(literal_binds(Unknown), Literals, Given, Bound1),
    (   Bound1 == Given
    ->  Bound = Given
    ;   bound_names(Literals, Unknown, Bound1, Bound)
    ).

literal_binds(_, atom(_, Arguments, _)) -->
    !,
    foldl(pattern_binds, Arguments).
literal_binds(Unknown, test(=, Left, Right, _)) -->
    !,
    side_binds(Unknown, Left, Right),
    side_binds(Unknown, Right, Left).
literal_binds(_, _) -->
    [].

side_binds(Unknown, apply(record, Fields1, _), apply(record, Fields2, _)) -->
    foldl(side_binds(Unknown), Fields1, Fields2),
    !.
side_binds(Unknown, Known, Pattern, Bound0, Bound) :-
    (   direct_node(Known, Node),
        ( Node = var(Name, _), \+ ord_memberchk(Name, Bound0) ; Node = any(_) ; Node == Unknown )
    ->  Bound = Bound0
    ;   pattern_binds(Pattern, Bound0, Bound)
    ).

pattern_binds(var(Name, _), Bound0, Bound) :-
    !,
    ord_add_element(Bound0, Name, Bound).
pattern_binds(apply(Functor, Arguments, _)) -->
    { Functor == record ; Functor = branch(_) ; Functor = cast(_) },
    !,
    foldl(pattern_binds, Arguments).
pattern_binds(_) -->
    [].

%!  scoped_value(+Tree, ?Value) is nondet.
%
%   Value is a value or a literal in Tree: a scoped one, or a list of those.

scoped_value(Value, Value).
scoped_value(Tree, Value) :-
    scoped_parts(Tree, Parts),
    member(Part, Parts),
    scoped_value(Part, Value).

%!  variable_names(+Tree, -Names:list) is det.
%
%   Names has a `Name = Variable` for each named variable of the scoped Tree, spelled as Prolog's are.

variable_names(Tree, Names) :-
    phrase(names(Tree), Repeated),
    sort(Repeated, Names).

names(value(var(Name, Variable), _, _)) -->
    !,
    { split_string(Name, "?", "", Parts),
      atomic_list_concat(Parts, '_', Plain),
      atom_chars(Plain, [First|Rest]),
      upcase_atom(First, Capital),
      atom_chars(Shown, [Capital|Rest])
    },
    [Shown = Variable].
names(Tree) -->
    (   { scoped_parts(Tree, Parts) }
    ->  foldl(names, Parts)
    ;   []
    ).

scoped_parts([First|Rest], [First|Rest]).
scoped_parts(atom(_, Arguments, _), Arguments).
scoped_parts(not(Literal), [Literal]).
scoped_parts(test(_, Left, Right, _), [Left, Right]).
scoped_parts(unless(Arguments, _, _), Arguments).
scoped_parts(value(apply(_, Arguments), _, _), Arguments).
scoped_parts(value(aggregate(_, Targets, Literals, _, _), _, _), [Targets|Literals]).
