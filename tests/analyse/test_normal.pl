:- use_module(rule_text).

body(Text, Body) :-
    text_rule(Text, rule(_, _, _, Qualified, _)),
    mapsubterms([test_rule_text:Term, Term]>>true, Qualified, Body).

:- begin_tests(normal).

test(tags, B =@= [atom(a/1, [X]), call(goal(X, Y)), arith(Z is X), test(Y @< Z), unify(_, Z)]) :-
    body("r :- a(X), true, goal(X, Y), Z is X, Y @< Z, _ = Z", B).
test(disjunctions_are_flat,
     B =@= [or([[atom(a/1, [X])], [not([atom(b/1, [1])]), unify(X, 1)], [or([])]])]) :-
    body("r :- a(X) ; not(b(1)), X = 1 ; fail", B).
test(compounds_are_taken_apart, B =@= [unify(_, 2), unify(_, 1)]) :-
    body("r :- g(X, 1) = g(2, Y)", B).
test(aggregates_leave_expressions,
     B =@= [aggregate(count, [atom(a/1, [_])], N), arith(2 * N > 1)]) :-
    body("r :- 2 * (count : {a(_)}) > 1", B).
test(a_label_is_no_aggregate, B =@= [atom(a/1, [count:X]), unify(_, max(X):f(X))]) :-
    body("r :- a(count:X), _ = max(X):f(X)", B).
test(positions, B =@= [position(a/1, [X], [N]), ranked(b/1, [X], order([], [X]), [N])]) :-
    body("r :- @(a(X), [N]), @(order_by(b(X), [X]), [N])", B).
test(a_key_needs_no_positions, B =@= [ranked(b/1, [X], order([], [X]), [])]) :-
    body("r :- order_by(b(X), [X])", B).
test(the_library_keeps_its_order_by, B =@= [call(order_by([asc(X)], a(X)))]) :-
    body("r :- order_by([asc(X)], a(X))", B).

rejected("r :- a(_), !", ordlog(cut)).
rejected("r :- \\+ (a(_) -> ! ; true)", ordlog(cut)).
rejected("r :- 3", type_error(callable, 3)).
rejected("r(N) :- N = total(X) : {a(X)}", ordlog(unknown_aggregate(total/1))).
rejected("r(N) :- N is count : {a(_)} + 1", ordlog(bare_aggregate)).
rejected("r(N) :- N is 1 + count : {a(_)}", ordlog(bare_aggregate)).
rejected("r(N) :- N is -count : {a(_)}", ordlog(bare_aggregate)).
rejected("r(count : {a(_)}) :- true", ordlog(misplaced_aggregate(_, _))).
rejected("r(X) :- a(X), b(count : {a(X)})", ordlog(misplaced_aggregate(_, _))).
rejected("r(X) :- a(X), count : {a(X)}", ordlog(misplaced_aggregate(_, _))).
rejected("r(N) :- N = 1 + (sum(X) : {a(X)})", ordlog(misplaced_aggregate(_, _))).
rejected("r(N) :- a(X), N = count : b(X)", ordlog(unbraced_aggregate(_, _))).
rejected("r(X) :- a(X), X > max(Y) : (a(Y), b(Y))", ordlog(unbraced_aggregate(_, _))).
rejected("r(N) :- @(goal(_), [N])", ordlog(no_relation(_, _))).

test(rejected, [forall(rejected(Text, Error)), throws(error(Error, source(text, 7, _, _)))]) :-
    text_rule(Text, _).

:- end_tests(normal).
