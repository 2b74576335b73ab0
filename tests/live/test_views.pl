:- use_module('../support/support').

graph(M) :-
    load_program(":- dynamic edge/2. edge(a, b).
                  path(X, Y) <- edge(X, Y).  path(X, Z) <- path(X, Y), edge(Y, Z).", M).

reached(M, Ys) :-
    findall(Y, M:path(a, Y), Ys).

local_input(M) :-
    load_program(":- thread_local id/1. p(X) <- id(X).", M),
    assertz(M:id(1)),
    M:p(1).

:- meta_predicate in_thread(0).

% Runs Goal in another thread, and takes over its bindings.
in_thread(Goal) :-
    thread_self(Me),
    thread_create(( Goal, thread_send_message(Me, done(Goal)) ), Thread),
    thread_join(Thread),
    thread_get_message(done(Goal)).

:- begin_tests(transactions).

test(snapshot, [forall(member(First, [true, reached(M, _)])), Inside-After == [c]-[b]]) :-
    graph(M),
    call(First),
    snapshot(( retract(M:edge(a, b)), assertz(M:edge(a, c)), reached(M, Inside) )),
    reached(M, After).

test(commit, Inside-After == [b, c]-[b, c]) :-
    graph(M),
    reached(M, _),
    transaction(( assertz(M:edge(b, c)), reached(M, Inside) )),
    reached(M, After).

test(rollback, After == [b]) :-
    graph(M),
    reached(M, _),
    \+ transaction(( assertz(M:edge(b, c)), reached(M, [b, c]), fail )),
    reached(M, After).

test(inner_rollback, Inside == [b, c]) :-
    graph(M),
    transaction(( assertz(M:edge(b, c)),
                  snapshot(( assertz(M:edge(c, d)), reached(M, [b, c, d]) )),
                  reached(M, Inside)
                )).

test(bulk, [forall(member(Around, [call, transaction])), Inside-After == [c]-[c]]) :-
    graph(M),
    reached(M, _),
    context_module(Here),
    Goal = ( retract(M:edge(a, b)), assertz(M:edge(a, c)), reached(M, Inside) ),
    call(Around, transaction(Here:Goal, [bulk(true)])),
    reached(M, After).

test(thread_local_retract, Inside-After == [2]-[2]) :-
    local_input(M),
    transaction(( assertz(M:id(2)), M:p(2), retract(M:id(1)), findall(X, M:p(X), Inside) )),
    findall(X, M:p(X), After).

test(thread_local_retract_with_no_call_inside, fail) :-
    local_input(M),
    transaction(retract(M:id(1))),
    M:p(_).

test(thread_local_snapshots_in_a_row, Seen == [[1, 2], [1, 3]]) :-
    local_input(M),
    findall(Xs, ( member(N, [2, 3]),
                  snapshot(( assertz(M:id(N)), findall(X, M:p(X), Xs) ))
                ), Seen).

test(rule_in_a_snapshot, Inside-After == [b, c]-[b]) :-
    graph(M),
    reached(M, _),
    snapshot(( assertz(M:(edge(b, X) :- X = c)), reached(M, Inside) )),
    reached(M, After).

test(others_see_nothing_before_the_commit, Others-After == [b]-[b, c]) :-
    graph(M),
    transaction(( assertz(M:edge(b, c)), reached(M, [b, c]), in_thread(reached(M, Others)) )),
    in_thread(reached(M, After)).

test(later_changes_by_others_are_not_seen, Inside-After == [b]-[b, c]) :-
    graph(M),
    reached(M, _),
    snapshot(( in_thread(( assertz(M:edge(b, c)), reached(M, [b, c]) )), reached(M, Inside) )),
    reached(M, After).

test(goal_runs_in_the_module_of_its_caller, Seen == [M, M, M, M]) :-
    load_program("seen([A, B, C, D]) :- snapshot(context_module(A)), transaction(context_module(B)),
                      transaction(context_module(C), context_module(D), seen).", M),
    M:seen(Seen).

test(first_use_of_the_library_in_a_snapshot, Out == "[b,c]-[b]\n") :-
    ordlog_on(['p.pl'-":- use_module(library(ordlog)). :- dynamic e/2. e(a, b).
                       p(X, Y) <- e(X, Y).  p(X, Z) <- p(X, Y), e(Y, Z).
                       r(L) :- findall(Y, dl_query(p(a, Y)), L).
                       :- initialization(( snapshot(( r(_), assertz(e(b, c)), r(L) )), r(K),
                                           print(L-K), nl, halt ))."],
              ['p.pl'], result(_, Out, _)).

:- end_tests(transactions).

move(M, N) :-
    Amount is N mod 7,
    transaction(( retract(M:left(L0)), retract(M:right(R0)),
                  L is L0 - Amount, R is R0 + Amount,
                  assertz(M:left(L)), assertz(M:right(R))
                )).

:- begin_tests(threads).

test(each_call_sees_one_state) :-
    load_program(":- dynamic left/1, right/1. left(100). right(0).
                  total(T) <- left(L), right(R), T is L + R.", M),
    findall(Reader, ( between(1, 3, _),
                      thread_create(forall(between(1, 300, _), findall(T, M:total(T), [100])),
                                    Reader)
                    ), Readers),
    forall(between(1, 300, N), move(M, N)),
    maplist(thread_join, Readers).

test(finished_result_is_read_during_an_evaluation, Xs == [1]) :-
    load_program(":- dynamic d/1. done(1) <- true. other(X) <- d(X).
                  slow(X) <- thread_send_message(main, started), thread_get_message(go(X)).", M),
    M:done(_),
    \+ M:other(_),
    thread_create(M:slow(_), Slow),
    thread_get_message(started),
    assertz(M:d(1)),
    findall(X, M:done(X), Xs),
    thread_send_message(Slow, go(1)),
    thread_join(Slow).

test(waiting_call_can_be_stopped) :-
    load_program("other(1) <- true.
                  slow(X) <- thread_send_message(main, started), thread_get_message(go(X)).", M),
    thread_create(M:slow(_), Slow),
    thread_get_message(started),
    catch(( call_with_time_limit(0.05, M:other(_)), fail ), time_limit_exceeded, true),
    thread_send_message(Slow, go(1)),
    thread_join(Slow),
    M:other(1).

test(goal_may_read_from_its_own_threads, Xs == [1]) :-
    load_program("low(1) <- true.  check(X) :- low(X).
                  p(X) <- low(X), thread_create(check(X), T), thread_join(T).", M),
    findall(X, M:p(X), Xs).

test(thread_local_input, [Mine, Theirs, Again] == [[1], [2], [1]]) :-
    load_program(":- thread_local user_id/1. p(X) <- user_id(X), X > 0.", M),
    assertz(M:user_id(1)),
    findall(X, M:p(X), Mine),
    in_thread(( assertz(M:user_id(2)), findall(X, M:p(X), Theirs) )),
    findall(X, M:p(X), Again).

test(thread_local_forward_predicate_is_refused,
     forall(member(Text, [ ":- thread_local p/1. p(0) <- true.",
                           "p(0) <- true. :- thread_local p/1."
                         ]))) :-
    load_program_messages(pl, Text, _, [error-Message|_]),
    contains_all(Message, ["p/1", "thread_local"]).

test(handles_survive_atom_collection) :-
    load_program(":- thread_local id/1. :- dynamic d/1. p(X) <- id(X) ; d(X).", M),
    forall(between(1, 30, N),
           ( in_thread(snapshot(( assertz(M:id(N)), assertz(M:d(0)), findall(X, M:p(X), [0, N]) ))),
             garbage_collect_clauses,
             garbage_collect_atoms
           )).

:- end_tests(threads).
