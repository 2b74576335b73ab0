:- module(reference_order,
          [ compare_values/3,
            compare_entries/3,
            key_elements/2,
            numbered_entries/2
          ]).
:- use_module(library(apply), [foldl/6, maplist/3]).
:- use_module(library(lists), [append/2, member/2, numlist/3]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module(library(sort), [predsort/3]).

/** <module> Key order and positions

An entry is `entry(Partition, Key, Fact)`. A key is a list of `asc(Value)` and `desc(Value)`. In
recursion through order, a value may be `'$number_of'(Entry)`.
*/

%!  key_elements(+Written:list, -Key:list) is det.

key_elements(Written, Key) :-
    maplist(key_element, Written, Key).

key_element(Written, Element) :-
    (   nonvar(Written), Written = desc(_)
    ->  Element = Written
    ;   Element = asc(Written)
    ).

%!  compare_values(-Order, +A, +B) is det.
%
%   Key order, in which different values may tie.

compare_values(Order, '$number_of'(A), '$number_of'(B)) :-
    !,
    maplist(entry_keys, [A, B], [KeysA, KeysB]),
    compare_lists(compare_lists(compare_elements), Order, KeysA, KeysB).
compare_values(Order, A, B) :-
    value_place(A, PlaceA),
    value_place(B, PlaceB),
    compare(Order, PlaceA, PlaceB).

entry_keys(entry(Partition, Key, Fact), [PartitionKey, Key, FactKey]) :-
    Fact =.. [_|Arguments],
    maplist(ascending, Partition, PartitionKey),
    maplist(ascending, Arguments, FactKey).

ascending(Value, asc(Value)).

value_place(Value, 1-Exact) :- number(Value), !, Exact is rational(Value).
value_place(Value, 2-Codes) :- ( atom(Value) ; string(Value) ), !, atom_codes(Value, Codes).
value_place(Value, 3-Value).

compare_elements(Order, asc(A), asc(B)) => compare_values(Order, A, B).
compare_elements(Order, desc(A), desc(B)) => compare_values(Order, B, A).
compare_elements(Order, A, B) => compare(Order, A, B).

compare_lists(Compare, Order, [A|As], [B|Bs]) =>
    call(Compare, First, A, B),
    (   First == (=)
    ->  compare_lists(Compare, Order, As, Bs)
    ;   Order = First
    ).
compare_lists(_, Order, As, Bs) =>
    compare(Order, As, Bs).

%!  compare_entries(-Order, +A, +B) is det.
%
%   The order in which a call lists entries. Only identical ones are equal.

compare_entries(Order, entry(PartitionA, KeyA, FactA), entry(PartitionB, KeyB, FactB)) :-
    compare_lists(compare_values, Partitions, PartitionA, PartitionB),
    compare(Tied, PartitionA, PartitionB),
    compare_lists(compare_elements, Keys, KeyA, KeyB),
    compare(Facts, FactA-KeyA, FactB-KeyB),
    (   member(Order, [Partitions, Tied, Keys, Facts]), Order \== (=)
    ->  true
    ;   Order = (=)
    ).

%!  numbered_entries(+Entries:list, -Rows:list) is det.
%
%   Rows are `row(Fact, Partition, at(Number, Rank, DenseRank, Next, Previous))`, in order.

numbered_entries(Entries, Rows) :-
    predsort(compare_entries, Entries, Sorted),
    findall(Partition-(Key-Fact), member(entry(Partition, Key, Fact), Sorted), Pairs),
    group_pairs_by_key(Pairs, Partitions),
    maplist(numbered_partition, Partitions, Lists),
    append(Lists, Rows).

numbered_partition(Partition-Members, Rows) :-
    length(Members, Size),
    numlist(1, Size, Numbers),
    foldl(numbered_row(Partition, Size), Members, Numbers, Rows, start, _).

numbered_row(Partition, Size, Key-Fact, Number, Row, Before, ranks(Key, Rank, Dense)) :-
    ranks(Before, Key, Number, Rank, Dense),
    neighbour(Number + 1, Size, Next),
    neighbour(Number - 1, Size, Previous),
    Row = row(Fact, Partition, at(Number, Rank, Dense, Next, Previous)).

ranks(start, _, _, 1, 1).
ranks(ranks(KeyBefore, RankBefore, DenseBefore), Key, Number, Rank, Dense) :-
    compare_lists(compare_elements, Order, KeyBefore, Key),
    (   Order == (=)
    ->  Rank = RankBefore, Dense = DenseBefore
    ;   Rank = Number, Dense is DenseBefore + 1
    ).

neighbour(Expression, Size, Neighbour) :-
    Number is Expression,
    (   between(1, Size, Number)
    ->  Neighbour = Number
    ;   Neighbour = nil
    ).
