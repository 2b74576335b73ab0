:- use_module('../support/support').
:- use_module('../support/settings').
:- use_module('../analyse/rule_text').
:- use_module(library(ordlog)).
:- use_module(library(ordlog/rewrite/demand)).

% Each predicate is a stratum of its own.
own_rules(Rules, Pred, Own) :-
    findall(Rule, ( member(Rule, Rules), arg(1, Rule, Pred) ), Own),
    Own \== [].

copies(Definitions, Copies) :-
    findall(Kind-Modes,
            ( member(relation(Id, _, _), Definitions),
              Id =.. [Kind, _, Modes, _],
              memberchk(Kind, [demanded, via])
            ),
            Copies).

for_call(Texts, Modes, Copies) :-
    text_rules(Texts, Rules),
    (   demand_definitions(test_rule_text:path/2, Modes, own_rules(Rules), _, _, Definitions)
    ->  copies(Definitions, Copies)
    ;   Copies = whole
    ).

for_body(Text, Texts, Copies) :-
    text_rules([Text|Texts], [Rule|Rules]),
    demand_lower_rules([Rule], own_rules(Rules), [], Definitions),
    copies(Definitions, Copies).

closure(left, ["path(X, Y) :- e(X, Y)", "path(X, Z) :- path(X, Y), e(Y, Z)"]).
closure(right, ["path(X, Y) :- e(X, Y) ; path(Z, Y), e(X, Z)"]).
closure(double, ["path(X, Y) :- e(X, Y)", "path(X, Z) :- path(X, Y), path(Y, Z)"]).
closure(guarding, ["path(X, Y) :- e(X, Y)", "path(X, Y) :- e(X, Z), path(Z, Y), 1 / Z > 0"]).
closure(marked, ["path(X, Y) :- f(X, Y)", "path(X, Y) :- e(X, Z), path(Z, Y)"]).
closure(running, ["path(0, 0) :- true", "path(J, T) :- path(I, S), s(I, J, X), T is S + X"]).
closure(growing, ["path(X, Y) :- e(X, Y)", "path(X, Y) :- path(g(X), Y)"]).

:- begin_tests(demand_forms).

call_form(left, [b, f], [demanded-bf]).
call_form(left, [b, b], [demanded-bf]).
call_form(left, [f, b], [demanded-fb, via-fb]).
call_form(right, [b, f], [demanded-bf, via-bf]).
call_form(double, [b, f], [demanded-bf, via-bf]).
call_form(double, [f, b], [demanded-fb, via-fb]).
call_form(marked, [b, f], [demanded-bf, via-bf]).
call_form(guarding, [b, f], [demanded-bf]).
call_form(running, [b, f], whole).
call_form(growing, [b, f], whole).

test(calls, [forall(call_form(Name, Modes, Expected)), true(Copies == Expected)]) :-
    closure(Name, Texts),
    for_call(Texts, Modes, Copies).

body_form("r(Y) :- path(1, Y)", left, [demanded-bf]).
body_form("r(Y) :- path(X, Y), X = 1", left, [demanded-bf]).
body_form("r(Y) :- path(X, Y), e(1, X)", right, [demanded-bf, via-bf]).
body_form("r(Y) :- path(X, Y), e(1, X)", marked, [demanded-bf]).
body_form("r(Y) :- a(Y), \\+ path(1, Y)", left, [demanded-bf]).
body_form("r(N) :- N = count : {path(1, _)}", left, [demanded-bf]).
body_form("r(Y) :- a(X), path(X, Y)", left, []).
body_form("r(Y, N) :- path(1, Y), N = count : {path(_, _)}", left, []).

test(constants, [forall(body_form(Text, Name, Expected)), true(Copies == Expected)]) :-
    closure(Name, Texts),
    for_body(Text, Texts, Copies).

:- end_tests(demand_forms).

