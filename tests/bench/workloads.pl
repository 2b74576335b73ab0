:- module(bench_workloads,
          [ peers/1,
            threads/1,
            growth/1,
            twins/1,
            order/1,
            paths/1,
            bound/1
          ]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply), [convlist/3, maplist/3]).
:- use_module(library(lists), [append/2, member/2]).
:- use_module(library(option), [merge_options/3, option/2]).
:- use_module(engines).
:- use_module(report).

/** <module> The groups that time whole runs of a workload

Each takes the runner's options, and prints a table.
*/

%!  peers(+Options:list) is det.

peers(Options) :-
    findall(Peer, peer(Peer), Peers),
    append([[workload, ordlog], Peers, ['speed-up over the fastest', 'memory / its']], Columns),
    table_head("Beside other engines", Columns),
    option(workloads(Workloads), Options),
    convlist(peers_row(Peers, Options), Workloads, Ratios),
    (   aggregate_all(r(count, sum(log(Ratio)), min(Ratio)), member(Ratio, Ratios),
                      r(Count, Sum, Worst)),
        Count > 0
    ->  format("~nOver ~d workloads, the speed-up has a geometric mean of ~2f and is at worst ~2f.~n",
               [Count, exp(Sum / Count), Worst])
    ;   true
    ).

peers_row(Peers, Options, Workload, Ratio) :-
    maplist(run(Workload, Options), [ordlog|Peers], [Ours|Theirs]),
    (   is_dict(Ours),
        aggregate_all(min(Seconds, Result),
                      ( member(Result, Theirs), is_dict(Result), get_dict(seconds, Result, Seconds) ),
                      min(_, Fastest))
    ->  ratio(Fastest, Ours, SpeedUp),
        memory_ratio(Ours, Fastest, Memory)
    ;   SpeedUp = none, Memory = none
    ),
    append([[Workload, Ours], Theirs, [SpeedUp, Memory]], Cells),
    table_row(Cells),
    SpeedUp = times(Ratio).

run(Workload, Options, Engine, Result) :-
    option(scale(Scale), Options),
    (   \+ ( option(without(Unwanted), Options), sub_atom(Unwanted, _, _, _, Engine) ),
        run_workload(Engine, Workload, Scale, Options, Result)
    ->  true
    ;   Result = none
    ).

run_with(Changes, Workload, Options, Result) :-
    merge_options(Changes, Options, Changed),
    run(Workload, Changed, ordlog, Result).

memory_ratio(Result, Divisor, Ratio) :-
    (   is_dict(Result), is_dict(Divisor)
    ->  ratio(megabytes(Result.megabytes), megabytes(Divisor.megabytes), Ratio)
    ;   Ratio = none
    ).

selected(Options, Workload) :-
    option(workloads(Workloads), Options),
    member(Workload, Workloads).

%!  threads(+Options:list) is det.

threads(Options) :-
    option(threads(Threads), Options),
    format(string(Several), "~d threads", [Threads]),
    table_head("Threads", [workload, 'one thread', Several, 'speed-up']),
    forall(selected(Options, Workload),
           ( run_with([threads(1)], Workload, Options, One),
             run(Workload, Options, ordlog, Many),
             ratio(One, Many, Ratio),
             table_row([Workload, One, Many, Ratio])
           )).

%!  growth(+Options:list) is det.

growth(Options) :-
    table_head("Ten times the data", [workload, once, 'ten times', 'time ratio', 'memory ratio']),
    option(scale(Scale), Options),
    Tenfold is Scale * 10,
    forall(selected(Options, Workload),
           ( run(Workload, Options, ordlog, Small),
             run_with([scale(Tenfold), runs(1)], Workload, Options, Large),
             ratio(Large, Small, Time),
             memory_ratio(Large, Small, Memory),
             table_row([Workload, Small, Large, Time, Memory])
           )).

%!  twins(+Options:list) is det.

twins(Options) :-
    comparison_head("Souffle programs, run by ordlog"),
    forall(( selected(Options, Workload), run(Workload, Options, ordlog_dl, Twin), Twin \== none ),
           ( run(Workload, Options, ordlog, Own),
             comparison(Workload, Twin, "its `.pl` twin", Own, "at most 1.5")
           )).

%!  order(+Options:list) is det.

order(Options) :-
    comparison_head("Order"),
    option(scale(Scale), Options),
    Tenth is Scale / 10,
    forall(member(Workload-What, [ next_loop-"the `next` loop over a million rows",
                                   deep_tree-"printing a tree 10,000 levels deep"
                                 ]),
           ( run(Workload, Options, ordlog, Whole),
             run_with([scale(Tenth)], Workload, Options, Part),
             comparison(What, Whole, "a tenth of it", Part, "linear: at most about 10")
           )).

%!  paths(+Options:list) is det.

paths(Options) :-
    comparison_head("Shortest paths"),
    against_tabling([roads-"one source, a million edges"-"at most 0.2"], Options).

%!  bound(+Options:list) is det.

bound(Options) :-
    comparison_head("One bound call on the `reach` graph"),
    against_tabling([ bound_left-"`path(1, X)`, left-linear"-"at most 0.33",
                      bound_right-"`path(1, X)`, right-linear"-"finishes"
                    ], Options).

% Tabling runs the first workload, with a longer limit than beside the other peers.
against_tabling(Rows, Options) :-
    Rows = [First-_-_|_],
    option(limit(Limit), Options),
    merge_options([tabling_limit(Limit)], Options, Patient),
    run(First, Patient, tabling, Whole),
    (   is_dict(Whole)
    ->  term_string(Seconds, Whole.errors),
        Baselines = ["tabling"-Whole, "tabling without its loading"-seconds(Seconds)]
    ;   Baselines = ["tabling"-Whole]
    ),
    forall(( member(Workload-What-Goal, Rows),
             run(Workload, Options, ordlog, Ours),
             member(Name-Baseline, Baselines)
           ),
           comparison(What, Ours, Name, Baseline, Goal)).
