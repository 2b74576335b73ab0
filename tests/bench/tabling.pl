:- module(bench_tabling, []).
:- use_module(facts, [assert_facts/2]).

/** <module> Runs a workload with SWI-Prolog's tabling

    swipl tabling.pl -- tabled/NAME.pl FOLDER

The program has an `input(Name/Arity, FileName)` for each dynamic input, and `answer(Columns)`. The
seconds that the query alone took go to standard error.
*/

:- initialization(main, main).

:- multifile workload:input/2, workload:answer/1.

main :-
    current_prolog_flag(argv, [Program, Folder]),
    set_prolog_flag(table_space, 12_000_000_000),
    set_prolog_flag(stack_limit, 8_000_000_000),
    load_files(workload:Program, []),
    forall(workload:input(Name/_, Base),
           ( format(atom(File), "~w/~w.facts", [Folder, Base]),
             assert_facts(workload:Name, File)
           )),
    call_time(workload:answer(Columns), Time),
    atomic_list_concat(Columns, '\t', Line),
    writeln(Line),
    get_dict(wall, Time, Seconds),
    format(user_error, "~4f~n", [Seconds]).
