:- module(ordlog_souffle_functors,
          [ evaluate/2,
            holds/3,
            float_range/2,
            user_functor/4,
            user_fold/5
          ]).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(error), [must_be/2, type_error/2]).
:- use_module(library(lists), [max_member/2, min_member/2]).
:- autoload(numerals, [float_text/3, leading_number/3]).
:- autoload(strings, [joined/2, byte_length/2, byte_substring/4]).

/** <module> Souffle's functors at run time

Integers are 64 bits wide and wrap around. Floats follow IEEE 754, with infinities and NaN. Where
Souffle would crash, as on an integer division by zero, an error is raised.
*/

:- meta_predicate
    user_functor(:, +, +, ?),
    user_fold(:, +, +, +, ?).

%!  evaluate(+Formula, ?Value) is semidet.
%
%   Formula is described in arithmetic.pl.

evaluate(Formula, Value) :-
    value(Formula, Result),
    Value = Result.

value(op(Name, Kind, Formulas), Value) :-
    !,
    maplist(value, Formulas, Operands),
    operation(Kind, Name, Operands, Value).
value(Value, Value).

%!  holds(+Comparison:atom, +Left, +Right) is semidet.
%
%   Compares the values of two numeric formulas.

holds(Comparison, Left, Right) :-
    value(Left, A),
    value(Right, B),
    call(Comparison, A, B).

operation(_, min, Operands, Value) :- !, min_member(Value, Operands).
operation(_, max, Operands, Value) :- !, max_member(Value, Operands).
operation(symbol, Name, Operands, Value) :- !, symbol_operation(Name, Operands, Value).
operation(float, Name, Operands, Value) :- !, float_operation(Name, Operands, Value).
operation(_, to_string, [A], Symbol) :- !, atom_number(Symbol, A).
operation(_, to_float, [A], Float) :- !, Float is float(A).
operation(_, to_number, [A], Value) :- !, wrapped(number, A, Value).
operation(_, to_unsigned, [A], Value) :- !, wrapped(unsigned, A, Value).
operation(_, last_step, Range, Last) :- !, last_step(Range, Last).
operation(Kind, ^, [A, B], Value) :-
    !,
    ieee(float(A) ** float(B), Power),
    truncated(Kind, Power, Value).
operation(Kind, Name, Operands, Value) :-
    once(integer_operation(Name, Operands, Expression)),
    wrapped(Kind, Expression, Value).

symbol_operation(cat, Symbols, Symbol) :- joined(Symbols, Symbol).
symbol_operation(+, Symbols, Symbol) :- joined(Symbols, Symbol).
symbol_operation(strlen, [Symbol], Length) :- byte_length(Symbol, Length).
symbol_operation(substr, [Symbol, Start, Length], Part) :- byte_substring(Symbol, Start, Length, Part).
symbol_operation(to_string, [Symbol], Symbol).
symbol_operation(to_number, [Symbol], Number) :- leading_number(number, Symbol, Number).
symbol_operation(to_unsigned, [Symbol], Number) :- leading_number(unsigned, Symbol, Number).
symbol_operation(to_float, [Symbol], Number) :- leading_number(float, Symbol, Number).

