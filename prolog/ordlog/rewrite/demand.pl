:- module(ordlog_demand,
          [ demand_definitions/6,
            demand_lower_rules/4
          ]).
:- use_module(library(apply), [maplist/3, partition/4]).
:- use_module(library(lists), [append/2, member/2]).
:- use_module('../analyse/scope', [scoped_rule/2]).
:- use_module('aggregate/extreme', [with_extremes/2]).
:- use_module('lower/helper', [distinct_definitions/2]).
:- use_module(lower, [lower_scoped//2]).
:- use_module('demand/sideways', [has_constant/1]).
:- autoload('demand/specialise', [specialised_call/6, specialised_rules/4]).

/** <module> Goal-directed evaluation

A predicate that is read with some arguments known gets a private copy, whose rules start with an
atom over the values asked for (magic sets). In demand/, sideways.pl finds the known arguments,
specialise.pl makes the copies, and linear.pl gives linear recursion a cheaper form.

A copy derives only true rows, and does only what the whole predicate would do. So it raises no new
error.

Both entry points take a closure. call(Program, Id, Rules) gives the plain normal rules of the whole
stratum of Id, and fails if that stratum is to be read as it is.
*/

:- meta_predicate
    demand_definitions(+, +, 2, -, -, -),
    demand_lower_rules(+, 2, +, -).

%!  demand_definitions(+Pred, +Modes:list, :Program, -Seed, -Answer, -Definitions:list) is semidet.
%
%   Definitions answer calls of Pred whose arguments are bound where Modes has `b` rather than `f`.
%   They run as one stratum. For each row of bound arguments in Seed, Answer then has all rows of
%   Pred that match it. Fails if that would save no work.

demand_definitions(Pred, Modes, Program, Seed, Answer, Definitions) :-
    memberchk(b, Modes),
    specialised_call(Pred, Modes, Program, Seed, Answer, Grouped),
    distinct_definitions(Grouped, Definitions).

%!  demand_lower_rules(+NormalRules:list, :Program, +Options:list, -Definitions:list) is det.
%
%   Like lower_rules/3, but the constants in the bodies select what is computed of the lower
%   predicates. NormalRules are all the rules of a stratum.

demand_lower_rules(Rules, Program, Options, Definitions) :-
    maplist(scoped_rule, Rules, Written),
    with_extremes(Written, Scoped),
    partition(feeds_a_sort, Scoped, Feeding, Others),
    findall([Rule], member(Rule, Feeding), Apart),
    maplist(lowered_together(Program, Options), [Others|Apart], Lists),
    append(Lists, Grouped),
    distinct_definitions(Grouped, Definitions).

% The rows for an order in the body are sorted before the other rules can ask for anything, so they
% must not share a copy with those.
feeds_a_sort(Rule) :-
    arg(1, Rule, entries(numbered(_))).

lowered_together(Program, Options, Scoped, Grouped) :-
    (   \+ \+ ( member(Rule, Scoped), has_constant(Rule) ),
        specialised_rules(Scoped, Program, Options, Grouped)
    ->  true
    ;   lower_scoped(Scoped, Options, Grouped, [])
    ).
