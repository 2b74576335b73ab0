:- use_module('../support/support').

% fault(Lines, Parts): the message for the program Lines has each of Parts.

fault([".decl a(x: number)", "a(1)", "a(2)."], [":3:1:", "expected `.` or `:-`"]).
fault([".decl a(count: number)"], [":1:9:", "the keyword `count`"]).
fault([".decl a(x: symbol)", "a(\"open)."], [":2:3:", "no closing quote"]).
fault([".decl a(x: symbol)", "a(\"\\q\")."], [":2:3:", "escape"]).
fault(["/* open", ".decl a(x: number)"], [":1:1:", "comment"]).
fault([".decl a(x: number)", "a(sin(1))."], [":2:3:", "@sin"]).
fault([".comp C {", ".decl a(x: number)"], ["`}`", "end of the file"]).
fault([".decl a(x: colour)"], [":1:9:", "type colour is not defined"]).
fault([".type A = B | number", ".type B <: A"], ["in terms of itself"]).
fault([".type A = number | symbol"], [":1:1:", "one primitive type"]).
fault([".type A = X {} | Y {}", ".type B = X {}"], [":2:11:", "branch X is defined twice"]).
fault([".decl a(x: number)", ".decl a(y: number)"], [":2:7:", "relation a is defined twice"]).
fault([".type a <: number", ".decl a(x: a)"], [":2:7:", "same name as a type"]).
fault([".decl a(x: number) eqrel"], ["two attributes of one type"]).
fault([".decl a(x: number) choice-domain y"], ["y, which is no attribute"]).
fault([".output a"], [":1:9:", "relation a is not declared"]).
fault([".decl a(x: number)", "a(x) :- b(x)."], [":2:9:", "relation b is not declared"]).
fault([".decl a(x: number)", "a(1, 2)."], [":2:1:", "takes 1 argument(s), not 2"]).
fault([".decl a(x: number)", "a(x)."], [":2:3:", "must be constant"]).
fault([".decl a(x: number)", "a(_) :- a(1)."], [":2:3:", "ungrounded"]).
fault([".decl a(x: number)", "a(1) :- !a(x), x > 0."], [":2:12:", "x is ungrounded"]).
fault([".decl a(x: number)", "a(\"s\")."], [":2:3:", "expected number", "symbol"]).
fault([".decl a(x: symbol)", "a(1)."], [":2:3:", "expected symbol"]).
fault([".decl a(x: unsigned)", "a(-1)."], [":2:3:", "out of the range of unsigned"]).
fault([".decl a(x: number)", "a(9223372036854775808)."], ["out of the range of number"]).
fault([".decl a(x: float)", "a(x % x) :- a(x)."], [":2:3:", "number or unsigned"]).
fault([".decl a(x: number)", ".decl f(x: float)", "a(x) :- f(y), a(x), x < y."], [":3:25:", "variable y"]).
fault([".type Even <: number", ".decl e(x: Even)", ".decl n(x: number)", "e(x) :- n(x)."],
      [":4:3:", "not a subtype of Even"]).
fault([".type A <: symbol", ".type B <: symbol", ".decl a(x: A)", ".decl b(x: B)", "a(x) :- a(x), b(x)."],
      [":5:17:", "both the types A and B"]).
fault([".type P = [a: number, b: number]", ".decl p(x: P)", "p([1])."], [":3:3:", "record P takes 2"]).
fault([".decl a(x: number)", "a($Leaf())."], [":2:3:", "$Leaf is not declared"]).
fault([".decl a(x: number)", "a(@f(1))."], [":2:3:", "@f is not declared"]).
fault([".decl a, b(x: number)", "a(x) :- 1 = count : b(x)."], [":2:13:", "only min and max"]).
fault([".decl a, b(x: number)", "a(n) :- n = count : { b(1) ; b(2) }."], [":2:13:", "disjunction"]).
fault([".decl a(x: number)", "a(autoinc()) :- a(_)."], [":2:1:", "recursive"]).
fault([".decl a(x: number) inline", "a(x) :- a(x)."], [":2:9:", "depends on itself"]).
fault([".decl a(x: number)", "a(x) :- a(x). .plan 0: (1, 2)"], [":2:21:", "plan"]).
fault([".init c = Missing"], [":1:11:", "Missing is not defined"]).
fault([".comp C<T> {}", ".init c = C"], [":2:11:", "takes 1 parameter"]).
fault([".comp C { .init again = C }", ".init c = C"], ["without end"]).
fault([".comp A { .decl r() }", ".comp B : A { .override r }"], [":2:15:", "overridable"]).
fault([".include \"missing.dl\""], [":1:1:", "missing.dl"]).
fault(["", "#include \"missing.dl\""], [":2:", "missing.dl"]).
fault(["#define TWO \\", "  2", ".decl a(x: symbol)", "a(TWO)."], [":4:", "expected symbol"]).

refused([".lattice L<> { Bottom -> 0 }"], ".lattice").
refused([".decl a(x: number<>)"], "lattice attribute x").
refused([".decl d = debug_delta(a)"], "debug_delta").
refused([".decl a(x: unsigned) a(recursive_iteration_cnt()) :- a(_)."], "recursive_iteration_cnt").
refused([".decl a(x: number) .input a(IO=sqlite)"], "IO=sqlite").
refused([".pragma \"provenance\" \"explain\""], "provenance").
refused([".type T = A {} .decl a(x: T) .output a(IO=json)"], "algebraic data type in JSON").
refused([".decl a, b(x: number) a(x) <= a(y) :- x < y, y > count : b(_)."], "in a subsumption rule").

load_lines(Lines, Messages) :-
    atomic_list_concat(Lines, '\n', Program),
    load_program_messages(dl, Program, _, Messages).

fault_text(Lines, Text) :-
    error_text(load_lines(Lines, _), Text).

:- begin_tests(souffle_faults).

test(located, forall(fault(Lines, Parts))) :-
    fault_text(Lines, Text),
    assertion(contains_all(Text, ["program.dl"|Parts])).

test(refused_by_name, forall(refused(Lines, Name))) :-
    fault_text(Lines, Text),
    assertion(contains_all(Text, ["program.dl:1:", Name, "not supported"])).

test(all_rules_are_checked) :-
    fault_text([".decl a(x: number)", "a(\"s\").", "a(1).", "a(x) :- b(x)."], Text),
    assertion(contains_all(Text, [":2:3:", ":4:9:"])).

test(warnings) :-
    load_lines([".decl a, b(x: number)", "a(1) :- b(typo), b(_meant).", ".output a(filname=\"a\")"],
               Messages),
    findall(Warning, member(warning-Warning, Messages), Texts),
    atomic_list_concat(Texts, Text),
    assertion(length(Texts, 3)),
    assertion(contains_all(Text, [":1:10:", "b has no facts", ":2:11:", "typo", "filname"])).

:- end_tests(souffle_faults).
