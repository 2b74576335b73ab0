:- module(ordlog_safety,
          [ literal_flow/3,
            bindable/4,
            body_binds/2,
            goal_variables/3,
            sub_literal/2,
            holds_call/1,
            require_bound/3,
            unbound_error/3
          ]).
:- use_module(library(apply), [convlist/3, foldl/4]).
:- use_module(library(lists), [member/2]).
:- use_module('../program/source', []).
:- use_module(variables).

/** <module> What a literal needs, and what it binds

A rule is safe if its literals can be put in an order in which each has what it needs, and which
binds the head. scope.pl looks for that order with the facts given here.
*/

%!  literal_flow(+Literal, -Needs, -Binds) is nondet.
%
%   Once the variables of Needs are bound, Literal can run, and binds those of Binds. Fails for a
%   negation, a disjunction and an aggregate. A unification has two solutions.

literal_flow(atom(_, Args), [], Args).
literal_flow(position(_, Args, Positions), [], Args-Positions).
literal_flow(ranked(_, Args, _, Positions), [], Args-Positions).
literal_flow(unify(A, B), A, B).
literal_flow(unify(A, B), B, A).
literal_flow(test(Goal), Goal, []).
literal_flow(arith(Goal), Needs, Goal) :-
    arith_inputs(Goal, Needs).
literal_flow(arith(Goal, _), Needs, Goal) :-
    arith_inputs(Goal, Needs).
literal_flow(function(Inputs, Goal), Inputs, Goal).
literal_flow(call(Goal), [], Outputs) :-
    goal_variables(Goal, Outputs, _).

arith_inputs(_ is Expression, Inputs) => Inputs = Expression.
arith_inputs(between(Low, High, _), Inputs) => Inputs = Low-High.
arith_inputs(Comparison, Inputs) => Inputs = Comparison.

%!  bindable(+Left:list, +Right:list, @Bound0, -Bound:list) is det.
%
%   Bound are the variables that a body binds for a literal that is written between Left and Right,
%   given those of Bound0. Witnesses do not count, and neither do the Prolog goals of Right.

bindable(Left, Right, Bound0, Bound) :-
    term_variables(Bound0, Before),
    foldl(literal_binds(left), Left, Before, Between),
    foldl(literal_binds(right), Right, Between, After),
    (   After == Before
    ->  Bound = After
    ;   bindable(Left, Right, After, Bound)
    ).

literal_binds(right, call(_), Bound0, Bound) =>
    Bound = Bound0.
literal_binds(_, aggregate(_, _, Result), Bound0, Bound) =>
    term_variables(Bound0-Result, Bound).
literal_binds(Side, or([Branch|Branches]), Bound0, Bound) =>
    branch_binds(Side, Bound0, Branch, First),
    foldl(common_binds(Side, Bound0), Branches, First, Bound).
literal_binds(_, Literal, Bound0, Bound) =>
    (   literal_flow(Literal, Needs, Binds),
        variables_within(Needs, Bound0)
    ->  term_variables(Bound0-Binds, Bound)
    ;   Bound = Bound0
    ).

common_binds(Side, Bound0, Branch, Common0, Common) :-
    branch_binds(Side, Bound0, Branch, Bound),
    variables_shared(Common0, Bound, Common).

branch_binds(left, Bound0, Branch, Bound) :-
    bindable(Branch, [], Bound0, Bound).
branch_binds(right, Bound0, Branch, Bound) :-
    bindable([], Branch, Bound0, Bound).

%!  body_binds(+Body:list, -Bound:list) is det.
%
%   Bound are the variables that the normal Body binds, with all that could be witnesses.

body_binds(Body, Bound) :-
    convlist(possible_witnesses, Body, Witnesses),
    bindable(Body, [], Witnesses, Bound).

possible_witnesses(aggregate(_, Body, _), Witnesses) :-
    body_binds(Body, Witnesses).

%!  goal_variables(@Goal, -Outputs:list, -Locals:list) is det.
%
%   Splits the variables of a Prolog goal. Locals are those that it is known to leave as they were,
%   such as the template of findall/3 and the parameters of a lambda.

