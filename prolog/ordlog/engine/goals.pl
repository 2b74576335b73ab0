:- module(ordlog_goals,
          [ literal_goal/2,
            rule_error/2
          ]).
:- use_module(library(apply), [foldl/4, partition/4]).
:- use_module(foreign).
:- use_module(relation, [relation_about/4, relation_row/2]).

/** <module> The Prolog that runs inside a fixpoint

C hands a goal a whole batch of inputs, and the goal runs over them in one failure-driven loop. A
step's goal is

    goal(Inputs, Outputs, Goal, OnPartial, OnError)

OnPartial says what becomes of a solution whose outputs are not ground, and OnError of an error.
`replan` gives the batch up, so that the rule is planned again with more caution.
*/

:- public run_batch/1, run_hook/1, report_progress/4, exact_sum/4.

run_batch(goal(Inputs, Outputs, Goal, OnPartial, OnError)) :-
    catch(( batch_row(Inputs), Goal, batch_refuses(Outputs) -> partial(OnPartial) ; true ),
          Error,
          failed(OnError, Error)).

partial(replan) :-
    batch_undecided.
partial(non_ground(Relation, Row)) :-
    relation_about(Relation, Label, _, _),
    (   Label = link(_)
    ->  throw(ordlog_partial_link)
    ;   throw(error(ordlog(non_ground(Label, Row)), _))
    ).

failed(replan, Error) :-
    (   Error = error(Formal, _),
        Formal \= resource_error(_)
    ->  batch_undecided
    ;   throw(Error)
    ).
failed(raise(Source), Error) :-
    (   Error == ordlog_partial_link
    ->  throw(Error)
    ;   rule_error(Error, Source)
    ).

%!  rule_error(+Error, +Source) is erroneous.
%
%   Raises Error, as one of the rule at Source.

rule_error(Error, Source) :-
    ignore(ordlog_stratum:raised(Error, Source)),
    throw(Error).

run_hook(Goal) :-
    (   call(Goal)
    ->  true
    ;   throw(error(determinism_error(Goal, det, fail, guard_in_caller), _))
    ).

report_progress(Closure, Round, Label, Rows) :-
    ignore(call(Closure, Round, Label, Rows)).

%   The part of ol_sum_result that C cannot do. Every finite float is a rational.

exact_sum(Numbers, Inexact, Divisor, Result) :-
    partition(is_finite, Numbers, Finite, Others),
    (   Others = [First|Rest]
    ->  foldl(add, Rest, First, Result)
    ;   foldl(add_exactly, Finite, 0, Sum),
        (   Inexact == false, Divisor =:= 0
        ->  Result = Sum
        ;   Result is float(Sum rdiv max(1, Divisor))
        )
    ).

is_finite(Number) :-
    (   float(Number)
    ->  float_class(Number, Class),
        Class \== nan,
        Class \== infinite
    ;   true
    ).

add(Number, Sum0, Sum) :-
    (   Number == Sum0
    ->  Sum = Sum0
    ;   Sum is Sum0 + Number
    ).

add_exactly(Number, Sum0, Sum) :-
    Sum is Sum0 + rational(Number).

%!  literal_goal(+Literal, -Goal) is det.
%
%   Goal does in Prolog what the core literal Literal does.

literal_goal(atom(Relation, Args), ordlog_relation:relation_row(Relation, Row)) :-
    compound_name_arguments(Row, row, Args).
literal_goal(absent(Relation, Args), \+ Goal) :-
    literal_goal(atom(Relation, Args), Goal).
literal_goal(unify(A, B), unify_with_occurs_check(A, B)).
literal_goal(test(Test), Goal) :-
    test_goal(Test, Goal).
literal_goal(arith(Goal), Goal).
literal_goal(arith(_, Fallback), Fallback).
literal_goal(function(_, Goal), Goal).
literal_goal(call(Goal), Goal).

test_goal(Test, Goal) :-
    (   Test = same_key(A, B)
    ->  Goal = ordlog_keys:key_compare(=, A, B)
    ;   Test = (\+ Inner)
    ->  Goal = (\+ InnerGoal),
        test_goal(Inner, InnerGoal)
    ;   Goal = Test
    ).

:- multifile prolog:error_message//1.

prolog:error_message(ordlog(non_ground(Label, Row))) -->
    { (   Label = _:Name/_,
          \+ sub_atom(Name, 0, _, _, query_)
      ->  true
      ;   Name = row
      ),
      Row =.. [_|Args],
      Fact0 =.. [Name|Args],
      copy_term(Fact0, Fact, _),
      numbervars(Fact, 0, _, [singletons(true)])
    },
    [ 'Derived ~W, which is not ground.'-[Fact, [quoted(true), numbervars(true), max_depth(12)]], nl,
      'A Prolog goal has left a variable unbound.'
    ].
