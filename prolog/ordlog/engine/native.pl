:- module(ordlog_native,
          [ native_test/4,
            native_arithmetic/5
          ]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [member/2]).
:- use_module(foreign).

/** <module> The tests and the arithmetic that C can do

Kind and Options are those of a step, which `c/swi/plan.c` reads.
*/

%!  native_test(+Goal, -Kind:oneof([tie, compare, kind]), -Args:list, -Options:list) is semidet.

native_test(Goal, Kind, Args, Options) :-
    signed(Goal, Test, Sign),
    Test =.. [_|Args],
    check(Test, Sign, Kind, Options).

%!  native_arithmetic(+Goal, -Kind:oneof([is, between, test]), -Leaves:list, -Results:list, -Options:list) is semidet.
%
%   Leaves are the variables and numbers that the step reads.

native_arithmetic(Goal, Kind, Leaves, Results, [code(Code)|Options]) :-
    signed(Goal, Arithmetic, Sign),
    compute(Arithmetic, Sign, Kind, Expressions, Results, Options),
    code(Expressions, Leaves, Code).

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
