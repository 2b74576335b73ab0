:- module(test_run, []).
:- use_module(library(apply), [foldl/4, include/3, maplist/3, maplist/4]).
:- use_module(library(lists), [member/2, prefix/2]).
:- use_module(library(main), [argv_options/3, main/0]).
:- use_module(library(option), [merge_options/3, option/2]).
:- use_module(library(thread), [concurrent/3]).
:- use_module(runner/jobs, [job/1, job_outcome/3, job_place/2]).
:- use_module(support/files, [project_path/2]).

/** <module> The test runner

    swipl tests/run.pl -- [OPTION...] [PATH...]

Runs the tests in the given files and folders, or all. runner/jobs.pl says what a test is. Without
the `--`, SWI-Prolog itself would load a first PATH that ends in `.pl`.
*/

:- initialization(main, main).

opt_type(jobs, jobs, natural).
opt_type(timeout, timeout, natural).
opt_type(build, build, atom).
opt_type(verbose, verbose, boolean).

opt_meta(build, 'FOLDER').

opt_help(help(usage), " -- [OPTION...] [PATH...]").
opt_help(jobs, "Tests that run at a time (default: the cores)").
opt_help(timeout, "Seconds after which a test's process is killed (default: 300)").
opt_help(build, "The folder that holds the built C tests (default: build/release)").
opt_help(verbose, "Also list the tests that pass, with their times").

main(Argv) :-
    set_stream(user_output, encoding(utf8)),
    argv_options(Argv, Paths, Given),
    current_prolog_flag(cpu_count, Cores),
    project_path('build/release', Build),
    merge_options(Given, [jobs(Cores), timeout(300), build(Build), verbose(false)], Options),
    selected_jobs(Paths, Jobs),
    run_jobs(Jobs, Options, Outcomes),
    foldl(add_outcome, Outcomes, 0-0, Passed-Failed),
    format("~d passed, ~d failed~n", [Passed, Failed]),
    (   Failed =:= 0, Passed > 0
    ->  true
    ;   halt(1)
    ).

selected_jobs([], Jobs) :-
    !,
    findall(Job, job(Job), Jobs).
selected_jobs(Paths, Jobs) :-
    selected_jobs([], All),
    maplist(absolute_file_name, Paths, Places),
    include(lies_in(Places), All, Jobs).

lies_in(Places, Job) :-
    arg(1, Job, File),
    atomic_list_concat(Parts, /, File),
    member(Place, Places),
    split_string(Place, "", "/", [Trimmed]),
    atomic_list_concat(Start, /, Trimmed),
    prefix([''|Start], Parts),
    !.

run_jobs(Jobs, Options, Outcomes) :-
    maplist(job_goal(Options), Jobs, Outcomes, Goals),
    option(jobs(Threads), Options),
    concurrent(Threads, Goals, []).

job_goal(Options, Job, Outcome, run_job(Job, Options, Outcome)).

run_job(Job, Options, Outcome) :-
    get_time(Start),
    catch(job_outcome(Job, Options, Outcome), error(Formal, Context),
          error_outcome(error(Formal, Context), Outcome)),
    get_time(End),
    Seconds is End - Start,
    job_place(Job, Place),
    with_mutex(test_output, report(Place, Seconds, Outcome, Options)).

error_outcome(Error, outcome(0, 1, Report)) :-
    format(string(Report), "~q", [Error]).

report(Place, Seconds, outcome(Passed, 0, _), Options) :-
    !,
    (   option(verbose(true), Options)
    ->  format("ok   ~w (~d, ~1f s)~n", [Place, Passed, Seconds])
    ;   true
    ).
report(Place, _, outcome(_, _, Report), _) :-
    format("FAIL ~w~n", [Place]),
    split_string(Report, "\n", "", Lines),
    forall(( member(Line, Lines), Line \== "" ), format("     ~w~n", [Line])).

add_outcome(outcome(Passed, Failed, _), Passed0-Failed0, Passed1-Failed1) :-
    Passed1 is Passed0 + Passed,
    Failed1 is Failed0 + Failed.
