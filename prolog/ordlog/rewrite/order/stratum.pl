:- module(ordlog_order_stratum,
          [ ordered_stratum/3
          ]).
:- use_module(library(apply), [partition/4]).
:- use_module(library(assoc), [empty_assoc/1, get_assoc/3, list_to_assoc/2, put_assoc/4]).
:- use_module(library(pairs), [group_pairs_by_key/2, map_list_to_pairs/3]).
:- use_module('../../program/store', [ordered_predicate/1]).
:- use_module('../pattern/plan', [has_pattern/1]).
:- use_module(entries, [stratum_entries//3]).
:- use_module(positions, [plain_rule//3]).
:- autoload('../pattern/stratum', [stratum_patterns//2]).

/** <module> The order rewrite of one stratum

Each pass describes a list of items:

  - a normal rule without a key, which may still have positions in its body;
  - a definition;
  - shared(Id, Items), where the nonterminal Items defines Id. Several rules may ask for it.

Rewriting the positions of a rule gives further items, until only plain rules and definitions are left.
*/

%!  ordered_stratum(+NormalRules:list, -PlainRules:list, -Definitions:list) is det.
%
%   As order_rules/3.

ordered_stratum(Rules, Plain, Definitions) :-
    map_list_to_pairs(arg(1), Rules, Keyed),
    group_pairs_by_key(Keyed, Groups),
    list_to_assoc(Groups, Own),
    (   has_pattern(Rules)
    ->  stratum_patterns(Groups, Own, Items, [])
    ;   partition(ordered_group, Groups, Ordered, Unordered),
        stratum_entries(Ordered, Unordered, Own, Items, [])
    ),
    empty_assoc(Seen),
    expanded(Items, Own, Seen, Plain, Definitions).

ordered_group(Pred-Rules) :-
    (   ordered_predicate(Pred)
    ->  true
    ;   memberchk(rule(_, _, order(_, _), _, _), Rules)
    ).

expanded([], _, _, [], []).
expanded([Item|Items], Own, Seen, Plain, Definitions) :-
    (   Item = rule(_, _, _, _, _)
    ->  Plain = [Rule|Rules],
        plain_rule(Item, Own, Rule, More, Items),
        expanded(More, Own, Seen, Rules, Definitions)
    ;   Item = shared(Id, _),
        get_assoc(Id, Seen, _)
    ->  expanded(Items, Own, Seen, Plain, Definitions)
    ;   Item = shared(Id, Nonterminal)
    ->  put_assoc(Id, Seen, true, Seen1),
        call(Nonterminal, More, Items),
        expanded(More, Own, Seen1, Plain, Definitions)
    ;   Definitions = [Item|Rest],
        expanded(Items, Own, Seen, Plain, Rest)
    ).
