:- module(ordlog_body_goal,
          [ body_goal/5
          ]).
:- use_module(library(lists), [append/3, same_length/2]).

/** <module> A scoped body as one Prolog goal
*/

:- meta_predicate body_goal(+, ?, 3, 3, -).

%!  body_goal(+Body:list, @Bound, :Outer, :Inner, -Goal) is semidet.
%
%   Goal runs the scoped Body from left to right, once the variables of Bound have values. The goal for an
%   atom, an aggregate, a function or a call is that of call(Closure, Literal, BoundThere, Goal), with
%   Inner within a negation and Outer elsewhere. Fails if they do.

body_goal(Body, Bound, Outer, Inner, Goal) :-
    conjunction(Body, Bound, leaves(Outer, Inner), Goal).

conjunction([], _, _, Goal) =>
    Goal = true.
conjunction([Literal], Bound, Leaves, Goal) =>
    literal_goal(Literal, Bound, Leaves, Goal).
conjunction([Literal|Literals], Bound, Leaves, Goal) =>
    literal_goal(Literal, Bound, Leaves, First),
    conjunction(Literals, Bound-Literal, Leaves, Others),
    Goal = (First, Others).

literal_goal(unify(A, B), _, _, Goal) =>
    Goal = (A = B).
literal_goal(test(Test), _, _, Goal) =>
    Goal = Test.
literal_goal(arith(Arithmetic), _, _, Goal) =>
    Goal = Arithmetic.
literal_goal(arith(_, Fallback), _, _, Goal) =>
    Goal = Fallback.
literal_goal(not(Body), Bound, leaves(_, Inner), Goal) =>
    conjunction(Body, Bound, leaves(Inner, Inner), Negated),
    Goal = (\+ Negated).
literal_goal(or(Branches), Bound, Leaves, Goal), conditional(Branches, Bound, If, Then, Else) =>
    conjunction(If, Bound, Leaves, IfGoal),
    conjunction(Then, Bound-If, Leaves, ThenGoal),
    conjunction(Else, Bound, Leaves, ElseGoal),
    Goal = (IfGoal *-> ThenGoal ; ElseGoal).
literal_goal(or(Branches), Bound, Leaves, Goal) =>
    disjunction(Branches, Bound, Leaves, Goal).
literal_goal(Leaf, Bound, leaves(Outer, _), Goal) =>
    once(call(Outer, Leaf, Bound, Goal)).

disjunction([], _, _, Goal) =>
    Goal = fail.
disjunction([Branch], Bound, Leaves, Goal) =>
    conjunction(Branch, Bound, Leaves, Goal).
disjunction([Branch|Branches], Bound, Leaves, Goal) =>
    conjunction(Branch, Bound, Leaves, First),
    disjunction(Branches, Bound, Leaves, Others),
    Goal = (First ; Others).

% The normal form of an if-then-else has its condition twice, but that must run only once.
conditional([Branch, [not(Negated)|Else]], Bound, If, Then, Else) :-
    same_length(Negated, If),
    append(If, Then, Branch),
    Bound-If =@= Bound-Negated.
