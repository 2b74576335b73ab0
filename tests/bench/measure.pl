:- module(bench_measure,
          [ measure/3,
            median/2,
            on_path/1
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(filesex), [directory_file_path/3]).
:- use_module(library(lists), [last/2, max_list/2, member/2, nth0/3]).
:- use_module(library(option), [option/2]).
:- use_module(library(process), [process_create/3, process_wait/2]).
:- use_module(library(sha), [hash_atom/2, sha_hash/3]).
:- use_module('../support/files', [file_text/2, with_folder/2]).

/** <module> Timing whole processes

A command is a list of a program and its arguments. It runs in an empty folder, and gives its answer
on standard output or in the file `answer.csv`.
*/

%!  measure(+Command:list, +Options:list, -Result) is det.
%
%   Result is `over(Seconds)`, `failed(Why)` or a dict with the median `seconds`, the peak `megabytes`,
%   the `answer` or its digest, and the text of `errors`. Options are limit(Seconds) for one run and
%   runs(Most); runs stop early once they have taken four seconds.

measure(Command, Options, Result) :-
    option(runs(Most), Options),
    option(limit(Limit), Options),
    runs(Most, 4, Command, Limit, Runs),
    last(Runs, Last),
    (   \+ is_dict(Last)
    ->  Result = Last
    ;   member(Run, Runs), Run.answer \== Last.answer
    ->  Result = failed("the answer differs from run to run")
    ;   maplist(get_dict(seconds), Runs, Times),
        maplist(get_dict(megabytes), Runs, Peaks),
        median(Times, Seconds),
        max_list(Peaks, Megabytes),
        Result = Last.put(_{seconds: Seconds, megabytes: Megabytes})
    ).

runs(Most, Budget, Command, Limit, [Run|Runs]) :-
    with_folder(Folder, run(Command, Limit, Folder, Run)),
    (   Most > 1, is_dict(Run), get_dict(seconds, Run, Seconds), Seconds < Budget
    ->  Fewer is Most - 1,
        Left is Budget - Seconds,
        runs(Fewer, Left, Command, Limit, Runs)
    ;   Runs = []
    ).

run(Command, Limit, Folder, Result) :-
    maplist(directory_file_path(Folder), [out, err, peak], [Output, Errors, Peak]),
    get_time(Start),
    setup_call_cleanup(
        ( open(Output, write, Out), open(Errors, write, Err) ),
        process_create(path(time), ['-f', '%M', '-o', Peak, timeout, '-s', 'KILL', Limit|Command],
                       [ stdin(null), stdout(stream(Out)), stderr(stream(Err)), cwd(Folder),
                         process(Id)
                       ]),
        ( close(Out), close(Err) )),
    process_wait(Id, Status),
    get_time(End),
    Seconds is End - Start,
    file_text(Errors, Text),
    (   Status == exit(0)
    ->  answer(Folder, Output, Answer),
        peak_megabytes(Peak, Megabytes),
        Result = run{seconds: Seconds, megabytes: Megabytes, answer: Answer, errors: Text}
    ;   Seconds >= Limit
    ->  Result = over(Limit)
    ;   format(string(Why), "~w: ~w", [Status, Text]),
        Result = failed(Why)
    ).

peak_megabytes(File, Megabytes) :-
    file_text(File, Text),
    term_string(Kilobytes, Text),
    Megabytes is Kilobytes / 1024.

answer(Folder, Output, Answer) :-
    directory_file_path(Folder, 'answer.csv', Saved),
    (   exists_file(Saved)
    ->  file_text(Saved, Text)
    ;   file_text(Output, Text)
    ),
    (   string_length(Text, Length), Length < 200
    ->  split_string(Text, "", "\n", [Answer])
    ;   sha_hash(Text, Hash, [algorithm(sha256)]),
        hash_atom(Hash, Digest),
        atom_string(Digest, Answer)
    ).

%!  median(+Numbers:list, -Median:number) is det.

median(Numbers, Median) :-
    msort(Numbers, Sorted),
    length(Sorted, Length),
    Middle is (Length - 1) // 2,
    nth0(Middle, Sorted, Median).

%!  on_path(+Program:atom) is semidet.

on_path(Program) :-
    absolute_file_name(path(Program), _, [access(execute), file_errors(fail)]).
