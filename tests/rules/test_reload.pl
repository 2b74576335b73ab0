:- use_module('../support/support').
:- use_module('../../prolog/ordlog/engine/relation', [memory_used/1]).

% Answers has those of p/1 after each version of the program.
versions([First|Later], [Xs|Answers]) :-
    load_program(First, M),
    findall(X, M:p(X), Xs),
    findall(Ys, ( member(Text, Later), reload_program(M, Text), findall(Y, M:p(Y), Ys) ), Answers).

reloads(M, Count) :-
    forall(between(1, Count, N),
           ( format(string(Text), "n(~d). n(0). p(X, Y) <- n(X), between(1, 500, Y).", [N]),
             reload_program(M, Text),
             M:p(N, 500)
           )).

% The different lists of answers that p/1 gives until the thread is told to stop.
watch_answers(M, Queue) :-
    findall(Xs, distinct(Xs, ( repeat,
                               ( thread_peek_message(stop), !, fail
                               ; findall(X, M:p(X), Xs)
                               )
                             )), Seen),
    thread_send_message(Queue, seen(Seen)).

temporary_answers(Text, Xs) :-
    module_property(ordlog, file(Library)),
    in_temporary_module(passing, use_module(Library),
                        ( open_string(Text, In),
                          load_files(passing:passing, [stream(In)]),
                          Goal =.. [p, X],
                          findall(X, Goal, Xs)
                        )).