% The whole closure of this ring has 400 million rows, far more than the tests allow.
ring(Rules, Module) :-
    format(string(Text),
           "edge(X, Y) <- between(1, 20000, X), Y is X mod 20000 + 1.~n\c
            path(X, Y) <- edge(X, Y).~n~s", [Rules]),
    load_program(Text, Module).

within_memory(Goal) :-
    current_prolog_flag(ordlog_max_memory, Old),
    setup_call_cleanup(set_prolog_flag(ordlog_max_memory, 100 000 000),
                       once(Goal),
                       set_prolog_flag(ordlog_max_memory, Old)).

% The answers of the last of Goals, none of which is first tried as a whole relation.
demanded(Text, Goals, Template, Rows) :-
    load_program(Text, Module),
    with_settings(1, [attempt_rows=0], foldl(answers(Module, Template), Goals, _, Rows)).

answers(Module, Template, Goal, _, Rows) :-
    solutions(Template, Module:Goal, Rows).

recursion("path(X, Z) <- path(X, Y), edge(Y, Z).").
recursion("path(X, Z) <- edge(X, Y), path(Y, Z).").
recursion("path(X, Z) <- path(X, Y), path(Y, Z).").

:- begin_tests(demand_answers).

test(either_end, [forall(recursion(Rule)), true(From-To == 20000-20000)]) :-
    ring(Rule, M),
    within_memory(( aggregate_all(count, M:path(1, _), From),
                    aggregate_all(count, M:path(_, 1), To)
                  )).
test(through_negation_and_aggregates, [forall(recursion(Rule)), true(Rows == [8-20000])]) :-
    string_concat(Rule, "\nlost(X) <- edge(X, _), \\+ path(X, 5).\n\c
                         size(X, N) <- N = count : {path(X, _)}.\n\c
                         view(X, Y, N) <- edge(X, Y), \\+ lost(Y), size(Y, N).", Rules),
    ring(Rules, M),
    within_memory(solutions(Y-N, M:view(7, Y, N), Rows)).
test(through_partitions, Rows == [1-20000, 2-19999]) :-
    ring("path(X, Z) <- edge(X, Y), path(Y, Z).
          far(X, Y) partition_by [X] order_by [desc(Y)] <- path(X, Y).
          top(X, N, Y) <- far(X, Y) @ [N], N =< 2.", M),
    within_memory(( solutions(N-Y, M:top(7, N, Y), Rows),
                    M:far(9, 20000),
                    dl_query(M:(far(3, 20000) @ [First], First < 2))
                  )).
test(through_keep, Rows-Near == [19999]-[[3, 4]]) :-
    ring(":- dl_keep(dist(_, _, min)).
          dist(X, Y, 1) <- edge(X, Y).
          dist(X, Y, 50000) <- edge(Y, X).
          dist(X, Z, E) <- dist(X, Y, D), edge(Y, Z), E is D + 1.
          back(X, D) <- edge(Y, X), dist(X, Y, D).
          near(Ys) <- Ys = set(Y) : {dist(2, Y, D), D < 3}.", M),
    within_memory(( solutions(D, M:back(7, D), Rows),
                    solutions(Ys, M:near(Ys), Near),
                    \+ M:dist(7, 6, 50000)
                  )).
test(partitions_stay_together, Rows == [a, b, c, d]) :-
    load_program("e(1, a). e(1, b). e(2, c). e(2, d). pick(x, 1). pick(x, 2).
                  o(X, Y) partition_by [X] order_by [Y] <- e(X, Y), pick(_, X).", M),
    with_settings(1, [attempt_rows=0], findall(Y, dl_query(M:(pick(x, X), o(X, Y))), Rows)).
test(a_bound_witness_is_not_injected, Rows == []) :-
    demanded("s(a, 1). s(b, 2). top(E, M) <- M = max(V) : {s(E, V)}.", [top(a, V)], V, Rows).
test(a_bound_argument_raises_nothing, Rows == []) :-
    demanded("n(2). p(X) <- X > 1, n(X). p(X) <- between(1, 3, X). p(X) <- n(Y), succ(Y, X).",
             [p(text)], yes, Rows).
test(a_goal_does_not_see_the_callers_binding, Rows == [free]) :-
    demanded("mode(X, M) :- ( var(X) -> M = free ; M = bound ), X = 1.
              n(1). p(X, M) <- mode(X, M), n(X).", [p(1, Mode)], Mode, Rows).
test(a_result_that_is_asked_for_in_turn, Rows == [2-3, 2-4]) :-
    demanded("e(1, 2). e(2, 3). e(3, 4).
              path(X, Y) <- e(X, Y) ; path(X, Z), e(Z, Y).
              r(N, Y) <- e(1, X), N = count : {path(X, _)}, path(N, Y).", [r(N, Y)], N-Y, Rows).
test(two_copies_share_no_held_relation, Rows == [2]) :-
    demanded("e(1, 2). e(2, 3).
              path(X, Y) <- e(X, Y) ; path(X, Z), e(Z, Y).
              size(X, N) <- between(1, 3, X), N = count : {path(X, _)}.
              view(X, N) <- e(X, _), size(X, N).", [size(1, N), view(1, N)], N, Rows).

:- end_tests(demand_answers).
