:- module(ordlog_stratum,
          [ stratum_new/3,
            stratum_run/2,
            stratum_free/1,
            stratum_report/2,
            run_rules/2
          ]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/2, maplist/3, maplist/4]).
:- use_module(library(lists), [append/2, append/3, last/2, member/2]).
:- use_module(assemble, [assemble_stratum/4, has_exact_rounds/2, job_rule/2]).
:- use_module(foreign).
:- use_module(goals, [rule_error/2]).
:- use_module(planner, []).
:- use_module(relation, [relation_clear/1, relation_free/1]).
:- use_module(split, [split_rules/3]).
:- autoload(describe, [job_plans/4]).

:- meta_predicate
    stratum_new(+, :, -),
    stratum_run(+, :),
    run_rules(+, :).

:- multifile raised/2.

/** <module> Running core rules to their fixpoint

The relations in the heads of a stratum's rules are its own. An atom over one of them is recursive.
The first round fires every rule on everything; later rounds fire a rule on the rows that are new in
its recursive atoms. Whatever ends a run early, the stratum's own relations are left incomplete:
clear them before the next use.

Errors reach the caller as they were raised. Just before, the engine calls the multifile
`ordlog_stratum:raised(Error, Source)` with the source of the rule, which may note the place. Its own
errors are

  - `error(ordlog(non_ground(Label, Row)), _)` for a derived row that is not ground,
  - `error(type_error(number, Value), _)` from a fold,
  - `error(resource_error(ordlog_max_memory|ordlog_max_rounds), ordlog_growing(Label))`.
*/

%!  stratum_new(+Rules:list, +Options:list, -Stratum) is det.
%
%   Each of Rules is a core rule over relation handles, or one wrapped as
%
%     - every_round(Rule)
%       Fired on everything in each round: its Prolog goals read the stratum's own relations.
%     - once(Rule)
%       Fired on everything in the first round of each run, and never again.
%
%   Rules fire in the order given. Options:
%
%     - exact_rounds
%       A round sees just the rows known at its start. Otherwise it may see some of its own.
%       every_round/1 and the options after_round/1 and sieve/2 imply this.
%     - hold(Relation, Level)
%       Rows derived for Relation wait until nothing else can be derived, lowest Level first.
%     - sieve(Relation, Closure)
%       After a round that derived rows for Relation, they are in a relation Candidates instead, and
%       call(Closure, Candidates, Relation) runs. It may remove rows from both, and add rows to
%       Candidates. What is left there is then inserted.
%     - after_round(Goal)
%       Runs after each round. It may change the stratum's relations; what it adds counts as new.
%     - own(Relation)
%       Relation is the stratum's own although no rule derives it.
%
%   A run ends when a round, with its sieves and Goal, changes none of the stratum's relations.
%
%   Stratum is `stratum(Plain, Split)`: the rules as given, and `none` or a faster form of them, for
%   runs that start from scratch and have no bound on rounds.

stratum_new(Rules, Module:Options, stratum(Plain, Split)) :-
    engine(Rules, Module:Options, [], Plain),
    (   \+ has_exact_rounds(Rules, Options),
        split_rules(Rules, SplitRules, Links),
        Links \== []
    ->  engine(SplitRules, Module:[split_from(Rules)|Options], Links, Split)
    ;   Split = none
    ).

%   An engine owns the relations that hold rows between its rules.

engine(Rules, Options, Links, engine(Handle, Private)) :-
    assemble_stratum(Rules, Options, Description, Waiting),
    append(Links, Waiting, Private),
    stratum_make(Description, Handle).

%!  stratum_run(+Stratum, +Options:list) is semidet.
%
%   Options:
%
%     - closed
%       The rows present are closed under the rules, so the first round fires only once/1 and
%       every_round/1 rules.
%     - budget(Rows)
%       Fail as soon as the rules have derived more than Rows rows, repeats included, or one
%       rule has handled several times as many.
%     - progress(Closure)
%       About four times a second, call(Closure, Round, LabelOfGrowingRelation, Rows).

