:- use_module('../support/support').
:- use_module(library(ordlog)).
:- use_module('../../prolog/ordlog/rewrite/order/keys', [key_compare/3]).

/* The two orders on values, and their text, against SWI-Prolog's own. */

random_number(Number) :-
    random_between(1, 9, Kind),
    random_between(-3, 3, Small),
    random_member(Power, [0, 1, 30, 53, 63, 64, 200, 1023]),
    Near is 2 ** Power + Small,
    kind_number(Kind, Near, Small, Magnitude),
    random_member(Sign, [-1, 1]),
    Number is Sign * Magnitude.

kind_number(1, Near, _, Near).
kind_number(2, Near, _, Number) :- Number is float(Near).
kind_number(3, Near, Small, Number) :- Number is Near + Small rdiv 7.
kind_number(4, Near, _, Number) :- Number is 1 rdiv max(1, Near).
kind_number(5, Near, _, Number) :- Number is 1.0 / max(1, Near).
kind_number(6, Near, Small, Number) :- Number is Near + Small rdiv 10 ** 40.
kind_number(7, _, Small, Number) :- Number is Small / 10.0.
kind_number(8, _, Small, Number) :- Number is Small rdiv 10.
kind_number(9, Near, _, Number) :- Number is Near * 10 ** 400.

random_float(Float) :-
    random_between(-330, 307, Exponent),
    random_between(1, 17, Digits),
    Top is 10 ** Digits,
    random_between(1, Top, Mantissa),
    random_member(Scale, [Exponent, Exponent mod 25 - 8]),
    Power is Scale - Digits,
    Exact is Mantissa * (10 rdiv 1) ** max(0, Power) rdiv 10 ** max(0, -Power),
    catch(Float is float(Exact), error(_, _), Float = 5.0e-324).

printed_as_written(Values) :-
    with_program(":- dynamic value/2.  output(V) order_by [N, 1] <- value(N, V).
                  output(' ') order_by [N, 2] <- value(N, _).", M,
                 ( forall(nth1(N, Values, Value), assertz(M:value(N, Value))),
                   with_output_to(string(Printed), dl_print(M:output))
                 )),
    with_output_to(string(Written), forall(member(Value, Values), format("~w ", [Value]))),
    maplist([Text, Words]>>split_string(Text, " ", "", Words), [Printed, Written], [Ours, Theirs]),
    maplist([A, B]>>assertion(A == B), Ours, Theirs).

:- begin_tests(values).

test(numbers_compare_exactly) :-
    set_random(seed(1)),
    forall(( between(1, 20000, _), random_number(A), random_number(B) ),
           ( maplist([N, Exact]>>(Exact is rational(N)), [A, B], [X, Y]),
             compare(Expected, X, Y),
             assertion(key_compare(Expected, A, B))
           )).

test(key_classes) :-
    Ordered = [1.5NaN, -1.0Inf, -1, 0.5, 1.0Inf, '', "A", a, "b", '\xE9\', '\x1F600\', [], f(1), [a]],
    forall(( nth1(I, Ordered, A), nth1(J, Ordered, B), compare(Expected, I, J) ),
           assertion(key_compare(Expected, A, B))).

test(key_ties, forall(member(A-B, [1-1.0, 0.0 - -0.0, a-"a", 1r2-0.5]))) :-
    key_compare(=, A, B).

test(long_lists_compare, Order == (<)) :-
    numlist(1, 300000, Shorter),
    append(Shorter, [0], Longer),
    key_compare(Order, Shorter, Longer).

test(answers_in_standard_order, Answers == Sorted) :-
    Leaves = [1, 1.0, -0.0, 0.0, 0, 1r2, 0.5, 1.5NaN, 99999999999999999999, a, "a", "b", '', [], 'Z'],
    findall(Term, ( member(Term, Leaves)
                  ; member(A, Leaves), member(B, Leaves), member(Term, [f(A, B), [A|B], g(f(A)), desc(A)])
                  ), Terms),
    sort(Terms, Sorted),
    with_program(":- dynamic value/1.  copy(X) <- value(X).", M,
                 ( forall(member(Term, Terms), assertz(M:value(Term))),
                   findall(X, M:copy(X), Answers)
                 )).

test(floats_print_as_written) :-
    set_random(seed(2)),
    findall(Float, ( between(1, 5000, _), random_float(Float)
                   ; between(-1022, 1023, Power), Float is 2.0 ** Power
                   ), Floats),
    printed_as_written([0.0, -0.0, -2.5, 1.0e15, 1.0e22, 1.0Inf, -1.0Inf, 1.5NaN|Floats]).

test(terms_print_as_written) :-
    printed_as_written([0, -7, 100, -9223372036854775808, 1r3, 100000000000000000000, [], "s", 'A', '\x0\',
                        f('A', "b"), [1, 2|c], 1-2, - 1, '$VAR'(1), '\x1F600\'(x)]).

:- end_tests(values).
