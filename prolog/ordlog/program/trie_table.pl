:- module(ordlog_trie_table,
          [ table_put/3,
            table_remove/2,
            table_entries/3
          ]).

/** <module> Tries as tables that transactions leave alone

snapshot/1 would roll back a dynamic predicate, but not the relations in C that it describes. These
predicates also avoid two faults of SWI-Prolog 9.0.4. Its trie_update/3 miscounts the references to
atoms when one compound replaces another, and its trie_gen/3 can crash on a trie that was emptied.
*/

%!  table_put(+Trie, +Key, +Value) is det.

table_put(Trie, Key, Value) :-
    (   atomic(Value)
    ->  trie_update(Trie, Key, Value)
    ;   sig_atomic(( table_remove(Trie, Key), trie_insert(Trie, Key, Value) ))
    ).

%!  table_remove(+Trie, +Key) is det.

table_remove(Trie, Key) :-
    (   trie_delete(Trie, Key, _)
    ->  true
    ;   true
    ).

%!  table_entries(+Trie, +Pattern, -Entries:list(pair)) is det.
%
%   Entries has `Key-Value` for each instance Key of Pattern, whose bound arguments should come
%   first.

table_entries(Trie, Pattern, Entries) :-
    (   trie_property(Trie, value_count(0))
    ->  Entries = []
    ;   findall(Pattern-Value, trie_gen(Trie, Pattern, Value), Entries)
    ).
