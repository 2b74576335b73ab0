:- module(ordlog_definitions,
          [ stratum_definitions/4
          ]).
:- use_module(library(lists), [append/3]).
:- use_module('../rewrite/order', [order_rules/3]).
:- autoload('../star/whole', [whole_definitions/3]).

/** <module> From a stratum to its definitions
*/

:- meta_predicate stratum_definitions(+, 2, -, -).

%!  stratum_definitions(+Stratum, :Lower, -Definitions:list, -Traits:list) is det.
%
%   Definitions compute Stratum, and Traits are as strata.pl and star/whole.pl list them. Unless the
%   stratum is `whole`, call(Lower, PlainRules, CoreDefinitions) lowers its rules.

stratum_definitions(Stratum, Lower, Definitions, Traits) :-
    Stratum = stratum(_, Rules, Given),
    (   memberchk(whole, Given)
    ->  whole_definitions(Stratum, Definitions, Traits)
    ;   order_rules(Rules, Plain, Ordering),
        call(Lower, Plain, Core),
        append(Ordering, Core, Definitions),
        Traits = Given
    ).
