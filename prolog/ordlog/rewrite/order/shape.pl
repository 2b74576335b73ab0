:- module(ordlog_order_shape,
          [ absent/1,
            clauses_shape/4,
            open_row/4,
            table_columns/2,
            shape_fields/4,
            ascending_field/3
          ]).
:- use_module(library(apply), [foldl/4, foldl/5, foldl/6, maplist/2, maplist/3, maplist/4, maplist/5]).
:- use_module(library(lists), [append/2, append/3, nth0/3]).

/** <module> The columns of the entries

All clauses of a predicate derive rows of one relation. A vector lists what each of them has in one
place, such as the second element of its key, and is padded where a clause has nothing. Each vector gets
a column, but equal ones share it, and a constant in the keys of all clauses needs none.

Columns count from 0. A shape is `shape(Args, Partition, Key, Links, Extras)`, of which each part lists
columns; Key lists `Column-Direction`, and Extras has a list for each group of further terms.
*/

%!  absent(-Padding:atom) is det.
%
%   Padding sorts before any value, in either direction.

absent('$ordlog_absent').

%!  clauses_shape(+Clauses:list, +Extras:list, -Rows:list, -Shape) is det.
%
%   Rows has the columns that each of Clauses derives. Each of Extras is a group of further terms to
%   store: a list of them for each clause.

clauses_shape(Clauses, Extras, Rows, shape(Args, Partition, Key, Links, ExtraColumns)) :-
    maplist(clause_parts, Clauses, ArgLists, Partitions, Keys),
    maplist(vectors, [ArgLists, Partitions, Keys|Extras], [ArgVectors, PartitionVectors, Elements|More]),
    foldl(element_slots, Elements, Slots, []),
    maplist(arg(2), Slots, KeyVectors),
    Groups = [KeyVectors, ArgVectors, PartitionVectors|More],
    first_columns(Clauses, Groups, Known),
    foldl(foldl(column), Groups, [KeyColumns, Args, Partition|ExtraColumns], Known, Vectors),
    foldl(slot_field, Slots, KeyColumns, Key, Links, []),
    (   Vectors == []
    ->  maplist(no_columns, Clauses, Rows)
    ;   vectors(Vectors, Rows)
    ).

clause_parts(clause(Args, Partition, Key, _, _), Args, Partition, Key).

no_columns(_, []).

% Transposes Lists, with the short ones padded.
vectors(Lists, Vectors) :-
    (   memberchk([_|_], Lists)
    ->  maplist(first_or_absent, Lists, Vector, Rests),
        Vectors = [Vector|More],
        vectors(Rests, More)
    ;   Vectors = []
    ).

first_or_absent([], Absent, []) :-
    absent(Absent).
first_or_absent([First|Rest], First, Rest).

% A link only ever meets links of its own clause, so it may lie in a column before the others' elements.
element_slots(Elements) -->
    { maplist(link_term(asc), Elements, Ascending),
      maplist(link_term(desc), Elements, Descending),
      (   memberchk(asc(_), Elements)
      ->  Direction = asc
      ;   Direction = desc
      ),
      maplist(plain_term(Direction), Elements, Plain)
    },
    slot(link(asc), Ascending),
    slot(link(desc), Descending),
    slot(plain(Direction), Plain).

link_term(Direction, link(Own, Link), Term), Own == Direction => Term = Link.
link_term(_, _, Term) => absent(Term).

plain_term(_, asc(Written), Term) => Term = Written.
plain_term(desc, desc(Written), Term) => Term = Written.
plain_term(asc, desc(Written), Term) => Term = desc(Written).
plain_term(_, _, Term) => absent(Term).

slot(Kind, [First|Others]) -->
    (   { ground(First),
          maplist(==(First), Others)
        }
    ->  []
    ;   [Kind-[First|Others]]
    ).

slot_field(plain(Direction)-_, Column, Column-Direction, Links, Links).
slot_field(link(Direction)-_, Column, Column-Direction, [Column|Links], Links).

% A rule that only rearranges the columns of a relation is made a plain copy, which costs nothing.
first_columns(Clauses, Groups, Known) :-
    (   Clauses = [clause(_, _, _, [atom(_, Args)], _)],
        term_variables(Args, Variables),
        Variables == Args,
        append(Groups, Vectors),
        maplist(singleton, Args, Known),
        sort(Vectors, Needed),
        sort(Known, Sorted),
        Needed == Sorted
    ->  true
    ;   Known = []
    ).

singleton(Term, [Term]).

column(Vector, Column, Known0, Known) :-
    (   nth0(Column, Known0, Other),
        Other == Vector
    ->  Known = Known0
    ;   length(Known0, Column),
        append(Known0, [Vector], Known)
    ).

%!  open_row(+Shape, +Width:nonneg, -Columns:list, ?Args:list) is det.
%
%   Columns are Width variables, among them the arguments Args.

open_row(Shape, Width, Columns, Args) :-
    length(Columns, Width),
    arg(1, Shape, Numbers),
    maplist(nth_of(Columns), Numbers, Args).

nth_of(List, Number, Element) :-
    nth0(Number, List, Element).

%!  table_columns(+Shape, -Columns:list) is det.
%
%   Columns are those of a pattern's instances that its table keeps.

table_columns(shape(Args, _, _, _, [_Values, Start, Operands]), Columns) :-
    append([Args, Start, Operands], Columns).

%!  shape_fields(+Shape, -Partition:list, -Key:list, -Ties:list) is det.
%
%   The fields by which the entries of an ordered predicate are sorted. Values such as 1 and 1.0 tie in
%   key order, but are different partitions.

shape_fields(shape(Args, Partition, Key, _, _), PartitionFields, KeyFields, TieFields) :-
    maplist(ascending_field(key), Partition, ByKey),
    maplist(ascending_field(standard), Partition, Exactly),
    append(ByKey, Exactly, PartitionFields),
    maplist(key_field, Key, KeyFields),
    maplist(ascending_field(standard), Args, TieFields).

%!  ascending_field(+Collation:oneof([word,standard,key]), +Column:nonneg, -Field) is det.

ascending_field(Collation, Column, field(Column, Collation, asc)).

key_field(Column-Direction, field(Column, key, Direction)).
