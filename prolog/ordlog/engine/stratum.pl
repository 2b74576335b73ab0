:- module(ordlog_stratum,
          [ stratum_new/3,
            stratum_run/2,
            stratum_free/1,
            stratum_report/2,
            run_rules/2
          ]).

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

%!  stratum_run(+Stratum, +Options:list) is semidet.
%
%   Options:
%
%     - closed
%       The rows present are closed under the rules, so the first round fires only once/1 and
%       every_round/1 rules.
%     - budget(Rows)
%       Fail as soon as the rules have derived more than Rows rows, repeats included.
%     - progress(Closure)
%       About four times a second, call(Closure, Round, LabelOfGrowingRelation, Rows).

%!  stratum_free(+Stratum) is det.

%!  stratum_report(+Stratum, -Reports:list) is det.
%
%   One `report(Rule, Seconds, Derived, New, Plans)` for each rule, over all runs so far. Seconds is
%   0.0 unless the flag `ordlog_profile` was true. Plans are strings, one for each plan in use, or
%   before the first run, for each that the present sizes would give.

%!  run_rules(+Rules:list, +Options:list) is semidet.
%
%   Makes a stratum, runs it and frees it. Options are those of both steps.
