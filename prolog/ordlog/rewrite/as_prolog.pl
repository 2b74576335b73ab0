:- module(ordlog_as_prolog,
          [ prolog_literal/3
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/3, same_length/2]).
:- use_module('../analyse/safety', [holds_call/1, sub_literal/2]).

/** <module> Negations and disjunctions that are all Prolog

A construct that calls Prolog and reads no relation needs no helper relation. It is one goal.
*/

%!  prolog_literal(+Construct, +Inputs:list, -Literal) is semidet.
%
%   Literal is the core literal for the scoped Construct, which has the variables Inputs bound.

prolog_literal(Construct, Inputs, Literal) :-
    (   holds_call([Construct])
    ->  Literal = call(system:Goal)
    ;   Construct = not(Body),
        \+ \+ sub_literal(Body, function(_, _))
    ->  Literal = function(Inputs, system:Goal)
    ),
    literal_goal(Inputs, Construct, Goal).

literal_goal(_, call(Goal), Goal).
literal_goal(_, function(_, Goal), Goal).
literal_goal(_, test(Goal), Goal).
literal_goal(_, arith(Goal), Goal).
literal_goal(_, unify(A, B), A = B).
literal_goal(Bound, not(Body), \+ Goal) :-
    body_goal(Bound, Body, Goal).
literal_goal(Bound, or(Branches), Goal) :-
    (   conditional(Branches, Bound, Condition, Then, Else)
    ->  body_goal(Bound, Condition, If),
        maplist(body_goal(Bound-Condition), [Then, Else], [Yes, No]),
        Goal = (If *-> Yes ; No)
    ;   maplist(body_goal(Bound), Branches, Goals),
        alternatives(Goals, Goal)
    ).

conditional([Branch, [not(Negated)|Else]], Bound, Condition, Then, Else) :-
    same_length(Negated, Condition),
    append(Condition, Then, Branch),
    Bound-Condition =@= Bound-Negated.

body_goal(_, [], Goal) =>
    Goal = true.
body_goal(Bound, [Literal], Goal) =>
    literal_goal(Bound, Literal, Goal),
    !.
body_goal(Bound, [Literal|Literals], Goal) =>
    Goal = (First, Others),
    body_goal(Bound, [Literal], First),
    body_goal(Bound-Literal, Literals, Others).

alternatives([], fail).
alternatives([Goal|Goals], (Goal ; Others)) :-
    alternatives(Goals, Others).
