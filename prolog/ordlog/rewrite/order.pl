:- module(ordlog_order,
          [ order_rules/3,
            listing_relation/4
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../analyse/safety', [sub_literal/2]).
:- use_module('../program/store', [ordered_predicate/1]).
:- autoload('order/stratum', [ordered_stratum/3]).
:- autoload('pattern/plan', [pattern_predicate/1]).

/** <module> Rewriting order away

The rules of an ordered predicate `p` come to derive its entries: rows with a fact's arguments, its
partition and its key, flat in columns. C sorts and numbers those, once for each set of positions that
some rule asks for. A literal with positions becomes an atom over such a ranking.

| relation                       | holds                                                    |
| ------------------------------ | -------------------------------------------------------- |
| `entries(p)`                   | the entries                                              |
| `layout(p)`                    | one term, which tells the columns of the entries apart   |
| `p`                            | the set of facts                                         |
| `ranking(p, Positions, Limit)` | those positions and then the arguments, for each entry   |
| `steps(p)`                     | what the rules derive, if that is not the entries yet    |

The passes are in `order/`, and those for patterns in `pattern/`.
*/

%!  order_rules(+NormalRules:list, -PlainRules:list, -Definitions:list) is det.
%
%   NormalRules are one stratum. PlainRules are normal rules without keys, positions and patterns.
%   Definitions declare the relations that they add, and compute those that no rule derives.

order_rules(Rules, Plain, Definitions) :-
    (   uses_order(Rules)
    ->  ordered_stratum(Rules, Plain, Definitions)
    ;   Plain = Rules,
        Definitions = []
    ).

uses_order(Rules) :-
    findall(Use, ( member(Rule, Rules), rule_use(Rule, Use) ), Found),
    sort(Found, Uses),
    member(Use, Uses),
    needs_rewriting(Use),
    !.

rule_use(rule(Pred, _, Order, Body, _), Use) :-
    (   Order \== none
    ->  Use = order
    ;   Use = head(Pred)
    ;   sub_literal(Body, Literal),
        literal_use(Literal, Use)
    ).

literal_use(atom(Id, _), read(Id)).
literal_use(position(_, _, _), order).
literal_use(ranked(_, _, _, _), order).

needs_rewriting(order).
needs_rewriting(head(Pred)) :-
    ordered_predicate(Pred).
needs_rewriting(read(Pred)) :-
    ordered_predicate(Pred),
    pattern_predicate(Pred).

%!  listing_relation(+Pred, -Id, -Row:compound, +Args:list) is semidet.
%
%   The rows of Id that match Row are, in standard order, the entries of the ordered Pred that match
%   Args. Fails for a pattern, which pattern/call.pl calls.

listing_relation(Pred, ranking(Pred, [entry], all), Row, Args) :-
    \+ pattern_predicate(Pred),
    Row =.. [row, _|Args].
