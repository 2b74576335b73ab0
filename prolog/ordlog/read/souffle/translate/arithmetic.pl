:- module(ordlog_souffle_arithmetic,
          [ evaluation/3,
            comparison/5
          ]).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- autoload('../runtime/functors', [holds/3, evaluate/2]).

/** <module> Souffle's arithmetic as core literals

A formula is a value, a variable that will hold one, or `op(Name, Kind, Formulas)`, where Kind is that
of the first operand. Its meaning is what functors.pl computes. Most numeric formulas also have a
Prolog expression that C can evaluate. That expression has the same value wherever no step of it
leaves the 64-bit integers or the finite floats; C hands any other row to functors.pl.
*/

%!  evaluation(+Formula, ?Value, -Literal) is det.
%
%   Literal is the core literal that makes Value the value of Formula.

evaluation(Formula, Value, Literal) :-
    literal(Formula, Expression, Value is Expression, evaluate(Formula, Value), Literal).

%!  comparison(+Operator, +Kind, +Left, +Right, -Literal) is det.
%
%   Literal is the core literal that compares the formulas Left and Right, of a numeric Kind.

comparison(Operator, Kind, Left, Right, Literal) :-
    prolog_comparison(Operator, Name),
    Goal =.. [Name, LeftExpression, RightExpression],
    literal(op(pair, Kind, [Left, Right]), LeftExpression-RightExpression, Goal,
            holds(Name, Left, Right), Literal).

prolog_comparison(=, =:=).  prolog_comparison(<, <).    prolog_comparison('<=', =<).
prolog_comparison(>, >).    prolog_comparison(>=, >=).  prolog_comparison('!=', =\=).

literal(Formula, Expression, Native, Exact, Literal) :-
    (   expression(Formula, Expression)
    ->  Literal = arith(Native, ordlog_souffle_arithmetic:Exact)
    ;   term_variables(Formula, Inputs),
        Literal = function(Inputs, ordlog_souffle_arithmetic:Exact)
    ).

expression(Leaf, Leaf) :-
    \+ compound(Leaf),
    !.
expression(op(Name, Kind, Formulas), Expression) :-
    Kind \== symbol,
    maplist(expression, Formulas, Operands),
    once(native(Name, Kind, Operands, Expression)).

native(pair, _, [A, B], A - B).
native(+, _, [A, B], A + B).
native(-, unsigned, [A, B], Difference) :-
    not_negative(A - B, Difference).
native(-, _, [A, B], A - B).
native(-, _, [A], -A).
native(*, _, [A, B], A * B).
native(/, float, [A, B], A / B).
native(/, _, [A, B], A // B).
native('%', _, [A, B], A rem B).
native(^, float, [A, B], float(A ** B)).
native(^, _, [A, B], truncate(float(A) ** float(B))).
native(band, _, [A, B], A /\ B).
native(bor, _, [A, B], A \/ B).
native(bxor, _, [A, B], A xor B).
native(bnot, number, [A], \A).
native(bshl, _, [A, B], A << (B /\ 63)).
native(bshr, _, [A, B], A >> (B /\ 63)).
native(bshru, _, [A, B], Checked >> (B /\ 63)) :-
    not_negative(A, Checked).
native(land, _, [A, B], abs(sign(A) * sign(B))).
native(lor, _, [A, B], abs(sign(A \/ B))).
native(lxor, _, [A, B], abs(sign(A)) xor abs(sign(B))).
native(lnot, _, [A], 1 - abs(sign(A))).
native(min, _, [First|Others], Least) :-
    foldl(paired(min), Others, First, Least).
native(max, _, [First|Others], Greatest) :-
    foldl(paired(max), Others, First, Greatest).
native(to_float, _, [A], float(A)).
native(to_number, _, [A], truncate(A)).
native(to_unsigned, _, [A], Checked) :-
    not_negative(truncate(A), Checked).
native(last_step, _, [From, To], abs(To - From) - 1).
native(last_step, _, [From, To, Step], (To - From - sign(Step)) div Step).
native(stepped, _, [Count, From, To], From + Count * sign(To - From)).
native(stepped, _, [Count, From, _, Step], From + Count * Step).

paired(Name, Right, Left, Pair) :-
    Pair =.. [Name, Left, Right].

%   Checked is A, but overflows if A is negative.

not_negative(A, A + -0x8000000000000000 - -0x8000000000000000).