% Calls Goal in a new process. make/0 there leaves the index of Prolog's own library alone.
run_with_files(Files, Goal, Out, Err) :-
    Setup = 'use_module(library(ordlog)), use_module(library(make)),
             set_prolog_flag(access_level, system),
             wrap_predicate(\'$autoload\':\'$update_library_index\', test, _, true),
             set_prolog_flag(access_level, user)',
    with_files(Files, Folder,
               swipl(['-q', '-g', Setup, '-g', Goal, '-t', halt], [cwd(Folder)],
                     result(_, Out, Err))).

table_size(Size) :-
    ordlog_state:table_trie(Trie),
    trie_property(Trie, node_count(Size)).

:- begin_tests(reload).

test(rule_changes, Answers == [[1], [2], [1, 2]]) :-
    versions([ "a(1). b(2). p(X) <- a(X).", "a(1). b(2). p(X) <- b(X).",
               "a(1). b(2). p(X) <- b(X). p(X) <- a(X)."
             ], Answers).

test(fact_goes, Answers == [[1, 2], [1]]) :-
    versions(["a(1). a(2). p(X) <- a(X).", "a(1). p(X) <- a(X)."], Answers).

test(dynamic_fact_goes, Answers == [[1, 2], [1]]) :-
    versions([":- dynamic a/1. a(1). a(2). p(X) <- a(X).", ":- dynamic a/1. a(1). p(X) <- a(X)."],
             Answers).

test(own_facts_stay_wrapped, Answers == [[1, 2], [1, 2], [2, 3]]) :-
    versions(["p(1). p(2) <- true.", "p(1). p(2) <- true.", "p(3). p(2) <- true."], Answers).

test(backward_rule_changes, Answers == [[1], [2]]) :-
    versions(["a(X) :- X = 1. p(X) <- a(X).", "a(X) :- X = 2. p(X) <- a(X)."], Answers).

test(forward_and_back, Answers == [[1, 2], [2, 1, 2], [1, 2]]) :-
    versions(["p(2). p(1) <- true.", "p(2). p(1). p(2).", "p(2). p(1). p(2) <- true."], Answers).

test(collector_survives_changes_of_kind) :-
    load_program("", M),
    forall(( between(1, 10, _), member(Text, ["p(1).", "p(1) <- true.", ":- dynamic p/1. p(1)."]) ),
           ( reload_program(M, Text), M:p(1), garbage_collect_clauses, garbage_collect_atoms )).

test(declaration_goes, Answers == [[2, 1], [1, 2]]) :-
    versions([":- dl_ordered(p/1). p(2). p(1) <- true.", "p(2). p(1) <- true."], Answers).

test(calls_during_a_reload, Out == "[1][1,2][1][1,2]") :-
    Show = ":- findall(X, p(X), L), print(L).\n",
    atomic_list_concat(["p(X) <- a(X). a(1).\n", Show, "a(2).\n", Show], Text),
    with_output_to(string(Out), ( load_program(Text, M), reload_program(M, Text) )).

test(other_threads_never_see_the_bare_clauses, Wrong == []) :-
    Text = "p(1). p(2) <- true.",
    load_program(Text, M),
    thread_self(Me),
    thread_create(watch_answers(M, Me), Watcher),
    forall(between(1, 20, _), reload_program(M, Text)),
    thread_send_message(Watcher, stop),
    thread_join(Watcher),
    thread_get_message(seen(Seen)),
    delete(Seen, [1, 2], Wrong),
    \+ predicate_property(M:p(_), multifile).

test(reload_that_is_cut_short, Xs == [1]) :-
    load_program("a(1). a(2).", Facts),
    format(string(Text), "p(X) <- ~q:a(X).", [Facts]),
    load_program(Text, M),
    M:p(2),
    catch(reload_program(Facts, "a(1). :- throw(unwind(stop)). a(2)."), unwind(stop), true),
    findall(X, M:p(X), Xs).

test(file_overrides_an_inherited_predicate, Before-After == [1]-[2]) :-
    load_program("a(1).", Super),
    load_program("p(X) <- a(X).", M),
    add_import_module(M, Super, start),
    findall(X, M:p(X), Before),
    format(string(Text), "~q:a(2).", [M]),
    load_program(Text, _),
    findall(X, M:p(X), After).

test(table_directive_is_ignored,
     [ forall(member(Text, [ ":- dynamic a/1. :- table p/1. p(X) <- a(X).",
                             ":- dynamic a/1. p(X) <- a(X). :- table p/1."
                           ])),
       Xs == [1]
     ]) :-
    load_program_messages(pl, Text, M, [warning-Message]),
    contains_all(Message, ["p/1", "table"]),
    \+ M:p(_),
    assertz(M:a(1)),
    findall(X, M:p(X), Xs).

test(assert_after_abolish, Xs == [2, 3]) :-
    load_program(":- dynamic p/1. p(1). p(Y) <- p(X), X < 3, Y is X + 1.", M),
    abolish(M:p/1),
    \+ M:p(_),
    assertz(M:p(2)),
    findall(X, M:p(X), Xs).

test(temporary_module_of_the_same_name, First-Second == [1]-[2]) :-
    temporary_answers("a(1). p(X) <- a(X).", First),
    temporary_answers("a(2). p(X) <- a(X).", Second).

test(unloading_the_facts, Before-After == [1]-[]) :-
    load_program(":- dynamic a/1. :- multifile a/1. p(X) <- a(X).", M),
    with_files(['facts.pl'-":- multifile a/1. a(1)."], Folder,
               ( directory_file_path(Folder, 'facts.pl', File),
                 load_files(M:File, []),
                 findall(X, M:p(X), Before),
                 unload_file(File),
                 findall(X, M:p(X), After)
               )).

test(unloading_the_rules) :-
    load_program("p(1) <- true.", M),
    M:p(1),
    unload_program(M),
    \+ catch(M:p(_), error(existence_error(_, _), _), fail).

test(another_file_leaves_results_alone, Out == "ran") :-
    load_program("p(1) <- write(ran).", M),
    load_program("q(1) <- true.", Other),
    with_output_to(string(Out), ( M:p(_), reload_program(Other, "q(2) <- true."), M:p(_) )).

test(make_follows_an_edit_and_warns_of_nothing, Out-Err == "[1][2]"-"") :-
    Goal = 'consult(p), findall(X, p(X), Old), print(Old),
            copy_file(new, \'p.pl\'), get_time(T), Later is T + 5,
            set_time_file(\'p.pl\', _, [modified(Later)]),
            make, findall(X, p(X), New), print(New)',
    run_with_files(['p.pl'-"p(1) <- true.", new-"p(2) <- true."], Goal, Out, Err).

test(make_warns_of_each_undefined_predicate) :-
    run_with_files(['p.pl'-"a(1).\np(X) <- a(X), gone(X).\nq(X) <- a(X), \\+ lost(X)."],
                   'consult(p), make', _, Err),
    contains_all(Err, ["p.pl:2", "gone/1", "p.pl:3", "lost/1"]).

test(check_knows_forward_predicates, Err == "") :-
    run_with_files(['p.pl'-"p(1). p(2) <- true. q :- p(2)."], 'consult(p), list_trivial_fails',
                   _, Err).

test(memory_stays_flat) :-
    load_program("", M),
    reloads(M, 20),
    garbage_collect_atoms,
    memory_used(Bytes),
    table_size(Nodes),
    reloads(M, 100),
    garbage_collect_atoms,
    memory_used(Later),
    assertion(Later =< Bytes + 65536),
    table_size(LaterNodes),
    assertion(LaterNodes =< Nodes + 20).

:- end_tests(reload).
