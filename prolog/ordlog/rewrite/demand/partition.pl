:- module(ordlog_partition,
          [ ordered_demand_rules/4,
            partition_rule/6
          ]).
:- use_module(library(apply), [maplist/3, maplist/5]).
:- use_module(library(lists), [append/3, member/2, nth0/3, same_length/2]).
:- use_module('../../analyse/variables').
:- use_module('../../engine/relation',
              [relation_add/2, relation_free/1, relation_new/4, relation_row/2]).
:- use_module('../order/compute', [ranked/4]).

/** <module> Demand through partitions

Positions count within a partition, so one partition can be ranked without the others. A ranking is
normally sorted in one piece, after its entries are finished. For demand it is restated as a rule,
which collects the entries of a partition with an aggregate and sorts just those.
*/

%!  ordered_demand_rules(+Preds:list, +PlainRules:list, +Definitions:list, -Rules:list) is semidet.
%
%   Rules are what demand needs to know of a stratum with the ordered predicates Preds: its
%   PlainRules and, from its Definitions, their layouts. Fails if the entries depend on rounds or on
%   each other.

ordered_demand_rules(Preds, Plain, Definitions, Rules) :-
    maplist(layout_rule(Plain, Definitions), Preds, Layouts),
    append(Layouts, Plain, Rules).

layout_rule(Plain, Definitions, Pred, rule(layout(Pred), Row, none, [], Source)) :-
    memberchk(rule(entries(Pred), _, _, _, _), Plain),
    \+ memberchk(relation(Pred, _, [hold(_)]), Definitions),
    memberchk(computed(layout(Pred), [], _:given([Row])), Definitions),
    Row = [layout(_, _, Source)].

%!  partition_rule(+Ranking, +Modes0:list, +Seeds, +Rules:list, -Modes:list, -Rule) is semidet.
%
%   The normal Rule derives Ranking from the entries that Rules define. Modes are those of Modes0
%   that select partitions. Fails if there are none. The position `entry` counts across partitions,
%   but only its order is used: it needs `few` Seeds, each of which selects just one partition.

partition_rule(Ranking, Modes0, Seeds, Rules, Modes,
               rule(Ranking, Head, none, [Collect, Rank], Source)) :-
    Ranking = ranking(Pred, Positions, _),
    memberchk(rule(layout(Pred), [Layout], _, _, _), Rules),
    Layout = layout(shape(ArgColumns, PartitionColumns, _, _, _), _, Source),
    memberchk(rule(entries(Pred), Entry, _, _, _), Rules),
    same_length(Entry, Columns),
    maplist(column(Columns), PartitionColumns, Partition),
    maplist(head_argument(Columns, PartitionColumns), ArgColumns, Args),
    same_length(Positions, Numbers),
    append(Numbers, Args, Head),
    maplist(selecting(Partition), Head, Modes0, Modes, Selected),
    memberchk(b, Modes),
    (   memberchk(entry, Positions)
    ->  Seeds == few,
        variables_within(Partition, Selected)
    ;   true
    ),
    EntryRow =.. [row|Columns],
    HeadRow =.. [row|Head],
    Collect = aggregate(set(EntryRow), [atom(entries(Pred), Columns)], Entries),
    Rank = function([Entries|Partition],
                    ordlog_partition:ranked_row(Ranking, Layout, Entries, HeadRow)).

column(Columns, Number, Column) :-
    nth0(Number, Columns, Column).

head_argument(Columns, PartitionColumns, Number, Arg) :-
    (   memberchk(Number, PartitionColumns)
    ->  column(Columns, Number, Arg)
    ;   true
    ).

selecting(Partition, Arg, b, Mode, Selected), variables_within(Arg, Partition) =>
    Mode-Selected = b-Arg.
selecting(_, _, _, Mode, Selected) =>
    Mode-Selected = f-[].

:- public ranked_row/4.
:- meta_predicate with_relation(+, +, -, 0).

ranked_row(ranking(_, Positions, Limit), Layout, Entries, Row) :-
    Entries = [Entry|_],
    functor(Entry, _, Width),
    functor(Row, _, Arity),
    with_relation(1, [row(Layout)], LayoutRelation,
      with_relation(Width, Entries, EntryRelation,
        with_relation(Arity, [], Ranked,
          ( ranked(Positions, Limit, [LayoutRelation, EntryRelation], Ranked),
            findall(Row, relation_row(Ranked, Row), Rows)
          )))),
    member(Row, Rows).

with_relation(Arity, Rows, Relation, Goal) :-
    setup_call_cleanup(relation_new(partition, Arity, [], Relation),
                       once(( relation_add(Relation, Rows), Goal )),
                       relation_free(Relation)).
