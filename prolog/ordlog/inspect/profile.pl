:- module(ordlog_profile, [dl_profile/1]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module('../engine/relation', [relation_size/2]).
:- use_module('../engine/stratum', [stratum_report/2]).
:- use_module('../run/compute', []).
:- use_module(names, [id_text/2]).
:- use_module(text, [computation_text/3, place_text/2, rule_text/2]).

/** <module> Time and facts for each rule

A stratum that stays compiled adds up its figures over all runs, so what counts is the difference
between its reports before and after a run.
*/

:- meta_predicate dl_profile(0).

%   cost(Place-Text, cost(Seconds, Derived, New))
:- thread_local cost/2, profiling/0.

%!  dl_profile(:Goal) is semidet.
%
%   Calls Goal once, and then prints to `user_error` what it made each rule do, also if it fails or
%   raises. Results that are still fresh are not computed again.

dl_profile(Goal) :-
    profiling,
    !,
    once(Goal).
dl_profile(Goal) :-
    ( current_prolog_flag(ordlog_profile, Before) -> true ; Before = false ),
    get_time(Start),
    setup_call_cleanup(( assertz(profiling), set_prolog_flag(ordlog_profile, true) ),
                       once(Goal),
                       ( set_prolog_flag(ordlog_profile, Before),
                         retractall(profiling),
                         report(Start)
                       )).

:- multifile
    ordlog_compute:stratum_starts/1, ordlog_compute:stratum_ran/1, ordlog_compute:computed_ran/3.

ordlog_compute:stratum_starts(Stratum) :-
    note_stratum(Stratum, -1).

ordlog_compute:stratum_ran(Stratum) :-
    note_stratum(Stratum, 1).

ordlog_compute:computed_ran(Id, Relation, Seconds) :-
    profiling,
    Id \= layout(_),
    relation_size(Relation, Rows),
    ( Id = input(Pred, _) -> id_text(Pred, Name) ; id_text(Id, Name) ),
    computation_text(Id, [], How),
    format(string(Text), "~w, ~w", [Name, How]),
    assertz(cost(''-Text, cost(Seconds, Rows, Rows))).

note_stratum(Stratum, Sign) :-
    profiling,
    stratum_report(Stratum, Reports),
    forall(( member(report(Rule, Seconds, Derived, New, _), Reports),
             once(( Sign > 0 ; Seconds + Derived > 0 ))
           ),
           note_rule(Rule, Sign, [Seconds, Derived, New])).

note_rule(Rule, Sign, Figures) :-
    rule_text(Rule, Text),
    arg(3, Rule, Source),
    place_text(Source, Place),
    findall(Signed, ( member(Figure, Figures), Signed is Sign * Figure ), Signs),
    Cost =.. [cost|Signs],
    assertz(cost(Place-Text, Cost)).

report(Start) :-
    get_time(End),
    Elapsed is End - Start,
    findall(Rule-Cost, retract(cost(Rule, Cost)), Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    findall(Total-Rule, ( member(Rule-Costs, Groups), total(Costs, Total) ), Totals),
    sort(1, @>=, Totals, Rows),
    flush_output(user_output),
    print_rows(Rows),
    format(user_error, "~t~3f~8|  in all~n", [Elapsed]).

total(Costs, Total) :-
    aggregate_all(cost(sum(S), sum(D), sum(N)), member(cost(S, D, N), Costs), Total).

print_rows([]) :-
    format(user_error, "No rule ran. To profile kept results, call dl_refresh first.~n", []).
print_rows([Row|Rows]) :-
    aggregate_all(max(Length),
                  ( member(_-(Place-_), [Row|Rows]), atom_length(Place, Length) ),
                  Width),
    Column is 44 + max(5, Width),
    format(user_error, "~tseconds~8|~tderived~25|~tnew~40|  where~t~*|rule~n", [Column]),
    forall(member(cost(Seconds, Derived, New)-(Place-Text), [Row|Rows]),
           format(user_error, "~t~3f~8|~t~D~25|~t~D~40|  ~w~t~*|~w~n",
                  [Seconds, Derived, New, Place, Column, Text])).
