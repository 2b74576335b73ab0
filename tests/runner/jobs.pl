:- module(test_jobs,
          [ job/1,
            job_place/2,
            job_outcome/3
          ]).
:- use_module(library(filesex), [directory_file_path/3, directory_member/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(option), [option/2]).
:- use_module('../support/command', [run_process/4, swipl/3]).
:- use_module('../support/files', [file_text/2, project_path/2, with_files/3]).
:- use_module(case, [case_fault/3, states_result/1]).
:- use_module(markdown, [page_example/3]).

/** <module> Finding tests, and running each in a process of its own

  | `unit(File)`                | `tests/AREA/test_WHAT.pl`, a plunit file                        |
  | `c(File)`                   | `tests/c/test_WHAT.c`, which `make` builds                      |
  | `case(File)`                | `tests/cases/AREA/NAME`, or an example that states its result   |
  | `page(File, Line, Files)`   | an example in the README or in `docs/`                          |
*/

%!  job(-Job) is nondet.

job(unit(File)) :-
    matching('tests/*/test_*.pl', File).
job(c(File)) :-
    matching('tests/c/test_*.c', File).
job(case(File)) :-
    matching('tests/cases/*/*.{pl,odl,dl}', File).
job(case(File)) :-
    project_path(examples, Folder),
    exists_directory(Folder),
    directory_member(Folder, File, [recursive(true), extensions([pl, odl, dl])]),
    file_text(File, Text),
    states_result(Text).
job(page(File, Line, Files)) :-
    member(Pattern, ['README.md', 'docs/*.md']),
    matching(Pattern, File),
    page_example(File, Line, Files).

matching(Pattern, File) :-
    project_path(Pattern, Absolute),
    expand_file_name(Absolute, Files),
    member(File, Files),
    exists_file(File).

%!  job_place(+Job, -Place:atom) is det.
%
%   Place is the job's file from the project's root, and its line if it has one.

job_place(Job, Place) :-
    arg(1, Job, File),
    project_path(tests, Tests),
    atom_concat(Root, tests, Tests),
    atom_concat(Root, Relative, File),
    (   Job = page(_, Line, _)
    ->  atomic_list_concat([Relative, Line], :, Place)
    ;   Place = Relative
    ).

%!  job_outcome(+Job, +Options:list, -Outcome) is det.
%
%   Outcome is `outcome(Passed, Failed, Report)`. Options are timeout(Seconds) and build(Folder).

job_outcome(unit(File), Options, Outcome) :-
    project_path('tests/runner/unit.pl', Runner),
    project_path('.', Root),
    swipl(['--on-error=status', '--on-warning=status', Runner, '--', File],
          [cwd(Root)|Options], Result),
    unit_outcome(Result, Outcome).
job_outcome(c(File), Options, Outcome) :-
    option(build(Build), Options),
    job_place(c(File), Place),
    file_name_extension(Base, c, Place),
    directory_file_path(Build, Base, Executable),
    run_process(Executable, [], Options, Result),
    (   Result = result(0, _, _)
    ->  Outcome = outcome(1, 0, "")
    ;   result_report(Result, Report),
        Outcome = outcome(0, 1, Report)
    ).
job_outcome(case(File), Options, Outcome) :-
    (   case_fault(File, Options, Fault)
    ->  Outcome = outcome(0, 1, Fault)
    ;   Outcome = outcome(1, 0, "")
    ).
job_outcome(page(_, _, Files), Options, Outcome) :-
    Files = [Name-_|_],
    with_files(Files, Folder,
               ( directory_file_path(Folder, Name, File),
                 job_outcome(case(File), Options, Outcome)
               )).

% A file that warns, crashes or holds no test counts as a failure, even if none of its tests does.
unit_outcome(Result, outcome(Passed, Failed, Report)) :-
    Result = result(Status, Output, _),
    split_string(Output, "\n", "", Lines),
    (   append(_, [Last, ""], Lines),
        string_concat("counts(", _, Last)
    ->  term_string(counts(Passed, Counted), Last)
    ;   Passed = 0, Counted = 1
    ),
    (   Status == 0, Passed > 0
    ->  Failed = Counted
    ;   Failed is max(1, Counted)
    ),
    result_report(Result, Report).

result_report(result(Status, Output, Errors), Report) :-
    format(string(Report), "~w~w~Nexit status ~w", [Errors, Output, Status]).
