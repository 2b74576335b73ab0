:- module(random_campaign,
          [ campaign/2
          ]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(filesex), [directory_file_path/3]).
:- use_module(library(lists), [last/2, member/2]).
:- use_module(library(option), [option/2, option/3]).
:- use_module(library(readutil), [read_file_to_terms/3]).
:- use_module('../support/command', [swipl/3]).
:- use_module('../support/files', [with_files/3]).
:- use_module(programs, [all_features/1]).
:- use_module(shrink, [shrink/3]).
:- use_module(steps, [random_trial/4]).
:- use_module(trial, [trial_verdict/2, write_trial/1]).

/** <module> Trying many seeds

The trials run in a second process, so that a crash too is reported with its seed and shrunk.
*/

%!  campaign(+Options:list, -Tally) is det.
%
%   Prints each fault to standard output. Tally is `tally(Agreed, Skipped, Faults)`. Options:
%
%     - kind(Kind), features(Features): as for random_trial/4; by default `static` and all
%     - seed(First), count(Seeds)
%     - faults(Most): stop after so many; 3 by default
%     - shrink(Boolean): `true` by default

campaign(Options, Tally) :-
    option(seed(First), Options, 1),
    option(count(Count), Options),
    option(faults(Most), Options, 3),
    Last is First + Count - 1,
    seeds(First, Last, Most, Options, tally(0, 0, 0), Tally).

seeds(First, Last, Most, _, Tally0, Tally), ( First > Last ; arg(3, Tally0, Most) ) =>
    Tally = Tally0.
seeds(First, Last, Most, Options, tally(Agreed0, Skipped0, Faults0), Tally) =>
    End is min(Last, First + 99),
    in_child(work(First, End, Options), Status, Log, Errors),
    aggregate_all(count, member(agreed, Log), Agreed1),
    aggregate_all(count, member(skipped, Log), Skipped1),
    Agreed is Agreed0 + Agreed1,
    Skipped is Skipped0 + Skipped1,
    Stop is First + Agreed1 + Skipped1,
    (   Stop > End, Status == 0
    ->  Next = Stop, Faults = Faults0
    ;   Seed is min(Stop, End),
        report(Seed, Options, Status, Log, Errors),
        Next is Seed + 1, Faults is Faults0 + 1
    ),
    print_message(informational, format("Up to seed ~d: ~d agreed", [Next - 1, Agreed])),
    seeds(Next, Last, Most, Options, tally(Agreed, Skipped, Faults), Tally).

% The child logs one term for each trial, and stops at the first fault.
in_child(Goal, Status, Log, Errors) :-
    module_property(random_campaign, file(Source)),
    format(string(Text), "~k.~n", [Goal]),
    with_files([goal-Text, log-""], Folder,
               ( swipl(['-g', 'random_campaign:child', '-t', halt, Source],
                       [cwd(Folder), timeout(3600)], result(Status, _, Errors)),
                 directory_file_path(Folder, log, File),
                 read_file_to_terms(File, Log, [encoding(utf8)])
               )).

:- public child/0, work/4, retry/2, shrunk/3.

child :-
    set_prolog_flag(ordlog_max_memory, 1_000_000_000),
    read_file_to_terms(goal, [Goal], [encoding(utf8)]),
    setup_call_cleanup(open(log, write, Log, [encoding(utf8), buffer(line)]),
                       call(Goal, Log),
                       close(Log)).

work(First, Last, Options, Log) :-
    ignore(forall(between(First, Last, Seed),
                  ( seed_trial(Seed, Options, Trial),
                    trial_verdict(Trial, Verdict),
                    format(Log, "~k.~n", [Verdict]),
                    Verdict \= fault(_, _)
                  ))).

retry(Trial, Log) :-
    trial_verdict(Trial, Verdict),
    format(Log, "~k.~n", [Verdict]).

shrunk(Kind, Trial0, Log) :-
    shrink(has_fault(Kind, Log), Trial0, _).

has_fault(Kind, Log, Trial) :-
    trial_verdict(Trial, fault(Kind, Details)),
    format(Log, "~k.~n", [found(Trial, Details)]).

crashes(Trial) :-
    in_child(retry(Trial), Status, _, _),
    Status \== 0.

seed_trial(Seed, Options, Trial) :-
    all_features(All),
    option(kind(Kind), Options, static),
    option(features(Features), Options, All),
    random_trial(Kind, Features, Seed, Trial).

report(Seed, Options, Status, Log, Errors) :-
    seed_trial(Seed, Options, Trial0),
    option(shrink(Shrink), Options, true),
    (   last(Log, fault(Kind, Details0))
    ->  smallest_fault(Shrink, Kind, found(Trial0, Details0), found(Trial, Details))
    ;   Kind = crash(Status), Details = [Errors],
        smallest_crash(Shrink, Trial0, Trial)
    ),
    format("% seed ~d: ~q~n", [Seed, Kind]),
    write_trial(Trial),
    forall(member(Detail, Details), write_detail(Detail)),
    nl,
    flush_output.

smallest_fault(Shrink, Kind, Found0, Found) :-
    Found0 = found(Trial, _),
    (   Shrink == true, Kind \== raised(time_limit_exceeded)
    ->  in_child(shrunk(Kind, Trial), _, Log, _),
        last([Found0|Log], Found)
    ;   Found = Found0
    ).

smallest_crash(Shrink, Trial0, Trial) :-
    (   Shrink == true, crashes(Trial0)
    ->  shrink(crashes, Trial0, Trial)
    ;   Trial = Trial0
    ).

write_detail(Detail) :-
    (   string(Detail)
    ->  format("% ~w~n", [Detail])
    ;   format("% ~W~n", [Detail, [quoted(true), max_depth(30), spacing(next_argument)]])
    ).
