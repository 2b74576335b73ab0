:- module(test_unit, []).
:- use_module(library(plunit), [run_tests/0]).

/** <module> Runs one plunit file in a process of its own

The last line of standard output is `counts(Passed, Failed).`, for the runner to read.
*/

:- initialization(main, main).

:- dynamic summary/1.
:- multifile user:message_hook/3.

user:message_hook(plunit(Summary), silent, _) :-
    is_dict(Summary),
    assertz(summary(Summary)),
    fail.

main :-
    current_prolog_flag(argv, [File]),
    load_files(user:File, [encoding(utf8)]),
    (   run_tests
    ->  AtLeast = 0
    ;   AtLeast = 1
    ),
    summary(Summary),
    get_dict(passed, Summary, Passed),
    get_dict(failed, Summary, Counted),
    Failed is max(AtLeast, Counted),
    format(user_output, "~N~q.~n", [counts(Passed, Failed)]).
