:- module(ordlog_state,
          [ state/2,
            state_keys/2,
            set_state/2,
            clear_state/1,
            clear_states/1,
            new_number/1
          ]).
:- use_module(library(lists), [member/2]).

/** <module> The table that holds all results

A map from ground keys to terms. It is a trie, because snapshot/1 would roll back a dynamic predicate
and leave the relations in C as they are. Only the holder of the mutex `ordlog` may use it.
*/

:- dynamic table_trie/1.
:- volatile table_trie/1.

% One key stays for ever: in SWI-Prolog 9.0.4, trie_gen/2 can crash on a trie that was emptied.
create_table :-
    trie_new(Trie),
    trie_insert(Trie, table, true),
    asserta(table_trie(Trie)).

:- initialization(create_table, now).

%!  state(+Key, ?Value) is semidet.

state(Key, Value) :-
    table_trie(Trie),
    !,
    trie_lookup(Trie, Key, Value).

%!  state_keys(+Pattern, -Keys:list) is det.
%
%   Keys are the instances of Pattern that have a value, in standard order. The bound arguments of
%   Pattern should come first.

state_keys(Pattern, Keys) :-
    table_trie(Trie),
    !,
    findall(Pattern, trie_gen(Trie, Pattern), Found),
    sort(Found, Keys).

%!  set_state(+Key, +Value) is det.

set_state(Key, Value) :-
    table_trie(Trie),
    !,
    trie_update(Trie, Key, Value).

%!  clear_state(+Key) is det.
%!  clear_states(+Pattern) is det.

clear_state(Key) :-
    table_trie(Trie),
    !,
    ignore(trie_delete(Trie, Key, _)).

clear_states(Pattern) :-
    state_keys(Pattern, Keys),
    forall(member(Key, Keys), clear_state(Key)).

%!  new_number(-Number:positive_integer) is det.

new_number(Number) :-
    flag(ordlog_state_number, Last, Last + 1),
    Number is Last + 1.
