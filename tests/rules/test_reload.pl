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
    Goal = 'use_module(library(ordlog)), consult(p), findall(X, p(X), Old), print(Old),
            copy_file(new, \'p.pl\'), get_time(T), Later is T + 5,
            set_time_file(\'p.pl\', _, [modified(Later)]),
            make, findall(X, p(X), New), print(New)',
    with_files(['p.pl'-"p(1) <- true.", new-"p(2) <- true."], Folder,
               swipl(['-q', '-g', Goal, '-t', halt], [cwd(Folder)], result(_, Out, Err))).

test(check_knows_forward_predicates, Err == "") :-
    with_files(['p.pl'-"p(1). p(2) <- true. q :- p(2)."], Folder,
               swipl(['-q', '-g', 'use_module(library(ordlog)), consult(p), list_trivial_fails',
                      '-t', halt], [cwd(Folder)], result(_, _, Err))).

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
