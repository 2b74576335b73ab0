:- module(bench_embedded,
          [ startup/1,
            calls/1,
            updates/1
          ]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(filesex), [directory_file_path/3]).
:- use_module(library(option), [merge_options/3, option/2]).
:- use_module('../support/files', [project_path/2, with_files/3]).
:- use_module(data, [bench_file/2, data_folder/3]).
:- use_module(engines).
:- use_module(measure, [measure/3]).
:- use_module(report).

/** <module> The groups that time ordlog as a part of Prolog

A probe is a program in `probes/`. It checks its own answers, and prints a list of figures.
*/

%!  startup(+Options:list) is det.

startup(Options) :-
    comparison_head("Start-up and loading"),
    merge_options([runs(15)], Options, Often),
    swipl_command(['-g', halt], Bare),
    measure(Bare, Often, Nothing),
    project_path('tests/cases/order/hello.odl', Hello),
    command_run(Hello, "Hello, Nina.", Often, Greeting),
    comparison("hello, by the command", Greeting, "`swipl -g halt`", Nothing, "100 ms more"),
    format(atom(Goal), "use_module(library(ordlog)), consult(~q), dl_print(output)", [Hello]),
    swipl_command(['-g', Goal, '-t', halt], Library),
    measure(Library, Often, Measured),
    checked("Hello, Nina.", Measured, Consulted),
    comparison("hello, by the library", Consulted, "`swipl -g halt`", Nothing, "100 ms more"),
    many_rules(Options),
    many_facts(Options).

command_run(Program, Answer, Options, Result) :-
    option(threads(Threads), Options),
    ordlog_command(Program, '.', Threads, Command),
    measure(Command, Options, Measured),
    checked(Answer, Measured, Result).

% A thousand recursive predicates, each on top of the last, over a cycle of three nodes.
many_rules(Options) :-
    scaled(1000, Options, Count),
    with_output_to(string(Text),
                   ( format(":- use_module(library(ordlog)).~np0(a, b). p0(b, c). p0(c, a).~n"),
                     forall(between(1, Count, I), write_rule_pair(I)),
                     format("answer(N) <- N = count : {p~d(_, _)}.~n", [Count])
                   )),
    with_file(Text, File, command_run(File, "9", Options, Result)),
    comparison("2,000 rules: load, plan and run", Result, "the goal", seconds(2), "at most 1").

write_rule_pair(I) :-
    Below is I - 1,
    format("p~d(X, Y) <- p~d(X, Y), \\+ p0(X, X).~n", [I, Below]),
    format("p~d(X, Z) <- p~d(X, Y), p0(Y, Z).~n", [I, I]).

many_facts(Options) :-
    scaled(200_000, Options, Count),
    with_output_to(string(Text), forall(between(1, Count, I), format("fact(~d, n~d).~n", [I, I]))),
    with_file(Text, File,
              ( probe(consult, [File, with], Options, [With]),
                probe(consult, [File, without], Options, [Without])
              )),
    comparison("consulting 200,000 facts", With, "without the library", Without, "at most 1.2").

:- meta_predicate with_file(+, -, 0).

with_file(Text, File, Goal) :-
    with_files(['program.pl'-Text], Folder, ( directory_file_path(Folder, 'program.pl', File), Goal )).

%!  calls(+Options:list) is det.

calls(Options) :-
    comparison_head("Calls between Prolog and the engine"),
    scaled(1_000_000, Options, Count),
    probe(lookups, [Count], Options, [Lookup, Dynamic]),
    comparison("a lookup in a computed relation", Lookup, "a dynamic predicate", Dynamic, "at most 3"),
    probe(prolog_goal, [Count], Options, [InBody, InLoop]),
    comparison("a Prolog goal in a body", InBody, "a failure-driven loop", InLoop, "at most 2"),
    option(scale(Scale), Options),
    Nodes is max(10, round(300 * sqrt(Scale))),
    probe(iteration, [Nodes], Options, [Iteration, Plain]),
    comparison("`tp_iteration/3`, closure of 300 nodes", Iteration,
               "a plain meta-interpreter, stopped at 200 times", Plain, "at most 1/100"),
    data_folder(debian, Scale, Debian),
    probe(bound_calls, [Debian], Options, [Bound, Whole]),
    comparison("a bound call for each Debian package", Bound, "one call for the whole closure", Whole,
               "at most about 2").

%!  updates(+Options:list) is det.

updates(Options) :-
    comparison_head("One assert or retract and the next query, on Debian's closure"),
    option(scale(Scale), Options),
    data_folder(debian, Scale, Debian),
    probe(updates, [ordlog, Debian, 40], Options, [First, Median, Worst]),
    comparison("the median update", Median, "the first evaluation", First, "at most 1/20"),
    comparison("the slowest update", Worst, "the first evaluation", First, "at most 1.5"),
    probe(updates, [tabling, Debian, 1], Options, [TabledFirst, TabledMedian, _]),
    comparison("the first evaluation", First, "incremental tabling", TabledFirst, ""),
    comparison("the median update", Median, "incremental tabling", TabledMedian, ""),
    maplist(peak_after(Options), [100_000, 10_000], [Late, Early]),
    comparison("peak memory over 100,000 rounds, small graph", Late, "10,000 rounds", Early, "about 1").

peak_after(Options, Rounds, Peak) :-
    scaled(Rounds, Options, Count),
    probe_run(rounds, [Count], Options, Result),
    (   is_dict(Result)
    ->  Peak = megabytes(Result.megabytes)
    ;   Peak = Result
    ).

scaled(Size, Options, Scaled) :-
    option(scale(Scale), Options),
    Scaled is max(10, round(Size * Scale)).

% Cells has the right length already, so that a failed run can fill it.
probe(Name, Arguments, Options, Cells) :-
    probe_run(Name, Arguments, Options, Result),
    (   is_dict(Result)
    ->  term_string(Figures, Result.answer),
        maplist(in_seconds, Figures, Cells)
    ;   maplist(=(Result), Cells)
    ).

in_seconds(Seconds, seconds(Seconds)).

probe_run(Name, Arguments, Options, Result) :-
    format(atom(Relative), "probes/~w.pl", [Name]),
    bench_file(Relative, Probe),
    swipl_command(['--on-error=status', Probe, '--'|Arguments], Command),
    merge_options([runs(1)], Options, Once),
    measure(Command, Once, Result).
