:- module(ordlog_cli, []).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/3, last/2, member/2, reverse/2]).
:- use_module(library(option), [option/2]).
:- use_module(options, [command_line/3, print_help/0]).
:- use_module(results, [print_results/2]).
:- use_module('../../ordlog', []).
:- autoload('../read/check', [check_program/0]).

/** <module> The command

The life of one process: arguments, settings, loading, results, exit status. packs/ordlog.sh starts
it. Nothing here may define or import a name in `user`, which belongs to the program.
*/

:- public main/0.

%!  main is det.
%
%   Runs the command on the process's arguments after `--`, and halts unless they ask for the
%   top level.

main :-
    current_prolog_flag(os_argv, Argv),
    once(append(_, ['--'|Arguments], Argv)),
    prepare_process,
    catch(run(Arguments), Ball, ( ball_status(Ball, Status), halt(Status) )).

prepare_process :-
    set_prolog_flag(encoding, utf8),
    forall(member(Stream, [user_input, user_output, user_error]),
           set_stream(Stream, encoding(utf8))),
    setlocale(messages, _, 'C'),
    on_signal(xfsz, _, ignore),
    prompt(_, '').

run(Arguments) :-
    command_line(Arguments, Files, Given),
    reverse(Given, Options),
    (   option(help(true), Options)
    ->  print_help,
        finish
    ;   option(version(true), Options)
    ->  print_version,
        finish
    ;   forall(member(Option, Given), apply_option(Option)),
        import_library,
        run(Files, Options)
    ).

run([], Options) :-
    \+ option(query(_), Options),
    !,
    (   member(Option, [output(_), format(_), explain(_), why(_), graph(_), profile(_)]),
        option(Option, Options)
    ->  throw(ordlog_usage(no_file))
    ;   set_prolog_flag(verbose, normal)
    ).
run(Files, Options) :-
    load_program(Files, Options, Paths),
    forall(signal_number(Signal, _), on_signal(Signal, _, stop)),
    query_module(Paths, Module),
    (   print_results(program(Paths, Module), Options)
    ->  finish
    ;   halt(1)
    ).

project_file(Name, Path) :-
    module_property(ordlog, file(Library)),
    file_directory_name(Library, Folder),
    absolute_file_name(Name, Path, [relative_to(Folder)]).

print_version :-
    project_file('../pack.pl', File),
    setup_call_cleanup(open(File, read, In), read_version(In, Version), close(In)),
    format("ordlog ~w~n", [Version]).

read_version(In, Version) :-
    read_term(In, Term, []),
    (   Term = version(Version)
    ->  true
    ;   Term \== end_of_file,
        read_version(In, Version)
    ).

import_library :-
    project_file('.', Folder),
    asserta(user:file_search_path(library, Folder)),
    use_module(user:library(ordlog)).

                 /*******************************
                 *           SETTINGS           *
                 *******************************/

apply_option(no_warn(true)) :-
    !,
    create_prolog_flag(ordlog_warnings, false, []),
    asserta(user:message_hook(_, warning, _)).
apply_option(Option) :-
    (   option_flag(Option, Flag, Value)
    ->  create_prolog_flag(Flag, Value, [])
    ;   true
    ).

option_flag(jobs(Count), ordlog_threads, Count).
option_flag(max_memory(Bytes), ordlog_max_memory, Bytes).
option_flag(max_rounds(Count), ordlog_max_rounds, Count).
option_flag(facts(Folder), ordlog_fact_directory, Folder).
option_flag(include(Folder), ordlog_include_dirs, Folders) :-
    flag_followed_by(ordlog_include_dirs, Folder, Folders).
option_flag(macro(Macro), ordlog_macros, Macros) :-
    flag_followed_by(ordlog_macros, Macro, Macros).

flag_followed_by(Flag, Last, List) :-
    (   current_prolog_flag(Flag, Earlier)
    ->  append(Earlier, [Last], List)
    ;   List = [Last]
    ).

                 /*******************************
                 *            LOADING           *
                 *******************************/

% SWI-Prolog holds signals back while it loads a file, so they are left to end the process at once.
% The loader goes on after an error, to report the others too, but from then on nothing is output.
load_program(Files, Options, Paths) :-
    maplist(program_path, Files, Paths),
    forall(signal_number(Signal, _), on_signal(Signal, _, default)),
    setup_call_cleanup(
        asserta((user:message_hook(Error, error, Lines) :- excused(Error, Lines, Options)), Hook),
        forall(member(Path, Paths), load_files(user:Path, [if(not_loaded)])),
        erase(Hook)),
    (   \+ statistics(errors, 0)
    ->  throw(ordlog_faulty_program)
    ;   option(graph(true), Options)
    ->  true
    ;   check_program
    ).

program_path(File, Path) :-
    (   absolute_file_name(File, Path, [ extensions(['', pl, odl, dl]), access(read),
                                         file_errors(fail)
                                       ])
    ->  true
    ;   throw(ordlog_unreadable(File))
    ).

:- public excused/3.

% The call graph is drawn even if it has a cycle through negation.
excused(error(ordlog(unstratified(_)), _), Lines, Options) :-
    option(graph(true), Options),
    !,
    print_message_lines(user_error, kind(warning), Lines).
excused(_, _, _) :-
    discard_output,
    fail.

discard_output :-
    open_null_stream(Null),
    set_stream(Null, alias(user_output)),
    set_output(Null).

% A module sees what `user` holds, so the last file's module sees the most.
query_module(Paths, Module) :-
    (   last(Paths, Path),
        source_file_property(Path, module(Own))
    ->  Module = Own
    ;   Module = user
    ).

                 /*******************************
                 *            ENDING            *
                 *******************************/

finish :-
    flush_output(user_output),
    halt(0).

signal_number(hup, 1).
signal_number(int, 2).
signal_number(term, 15).

% The exception removes any unfinished file on its way out. A second signal does not wait for that.
stop(Signal) :-
    on_signal(Signal, _, default),
    throw(ordlog_signal(Signal)).

ball_status(unwind(halt(Status)), Status) :-
    !.
ball_status(ordlog_signal(Signal), Status) :-
    !,
    signal_number(Signal, Number),
    Status is 128 + Number.
ball_status(error(io_error(write, _), context(_, Reason)), 0) :-
    Reason == 'Broken pipe',
    !.
ball_status(ordlog_faulty_program, 1) :-
    !.
ball_status(ordlog_usage(What), 2) :-
    !,
    print_message(error, ordlog_usage(What)).
ball_status(Ball, 1) :-
    (   ( Ball = error(_, _) ; Ball = ordlog_unreadable(_) )
    ->  print_message(error, Ball)
    ;   print_message(error, unhandled_exception(Ball))
    ).

:- multifile prolog:message//1.

prolog:message(ordlog_unreadable(File)) -->
    (   { exists_directory(File) }
    ->  [ '~w is a folder, not a program file'-[File] ]
    ;   { access_file(File, exist) }
    ->  [ 'No permission to read ~w'-[File] ]
    ;   [ 'There is no file ~w'-[File] ]
    ).
