:- module(ordlog_operations,
          [ rule_operations/4,
            is_among/2
          ]).
:- use_module(library(apply), [foldl/4, foldl/5, include/3, maplist/2, maplist/3, partition/4]).
:- use_module(library(lists), [append/3, member/2, select/3]).
:- use_module(foreign).
:- use_module(goals, [literal_goal/2]).

/** <module> From core literals to operations that C can run

Unifications are done here where they can be, compound terms become operations of their own, and
whatever C cannot do becomes a Prolog goal. An operand is a variable or `c(Constant)`.

| operation | meaning |
| --- | --- |
| `atom(Relation, Operands, Number)` | the body's positive atom Number, from 1 |
| `absent(Relation, Operands)` | an existential operand is `any`, as is an atom's padding |
| `term(Operand, Name, Operands)` | builds or takes apart a compound |
| `check(Kind, Operands, Options, Goal)` | a test that never raises; the first three are a step's |
| `compute(Kind, Operands, Results, Options, Goal-Fallback)` | arithmetic |
| `function(Inputs, Outputs, Goal)` | a Prolog goal that may move |
| `call(Inputs, Outputs, Goal)` | a Prolog goal that may not |

The result is in an order in which it can run, as near to the written one as that allows.
*/

%!  rule_operations(+Rule, +Literally:boolean, -Operations:list, -Operands:list) is semidet.
%
%   Operands are those of the head: its arguments, or its keys and a value for each fold. If
%   Literally, all from the first Prolog goal on is one goal, so that it may pass on terms that are
%   not ground. Fails if the rule's unifications do.

rule_operations(rule(Head, Body, _), Literally, Operations, Operands) :-
    guard_generators(Body, [], Guarded),
    number_atoms(Guarded, 1, Numbered),
    (   memberchk(call(_), Body)
    ->  Identities = keep
    ;   Identities = unify
    ),
    unify_statically(Numbered, Identities, [], Literals),
    head_terms(Head, Terms),
    runnable_order(Literals, Terms, Literally, Ordered),
    phrase(( literals(Ordered, [], Terms), head_operands(Terms, Operands) ), Operations).

number_atoms([], _, []).
number_atoms([Literal|Literals], Number, [Numbered|Rest]) :-
    (   Literal = atom(Relation, Args)
    ->  Numbered = atom(Relation, Args, Number),
        Next is Number + 1
    ;   Numbered = Literal,
        Next = Number
    ),
    number_atoms(Literals, Next, Rest).

head_terms(atom(_, Args), Args).
head_terms(fold(_, Keys, Folds, _), Terms) :-
    maplist(fold_term, Folds, Values),
    append(Keys, Values, Terms).

fold_term(Fold, Term) :-
    (   compound(Fold)
    ->  arg(1, Fold, Term)
    ;   Term = 0
    ).

%   A between/3 that is written to generate may be planned to test, and must not raise then.

guard_generators([], _, []).
guard_generators([Literal|Literals], Before, [Guarded|Rest]) :-
    (   Literal = arith(Goal),
        Goal = between(_, _, Value),
        var(Value),
        term_variables(Before, Bound),
        \+ is_among(Bound, Value)
    ->  Guarded = arith(Goal, (( var(Value) -> true ; integer(Value) ), Goal))
    ;   Guarded = Literal
    ),
    guard_generators(Literals, [Literal|Before], Rest).

%   A unification is done now unless a Prolog goal to its left would notice.

unify_statically([], _, _, []).
unify_statically([Literal|Literals], Identities, Goals, Kept) :-
    (   ( Literal = unify(A, B) ; Identities == unify, Literal = test(Test), Test = (A == B) )
    ->  (   Goals \== [],
            \+ goes_unnoticed(A, B, Goals)
        ->  Kept = [call(unify_with_occurs_check(A, B))|Rest],
            unify_statically(Literals, Identities, [A-B|Goals], Rest)
        ;   unify_with_occurs_check(A, B),
            unify_statically(Literals, Identities, Goals, Kept)
        )
    ;   Kept = [Literal|Rest],
        (   Literal = call(Goal)
        ->  unify_statically(Literals, Identities, [Goal|Goals], Rest)
        ;   unify_statically(Literals, Identities, Goals, Rest)
        )
    ).

