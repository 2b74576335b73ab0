:- module(ordlog_extreme,
          [ with_extremes/2
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module('../../analyse/safety', [holds_call/1, sub_literal/2]).
:- use_module('../../analyse/variables').
:- use_module('../../program/store', [ordered_predicate/1]).

/** <module> Comparing with the extreme, not with every row

Datalog without aggregates finds a maximum by asking whether some value is greater:

    top(E) <- emp(E, S), \+ (emp(_, T), T > S).

That compares all pairs. But some T exceeds S just if the greatest does, so the atom becomes an
aggregate, which is folded once:

    top(E) <- emp(E, S), \+ (M = max(T) : {emp(_, T)}, M > S).

The comparison must follow the atom at once, and nothing else may use what the atom binds. The atom
must be a cross product or a self-join: any other is likely a lookup, and cheaper as it is.
*/

%!  with_extremes(+ScopedRules0:list, -ScopedRules:list) is det.
%
%   ScopedRules mean the same as ScopedRules0, which are all the rules of a stratum.

with_extremes(Rules0, Rules) :-
    maplist(arg(1), Rules0, Heads),
    sort(Heads, Own),
    maplist(rule_extremes(Own), Rules0, Rules).

rule_extremes(Own, rule(Id, Args, Order, Body0, Source), rule(Id, Args, Order, Body, Source)) :-
    extremes(Own, [], Args-Order, Body0, Body).

%   extremes(+Own, +Left, @Kept, +Body0, -Body)
%
%   An aggregate counts the solutions of its body, so that stays as it is.

extremes(_, _, _, [], Body) =>
    Body = [].
extremes(Own, Left, Kept, [Atom, arith(Test0)|Later], Body),
        extreme(Atom, Test0, Left, Later-Kept, Aggregate, Test),
        \+ unsettled(Own, [Atom|Left]) =>
    Body = [Aggregate, arith(Test)|Literals],
    extremes(Own, Left, Kept, Later, Literals).
extremes(Own, Left, Kept, [Literal0|Later], Body) =>
    (   Literal0 = not(Inner0)
    ->  extremes(Own, Left, [], Inner0, Inner),
        Literal = not(Inner)
    ;   Literal = Literal0
    ),
    Body = [Literal|Literals],
    extremes(Own, [Literal|Left], Kept, Later, Literals).

% The aggregate evaluates each value as the comparison would, and leaves out NaN, which passes none.
extreme(atom(Id, Args), Test0, Left, Used, aggregate(Form, Body, Best, []), Test) :-
    comparison(Test0, Value, Name, Bound),
    var(Value),
    variables_outside(Args, Left, Fresh),
    variables_within(Value, Fresh),
    \+ variables_meet(Fresh, Bound-Used),
    \+ variables_within(Bound, Args),
    (   variables_within(Args, Fresh)
    ->  true
    ;   memberchk(atom(Id, _), Left)
    ),
    !,
    deciding_form(Name, Number, Form),
    Body = [atom(Id, Args), arith(Number is Value), arith(Number =:= Value)],
    Test =.. [Name, Best, Bound].

comparison(Test, Value, Name, Bound) :-
    Test =.. [Written, A, B],
    converse(Written, Converse),
    (   Value-Name-Bound = A-Written-B
    ;   Value-Name-Bound = B-Converse-A
    ).

converse(<, >).
converse(>, <).
converse(=<, >=).
converse(>=, =<).

deciding_form(Name, Number, Form) :-
    (   memberchk(Name, [>, >=])
    ->  Form = max(Number)
    ;   Form = min(Number)
    ).

% Literals may grow with the stratum, or leave a variable unbound.
unsettled(_, Literals) :-
    holds_call(Literals).
unsettled(Own, Literals) :-
    sub_literal(Literals, atom(Id, _)),
    (   Id \= _:_
    ;   memberchk(Id, Own)
    ;   ordered_predicate(Id)
    ).
