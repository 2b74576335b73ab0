:- module(test_settings,
          [ apply_settings/2,
            with_settings/3
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../../prolog/ordlog/engine/relation', [tuning/3]).

/** <module> The engine's threads and thresholds
*/

:- meta_predicate with_settings(+, +, 0).

:- dynamic default/2.
:- initialization(forall(tuning(Name, Value, _), assertz(default(Name, Value)))).

%!  apply_settings(+Threads:nonneg, +Tunings:list) is det.
%
%   Sets each `Name=Value` of Tunings, and every other threshold to its default. With Threads = 0
%   there is one for each core.

apply_settings(Threads, Tunings) :-
    current_prolog_flag(cpu_count, Cores),
    (   Threads =:= 0
    ->  set_prolog_flag(ordlog_threads, Cores)
    ;   set_prolog_flag(ordlog_threads, Threads)
    ),
    forall(( default(Name, Value) ; member(Name=Value, Tunings) ), tuning(Name, _, Value)).

%!  with_settings(+Threads:nonneg, +Tunings:list, :Goal) is semidet.

with_settings(Threads, Tunings, Goal) :-
    setup_call_cleanup(apply_settings(Threads, Tunings), once(Goal), apply_settings(0, [])).
