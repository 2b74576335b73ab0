:- module(ordlog_sideways,
          [ guided_rule/3,
            has_constant/1,
            bound_arguments/3,
            free_arguments/3
          ]).
:- use_module(library(apply), [convlist/3, foldl/4, foldl/5, maplist/2, maplist/3, maplist/4]).
:- use_module(library(lists), [member/2, select/3]).
:- use_module('../../analyse/safety', [literal_flow/3, sub_literal/2]).
:- use_module('../../analyse/variables').

/** <module> Passing bindings sideways through a body

A variable is **narrow** if its values come from a constant or from the caller's bound arguments,
perhaps by way of other literals. This pass finds the narrow arguments of each atom, and moves atoms
to the left where that narrows more.

Nothing else moves, so each literal that can raise an error still follows all that was written
before it. Nor is an output of a Prolog goal or of between/3 ever bound ahead of it.
*/

%!  guided_rule(+Modes:list, +ScopedRule, -Guided) is det.
%
%   Modes has `b` or `f` for each argument of the head. Guided is guided(Rule, Place, Body, Uses),
%   where Rule is a copy of ScopedRule and Body its body in the new order. Place is `first` if the
%   caller's bindings can come before Body, and `last` if they can only filter it.
%
%   Body has a hole in place of each atom. Uses has use(Id, Args, Modes, Origin, Hole-Tail) for it,
%   to be filled as a difference list. Origin is `constants` if the bound arguments are constants,
%   `caller` if some come straight from the head, and `relations` if they may have many values.

guided_rule(Modes, Rule0, guided(Rule, Place, Body, Uses)) :-
    copy_term(Rule0, Rule),
    Rule = rule(_, Args, _, Written, _),
    generated(Written, [], Generated, []),
    bound_arguments(Modes, Args, Bound),
    (   variables_meet(Bound, Generated)
    ->  Place-Given = last-[]
    ;   Place-Given = first-Bound
    ),
    convlist(constant_variable, Written, Constants),
    sideways(Written, around(Generated, Constants, Given), Given, _, Body, Uses, []).

%!  bound_arguments(+Modes:list, +Args:list, -Bound:list) is det.
%!  free_arguments(+Modes:list, +Args:list, -Free:list) is det.

bound_arguments(Modes, Args, Bound) :-
    foldl(with_mode(b), Modes, Args, Bound, []).

free_arguments(Modes, Args, Free) :-
    foldl(with_mode(f), Modes, Args, Free, []).

with_mode(Wanted, Mode, Arg) -->
    (   { Mode == Wanted }
    ->  [Arg]
    ;   []
    ).

%!  has_constant(+Rule) is semidet.
%
%   Something in the body of the normal or scoped Rule is narrow even if the head is free.

has_constant(rule(_, _, _, Body, _)) :-
    sub_literal(Body, Literal),
    (   memberchk(Literal, [atom(_, Args), position(_, Args, _), ranked(_, Args, _, _)])
    ->  member(Arg, Args),
        ground(Arg)
    ;   constant_variable(Literal, _)
    ),
    !.

constant_variable(Literal, Variable) :-
    equation(Literal, Variable, Constant),
    var(Variable),
    ground(Constant),
    !.

equation(unify(A, B), A, B).
equation(unify(A, B), B, A).
equation(test(A == B), A, B).
equation(test(A == B), B, A).
equation(arith(A is B), A, B) :-
    number(B).

%   generated(+Body, @Left)//: the variables that a Prolog goal or between/3 is the first to bind.

generated([], _) -->
    [].
generated([Literal|Later], Left) -->
    (   { generator(Literal) }
    ->  { variables_outside(Literal, Left, Outputs) },
        [Outputs]
    ;   { inner_bodies(Literal, Bodies) }
    ->  foldl(generated_after(Left), Bodies)
    ;   []
    ),
    { left_of(Literal, Left, Left1) },
    generated(Later, Left1).

generated_after(Left, Body) -->
    generated(Body, Left).

left_of(call(_), Left0, Left) => Left = Left0.
left_of(Literal, Left0, Left) => Left = Left0-Literal.

generator(call(_)).
generator(arith(between(_, _, _))).
generator(arith(between(_, _, _), _)).

inner_bodies(not(Body), [Body]).
inner_bodies(or(Branches), Branches).
inner_bodies(aggregate(_, Body, _, _), [Body]).

%   sideways(+Written, +Around, @Narrow0, -Narrow, -Body)//: describes the uses.

sideways([], _, Narrow, Narrow, []) -->
    !.
