:- use_module('../support/support').
:- use_module('../../prolog/ordlog/read/souffle/runtime/functors', [evaluate/2]).

% What C computes must be what functors.pl does, also at the edges of each type.

edge_values(number, [0, 1, -1, 2, -7, 63, 64, 3037000500, 9223372036854775807, -9223372036854775808]).
edge_values(unsigned, [0, 1, 2, 7, 63, 64, 4294967296, 9223372036854775807, 18446744073709551615]).
edge_values(float, [0.0, 1.0, -2.5, 0.5, 1000.0]).

operator(_, Name) :-
    member(Name, [+, -, *, /, ^]).
operator(Kind, Name) :-
    Kind \== float,
    member(Name, ['%', band, bor, bxor, bshl, bshr, bshru, land, lor, lxor]).

defined(Kind, Name, B) :-
    \+ ( Kind \== float, memberchk(Name, [/, '%']), B == 0 ).

% Floats are compared as text, since NaN is not equal to itself.
operator_results(Kind, Found, Expected) :-
    edge_values(Kind, Values),
    with_output_to(string(Program),
                   ( format(".decl v(x: ~w) .decl r(o: symbol, a: ~w, b: ~w, c: ~w)~n",
                            [Kind, Kind, Kind, Kind]),
                     forall(member(Value, Values), format("v(~w).~n", [Value])),
                     forall(operator(Kind, Name), operator_rule(Kind, Name))
                   )),
    load_program(dl, Program, M),
    solutions(Name-A-B-Text, ( M:r(Name, A, B, C), term_string(C, Text) ), Found),
    solutions(Name-A-B-Text,
              ( operator(Kind, Name), member(A, Values), member(B, Values), defined(Kind, Name, B),
                evaluate(op(Name, Kind, [A, B]), C),
                term_string(C, Text)
              ),
              Expected).

operator_rule(Kind, Name) :-
    ( defined(Kind, Name, 0) -> Guard = "" ; Guard = ", b != 0" ),
    format("r(\"~w\", a, b, a ~w b) :- v(a), v(b)~s.~n", [Name, Name, Guard]).

random_rows(Seed, Count, Arity, Rows) :-
    set_random(seed(Seed)),
    findall(Row, ( between(1, Count, _), length(Row, Arity), maplist(random_between(1, 12), Row) ), Rows0),
    sort(Rows0, Rows).

load_with_rows(Rules, Rows, M) :-
    with_output_to(string(Program),
                   ( format("~s~n", [Rules]),
                     forall(member(Row, Rows),
                            ( atomic_list_concat(Row, ', ', Text), format("e(~w).~n", [Text]) ))
                   )),
    load_program(dl, Program, M).

:- begin_tests(souffle_random).

test(operators, [forall(member(Kind, [number, unsigned, float])), Found == Expected]) :-
    operator_results(Kind, Found, Expected).

test(eqrel_is_the_spelled_out_closure, [forall(between(1, 15, Seed)), Found == Expected]) :-
    random_rows(Seed, 14, 3, Rows),
    load_with_rows(".decl e(a: number, b: number, c: number)
                    .decl q(a: number, b: number) eqrel  .decl p(a: number, b: number)
                    q(a, b), p(a, b) :- e(a, b, c), c < 5.
                    q(x, y) :- q(a, b), e(a, x, k), e(b, y, l), k < l.
                    p(x, y) :- p(a, b), e(a, x, k), e(b, y, l), k < l.
                    p(b, a) :- p(a, b).  p(a, c) :- p(a, b), p(b, c).", Rows, M),
    solutions(A-B, M:q(A, B), Found),
    solutions(A-B, M:p(A, B), Expected).

test(subsumption_keeps_the_front, [forall(between(1, 10, Seed)), Found == Expected]) :-
    random_rows(Seed, 30, 4, Rows),
    load_with_rows(".decl e(a: number, b: number, x: number, y: number)
                    .decl front, all(n: number, x: number, y: number)
                    front(1, 0, 0). all(1, 0, 0).
                    front(b, x + i, y + j) :- front(a, x, y), e(a, b, i, j), x + i < 40, y + j < 40.
                    all(b, x + i, y + j) :- all(a, x, y), e(a, b, i, j), x + i < 40, y + j < 40.
                    front(n, x, y) <= front(n, i, j) :- i <= x, j <= y.", Rows, M),
    solutions(N-X-Y, M:front(N, X, Y), Found),
    solutions(N-X-Y, ( M:all(N, X, Y), \+ ( M:all(N, I, J), I =< X, J =< Y, I-J \== X-Y ) ), Expected).

test(kept_extreme_is_the_sieve, [forall(between(1, 10, Seed)), Found == Expected]) :-
    random_rows(Seed, 30, 3, Rows),
    load_with_rows(".decl e(a: number, b: number, w: number)
                    .decl kept, sieved(n: number, d: number)
                    kept(1, 0). sieved(1, 0).
                    kept(b, d + w) :- kept(a, d), e(a, b, w).
                    sieved(b, d + w) :- sieved(a, d), e(a, b, w).
                    kept(n, x) <= kept(n, y) :- x > y.
                    sieved(n, x) <= sieved(n, y) :- x - y > 0.", Rows, M),
    solutions(N-D, M:kept(N, D), Found),
    solutions(N-D, M:sieved(N, D), Expected).

test(choice_is_a_maximal_matching, forall(between(1, 10, Seed))) :-
    random_rows(Seed, 25, 2, Rows),
    load_with_rows(".decl e(a: number, b: number)  .decl m(a: number, b: number) choice-domain a, b
                    m(a, b) :- e(a, b).", Rows, M),
    assertion(\+ ( M:m(A, B), M:m(C, D), A-B \== C-D, ( A == C ; B == D ) )),
    assertion(forall(M:m(A, B), memberchk([A, B], Rows))),
    assertion(forall(member([A, B], Rows), ( M:m(A, _) ; M:m(_, B) ))).

:- end_tests(souffle_random).
