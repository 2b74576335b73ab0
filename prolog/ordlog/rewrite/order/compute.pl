:- module(ordlog_order_compute,
          [ given/3,
            ranked/4,
            as_stored/3,
            by_arguments/3,
            instance_table/5,
            resolved/4,
            cycle_lines//2
          ]).
:- use_module(library(apply), [foldl/4, maplist/3, maplist/4]).
:- use_module(library(lists), [append/2, append/3, member/2, nth0/3, nth1/3, numlist/3, subset/2]).
:- use_module('../../engine/relation', [relation_add/2, relation_row/2]).
:- use_module('../../program/source', [predicate_name//1, source_place//1]).
:- use_module(shape, [absent/1, ascending_field/3, shape_fields/4, table_columns/2]).

/** <module> The closures that sort and number

The closure of a computed/3 definition ends with the input relations and the one to fill. They rest on
two foreign predicates, to which a relation is given as `ordering(Relation, Fields, Absent)`. A field is
`field(Column, word|standard|key, asc|desc)`.

  - rank_rows(+Ordering, +ranking(PartitionFields, KeyEnd, Outputs, Limited, Limit, Repeats),
    +Result, -Mixed)
    The two numbers count the fields up to the end of the partition and of the key. An output is a
    column or a position. Rows whose position Limited exceeds Limit are left out. Repeats tells whether
    Result could get a row twice: `none`, `with_inexact_ties` or `possible`. Mixed is `[]`, or a number
    and a text that were compared as keys.
  - resolve_rows(+Tables, +Number, +Result, -Cycle)
    Each table is `steps(Ordering, FactColumn, LinkColumns, IsSet)`, and Result gets the entries of the
    one numbered Number, from 0. But if there would be no end, Cycle lists steps as `Number-Columns`.
*/

%!  given(+Rows:list(list), +Inputs:list, +Relation) is det.

given(Lists, [], Relation) :-
    maplist(row, Lists, Rows),
    relation_add(Relation, Rows).

row(Columns, Row) :-
    Row =.. [row|Columns].

%!  ranked(+Positions:list, +Limit, +Inputs:list, +Relation) is det.
%
%   Relation is the ranking for Positions, of the layout and the entries that are Inputs.

ranked(Positions, Limit, [Layout, Entries], Relation) :-
    once(relation_row(Layout, row(layout(Shape, Pred, Source)))),
    Shape = shape(Args, Partition, _, _, _),
    shape_fields(Shape, PartitionFields, KeyFields, TieFields),
    maplist(output(Partition), Positions, Leading),
    append(Leading, Args, Outputs),
    repeats(Partition, Outputs, Repeats),
    (   ( Limit = (row =< _) ; counts_rows(Outputs) )
    ->  Ties = TieFields
    ;   Ties = []
    ),
    sort_rows(Entries, [PartitionFields, KeyFields, Ties], Outputs, Limit, Repeats, Relation, Mixed),
    warn_once(Mixed, Pred, Source).

output(Partition, partition(Place), Column) => nth1(Place, Partition, Column).
output(_, Position, Output) => Output = Position.

counts_rows(Outputs) :-
    member(Position, [entry, row, next, prev]),
    memberchk(Position, Outputs),
    !.

repeats(Partition, Outputs, Repeats) :-
    (   memberchk(entry, Outputs)
    ->  Repeats = none
    ;   \+ subset(Partition, Outputs)
    ->  Repeats = possible
    ;   counts_rows(Outputs)
    ->  Repeats = none
    ;   Repeats = with_inexact_ties
    ).

sort_rows(Input, [Partition, Key, Ties], Outputs, Limit, Repeats, Relation, Mixed) :-
    append([Partition, Key, Ties], Fields),
    length(Partition, PartitionCount),
    length(Key, KeyCount),
    KeyEnd is PartitionCount + KeyCount,
    (   Limit = (Limited =< Most)
    ->  true
    ;   Limited-Most = row-0x7fffffff
    ),
    absent(Absent),
    rank_rows(ordering(Input, Fields, Absent),
              ranking(PartitionCount, KeyEnd, Outputs, Limited, Most, Repeats), Relation, Mixed).

%!  as_stored(+Arity:nonneg, +Inputs:list, +Relation) is det.
%
%   Relation numbers the rows of the one input in the order in which it got them all at once.

as_stored(Arity, [Input], Relation) :-
    findall(Column, ( between(1, Arity, Place), Column is Place - 1 ), Columns),
    sort_rows(Input, [[], [], []], [entry|Columns], all, none, Relation, _).

%!  by_arguments(+Arity:positive_integer, +Inputs:list, +Relation) is det.
%
%   Relation is the table from which a pattern inserts the listing that is Inputs.

by_arguments(Arity, [Listing], Relation) :-
    numlist(1, Arity, Columns),
    once(append(Args, [_], Columns)),
    maplist(ascending_field(word), Args, Fields),
    sort_rows(Listing, [Fields, [], [field(0, word, asc)]], Columns, all, none, Relation, _).

%!  instance_table(+Shape, +Pred, +Source, +Inputs:list, +Relation) is det.
%
%   Relation is the table of the instances of a pattern, which are Inputs.

instance_table(Shape, Pred, Source, [Instances], Relation) :-
    Shape = shape(Args, _, _, _, [Values, Start, _]),
    shape_fields(Shape, _, KeyFields, _),
    maplist(ascending_field(word), Args, Fields),
    append(Values, Start, Ties),
    maplist(ascending_field(standard), Ties, TieFields),
    table_columns(Shape, Outputs),
    sort_rows(Instances, [Fields, KeyFields, TieFields], Outputs, all, none, Relation, Mixed),
    warn_once(Mixed, Pred, Source).

:- dynamic warned/2.
:- volatile warned/2.

warn_once([], _, _).
warn_once([Number, Text], Pred, Source) :-
    (   warned(Pred, Source)
    ->  true
    ;   assertz(warned(Pred, Source)),
        print_message(warning, ordlog(mixed_key(Pred, Number, Text, Source)))
    ).

%!  resolved(+Steps:list, +Number:nonneg, +Inputs:list, +Relation) is det.
%
%   Relation has the entries for the one of Steps that is numbered Number. Each is `steps(Pred, Shape,
%   IsSet, Sources)`, where Sources has a pair `Number-Source` for each clause with links.
%
%   @error ordlog(endless_keys(Facts)) if Facts derive each other and no set is among them.

resolved(Steps, Number, Inputs, Relation) :-
    maplist(foreign_steps, Steps, Inputs, Tables),
    resolve_rows(Tables, Number, Relation, Cycle),
    (   Cycle == []
    ->  true
    ;   maplist(cycle_step(Steps), Cycle, Pairs),
        least_first(Pairs, [Fact-Source|Others]),
        findall(Other, member(Other-_, Others), Facts),
        throw(error(ordlog(endless_keys([Fact|Facts])), Source))
    ).

foreign_steps(steps(_, Shape, IsSet, _), Input,
              steps(ordering(Input, Fields, Absent), Fact, Links, IsSet)) :-
    Shape = shape(Args, _, _, Links, [[Fact, _]]),
    shape_fields(Shape, PartitionFields, KeyFields, _),
    maplist(ascending_field(key), Args, ArgFields),
    append([PartitionFields, KeyFields, ArgFields], Fields),
    absent(Absent).

cycle_step(Steps, Number-Columns, Fact-Source) :-
    nth0(Number, Steps, steps(_:Name/_, shape(Args, _, _, _, [[_, Linking]]), _, Sources)),
    findall(Value, ( member(Column, Args), nth0(Column, Columns, Value) ), Values),
    Fact =.. [Name|Values],
    nth0(Linking, Columns, Clause),
    memberchk(Clause-Source, Sources).

least_first(Cycle, Turned) :-
    msort(Cycle, [Least|_]),
    once(append(Before, [Least|After], Cycle)),
    append([Least|After], Before, Turned).

:- multifile prolog:message//1, prolog:error_message//1.

prolog:message(ordlog(mixed_key(Pred, Number, Text, Source))) -->
    source_place(Source),
    [ 'A key of ' ],
    predicate_name(Pred),
    [ ' mixes numbers and text, such as ~q and ~q.'-[Number, Text], nl,
      'All numbers sort before all text.'
    ].

prolog:error_message(ordlog(endless_keys(Facts))) -->
    [ 'The keys of this rule grow without end, because the data is cyclic:', nl, '    ' ],
    cycle_lines(Facts, ' <- '),
    [ nl, 'With dl_ordered_set/1 each fact has just one entry, and such a recursion ends.' ].

%!  cycle_lines(+Terms:list, +Arrow:atom)// is det.
%
%   The message lines for a cycle through Terms, with the middle of a long one left out.

cycle_lines([First|Terms], Arrow) -->
    [ '~p'-[First] ],
    { length(Terms, Count),
      length(Shown, 10)
    },
    (   { append(Shown, [_, _|_], Terms) }
    ->  foldl(cycle_term(Arrow), Shown),
        { More is Count - 10 },
        [ '~w... (~D more)'-[Arrow, More] ]
    ;   foldl(cycle_term(Arrow), Terms)
    ),
    cycle_term(Arrow, First).

cycle_term(Arrow, Term) -->
    [ '~w~p'-[Arrow, Term] ].
