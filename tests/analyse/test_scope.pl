:- use_module(rule_text).
:- use_module(library(ordlog/analyse/scope)).

% The scoped rule, with its atoms written as goals.
scoped(Text, Args-Body) :-
    text_rule(Text, Normal),
    scoped_rule(Normal, rule(_, Args, _, Scoped, _)),
    mapsubterms(plain, Scoped, Body).

plain(atom(_:Name/_, Args), Goal) :-
    Goal =.. [Name|Args].
plain(call(_:Goal), call(Goal)).

:- begin_tests(scope).

test(tests_and_negations_wait, S =@= [X]-[a(X), arith(X > 1), not([b(X)])]) :-
    scoped("r(X) :- X > 1, \\+ b(X), a(X)", S).
test(local_to_each_negation, S =@= [X]-[a(X), not([e(X, _)]), not([f(X, _)])]) :-
    scoped("r(X) :- a(X), \\+ e(X, Y), \\+ f(X, Y)", S).
test(local_to_a_negation_in_another_branch, S =@= []-[or([[a(_)], [not([b(_)])]])]) :-
    scoped("r :- a(Y) ; \\+ b(Y)", S).
test(a_negated_goal_sees_only_its_left, S =@= [X]-[not([call(goal(_))]), a(X)]) :-
    scoped("r(X) :- \\+ goal(X), a(X)", S).
test(a_goal_sees_an_open_unification, S =@= [A]-[call(goal([A])), unify(_, [A])]) :-
    scoped("r(A) :- L = [A], goal(L)", S).
test(a_variable_may_abbreviate_a_pattern, S =@= [X]-[a(X), not([b(k(X, _))])]) :-
    scoped("r(X) :- a(X), Key = k(X, _), \\+ b(Key), _ = _", S).
test(a_template_binds_nothing, S =@= [L]-[call(findall(X, a(X), L)), not([b(_)])]) :-
    scoped("r(L) :- findall(X, a(X), L), \\+ b(X)", S).

test(injected_from_the_right, S =@= [X, N]-[a(X), aggregate(count, [e(X, _)], N, [])]) :-
    scoped("r(X, N) :- N = count : {e(X, _)}, a(X)", S).
test(injected_through_is, S =@= [N]-[a(X), arith(Y is X + 1), aggregate(count, [b(Y)], N, [])]) :-
    scoped("r(N) :- N = count : {b(Y)}, Y is X + 1, a(X)", S).
test(injected_by_a_result,
     S =@= [N]-[aggregate(max(X), [a(X)], M, []), aggregate(count, [b(M)], N, [])]) :-
    scoped("r(N) :- N = count : {b(M)}, M = max(X) : {a(X)}", S).
test(injected_by_a_goal_to_the_left, S =@= [N]-[call(goal(X)), aggregate(count, [a(X)], N, [])]) :-
    scoped("r(N) :- goal(X), N = count : {a(X)}", S).
test(witness_for_a_goal_to_the_right,
     S =@= [N]-[aggregate(count, [a(I)], N, [I-X]), call(goal(X))]) :-
    scoped("r(N) :- N = count : {a(X)}, goal(X)", S).
test(a_goal_follows_the_aggregate_it_reads,
     S =@= []-[a(X), aggregate(count, [b(X)], N, []), call(goal(N))]) :-
    scoped("r :- N = count : {b(X)}, goal(N), a(X)", S).
test(siblings_reuse_a_local,
     S =@= [N, M]-[aggregate(count, [a(_)], N, []), aggregate(count, [b(_)], M, [])]) :-
    scoped("r(N, M) :- N = count : {a(X)}, M = count : {b(X)}", S).
test(siblings_join_their_witnesses,
     S =@= [X]-[aggregate(count, [a(I)], _, [I-X]), aggregate(count, [b(J)], _, [J-X])]) :-
    scoped("r(X) :- _ = count : {a(X)}, _ = count : {b(X)}", S).
test(witness_for_a_negation, S =@= []-[aggregate(max(V), [e(I, V)], _, [I-X]), not([b(X)])]) :-
    scoped("r :- \\+ b(X), _ = max(V) : {e(X, V)}", S).
test(witness_at_two_depths,
     S =@= [T]-[aggregate(max(Z), [aggregate(sum(C), [e(J, C)], Z, [J-I])], _, [I-T])]) :-
    scoped("r(T) :- _ = max(Z) : {Z = sum(C) : {e(T, C)}}", S).
test(injected_at_two_depths,
     S =@= [N]-[a(X), aggregate(count, [b(Y), aggregate(count, [e(X, Y)], 1, [])], N, [])]) :-
    scoped("r(N) :- a(X), N = count : {b(Y), 1 = count : {e(X, Y)}}", S).

test(what_one_branch_binds_takes_the_rest_along,
     S =@= []-[or([[a(Y), not([b(Y)])], [not([b(_)])]])]) :-
    scoped("r :- (a(Y) ; true), \\+ b(Y)", S).
test(a_default_does_not_reach_into_the_condition,
     S =@= [X, N]-[a(X), or([[e(X, N)], [not([e(X, _)]), unify(N, none)]])]) :-
    scoped("r(X, N) :- a(X), (e(X, N) -> true ; N = none)", S).
test(a_condition_waits_for_a_relation, S =@= [X]-[b(X), or([[a(X)], [not([a(X)]), p(X)]])]) :-
    scoped("r(X) :- b(X), (a(X) -> true ; p(X))", S).

unsafe("r(X, Loose) :- a(X), \\+ b(Loose)", 'Loose').
unsafe("r(X) :- a(X), Y > X", 'Y').
unsafe("r(X) :- a(X) ; b(_)", 'X').
unsafe("r(X) :- X = f(Y)", 'X').
unsafe("r(X) :- findall(X, a(X), _)", 'X').
unsafe("r(N) :- N = sum(V) : {a(_)}", 'V').
unsafe("r(X) :- a(X), \\+ (b(Y), Y > Deep)", 'Deep').
unsafe("r(S, N) :- _ = max(S) : {a(S)}, N = count : {b(P), P > S}", 'S').
unsafe("r(A) :- A = count : {a(B)}, B = count : {b(A)}", 'B').

test(unsafe,
     [forall(unsafe(Text, Name)), throws(error(ordlog(unsafe(Name)), source(text, 7, _, _)))]) :-
    text_rule(Text, _).

:- end_tests(scope).
