% What C computes is what is/2 computes, errors included, on the edges of every function.

:- use_module(core).

edge(X) :-
    member(E, [0, 1, -1, 2, -7, 63, -(2**30)-1, 2**31, 2**53+1,
               2**63-1, -(2**63), 2**64, 0.0, -0.0, 1.0, 0.5, -2.5, 1.0e308, 5.0e-324,
               2.0**63, inf, nan, 1 rdiv 3]),
    X is E.
edge(text).

outcome(Goal, Result, Outcome) :-
    catch(findall(Result, Goal, Outcome), error(Outcome, _), true).

in_c(Inputs, Values, Goal, Result, Outcome) :-
    length(Inputs, Arity),
    relation(Arity, [Values], In),
    outcome(( derived(Out, 1, [rule(atom(Out, [Result]), [atom(In, Inputs), arith(Goal)], none)], Rows),
              member([Found], Rows)
            ),
            Found, Outcome).

disagrees(Inputs, Goal, Result, Goal-InC-InProlog) :-
    same_length(Inputs, Values),
    maplist(edge, Values),
    \+ unfit(Goal, Values),
    in_c(Inputs, Values, Goal, Result, InC),
    Inputs = Values,
    outcome(Goal, Result, InProlog),
    InC \=@= InProlog.

% SWI-Prolog 9.0.4 traps on the least integer divided by -1. Large powers and shifts take long.

unfit(_, [Least, -1]) :-
    Least == -0x8000000000000000.
unfit(_ is Expression, [_, Second]) :-
    functor(Expression, Name, 2),
    memberchk(Name, [**, ^, <<, >>]),
    rational(Second),
    abs(Second) > 64.

:- begin_tests(arithmetic).

test(binary, Found == []) :-
    findall(Case,
            ( member(F, [+, -, *, /, //, rem, div, mod, min, max, **, ^, <<, >>, /\, \/, xor, gcd, atan2]),
              Expression =.. [F, X, Y],
              disagrees([X, Y], R is Expression, R, Case)
            ),
            Found).

test(unary, Found == []) :-
    findall(Case,
            ( member(F, [+, -, \, msb, abs, sign, float, integer, round, truncate, floor, ceiling,
                         sqrt, exp, log, sin, cos, tan, asin, acos, atan]),
              Expression =.. [F, X],
              disagrees([X], R is Expression, R, Case)
            ),
            Found).

test(comparison, Found == []) :-
    findall(Case,
            ( member(Goal, [X < Y, X =:= Y, \+ X >= Y]), disagrees([X, Y], Goal, true, Case) ),
            Found).

test(flags_are_followed, [ setup(set_prolog_flag(prefer_rationals, true)),
                           cleanup(set_prolog_flag(prefer_rationals, false)),
                           Outcome == [1r2]
                         ]) :-
    in_c([X], [2], R is 1 / X, R, Outcome).

test(between_up_to_the_largest_integer, Outcome == [Below, Largest]) :-
    Largest is 2**63 - 1,
    Below is Largest - 1,
    in_c([X, Y], [Below, Largest], between(X, Y, R), R, Outcome).

:- end_tests(arithmetic).
