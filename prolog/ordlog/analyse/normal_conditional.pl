:- module(ordlog_normal_conditional,
          [ settle_conditions/2
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/3]).
:- use_module(safety, [bindable/4]).
:- use_module(scope_visible, [positive_variables/2]).
:- use_module(variables).

/** <module> The else branch of an if-then-else

`(C -> T ; E)` means `(C, T ; \+ C, E)`. But in

    ( nickname(P, N) -> true ; N = P )

the `N` of the else branch must not reach back into `\+ nickname(P, N)`, as it would in a
conjunction, whose order does not matter. So a variable that C and E both produce, and that nothing
around the if-then-else binds, is local to `\+ C`.
*/

%!  settle_conditions(+Body0:list, -Body:list) is det.
%
%   Replaces each literal unless(C), which opens an else branch, by a negation.

settle_conditions(Body0, Body) :-
    settled([], [], Body0, Body).

settled(_, _, [], Body) =>
    Body = [].
settled(Left, Right, [unless(Condition0)|Else], Body) =>
    positive_variables(Left, Earlier),
    bindable(Left, Right, Earlier, Given),
    bindable(Condition0, [], Given, ByCondition),
    bindable(Else, [], Given, ByElse),
    variables_shared(ByCondition, ByElse, ByBoth),
    variables_outside(ByBoth, Given, Produced),
    renamed(Produced, Condition0, Condition),
    settled(Left, Right, [not(Condition)|Else], Body).
settled(Left, Right0, [Literal0|Literals0], Body) =>
    append(Literals0, Right0, Right),
    literal_settled(Literal0, Left, Right, Literal),
    Body = [Literal|Literals],
    settled([Literal|Left], Right0, Literals0, Literals).

literal_settled(not(Body0), Left, Right, Literal) =>
    settled(Left, Right, Body0, Body),
    Literal = not(Body).
literal_settled(or(Branches0), Left, Right, Literal) =>
    maplist(settled(Left, Right), Branches0, Branches),
    Literal = or(Branches).
literal_settled(aggregate(Form, Body0, Result), Left, Right, Literal) =>
    settled(Left, Right, Body0, Body),
    Literal = aggregate(Form, Body, Result).
literal_settled(Flat, _, _, Literal) =>
    Literal = Flat.
