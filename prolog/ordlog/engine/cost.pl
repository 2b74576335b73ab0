:- module(ordlog_cost,
          [ relation_table/4,
            table_rows/2,
            table_groups/3,
            table_distinct/2,
            table_lookup/6,
            table_key/4
          ]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [last/2, member/2, nth0/3, numlist/3, selectchk/3]).
:- use_module(library(ordsets), [ord_subset/2]).
:- use_module(relation, [relation_size/2, relation_statistics/4]).

/** <module> What it costs to read a relation

A table is what the planner knows of a relation:

    table(Rows, Distinct, Keys, Member, BuildCost)

The unit of cost is one row passing one step. Columns are numbered from 0.
*/

%!  relation_table(+Relation, +Planned, +Reuse:number, -Table) is det.
%
%   Planned is the member column that Relation is going to have, or `none`. An index is expected to
%   serve Reuse times. An empty relation is taken to be small, with a few rows for each value.

relation_table(Relation, Planned, Reuse, table(Rows, Distinct, Keys, Member, Build)) :-
    relation_size(Relation, Size),
    relation_statistics(Relation, Sampled, Present, Grouped),
    (   Size > 0
    ->  Rows-Distinct = Size-Sampled
    ;   Rows = 60,
        findall(30, member(_, Sampled), Distinct)
    ),
    Build is 8 * Rows / Reuse,
    (   Grouped < 0,
        integer(Planned)
    ->  Member = Planned,
        columns_but(Distinct, Member, Primary),
        Keys = [Primary|Present]
    ;   Member-Keys = Grouped-Present
    ).

columns_but(Distinct, Member, Key) :-
    length(Distinct, Width),
    Last is Width - 1,
    numlist(0, Last, Columns),
    selectchk(Member, Columns, Key).

%!  table_rows(+Table, -Rows:positive_integer) is det.
%!  table_distinct(+Table, -Distinct:list) is det.

table_rows(table(Rows, _, _, _, _), Rows).
table_distinct(table(_, Distinct, _, _, _), Distinct).

%!  table_groups(+Table, -Member:nonneg, -Groups:number) is semidet.
%
%   A scan of Table comes in about Groups groups of the values of column Member.

table_groups(Table, Member, Groups) :-
    Table = table(_, Distinct, _, Member, _),
    Member >= 0,
    columns_but(Distinct, Member, Key),
    Key \== [],
    key_count(Table, Key, Groups).

key_count(table(Rows, Distinct, _, _, _), Key, Count) :-
    foldl(times_distinct(Distinct, Rows), Key, 1, Count).

times_distinct(Distinct, Rows, Column, Count0, Count) :-
    nth0(Column, Distinct, Values),
    Count is min(Rows, Count0 * max(1, Values)).

%!  table_lookup(+Table, +Bound:list, -Key:list, -PerKey:number, -PerMatch:number, -Build:number) is det.
%
%   To find the rows with given values in the columns Bound, use the index on Key, which costs Build
%   and has PerKey rows for a key, of which PerMatch match. An index that exists is preferred if it
%   is nearly as selective.

table_lookup(Table, Bound, Key, PerKey, PerMatch, Build) :-
    Table = table(Rows, _, Keys, _, BuildCost),
    key_count(Table, Bound, Count),
    PerMatch is Rows / Count,
    (   ( Bound == [] ; memberchk(Bound, Keys) )
    ->  Key-PerKey-Build = Bound-PerMatch-0
    ;   member(Key, Keys),
        ord_subset(Key, Bound),
        key_count(Table, Key, Fewer),
        PerKey is Rows / Fewer,
        PerKey =< 2,
        Rows > 2
    ->  Build = 0
    ;   Key-PerKey-Build = Bound-PerMatch-BuildCost
    ).

%!  table_key(+Table, +Columns:list, -Key:list, -Build:number) is det.
%
%   To test for a whole row, whose columns are Columns, use the index on Key, which costs Build.

table_key(table(_, _, Keys, _, BuildCost), Columns, Key, Build) :-
    length(Columns, Width),
    KeyWidth is Width - 1,
    (   member(Key, Keys),
        length(Key, KeyWidth)
    ->  Build = 0
    ;   last(Columns, Member),
        selectchk(Member, Columns, Key),
        Build = BuildCost
    ).
