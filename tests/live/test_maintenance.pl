:- use_module('../support/support').
:- use_module('../../prolog/ordlog/engine/relation', [memory_used/1]).
:- use_module(watched).

% Two hundred chains of twenty nodes: 38,000 paths, of which one edge touches few.
chains(Rules, M) :-
    string_concat(":- dynamic edge/2.
                   path(X, Y) <- edge(X, Y).  path(X, Z) <- path(X, Y), edge(Y, Z).\n",
                  Rules, Text),
    load_program(Text, M),
    forall(( between(1, 200, Chain), between(1, 19, Step) ),
           ( X is 100 * Chain + Step, Y is X + 1, assertz(M:edge(X, Y)) )).

view("path(X, Y)", "").
view("far(X, Y)", "far(X, Y) <- path(X, Y), \\+ edge(X, Y).").
view("sink(X, Y)", "sink(X, Y) <- path(X, Y), \\+ edge(Y, _).").
view("reach(X, Y)", "reach(X, Y) <- Y = count : {path(X, _)}.").
view("top(X, Y)", "top(X, Y) <- edge(X, _), Y = max(Z) : {path(X, Z)}.").
view("inner(X, Y)", "inner(X, Y) <- edge(X, Z), Y = sum(W) : {path(Z, W)}.").

change(assertz(edge(120, 201))).
change(retract(edge(310, 311))).
change(assertz(edge(420, 401))).
change(retract(edge(420, 401))).
change(( retract(edge(501, 502)), assertz(edge(501, 503)), retract(edge(503, 504)) )).

rounds(M, Count) :-
    forall(between(1, Count, N),
           ( Node is 101 + N mod 19,
             assertz(M:edge(Node, 7)), M:path(101, 7), retract(M:edge(Node, 7)), \+ M:path(101, 7)
           )).

:- begin_tests(maintenance).

test(small_change_is_cheap_and_right, forall(view(Text, Rules))) :-
    chains(Rules, M),
    term_string(Goal, Text),
    once(M:Goal),
    term_string(Open, Text),
    forall(change(Change),
           ( once(M:Change),
             derived_rows(findall(Open, M:Open, _), Rows),
             assertion(Rows < 5000)
           )),
    findall(Open, M:Open, Maintained),
    M:dl_refresh,
    findall(Open, M:Open, Afresh),
    Maintained == Afresh.

test(untouched_stratum_is_left_alone, Out == "ran") :-
    chains("other(1) <- write(ran).  both(X) <- other(_), path(X, 120).", M),
    with_output_to(string(Out), ( once(M:both(_)), assertz(M:edge(1, 101)), M:both(1) )).

test(unchanged_result_spares_what_is_above, Out == "ran") :-
    chains("last(Y) <- Y = max(Z) : {edge(_, Z)}.  shown(Y) <- last(Y), write(ran).", M),
    with_output_to(string(Out), ( M:shown(_), assertz(M:edge(1, 2)), M:shown(_) )).

test(view_that_lags_behind, Ys == [3]) :-
    chains("from(Y) <- path(1, Y).", M),
    \+ M:path(_, 2),
    \+ M:from(_),
    forall(member(Change, [assertz(edge(1, 2)), assertz(edge(1, 3)), retract(edge(1, 2))]),
           ( once(M:Change), once(M:path(_, _)) )),
    findall(Y, M:from(Y), Ys).

test(duplicate_fact_must_go_twice) :-
    chains("", M),
    once(M:path(_, _)),
    assertz(M:edge(101, 102)),
    once(retract(M:edge(101, 102))),
    M:path(101, 120),
    retract(M:edge(101, 102)),
    \+ M:path(101, 120).

test(more_changes_than_the_journal_keeps, N == 50000) :-
    chains("", M),
    once(M:path(_, _)),
    forall(between(1, 12000, X), assertz(M:edge(from(X), to))),
    aggregate_all(count, M:path(_, _), N).

test(error_after_a_change_is_raised_and_passes, Ys == [6, 12]) :-
    load_program(":- dynamic n/1. n(1). n(2). p(Y) <- n(X), Y is 12 // X.", M),
    once(M:p(_)),
    assertz(M:n(0)),
    catch(( M:p(_), fail ), error(evaluation_error(zero_divisor), _), true),
    retract(M:n(0)),
    findall(Y, M:p(Y), Ys).

test(memory_stays_flat) :-
    chains("", M),
    once(M:path(_, _)),
    rounds(M, 200),
    memory_used(Before),
    rounds(M, 1000),
    memory_used(After),
    assertion(After =< Before * 1.1).

:- end_tests(maintenance).

:- begin_tests(own_changes).

test(assert_makes_its_own_evaluation_no_staler, Counts == [1, 1]) :-
    load_program(":- dynamic seen/1. n(1). p(X) <- n(X), \\+ seen(x), assertz(seen(X)).", M),
    findall(N, ( between(1, 2, _), M:p(_), aggregate_all(count, M:seen(_), N) ), Counts).

test(other_results_learn_of_it, Before-After == []-[1]) :-
    load_program(":- dynamic seen/1. n(1). p(X) <- n(X), assertz(seen(X)). q(X) <- seen(X).", M),
    findall(X, M:q(X), Before),
    M:p(_),
    findall(X, M:q(X), After).

test(higher_stratum_sees_it, Xs == [1]) :-
    load_program(":- dynamic seen/1. n(1). p(X) <- n(X), assertz(seen(X)).
                  q(X) <- p(_), seen(X).", M),
    findall(X, M:q(X), Xs).

:- end_tests(own_changes).