goes_unnoticed(A, B, Goals) :-
    copy_term(Goals, Before),
    \+ \+ ( unify_with_occurs_check(A, B), Goals =@= Before ).

                 /*******************************
                 *          THE ORDER           *
                 *******************************/

runnable_order(Literals, Terms, Literally, Ordered) :-
    (   maplist(is_atom, Literals)
    ->  Runnable = Literals,
        term_variables(Literals, Bound),
        Stuck = []
    ;   foldl(add_bindable, Literals, [], Bindable),
        take_runnable(Literals, Bindable-Literals, [], Bound, Runnable, Stuck)
    ),
    (   Stuck == [],
        all_among(Terms, Bound)
    ->  Complete = Runnable
    ;   append(Runnable, [call(true)|Stuck], Complete)
    ),
    (   ( Literally == true ; Stuck \== [] ),
        append(Before, [First|After], Complete),
        is_prolog(First)
    ->  conjunction([First|After], Goal),
        append(Before, [call(Goal)], Ordered)
    ;   merge_calls(Complete, Ordered)
    ).

is_atom(atom(_, _, _)).

is_prolog(call(_)).
is_prolog(function(_, _)).
is_prolog(arith(_)).
is_prolog(arith(_, _)).

add_bindable(Literal, Bindable0, Bindable) :-
    (   ( Literal = absent(_, _) ; Literal = test(_) )
    ->  Bindable = Bindable0
    ;   term_variables(Bindable0-Literal, Bindable)
    ).

take_runnable(Literals, Rule, Bound0, Bound, Runnable, Stuck) :-
    (   select(Literal, Literals, Others),
        inputs(Literal, Rule, Inputs),
        all_among(Inputs, Bound0)
    ->  Runnable = [Literal|Rest],
        add_bindable(Literal, Bound0, Bound1),
        take_runnable(Others, Rule, Bound1, Bound, Rest, Stuck)
    ;   Bound-Runnable-Stuck = Bound0-[]-Literals
    ).

inputs(atom(_, _, _), _, []).
inputs(absent(_, Args), Bindable-_, Inputs) :-
    variables_among(Args, Bindable, Inputs).
inputs(test(Goal), Bindable-_, Inputs) :-
    variables_among(Goal, Bindable, Inputs).
inputs(arith(Goal), _-Literals, Inputs) :-
    arithmetic_inputs(Goal, Literals, Inputs).
inputs(arith(Goal, _), _-Literals, Inputs) :-
    arithmetic_inputs(Goal, Literals, Inputs).
inputs(function(Inputs, _), _, Inputs).
inputs(call(_), _, []).

%   An endless between/3 waits for an atom that binds its variable.

arithmetic_inputs(Goal, Literals, Inputs) :-
    (   Goal = (_ is Expression)
    ->  Inputs = Expression
    ;   Goal = between(Low, High, Value),
        \+ ( atom(High), member(atom(_, Args, _), Literals), variables_among(Args, [Value], [_]) )
    ->  Inputs = Low-High
    ;   Inputs = Goal
    ).

merge_calls([], []).
merge_calls([Literal|Literals], Merged) :-
    (   Literal = call(First),
        Literals = [call(Second)|Rest]
    ->  merge_calls([call((First, Second))|Rest], Merged)
    ;   Merged = [Literal|More],
        merge_calls(Literals, More)
    ).

conjunction([Literal|Literals], Conjunction) :-
    as_goal(Literal, Goal),
    (   Literals == []
    ->  Conjunction = Goal
    ;   Conjunction = (Goal, Rest),
        conjunction(Literals, Rest)
    ).

as_goal(Literal, Goal) :-
    (   Literal = atom(Relation, Args, _)
    ->  literal_goal(atom(Relation, Args), Goal)
    ;   literal_goal(Literal, Goal)
    ).

%!  is_among(+Variables:list, @Variable) is semidet.

