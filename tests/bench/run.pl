:- module(bench_run, []).
:- use_module(library(apply), [partition/4]).
:- use_module(library(error), [must_be/2]).
:- use_module(library(lists), [member/2]).
:- use_module(library(main), [argv_options/3, main/0]).
:- use_module(library(option), [merge_options/3]).
:- use_module(cliffs).
:- use_module(data, [main_workload/1]).
:- use_module(embedded).
:- use_module(report, [failures/1]).
:- use_module(workloads).

/** <module> The benchmark

    make bench BENCH='[OPTION...] [GROUP...] [WORKLOAD...]'

Prints a Markdown table for each group, and exits with 1 if a run failed or gave a wrong answer. It
needs Python 3 for the data, and GNU `time` and `timeout`. It uses the peers that it finds: `souffle`
and `sqlite3` on the PATH, and the npm package `@duckdb/node-api` on NODE_PATH.
*/

:- initialization(main, main).

group(peers, "the workloads beside other engines (the default)").
group(threads, "one thread against several").
group(growth, "ten times the data").
group(twins, "the .dl programs against the .pl ones").
group(cliffs, "other ways to write a program, and other kinds of value").
group(order, "the next loop and a deep tree").
group(paths, "shortest paths against mode-directed tabling").
group(bound, "a bound call against tabling").
group(startup, "hello, 2,000 rules and 200,000 facts").
group(calls, "lookups, Prolog goals, tp_iteration and many bound calls").
group(updates, "updates beside incremental tabling, and memory over many rounds").

opt_type(scale, scale, number).
opt_type(threads, threads, natural).
opt_type(runs, runs, natural).
opt_type(limit, limit, natural).
opt_type(tabling_limit, tabling_limit, natural).
opt_type(without, without, atom).

opt_meta(without, 'PEERS').

opt_help(help(usage), " -- [OPTION...] [GROUP...|all] [WORKLOAD...]").
opt_help(help(footer), Lines) :-
    findall(Line, ( group(Name, Help), member(Line, [nl, '~w~t~10|~w'-[Name, Help]]) ), Lines).
opt_help(scale, "A factor for the size of all data (default: 1)").
opt_help(threads, "Threads for every engine (default: 2)").
opt_help(runs, "Runs of which the median counts; fewer for slow ones (default: 3)").
opt_help(limit, "Seconds after which a run is stopped (default: 90)").
opt_help(tabling_limit, "The same for tabling in the group `peers` (default: 15)").
opt_help(without, "Peers to leave out, such as sqlite,tabling").

main(Argv) :-
    argv_options(Argv, Words, Given),
    partition(main_workload, Words, Named, Asked),
    selected_groups(Asked, Groups),
    findall(Workload, main_workload(Workload), All),
    (   Named == []
    ->  Workloads = All
    ;   Workloads = Named
    ),
    merge_options(Given, [ scale(1), threads(2), runs(3), limit(90), tabling_limit(15),
                           workloads(Workloads)
                         ], Options),
    forall(member(Group, Groups), call(Group, Options)),
    (   failures(0)
    ->  true
    ;   halt(1)
    ).

selected_groups([], Groups) =>
    Groups = [peers].
selected_groups([all], Groups) =>
    findall(Group, group(Group, _), Groups).
selected_groups(Asked, Groups) =>
    selected_groups([all], All),
    must_be(list(oneof(All)), Asked),
    Groups = Asked.