sideways(Written, Around, Narrow0, Narrow, Body) -->
    { next_literal(Written, Around, Narrow0, Literal, Later) },
    placed(Literal, Around, Narrow0, Narrow1, Body, Tail),
    sideways(Later, Around, Narrow1, Narrow, Tail).

next_literal([First|Others], around(Generated, _, _), Narrow, Literal, Later) :-
    (   yields(First, Narrow, Overtaking),
        select(Candidate, Others, Rest),
        subsumes_term(Overtaking, Candidate),
        narrowing(Candidate, Narrow, Literal),
        \+ variables_meet(Candidate, Generated)
    ->  Later = [First|Rest]
    ;   Literal-Later = First-Others
    ).

% An atom with nothing narrow lets any literal overtake it, and a construct lets an equation.
yields(atom(Id, Args), Narrow, _) :-
    \+ narrowing(atom(Id, Args), Narrow, _).
yields(Construct, _, Equation) :-
    inner_bodies(Construct, _),
    member(Equation, [unify(_, _), test(_)]).

% An equation may take a narrow term apart but not build one, or demand could grow for ever.
narrowing(atom(Id, Args), Narrow, Literal) =>
    member(Arg, Args),
    variables_within(Arg, Narrow),
    !,
    Literal = atom(Id, Args).
narrowing(Equation, Narrow, Literal) =>
    equation(Equation, Known, Other),
    \+ ( compound(Known), \+ ground(Known) ),
    variables_within(Known, Narrow),
    !,
    Literal = unify(Other, Known).

placed(atom(Id, Args), Around, Narrow0, Narrow, Hole, Tail) -->
    !,
    { maplist(argument_mode(Narrow0), Args, Modes),
      bound_arguments(Modes, Args, Bound),
      origin(Bound, Around, Origin),
      (   Bound == []
      ->  Narrow = Narrow0
      ;   term_variables(Narrow0-Args, Narrow)
      )
    },
    [use(Id, Args, Modes, Origin, Hole-Tail)].
placed(not(Written), Around, Narrow, Narrow, [not(Body)|Tail], Tail) -->
    !,
    sideways(Written, Around, Narrow, _, Body).
placed(or([First|Others]), Around, Narrow0, Narrow, [or(Branches)|Tail], Tail) -->
    !,
    foldl(branch(Around, Narrow0), [First|Others], Placed),
    { maplist(branch_parts, Placed, Branches, [Narrow1|Narrows]),
      foldl(variables_shared, Narrows, Narrow1, Narrow)
    }.
placed(aggregate(Form, Written, Result, Witnesses), Around, Narrow0, Narrow, Hole, Tail) -->
    !,
    { narrow_groups(Form, Witnesses, Around, Narrow0),
      Hole = [aggregate(Form, Body, Result, Witnesses)|Tail],
      (   variables_meet(Written, Narrow0)
      ->  term_variables(Narrow0-Result, Narrow)
      ;   Narrow = Narrow0
      )
    },
    sideways(Written, Around, Narrow0, _, Body).
placed(Literal, _, Narrow0, Narrow, [Literal|Tail], Tail) -->
    {   Literal \= call(_),
        literal_flow(Literal, Needs, Binds),
        variables_within(Needs, Narrow0)
    ->  term_variables(Narrow0-Binds, Narrow)
    ;   Narrow = Narrow0
    }.

branch(Around, Narrow0, Written, Body-Narrow) -->
    sideways(Written, Around, Narrow0, Narrow, Body).

branch_parts(Body-Narrow, Body, Narrow).

argument_mode(Narrow, Arg, Mode) :-
    (   variables_within(Arg, Narrow)
    ->  Mode = b
    ;   Mode = f
    ).

origin(Bound, around(_, Constants, Given), Origin) :-
    (   variables_within(Bound, Constants)
    ->  Origin = constants
    ;   variables_within(Bound, Constants-Given)
    ->  Origin = caller
    ;   Origin = relations
    ).

% A narrow witness that groups can be bound inside. That of a minimum or maximum would change it.
narrow_groups(Form, Witnesses, around(Generated, _, _), Narrow) :-
    (   memberchk(Form, [min(_), max(_)])
    ->  true
    ;   maplist(narrow_group(Generated, Narrow), Witnesses)
    ).

narrow_group(Generated, Narrow, Inside-Outside) :-
    (   variables_within(Outside, Narrow),
        \+ variables_meet(Inside, Generated)
    ->  Inside = Outside
    ;   true
    ).