integer_operation(+, [A, B], A + B).
integer_operation(-, [A, B], A - B).
integer_operation(-, [A], -A).
integer_operation(*, [A, B], A * B).
integer_operation(/, [A, B], A // B).
integer_operation('%', [A, B], A rem B).
integer_operation(band, [A, B], A /\ B).
integer_operation(bor, [A, B], A \/ B).
integer_operation(bxor, [A, B], A xor B).
integer_operation(bnot, [A], \A).
integer_operation(bshl, [A, B], A * 2 ** (B /\ 63)).
integer_operation(bshr, [A, B], A >> (B /\ 63)).
integer_operation(bshru, [A, B], (A mod 2 ** 64) >> (B /\ 63)).
integer_operation(land, [A, B], abs(sign(A * B))).
integer_operation(lor, [A, B], sign(abs(A) + abs(B))).
integer_operation(lxor, [A, B], abs(sign(A)) xor abs(sign(B))).
integer_operation(lnot, [A], 1 - abs(sign(A))).
integer_operation(stepped, [Count, From, To], From + Count * sign(To - From)).
integer_operation(stepped, [Count, From, _, Step], From + Count * Step).

%   The members of a range are those after 0 to Last steps.

last_step([From, To], Last) :-
    !,
    Last is abs(To - From) - 1.
last_step([From, To, Step], Last) :-
    (   Step =:= 0
    ->  Last is abs(sign(To - From)) - 1
    ;   Last is (To - From - sign(Step)) div Step
    ).

wrapped(unsigned, Expression, Value) :-
    Value is Expression mod 0x10000000000000000.
wrapped(number, Expression, Value) :-
    Value is (Expression + 0x8000000000000000) mod 0x10000000000000000 - 0x8000000000000000.

float_operation(+, [A, B], Value) :- ieee(A + B, Value).
float_operation(*, [A, B], Value) :- ieee(A * B, Value).
float_operation(/, [A, B], Value) :- ieee(A / B, Value).
float_operation(^, [A, B], Value) :- ieee(A ** B, Value).
float_operation(-, Operands, Value) :- Expression =.. [-|Operands], ieee(Expression, Value).
float_operation(to_float, [A], Value) :- ieee(A, Value).
float_operation(to_number, [A], Value) :- truncated(number, A, Value).
float_operation(to_unsigned, [A], Value) :- truncated(unsigned, A, Value).
float_operation(to_string, [A], Symbol) :- float_text("~6f", A, Symbol).

ieee(Expression, Value) :-
    catch(Value is float(Expression), error(evaluation_error(_), _), fail),
    !.
ieee(Expression, Value) :-
    setup_call_cleanup(maplist(swap_flag,
                               [float_overflow-infinity, float_zero_div-infinity, float_undefined-nan],
                               Saved),
                       Value is float(Expression),
                       maplist(swap_flag, Saved, _)).

swap_flag(Flag-New, Flag-Old) :-
    current_prolog_flag(Flag, Old),
    set_prolog_flag(Flag, New).

%   C leaves a float that does not fit undefined. These are the results on x86-64.

truncated(Kind, Float, Value) :-
    (   Float >= -9223372036854775808.0,
        ( Kind == number -> Float < 9223372036854775808.0 ; Float < 18446744073709551616.0 )
    ->  wrapped(Kind, truncate(Float), Value)
    ;   Kind == unsigned, Float > 0
    ->  Value = 0
    ;   wrapped(Kind, 0x8000000000000000, Value)
    ).

%!  float_range(+Range:list(float), ?Value:float) is nondet.
%
%   Range is `[From, To]` or `[From, To, Step]`.

float_range([From, To], Value) :-
    !,
    ( From =< To -> Step = 1.0 ; Step = -1.0 ),
    float_range([From, To, Step], Value).
float_range([From, To, Step], Value) :-
    (   Step > 0
    ->  From < To
    ;   Step < 0
    ->  From > To
    ;   From =\= To
    ),
    (   Value = From
    ;   ieee(From + Step, Next),
        Next =\= From,
        float_range([Next, To, Step], Value)
    ).

%!  user_functor(:Name, +Kind, +Arguments:list, ?Value) is semidet.
%
%   Value is the first result of the predicate Name, which takes Arguments and then the result, as a
%   value of Kind.

user_functor(Module:Name, Kind, Arguments, Value) :-
    Closure =.. [Name|Arguments],
    once(call(Module:Closure, Result)),
    kind_value(Kind, Result, Converted),
    Value = Converted.

kind_value(symbol, Result, Symbol) :-
    !,
    (   atomic(Result)
    ->  atom_string(Symbol, Result)
    ;   type_error(text, Result)
    ).
kind_value(float, Result, Float) :-
    !,
    must_be(number, Result),
    ieee(Result, Float).
kind_value(Kind, Result, Integer) :-
    atom(Kind),
    !,
    must_be(integer, Result),
    wrapped(Kind, Result, Integer).
kind_value(_, Result, Result) :-
    must_be(ground, Result).

%!  user_fold(:Name, +Kind, +Initial, +Bag:list, ?Value) is semidet.
%
%   Folds the user's functor Name over Bag.

user_fold(Name, Kind, Initial, Bag, Value) :-
    foldl(fold_step(Name, Kind), Bag, Initial, Result),
    Value = Result.

fold_step(Name, Kind, Element, Value0, Value) :-
    user_functor(Name, Kind, [Value0, Element], Value).