is_among([Known|Others], Variable) :-
    (   Known == Variable
    ->  true
    ;   is_among(Others, Variable)
    ).

%   Variables is a set, as term_variables/2 gives it.

all_among(Term, Variables) :-
    term_variables(Variables-Term, All),
    All == Variables.

variables_among(Term, Known, Variables) :-
    term_variables(Term, All),
    include(is_among(Known), All, Variables).

                 /*******************************
                 *        THE OPERATIONS        *
                 *******************************/

literals([], _, _) -->
    [].
literals([Literal|Literals], Bound0, Terms) -->
    (   literal(Literal, Bound0)
    ->  []
    ;   in_prolog(Literal, Bound0, Literals-Terms)
    ),
    { add_bindable(Literal, Bound0, Bound) },
    literals(Literals, Bound, Terms).

in_prolog(Literal, Bound, Later) -->
    { as_goal(Literal, Goal),
      term_variables(Goal, Variables),
      partition(is_among(Bound), Variables, Inputs, New),
      variables_among(Later, New, Outputs)
    },
    (   { Literal = call(_) }
    ->  [call(Inputs, Outputs, Goal)]
    ;   { add_bindable(Literal, [], []) }
    ->  [function(Inputs, [], Goal)]
    ;   [function(Inputs, Outputs, Goal)]
    ).

%   Fails for what C cannot do.

literal(atom(Relation, Args, Number), _) -->
    [atom(Relation, Operands, Number)],
    (   { Args == [] }
    ->  { Operands = [any] }
    ;   patterns(Args, Operands)
    ).
literal(absent(Relation, Args), Bound) -->
    { stored_row(Args, _, Row),
      term_singletons(Row, Singles)
    },
    foldl(absent_operand(Bound, Singles), Row, Operands),
    [absent(Relation, Operands)].
literal(test(Goal), Bound) -->
    { all_among(Goal, Bound),
      signed(Goal, Test, Sign),
      Test =.. [_|Args],
      check(Test, Sign, Kind, Options)
    },
    operands(Args, Operands),
    [check(Kind, Operands, Options, Goal)].
literal(arith(Goal), Bound) -->
    literal(arith(Goal, Goal), Bound).
literal(arith(Goal, Fallback), _) -->
    { signed(Goal, Arithmetic, Sign),
      compute(Arithmetic, Sign, Kind, Expressions, Results, Options),
      code(Expressions, Leaves, Code),
      maplist(leaf_operand, Leaves, Inputs),
      maplist(leaf_operand, Results, Outputs),
      term_variables(Fallback, Variables),
      term_variables(Goal, Known),
      all_among(Variables, Known)
    },
    [compute(Kind, Inputs, Outputs, [code(Code)|Options], Goal-Fallback)].

%   The row without columns is stored with one, which holds 0.

stored_row(Args, Padding, Row) :-
    (   Args == []
    ->  Row = [Padding]
    ;   Row = Args
    ).

head_operands(Terms, Operands) -->
    { stored_row(Terms, 0, Row) },
    operands(Row, Operands).

%   A term that is read comes before its parts, and one that is built after them.

patterns(Terms, Operands) -->
    foldl(pattern, Terms, Operands).

pattern(Term, Operand) -->
    (   { leaf_operand(Term, Operand) }
    ->  []
    ;   { compound_name_arguments(Term, Name, Args) },
        [term(Operand, Name, Operands)],
        patterns(Args, Operands)
    ).

operands(Terms, Operands) -->
    foldl(operand, Terms, Operands).

operand(Term, Operand) -->
    (   { leaf_operand(Term, Operand) }
    ->  []
    ;   { compound_name_arguments(Term, Name, Args) },
        operands(Args, Operands),
        [term(Operand, Name, Operands)]
    ).

leaf_operand(Term, Operand) :-
    (   var(Term)
    ->  Operand = Term
    ;   ground(Term),
        Operand = c(Term)
    ).

absent_operand(Bound, Singles, Term, Operand) -->
    (   { all_among(Term, Bound) }
    ->  operand(Term, Operand)
    ;   { is_among(Singles, Term),
          Operand = any
        }
    ).

