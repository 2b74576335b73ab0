:- module(live_watched,
          [ derived_rows/2
          ]).
:- use_module('../../prolog/ordlog/engine/stratum', [stratum_report/2]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(lists), [member/2]).

/** <module> How much work the engine does for a goal
*/

:- meta_predicate derived_rows(0, -).
:- multifile ordlog_compute:stratum_ran/1.

% The report of a stratum adds up over its runs.
ordlog_compute:stratum_ran(Stratum) :-
    stratum_report(Stratum, Reports),
    aggregate_all(sum(Derived), member(report(_, _, Derived, _, _), Reports), Total),
    term_to_atom(Stratum, Key),
    flag(Key, Before, Total),
    flag(derived_rows, Sum, Sum + Total - Before).

%!  derived_rows(:Goal, -Rows:nonneg) is semidet.
%
%   The rules derived Rows rows during once(Goal), repeats included.

derived_rows(Goal, Rows) :-
    flag(derived_rows, _, 0),
    setup_call_cleanup(set_prolog_flag(ordlog_profile, true),
                       once(Goal),
                       set_prolog_flag(ordlog_profile, false)),
    flag(derived_rows, Rows, Rows).