stratum_run(stratum(Plain, Split), Module:Options) :-
    run_options(Options, Module, Settings),
    (   ( Split == none ; Settings \= options(false, _, _, 0, _) )
    ->  run(Plain, Settings)
    ;   catch(run(Split, Settings), ordlog_partial_link, run(Plain, Settings))
    ).

run_options(Options, Module, options(Closed, Profile, Budget, Rounds, Progress)) :-
    (   memberchk(closed, Options)
    ->  Closed = true
    ;   Closed = false
    ),
    (   current_prolog_flag(ordlog_profile, true)
    ->  Profile = true
    ;   Profile = false
    ),
    (   memberchk(budget(Rows), Options)
    ->  Budget is max(0, integer(Rows))
    ;   Budget = none
    ),
    (   memberchk(progress(Closure), Options)
    ->  Progress = Module:Closure
    ;   Progress = none
    ),
    current_prolog_flag(ordlog_max_rounds, Bound),
    Rounds is max(0, Bound).

run(engine(Handle, Private), Settings) :-
    call_cleanup(stratum_execute(Handle, Settings, Outcome), maplist(relation_clear, Private)),
    (   Outcome = not_a_number(Value, Job)
    ->  job_rule(Job, rule(_, _, Source)),
        rule_error(error(type_error(number, Value), _), Source)
    ;   Outcome == done
    ).

%!  stratum_free(+Stratum) is det.

stratum_free(stratum(Plain, Split)) :-
    free_engine(Plain),
    free_engine(Split).

free_engine(none).
free_engine(engine(Handle, Private)) :-
    stratum_release(Handle),
    maplist(relation_free, Private).

%!  stratum_report(+Stratum, -Reports:list) is det.
%
%   One `report(Rule, Seconds, Derived, New, Plans)` for each rule, over all runs so far. Seconds is
%   0.0 unless the flag `ordlog_profile` was true. Plans are strings, one for each plan in use, or
%   before the first run, for each that the present sizes would give. A rule that `split.pl` cuts
%   has the plans of all its parts.

stratum_report(stratum(engine(Plain, _), Split), Reports) :-
    stratum_tallies(Plain, Wholes),
    (   Split = engine(Handle, Links)
    ->  stratum_tallies(Handle, Tallies),
        foldl(rule_parts(Links), Wholes, Parts, Tallies, [])
    ;   findall([], member(_, Wholes), Parts)
    ),
    maplist(rule_report, Wholes, Parts, Reports).

%   The rules of links come just before the rule that they were cut from.

rule_parts(Links, Whole, [Part|Parts]) -->
    [Part],
    (   { tally_rule(Part, rule(atom(Relation, _), _, _)), memberchk(Relation, Links) }
    ->  rule_parts(Links, Whole, Parts)
    ;   { Parts = [] }
    ).

tally_rule(Tally, Rule) :-
    arg(1, Tally, Job),
    job_rule(Job, Rule).

rule_report(Whole, Parts, report(Rule, Seconds, Derived, New, Plans)) :-
    tally_rule(Whole, Rule),
    foldl(add_work, [Whole|Parts], 0.0-0, Seconds-Derived),
    Whole = tally(_, _, _, NewAsWhole, _, Planned),
    (   last(Parts, tally(_, _, _, NewInParts, _, _))
    ->  New is NewAsWhole + NewInParts
    ;   New = NewAsWhole
    ),
    (   ( Parts == [] ; Planned \== [] )
    ->  tally_plans(Whole, Plans)
    ;   maplist(tally_plans, Parts, Lists),
        append(Lists, Plans)
    ).

add_work(tally(_, Seconds, Derived, _, _, _), Seconds0-Derived0, AllSeconds-AllDerived) :-
    AllSeconds is Seconds0 + Seconds,
    AllDerived is Derived0 + Derived.

tally_plans(tally(Job, _, _, _, Caution, Deltas), Plans) :-
    job_plans(Job, Caution, Deltas, Plans).

%!  run_rules(+Rules:list, +Options:list) is semidet.
%
%   Makes a stratum, runs it and frees it. Options are those of both steps.

run_rules(Rules, Options) :-
    setup_call_cleanup(stratum_new(Rules, Options, Stratum),
                       stratum_run(Stratum, Options),
                       stratum_free(Stratum)).