goal_variables(Goal, Outputs, Locals) :-
    goal_outputs(Goal, Term),
    term_variables(Term, Outputs),
    variables_outside(Goal, Outputs, Locals).

goal_outputs(Goal, Outputs), \+ compound(Goal) => Outputs = Goal.
goal_outputs(_:Goal, Outputs) => goal_outputs(Goal, Outputs).
goal_outputs(\+ _, Outputs) => Outputs = [].
goal_outputs(forall(_, _), Outputs) => Outputs = [].
goal_outputs(findall(_, _, List), Outputs) => Outputs = List.
goal_outputs(findall(_, _, List, Tail), Outputs) => Outputs = List-Tail.
goal_outputs(aggregate_all(_, _, Result), Outputs) => Outputs = Result.
goal_outputs(aggregate_all(_, _, _, Result), Outputs) => Outputs = Result.
goal_outputs(bagof(Template, Goal, Bag), Outputs) => grouped_outputs(Template, Goal, Bag, Outputs).
goal_outputs(setof(Template, Goal, Set), Outputs) => grouped_outputs(Template, Goal, Set, Outputs).
goal_outputs(aggregate(Template, Goal, Result), Outputs), callable(Template), compound(Goal) =>
    grouped_outputs(Template, Goal, Result, Outputs).
goal_outputs(catch(Goal, _, _), Outputs) => goal_outputs(Goal, Outputs).
goal_outputs(once(Goal), Outputs) => goal_outputs(Goal, Outputs).
goal_outputs(Goal, Outputs) =>
    compound_name_arguments(Goal, _, Args),
    foldl(argument_outputs, Args, [], Outputs).

grouped_outputs(Hidden, Variables^Goal, Result, Outputs) =>
    grouped_outputs(Hidden-Variables, Goal, Result, Outputs).
grouped_outputs(Hidden, Goal, Result, Outputs) =>
    variables_outside(Goal, Hidden, Free),
    Outputs = Free-Result.

argument_outputs(Free/Parameters>>_, Outputs0, Outputs), is_list(Parameters) =>
    Outputs = Outputs0-Free.
argument_outputs(Parameters>>_, Outputs0, Outputs), is_list(Parameters) =>
    Outputs = Outputs0.
argument_outputs(Argument, Outputs0, Outputs) =>
    Outputs = Outputs0-Argument.

%!  sub_literal(+Body:list, ?Literal) is nondet.
%
%   Literal occurs at any depth in Body, which is normal or scoped.

sub_literal(Body, Literal) :-
    member(Outer, Body),
    (   Literal = Outer
    ;   inner_body(Outer, Inner),
        sub_literal(Inner, Literal)
    ).

inner_body(not(Body), Body).
inner_body(or(Branches), Body) :-
    member(Body, Branches).
inner_body(aggregate(_, Body, _), Body).
inner_body(aggregate(_, Body, _, _), Body).

%!  holds_call(+Body:list) is semidet.
%
%   Body has a Prolog goal, at any depth.

holds_call(Body) :-
    \+ \+ sub_literal(Body, call(_)).

%!  require_bound(@Term, @Bound, +Source) is det.
%
%   @error ordlog(unsafe(Name)) if a variable of Term is not in Bound.

require_bound(Term, Bound, Source) :-
    (   variables_outside(Term, Bound, [Variable|_])
    ->  unbound_error(Variable, Source, Error),
        throw(Error)
    ;   true
    ).

%!  unbound_error(@Variable, +Source, -Error) is det.
%
%   Error says that nothing in the rule at Source binds Variable.

unbound_error(Variable, Source, error(ordlog(unsafe(Name)), Source)) :-
    (   Source = source(_, _, _, Names),
        member(Known=Named, Names),
        Named == Variable
    ->  Name = Known
    ;   Name = '_'
    ).

:- multifile prolog:error_message//1.

prolog:error_message(ordlog(unsafe(Name))) -->
    [ 'Unsafe rule: nothing binds the variable ~w where its value is needed.'-[Name], nl,
      'A relation, =/2, is/2 or a Prolog goal must bind it, in each branch of a disjunction.', nl,
      'A negation or a comparison binds nothing, and sibling aggregates do not share variables.'
    ].
