:- module(ordlog_operations, [rule_operations/4]).
:- use_module(library(apply), [foldl/5, maplist/3, partition/4]).
:- use_module(library(lists), [append/3]).
:- use_module('../analyse/variables', [is_among/2, variables_shared/3, variables_within/2]).
:- use_module(native).
:- use_module(runnable).

/** <module> From core literals to operations that C can run

Compound terms become operations of their own, and whatever C cannot do becomes a Prolog goal. An
operand is a variable or `c(Constant)`.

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
    head_terms(Head, Terms),
    runnable_literals(Body, Terms, Literally, Ordered),
    phrase(( literals(Ordered, [], Terms), head_operands(Terms, Operands) ), Operations).

head_terms(atom(_, Args), Args).
head_terms(fold(_, Keys, Folds, _), Terms) :-
    maplist(fold_term, Folds, Values),
    append(Keys, Values, Terms).

fold_term(Fold, Term) :-
    (   compound(Fold)
    ->  arg(1, Fold, Term)
    ;   Term = 0
    ).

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
      variables_shared(Later, New, Outputs)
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
    { variables_within(Goal, Bound),
      native_test(Goal, Kind, Args, Options)
    },
    operands(Args, Operands),
    [check(Kind, Operands, Options, Goal)].
literal(arith(Goal), Bound) -->
    literal(arith(Goal, Goal), Bound).
literal(arith(Goal, Fallback), _) -->
    { native_arithmetic(Goal, Kind, Leaves, Results, Options),
      maplist(leaf_operand, Leaves, Inputs),
      maplist(leaf_operand, Results, Outputs),
      term_variables(Fallback, Variables),
      term_variables(Goal, Known),
      variables_within(Variables, Known)
    },
    [compute(Kind, Inputs, Outputs, Options, Goal-Fallback)].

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
    (   { variables_within(Term, Bound) }
    ->  operand(Term, Operand)
    ;   { is_among(Singles, Term),
          Operand = any
        }
    ).
