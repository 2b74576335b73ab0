:- module(ordlog_scope,
          [ scoped_rule/2
          ]).
:- use_module(library(apply), [foldl/4, maplist/3, maplist/4]).
:- use_module(library(lists), [append/2, append/3, member/2, select/3]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module(safety).
:- use_module(scope_visible).
:- use_module(variables).

/** <module> Scopes

This pass settles what each variable means, so that no later pass has to. It turns a normal body
into a **scoped** one, which can be run from left to right:

  - A literal stays where it is written if it has what it needs there. If not, it waits until it
    has. A Prolog goal never waits, and neither does a negation that holds one.
  - The variables that are local to a negation, an aggregate or a goal such as findall/3 are renamed
    apart. So whatever a construct shares with the literals to its left is bound when it runs.
  - An aggregate becomes aggregate(Form, Body, Result, Witnesses). Its injected variables keep their
    names. A witness is renamed inside, and Witnesses holds the pair `Inside-Outside`.
  - What only some branches of a disjunction bind is not used after it. Where it would be, the rest
    of the body is copied into the branches.

A variable of an aggregate is injected if bindable/4 says that the body around it binds it.
Otherwise it is a witness if that body can see it (visible/2), and local if not. A variable of a
negation is local if the body around it cannot see it.

A literal's place is at(Outer, Entry, Left, Right, Source). Left and Right are the literals around
it, out to the nearest negation or aggregate. That construct binds Entry, and reads Outer.
*/

%!  scoped_rule(+NormalRule, -ScopedRule) is det.
%
%   @error ordlog(unsafe(Name)) if the rule is not safe.

scoped_rule(rule(Pred, Args, Order, Body, Source), rule(Pred, Args, Order, Scoped, Source)) :-
    scoped_body(Body, [], Args-Order, Source, Scoped).

%!  scoped_body(+Body:list, @Entry, @Outer, +Source, -Scoped:list) is det.
%
%   Scoped is Body, for a caller that binds the variables of Entry and needs those of Outer.

scoped_body(Body, Entry, Outer, Source, Scoped) :-
    conjunction(Body, at(Outer-Entry, Entry, [], [], Source), Entry, Bound, Scoped),
    (   Bound == all
    ->  true
    ;   require_bound(Outer, Bound, Source)
    ).

%   conjunction(+Body, +At, +Bound0, -Bound, -Scoped)
%
%   Bound is `all` if Body can never succeed.

conjunction(Body, At, Bound0, Bound, Scoped) :-
    tasks(Body, At, Tasks),
    schedule(Tasks, [], At, Bound0, Bound, Scoped, []).

tasks([], _, []).
tasks([Literal|Literals], at(Outer, Entry, Left, Right0, Source), [Literal-At|Tasks]) :-
    append(Literals, Right0, Right),
    At = at(Outer, Entry, Left, Right, Source),
    tasks(Literals, at(Outer, Entry, [Literal|Left], Right0, Source), Tasks).

%   schedule(+Tasks, +Waiting, +Here, +Bound0, -Bound)//
%
%   Waiting holds waits(Task, Error) in written order, where Error is what to raise if the wait
%   never ends. Here is the place that follows the literals scheduled so far.

schedule([], [], _, Bound, Bound) -->
    !.
schedule([], Waiting, Here, Bound0, Bound) -->
    !,
    (   { without_abbreviation(Waiting, Here, Bound0, Body) }
    ->  { tasks(Body, Here, Tasks) },
        schedule(Tasks, [], Here, Bound0, Bound)
    ;   { Waiting = [_, _|_],
          append(Before, [waits(or(Branches)-_, _)|After], Waiting)
        }
    ->  distributed(Before, Branches, After, Here, Bound0, Bound)
    ;   { Waiting = [waits(_, Error)|_],
          throw(Error)
        }
    ).
schedule(Tasks0, Waiting, Here, Bound0, Bound) -->
    { next_task(Tasks0, Waiting, Bound0, Task, Tasks),
      outcome(Task, Bound0, Outcome)
    },
    proceed(Outcome, Task, Tasks, Waiting, Here, Bound0, Bound).

proceed(Outcome, or(Branches)-_, Tasks, Waiting, Here, Bound0, Bound) -->
    { needs_the_rest(Outcome, Branches, Waiting, Tasks) },
    !,
    distributed(Waiting, Branches, Tasks, Here, Bound0, Bound).
proceed(waits(Error), Task, Tasks, Waiting0, Here, Bound0, Bound) -->
    !,
    { append(Waiting0, [waits(Task, Error)], Waiting) },
    schedule(Tasks, Waiting, Here, Bound0, Bound).
proceed(runs(Scoped, all), _, _, _, _, _, all) -->
    !,
    [Scoped].
proceed(runs(Scoped, Bound1), Literal-_, Tasks0, Waiting0, Here0, Bound0, Bound) -->
    [Scoped],
    { variables_outside(Bound1, Bound0, New),
      woken(Waiting0, New, Waiting, Tasks, Tasks0),
      Here0 = at(Outer, Entry, Left, Right, Source)
    },
    schedule(Tasks, Waiting, at(Outer, Entry, [Literal|Left], Right, Source), Bound1, Bound).

woken([], _, [], Tasks, Tasks).
woken([waits(Literal-At, Error)|Waiting0], New, Waiting, Tasks, Rest) :-
    (   variables_meet(New, Literal)
    ->  Tasks = [Literal-At|Tasks1],
        woken(Waiting0, New, Waiting, Tasks1, Rest)
    ;   Waiting = [waits(Literal-At, Error)|Waiting1],
        woken(Waiting0, New, Waiting1, Tasks, Rest)
    ).

%   next_task(+Tasks0, +Waiting, +Bound, -Task, -Tasks)
%
%   A Prolog goal sees what is written to its left, also where that waits. For an aggregate, the
%   relations that it waits for come first. A unification is made in the goal.

next_task([Literal0-At|Tasks0], Waiting, Bound, Task, Tasks) :-
    (   \+ ( Waiting = [_|_], holds_call([Literal0]) )
    ->  Task-Tasks = Literal0-At-Tasks0
    ;   member(waits(aggregate(Form, Body, Result)-_, _), Waiting),
        variables_meet(Result-Body, Literal0),
        variables_outside(Form-Body, Bound, Open),
        select(atom(Id, Args)-AtomAt, Tasks0, Tasks1),
        variables_meet(Args, Open)
    ->  Task-Tasks = atom(Id, Args)-AtomAt-[Literal0-At|Tasks1]
    ;   with_unifications(Waiting, Literal0, Literal),
        Task-Tasks = Literal-At-Tasks0
    ).

with_unifications(Waiting0, Literal0, Literal) :-
    (   open_unification(Waiting0, Variable, Term, Waiting),
        variables_meet(Variable, Literal0)
    ->  renamed(Variable, Variable-Literal0, Term-Literal1),
        with_unifications(Waiting, Literal1, Literal)
    ;   Literal = Literal0
    ).

open_unification(Waiting0, Variable, Term, Waiting) :-
    select(waits(unify(A, B)-_, _), Waiting0, Waiting),
    member(Variable=Term, [A=B, B=A]),
    var(Variable),
    \+ variables_meet(Variable, Term).

% In `Key = k(X, _), \+ seen(Key)` the variable never gets a value. It only stands for the term.
without_abbreviation(Waiting0, at(Outer, _, Left, Right, _), Bound, Body) :-
    open_unification(Waiting0, Variable, Term, Waiting),
    \+ variables_meet(Variable, Outer-Bound-Left-Right),
    maplist(task_literal, Waiting, Body0),
    renamed(Variable, Variable-Body0, Term-Body).

%   A disjunction takes the rest of the body into its branches if that uses what only some of them
%   bind, or if it holds a Prolog goal and so cannot wait as a whole.

needs_the_rest(runs(Scoped, Bound), _, Waiting, Tasks) :-
    Bound \== all,
    variables_outside(Scoped, Bound, Partial),
    Partial \== [],
    maplist(task_literal, Waiting, Before),
    maplist(task_literal, Tasks, After),
    variables_meet(Partial, Before-After).
needs_the_rest(waits(_), Branches, _, [_|_]) :-
    holds_call([or(Branches)]).

distributed(Before, Branches0, After, Here, Bound0, Bound) -->
    { maplist(task_literal, Before, Left),
      maplist(task_literal, After, Right),
      maplist(between_literals(Left, Right), Branches0, Branches),
      disjunction(Branches, Here, Bound0, Bound, Scoped)
    },
    [Scoped].

task_literal(waits(Literal-_, _), Literal).
task_literal(Literal-_, Literal).

between_literals(Left, Right, Branch, Body) :-
    append([Left, Branch, Right], Body).

%   outcome(+Task, +Bound, -Outcome)
%
%   Outcome is runs(ScopedLiteral, BoundAfter) or waits(Error).

outcome(or(Branches)-At, Bound0, Outcome) =>
    Error = error(ordlog(unsafe(_)), _),
    catch(( disjunction(Branches, At, Bound0, Bound, Scoped),
            Outcome = runs(Scoped, Bound)
          ),
          Error, Outcome = waits(Error)).
outcome(Literal-At, Bound0, Outcome) =>
    needs(Literal, At, Bound0, Needs),
    (   variables_outside(Needs, Bound0, [Variable|_])
    ->  At = at(_, _, _, _, Source),
        unbound_error(Variable, Source, Error),
        Outcome = waits(Error)
    ;   scoped(Literal, At, Needs, Scoped, Binds),
        term_variables(Bound0-Binds, Bound),
        Outcome = runs(Scoped, Bound)
    ).

disjunction(Branches, At, Bound0, Bound, or(Scoped)) :-
    maplist(branch(At, Bound0), Branches, Bounds, Scoped),
    foldl(common, Bounds, all, Bound).

branch(At, Bound0, Body, Bound, Scoped) :-
    conjunction(Body, At, Bound0, Bound, Scoped).

common(all, Bound0, Bound) => Bound = Bound0.
common(Branch, all, Bound) => Bound = Branch.
common(Branch, Bound0, Bound) => variables_shared(Bound0, Branch, Bound).

%   needs(+Literal, +At, +Bound, -Needs): the variables that Literal takes from the body around it.

needs(call(Goal), _, Bound, Needs) =>
    variables_shared(Goal, Bound, Needs).
needs(not(Body), _, Bound, Needs), holds_call(Body) =>
    variables_shared(Body, Bound, Needs).
needs(aggregate(Form, Body, _), at(_, Entry, Left, Right, _), _, Needs) =>
    bindable(Left, Right, Entry, Bindable),
    variables_shared(Form-Body, Bindable, Needs).
needs(Literal, At, _, Needs), negative(Literal) =>
    seen_around(Literal, At, Needs).
needs(Literal, _, Bound, Needs) =>
    (   literal_flow(Literal, Needs, _),
        variables_within(Needs, Bound)
    ->  true
    ;   once(literal_flow(Literal, Needs, _))
    ).

seen_around(Literal, at(Outer, _, Left, Right, _), Variables) :-
    append(Left, [Literal|Right], Body),
    visible(Body, Visible),
    variables_shared(Literal, Outer-Visible, Variables).

%   scoped(+Literal, +At, +Inputs, -Scoped, -Binds)

scoped(not(Body0), at(_, _, _, _, Source0), Inputs, Scoped, Binds) =>
    variables_outside(Body0, Inputs, Locals),
    renamed(Locals, Body0-Source0, Body1-Source),
    scoped_body(Body1, Inputs, [], Source, Body),
    Scoped-Binds = not(Body)-[].
scoped(aggregate(Form0, Body0, Result), At, Injected, Scoped, Binds) =>
    variables_outside(Form0-Body0, Injected, Own),
    seen_around(aggregate(Form0, Body0, Result), At, Seen),
    variables_shared(Own, Seen, Outside),
    At = at(_, _, _, _, Source0),
    renamed(Own, Form0-Body0-Outside-Source0, Form-Body1-Inside-Source),
    scoped_body(Body1, Injected, Form-Inside, Source, Body),
    pairs_keys_values(Witnesses, Inside, Outside),
    Scoped-Binds = aggregate(Form, Body, Result, Witnesses)-(Result-Outside).
scoped(call(Goal0), _, Inputs, Scoped, Binds) =>
    goal_variables(Goal0, Binds, Locals),
    variables_outside(Locals, Inputs, Unbound),
    renamed(Unbound, call(Goal0), Scoped).
scoped(test(Goal), _, Inputs, Scoped, Binds) =>
    variables_outside(Goal, Inputs, Locals),
    renamed(Locals, test(Goal), Scoped),
    Binds = [].
scoped(Literal, _, _, Scoped, Binds) =>
    Scoped-Binds = Literal-Literal.