signed(Goal, Plain, Sign) :-
    (   Goal = (\+ Inner)
    ->  signed(Inner, Plain, Opposite),
        Sign is -Opposite
    ;   Plain-Sign = Goal-1
    ).

accepts(Mask, Sign, accepts(Signed)) :-
    (   Sign > 0
    ->  Signed = Mask
    ;   Signed is 0xFFFF xor Mask
    ).

check(same_key(_, _), Sign, tie, Options) :-
    (   Sign > 0
    ->  Options = []
    ;   Options = [negated]
    ).
check(Test, Sign, compare, [accepts(Mask)]) :-
    functor(Test, Name, 2),
    outcomes(Names, _, Outcomes),
    memberchk(Name, Names),
    accepts(Outcomes, Sign, accepts(Wide)),
    Mask is Wide /\ 7.
check(Test, Sign, kind, [Accepts]) :-
    functor(Test, Name, 1),
    memberchk(Name, [var, nonvar, atom, number, atomic, compound, callable, integer, float,
                     rational, string, ground]),
    kind_samples(Samples),
    foldl(add_kind(Name), Samples, 2-0, _-Kinds),
    accepts(Kinds, Sign, Accepts).

%   The comparisons in standard and in numeric order that accept each mask of less, equal, greater.

outcomes([@<], <, 1).
outcomes([==], =:=, 2).
outcomes([@=<], =<, 3).
outcomes([@>], >, 4).
outcomes([\==, \=], =\=, 5).
outcomes([@>=], >=, 6).

%   A term of each ol_kind, in order.

kind_samples([1, 1.0, 0x10000000000000000, Third, "s", [], Blob, a, f(a)]) :-
    Third is 1 rdiv 3,
    current_output(Blob).

add_kind(Test, Sample, Bit-Kinds0, Next-Kinds) :-
    Next is Bit << 1,
    (   call(Test, Sample)
    ->  Kinds is Kinds0 \/ Bit
    ;   Kinds = Kinds0
    ).

compute(Result is Expression, 1, is, [Expression], [Result], []).
compute(between(Low, High, Value), 1, between, [Low, High], [Value], []) :-
    forall(member(Term, [Low, High, Value]), ( var(Term) ; integer(Term) )).
compute(Comparison, Sign, test, [Left, Right], [], [Accepts]) :-
    Comparison =.. [Name, Left, Right],
    outcomes(_, Name, Outcomes),
    accepts(Outcomes, Sign, Accepts).

%   Postfix code, in which a number stands for that leaf.

code(Expressions, Leaves, Code) :-
    foldl(expression(0), Expressions, Code-Leaves-0, []-[]-_).

expression(Depth, Term, Code0-Leaves0-Count0, Code-Leaves-Count) :-
    Depth < 60,
    (   leaf(Term, Leaf)
    ->  Code0 = [Count0|Code],
        Leaves0 = [Leaf|Leaves],
        Count is Count0 + 1
    ;   compound(Term),
        compound_name_arguments(Term, Name, Args),
        length(Args, Arity),
        native(Name, Arity),
        arguments(Args, Depth, Code0-Leaves0-Count0, [Name/Arity|Code]-Leaves-Count)
    ).

arguments([], _, State, State).
arguments([Arg|Args], Depth, State0, State) :-
    expression(Depth, Arg, State0, State1),
    Deeper is Depth + 1,
    arguments(Args, Deeper, State1, State).

leaf(Term, Leaf) :-
    (   ( var(Term) ; number(Term) )
    ->  Leaf = Term
    ;   memberchk(Term, [pi, e, max_tagged_integer, min_tagged_integer, max_integer, min_integer]),
        Leaf is Term
    ).

%   Flags change what some functions give.

native(Name, Arity) :-
    native_function(Name, Arity),
    current_prolog_flag(float_rounding, to_nearest),
    (   memberchk(Name, [/, **, ^])
    ->  current_prolog_flag(prefer_rationals, false),
        current_prolog_flag(iso, false)
    ;   true
    ).
