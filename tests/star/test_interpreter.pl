:- use_module('../support/support').
:- use_module(library(ordlog)).
:- use_module(library(ordlog/star/listed_core)).
:- use_module(plain_interpreter).

module(Clauses, M) :-
    gensym(listed_, M),
    forall(member(Clause, Clauses), assertz(M:Clause)).

closure([(tc(X, Y) :- arc(X, Y)), (tc(X, Z) :- arc(X, Y), tc(Y, Z))]).

% Bodies for p(X, Y), and whether the engine takes them.
body(engine, X, Y, (e(X, Z), p(Z, Y))).
body(engine, X, Y, (p(X, Z), p(Z, Y), X \== Y)).
body(engine, X, Y, (p(X, Z), (e(Z, Y) ; e(Y, Z)), \+ e(Y, Y))).
body(engine, X, Y, (p(X, Z), Y is Z + 1, Y < 8)).
body(engine, X, Y, (p(Z, Y), succ(X, Z))).
body(engine, X, Y, (p(X, Z), (e(Z, Y) -> true ; Y = 0))).
body(engine, X, Y, (p(X, _), findall(Z, e(X, Z), Zs), length(Zs, Y))).
body(prolog, X, Y, (X \== Y, p(Y, X))).
body(prolog, X, Y, (\+ e(X, 0), p(Y, X))).
body(prolog, X, Y, (e(Y, X), \+ p(X, X))).
body(prolog, X, Y, (hidden(Y, X))).
body(prolog, X, Y, (p(Y, X), !)).
body(prolog, X, Y, (T = f(X, Y), p(Y, X), ground(T))).

random_module(Seed, M) :-
    set_random(seed(Seed)),
    findall(e(A, B), ( between(1, 9, _), random_between(1, 6, A), random_between(1, 6, B) ), Edges),
    ( Seed mod 2 =:= 0 -> Own = [p(7, 1)] ; Own = [] ),
    append(Own, [(hidden(X, Y) :- p(X, Y))|Edges], Clauses),
    module(Clauses, M).

:- begin_tests(interpreter).

test(agrees_with_the_plain_design, [forall(( body(_, X, Y, Body), between(1, 6, Seed) )), Found == Expected]) :-
    Rules = [(p(A, B) :- e(A, B)), (p(X, Y) :- Body)],
    random_module(Seed, M),
    random_module(Seed, Plain),
    tp_iteration(Rules, M, Facts),
    plain_iteration(Rules, Plain, PlainFacts),
    solutions(U-V, M:p(U, V), Visible),
    setof(U-V, Plain:p(U, V), PlainVisible),
    Found = Facts-Visible,
    Expected = PlainFacts-PlainVisible.

test(where_it_runs, [forall(body(Expected, X, Y, Body)), Found == Expected]) :-
    random_module(2, M),
    (   core_fixpoint([clause(M:p/2, p(X, Y), Body)], M, _, _)
    ->  Found = engine
    ;   Found = prolog
    ).

test(operator_is_one_round_and_stores_nothing, Facts-Stored == [tc(a, b), tc(b, c), tc(a, b)]-[]) :-
    module([arc(a, b), arc(b, c)], M),
    closure(Rules),
    append(Rules, [tc(a, b)], All),
    tp_operator(All, M, Facts),
    solutions(X, M:tc(X, _), Stored).

test(second_run_adds_no_copies, Second-Stored == First-[a, a, b]) :-
    module([arc(a, b), arc(b, c)], M),
    closure(Rules),
    tp_iteration(Rules, M, First),
    tp_iteration(Rules, M, Second),
    solutions(X, M:tc(X, _), Stored).

test(head_with_backward_rules, Facts == [p(2), q(1), q(2)]) :-
    module([(p(X) :- X = 1)], M),
    tp_iteration([p(2), (q(Y) :- p(Y))], M, Facts).

test(default_plugin_and_one_round, Facts-Stored == [score(32)]-[32]) :-
    module([ (aggregate_facts(K, D, [score(S)]) :- append(K, D, A), aggregate_all(sum(P), member(score(P), A), S)) ], M),
    tp_iteration([(score(16) :- member(_, [a, b]))], M, Facts),
    solutions(X, M:score(X), Stored).

test(once_and_plugin, Facts-Stored == [score(15)]-[15]) :-
    module([ (add(K, D, [score(S)]) :- append(K, D, A), aggregate_all(sum(P), member(score(P), A), S)),
             (high :- score(X), X >= 10)
           ], M),
    tp_iteration([score(10), (score(5) :- high)], M, Facts, [once(true), plugin(add)]),
    solutions(Y, M:score(Y), Stored).

test(once_does_not_repeat_effects, Output-Facts == "01"-[n(0), n(1), n(2)]) :-
    module([], M),
    with_output_to(string(Output),
                   tp_iteration([n(0), (n(Y) :- n(X), X < 2, write(X), Y is X + 1)], M, Facts, [once(true)])).

test(stratify, Strata == [[Base, Step], [Top]]) :-
    module([arc(a, b), (acyclic :- \+ tc(Z, Z))], M),
    closure([Base, Step]),
    Top = (fine :- acyclic),
    tp_stratify([Base, Top, Step], M, Strata).

test(stratified_iteration, One-Many == [a, b]-[b]) :-
    Rules = [(a :- \+ b), b],
    module([], M1),
    tp_iteration(Rules, M1, One),
    module([], M2),
    tp_iteration(Rules, M2, Many, [stratify(true)]).

test(unstratified) :-
    module([(none :- findall(X, p(X), []))], M),
    error_text(tp_stratify([(p(1) :- none)], M, _), Message),
    contains_all(Message, ["p/1", "none/0", "findall/3"]).

test(vouched_head, Strata == [Rules]) :-
    load_program(":- dl_monotonic(p/1).", M),
    Rules = [p(1), (p(2) :- once(p(1)))],
    tp_stratify(Rules, M, Strata).

test(exception_leaves_no_facts, Error-Stored == evaluation_error(zero_divisor)-[]) :-
    module([], M),
    catch(tp_iteration([n(2), (n(Y) :- n(X), _ is 1 / X, Y is X - 1)], M, _), error(Error, _), true),
    solutions(Z, M:n(Z), Stored).

test(exception_leaves_no_lower_stratum, Error-Stored == oops-[]) :-
    module([], M),
    catch(tp_iteration([n(1), (m(X) :- n(X), !), (top :- m(_), throw(oops))], M, _, [stratify(true)]), Error, true),
    solutions(Z, ( M:n(Z) ; M:m(Z) ), Stored).

test(directive, error(domain_error(rule_or_fact, (:- dynamic(q/1))))) :-
    tp_iteration([(:- dynamic(q/1))], user, _).

test(non_ground_fact) :-
    module([], M),
    error_text(tp_iteration([(p(_) :- true)], M, _), Message),
    contains_all(Message, ["not ground", "p("]).

test(unknown_option, error(domain_error(tp_iteration_option, onec(true)))) :-
    tp_iteration([], user, _, [onec(true)]).

:- end_tests(interpreter).
