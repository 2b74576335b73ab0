:- module(ordlog_written,
          [ written_goal/4
          ]).
:- use_module(library(lists), [append/3, same_length/2]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module('../analyse/safety', [holds_call/1]).
:- use_module('../analyse/variables', [variables_meet/2, variables_outside/3]).
:- use_module(folds, []).

/** <module> A rule body as one Prolog goal

Side effects show the order of evaluation, so a rule that has them is not planned. It runs from left
to right, by backtracking, like the body of a clause.
*/

:- meta_predicate written_goal(+, 2, 2, -).

%!  written_goal(+Body:list, :Outer, :Inner, -Goal) is det.
%
%   Goal runs the scoped Body. The closures give the goal for each atom/2 and call/1 literal: Inner
%   within a negation or an aggregate, and Outer elsewhere.

written_goal(Body, Outer, Inner, Goal) :-
    body_goal(Body, [], leaves(Outer, Inner), Goal).

% Left holds the literals that have run.

body_goal([], _, _, true).
body_goal([Literal|Literals], Left, Leaves, (Goal, Goals)) :-
    literal_goal(Literal, Left, Leaves, Goal),
    body_goal(Literals, [Literal|Left], Leaves, Goals).

literal_goal(unify(A, B), _, _, Goal) =>
    Goal = (A = B).
literal_goal(test(Test), _, _, Goal) =>
    Goal = Test.
literal_goal(arith(Arithmetic), _, _, Goal) =>
    Goal = Arithmetic.
literal_goal(arith(_, Fallback), _, _, Goal) =>
    Goal = Fallback.
literal_goal(function(_, Function), Left, Leaves, Goal) =>
    literal_goal(call(Function), Left, Leaves, Goal).
literal_goal(not(Body), Left, leaves(_, Inner), Goal) =>
    body_goal(Body, Left, leaves(Inner, Inner), Negated),
    Goal = (\+ Negated).
literal_goal(or(Branches), Left, Leaves, Goal), conditional(Branches, Left, If, Then, Else) =>
    body_goal(If, Left, Leaves, IfGoal),
    body_goal(Then, [If|Left], Leaves, ThenGoal),
    body_goal(Else, Left, Leaves, ElseGoal),
    Goal = (IfGoal *-> ThenGoal ; ElseGoal).
literal_goal(or(Branches), Left, Leaves, Goal) =>
    branches_goal(Branches, Left, Leaves, Goal).
literal_goal(aggregate(Form, Body, Result, Witnesses), Left, leaves(_, Inner), Goal) =>
    body_goal(Body, Left, leaves(Inner, Inner), BodyGoal),
    term_variables(Body, Assignment),
    form_value(Form, Kind, Value, Evaluation),
    pairs_keys_values(Witnesses, Inside, Outside),
    Goal = ordlog_folds:fold(Kind, Inside-Value, (unique(Assignment, BodyGoal), Evaluation), Outside, Result).
literal_goal(Leaf, _, leaves(Outer, _), Goal) =>
    call(Outer, Leaf, Goal).

branches_goal([], _, _, fail).
branches_goal([Branch|Branches], Left, Leaves, (Goal ; Goals)) :-
    body_goal(Branch, Left, Leaves, Goal),
    branches_goal(Branches, Left, Leaves, Goals).

% The normal form of an if-then-else has its condition twice, but its side effects must happen once.
conditional([Branch, [not(Negated)|Else]], Left, If, Then, Else) :-
    holds_call(Negated),
    same_length(Negated, If),
    append(If, Then, Branch),
    If =@= Negated,
    subsumes_term(Negated, If),
    variables_outside(If, Negated, Outputs),
    \+ variables_meet(Outputs, Left).

form_value(count, Kind, Value, Evaluation) =>
    Kind-Value-Evaluation = count-1-true.
form_value(custom(Closure, Term), Kind, Value, Evaluation) =>
    Kind-Value-Evaluation = custom(Closure)-Term-true.
form_value(Form, Kind, Value, Evaluation) =>
    Form =.. [Kind, Term],
    (   nonvar(Term),
        \+ memberchk(Kind, [list, set]),
        functor(Term, Name, Arity, _),
        functor(Function, Name, Arity),
        current_arithmetic_function(Function)
    ->  Evaluation = (Value is Term)
    ;   Value-Evaluation = Term-true
    ).
