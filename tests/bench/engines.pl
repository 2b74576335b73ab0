:- module(bench_engines,
          [ peer/1,
            run_workload/5,
            right_answer/4,
            checked/3,
            ordlog_command/4,
            swipl_command/2
          ]).
:- use_module(library(filesex), [directory_file_path/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(option), [merge_options/3, option/2]).
:- use_module(library(process), [process_create/3]).
:- use_module('../support/command', [run_process/4]).
:- use_module('../support/files', [file_text/2, project_path/2]).
:- use_module(data).
:- use_module(measure, [measure/3, on_path/1]).

/** <module> How each engine runs a workload

Loading the facts is timed for all of them. Compiling Souffle's C++ is not.
*/

%!  peer(?Engine:atom) is nondet.

peer(souffle).
peer(duckdb).
peer(sqlite).
peer(tabling).

%!  run_workload(+Engine:atom, +Workload:atom, +Scale:number, +Options:list, -Result) is semidet.
%
%   Result is as for measure/3, and a wrong answer is a failure. Engine is a peer, `ordlog`, or
%   `ordlog_dl` for the `.dl` twin. Fails if Engine is not installed or has no program for Workload.

run_workload(Engine, Workload, Scale, Options, Result) :-
    unchecked_run(Engine, Workload, Scale, Options, Measured),
    right_answer(Workload, Scale, Options, Answer),
    checked(Answer, Measured, Result).

unchecked_run(Engine, Workload, Scale, Options, Result) :-
    data_folder(Workload, Scale, Folder),
    option(threads(Threads), Options),
    once(command(Engine, Workload, Folder, Threads, Command)),
    (   Engine == tabling
    ->  option(tabling_limit(Limit), Options),
        merge_options([limit(Limit)], Options, Limited)
    ;   Limited = Options
    ),
    measure(Command, Limited, Result).

%!  right_answer(+Workload:atom, +Scale:number, +Options:list, -Answer) is det.
%
%   Answer is the recorded one, else that of the first peer to give one, else `unknown`.

:- table right_answer/4.

right_answer(Workload, Scale, Options, Answer) :-
    (   recorded_answer(Workload, Recorded, Answer), Recorded =:= Scale
    ->  true
    ;   merge_options([runs(1)], Options, Once),
        member(Peer, [souffle_interpreted, duckdb, sqlite, tabling]),
        unchecked_run(Peer, Workload, Scale, Once, Result),
        is_dict(Result)
    ->  get_dict(answer, Result, Answer)
    ;   Answer = unknown
    ).

%!  checked(+Answer, +Measured, -Result) is det.

checked(Answer, Measured, Result) :-
    (   \+ is_dict(Measured)
    ->  Result = Measured
    ;   Answer == unknown
    ->  Result = Measured.put(unchecked, true)
    ;   Measured.answer == Answer
    ->  Result = Measured
    ;   format(string(Why), "the answer is ~q, not ~q", [Measured.answer, Answer]),
        Result = failed(Why)
    ).

%!  ordlog_command(+Program:atom, +Folder:atom, +Threads:integer, -Command:list) is det.

ordlog_command(Program, Folder, Threads, [Ordlog, Program, '-F', Folder, '-j', Threads]) :-
    project_path(ordlog, Ordlog).

%!  swipl_command(+Arguments:list, -Command:list) is det.

swipl_command(Arguments, [Swipl, '-f', none, '--no-packs', '-p', Path|Arguments]) :-
    current_prolog_flag(executable, Swipl),
    project_path(prolog, Library),
    atom_concat('library=', Library, Path).

command(ordlog, Workload, Folder, Threads, Command) :-
    program_file(Workload, _, Program),
    ordlog_command(Program, Folder, Threads, Command).
command(ordlog_dl, Workload, Folder, Threads, Command) :-
    program_file(Workload, dl, Program),
    ordlog_command(Program, Folder, Threads, Command).
command(tabling, Workload, Folder, _, Command) :-
    tabled_as(Workload, Name),
    format(atom(Relative), "tabled/~w.pl", [Name]),
    bench_file(Relative, Program),
    exists_file(Program),
    bench_file('tabling.pl', Runner),
    swipl_command(['-O', Runner, '--', Program, Folder], Command).
command(souffle, Workload, Folder, Threads, [Compiled, '-j', Used, '-F', Folder, '-D', '.']) :-
    on_path(souffle),
    program_file(Workload, dl, Program),
    souffle_threads(Workload, Threads, Used),
    compiled(Workload, Program, Threads, Compiled).
command(souffle_interpreted, Workload, Folder, Threads,
        [souffle, '-w', '-j', Used, '-F', Folder, Program]) :-
    on_path(souffle),
    program_file(Workload, dl, Program),
    souffle_threads(Workload, Threads, Used).
command(duckdb, Workload, Folder, Threads, [node, Script, Threads, Statements]) :-
    sql_query(Workload, Query),
    has_duckdb,
    bench_file('duckdb.cjs', Script),
    format(atom(Statements),
           "CREATE TABLE sale AS FROM read_csv('~w/sale.facts', delim='\t', header=false, \c
            columns={'id': 'BIGINT', 'shop': 'VARCHAR', 'price': 'BIGINT'}); \c
            COPY (~w) TO 'answer.csv' (DELIMITER '\t', HEADER false, QUOTE '')",
           [Folder, Query]).
command(sqlite, Workload, Folder, _, [sqlite3, ':memory:', Table, '.mode tabs', Import, Query]) :-
    sql_query(Workload, Query),
    on_path(sqlite3),
    Table = 'CREATE TABLE sale(id INTEGER, shop TEXT, price INTEGER)',
    format(atom(Import), ".import ~w/sale.facts sale", [Folder]).

% Tabling would make a table for every node with the right-linear rule.
tabled_as(bound_right, Name) => Name = bound_left.
tabled_as(Workload, Name) => Name = Workload.

% Souffle runs the chain faster on one thread.
souffle_threads(chain, _, Used) => Used = 1.
souffle_threads(_, Threads, Used) => Used = Threads.

compiled(Workload, Program, Threads, Compiled) :-
    data_folder(Workload, 1, Folder),
    atom_concat('compiled-j', Threads, Name),
    directory_file_path(Folder, Name, Compiled),
    (   exists_file(Compiled)
    ->  true
    ;   process_create(path(souffle), ['-w', '-j', Threads, '-o', Compiled, Program], [])
    ).

sql_query(Workload, Query) :-
    program_file(Workload, sql, File),
    file_text(File, Text),
    split_string(Text, "", ";\n", [Query]).

has_duckdb :-
    on_path(node),
    run_process(path(node), ['-e', 'require("@duckdb/node-api")'], [], result(0, _, _)).
