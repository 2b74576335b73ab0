:- module(ordlog_state,
          [ state/2,
            state_keys/2,
            set_state/2,
            clear_state/1,
            clear_states/1,
            new_number/1
          ]).
:- use_module('../program/trie_table', [table_put/3, table_remove/2]).
:- use_module(library(lists), [member/2]).

/** <module> The table that holds all results

A map from ground keys to terms, which transactions leave alone. Only the holder of the mutex
`ordlog` may use it.
*/

:- dynamic table_trie/1.
:- volatile table_trie/1.

% One key stays, so that the trie is never emptied.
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
    table_put(Trie, Key, Value).

%!  clear_state(+Key) is det.
%!  clear_states(+Pattern) is det.

clear_state(Key) :-
    table_trie(Trie),
    !,
    table_remove(Trie, Key).

clear_states(Pattern) :-
    state_keys(Pattern, Keys),
    forall(member(Key, Keys), clear_state(Key)).

%!  new_number(-Number:positive_integer) is det.

new_number(Number) :-
    flag(ordlog_state_number, Last, Last + 1),
    Number is Last + 1.
