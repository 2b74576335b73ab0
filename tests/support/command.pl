:- module(test_command,
          [ ordlog/2,
            ordlog/3,
            ordlog_on/3,
            swipl/3,
            run_process/4,
            contains_all/2
          ]).
:- use_module(library(filesex), [directory_file_path/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(option), [option/3]).
:- use_module(library(process), [process_create/3, process_kill/2, process_wait/2]).
:- use_module(library(time), [call_with_time_limit/2]).
:- use_module(files, [file_text/2, project_path/2, with_files/3]).

/** <module> Running the command and other processes

A finished process is `result(Status, Output, Errors)`. Status is the exit status, `killed(Signal)`
or `timeout`. Output and Errors are strings.
*/

%!  ordlog(+Arguments:list, -Result) is det.
%!  ordlog(+Arguments:list, +Options:list, -Result) is det.
%
%   Runs the project's command. Options are those of run_process/4.

ordlog(Arguments, Result) :-
    ordlog(Arguments, [], Result).

ordlog(Arguments, Options, Result) :-
    project_path(ordlog, Command),
    run_process(Command, Arguments, Options, Result).

%!  ordlog_on(+Files:list(pair), +Arguments:list, -Result) is det.
%
%   Runs the command in a temporary folder that holds each `Name-Content` of Files.

ordlog_on(Files, Arguments, Result) :-
    with_files(Files, Folder, ordlog(Arguments, [cwd(Folder)], Result)).

%!  swipl(+Arguments:list, +Options:list, -Result) is det.
%
%   Runs a new SWI-Prolog whose library(ordlog) is the project's.

swipl(Arguments, Options, Result) :-
    current_prolog_flag(executable, Swipl),
    project_path(prolog, Library),
    atom_concat('library=', Library, Path),
    run_process(Swipl, ['-f', none, '--no-packs', '-p', Path|Arguments], Options, Result).

%!  run_process(+Executable, +Arguments:list, +Options:list, -Result) is det.
%
%   Options are cwd(Folder), environment(ListOfNameIsValue), input(Text) and timeout(Seconds), which
%   is 60 unless given.

run_process(Executable, Arguments, Options, Result) :-
    option(input(Input), Options, ""),
    with_files([in-Input], Folder,
               ( run_redirected(Executable, Arguments, Options, Folder, Status),
                 text_below(Folder, out, Output),
                 text_below(Folder, err, Errors)
               )),
    Result = result(Status, Output, Errors).

run_redirected(Executable, Arguments, Options, Folder, Status) :-
    option(cwd(Directory), Options, '.'),
    option(environment(Environment), Options, []),
    option(timeout(Seconds), Options, 60),
    setup_call_cleanup(
        ( open_below(Folder, in, read, In),
          open_below(Folder, out, write, Out),
          open_below(Folder, err, write, Err)
        ),
        process_create(Executable, Arguments,
                       [ stdin(stream(In)), stdout(stream(Out)), stderr(stream(Err)),
                         cwd(Directory), environment(Environment), process(Process)
                       ]),
        ( close(In), close(Out), close(Err) )),
    wait_at_most(Seconds, Process, Status).

open_below(Folder, Name, Mode, Stream) :-
    directory_file_path(Folder, Name, File),
    open(File, Mode, Stream, [type(binary)]).

text_below(Folder, Name, Text) :-
    directory_file_path(Folder, Name, File),
    file_text(File, Text).

wait_at_most(Seconds, Process, Status) :-
    catch(call_with_time_limit(Seconds, process_wait(Process, End)),
          time_limit_exceeded,
          ( process_kill(Process, kill), process_wait(Process, _), End = timeout )),
    (   End = exit(Code)
    ->  Status = Code
    ;   Status = End
    ).

%!  contains_all(+Text, +Parts:list) is semidet.

contains_all(Text, Parts) :-
    forall(member(Part, Parts), sub_string(Text, _, _, _, Part)).
