:- use_module('../support/support').
:- use_module(jobs).
:- use_module(markdown).

outcome(Kind, Name-Text, Options, Passed-Failed) :-
    with_files([Name-Text], Folder,
               ( directory_file_path(Folder, Name, File),
                 Job =.. [Kind, File],
                 job_outcome(Job, Options, outcome(Passed, Failed, _))
               )).

unit_counts(Tests, Options, Counts) :-
    format(string(Text), ":- begin_tests(t).~n~w~n:- end_tests(t).~n", [Tests]),
    outcome(unit, 't.pl'-Text, Options, Counts).

:- begin_tests(runner).

test(counts_each_test, Counts == 2-1) :-
    unit_counts("test(a) :- true. test(b) :- fail. test(c) :- true.", [], Counts).
test(syntax_error_fails, Counts == 1-1) :-
    unit_counts("test(a) :- true. test(b) :- (.", [], Counts).
test(no_tests_fails, Counts == 0-1) :-
    unit_counts("", [], Counts).
test(early_halt_fails, Counts == 0-1) :-
    unit_counts("test(a) :- halt(0).", [], Counts).
test(hang_fails, Counts == 0-1) :-
    unit_counts("test(a) :- sleep(20).", [timeout(0.5)], Counts).

test(page_examples, Found == [7-['example.odl'-"p.\n%> x\n", "a.csv"-"1\n"]]) :-
    with_files([page-"```prolog\nq.\n```\n```csv a.csv\n1\n```\n```odl\np.\n%> x\n```\n"], Folder,
               ( directory_file_path(Folder, page, Page),
                 findall(Line-Files, page_example(Page, Line, Files), Found)
               )).

test(load_messages_are_captured) :-
    load_program_messages(pl, "p(X).", _, [warning-Text]),
    contains_all(Text, ["Singleton"]).
test(reload_replaces_clauses, Found == [2]) :-
    with_program("p(1).", M, ( reload_program(M, "p(2)."), solutions(X, M:p(X), Found) )).
test(error_text) :-
    error_text(atom_length(_, _), Text),
    contains_all(Text, ["instantiated"]).

:- end_tests(runner).
