:- module(ordlog_keep,
          [ keep_options/2
          ]).
:- use_module(library(apply), [convlist/3, foldl/4, maplist/4, maplist/5]).
:- use_module(library(lists), [member/2]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module('../../engine/relation',
              [ relation_add/2,
                relation_clear/1,
                relation_free/1,
                relation_new/4,
                relation_remove/2,
                relation_row/2
              ]).
:- autoload('../order/keys', [key_compare/3]).

/** <module> Recursive extremes

The engine keeps a minimum or a maximum by itself. A lattice is joined in Prolog, by a sieve that
sees the rows of each round before they are inserted.
*/

%!  keep_options(+Modes:list, -Options:list) is det.
%
%   Options declare the relation of a predicate under dl_keep/1. Modes has `key`, `min`, `max` or
%   lattice(Module:Name) for each column.

keep_options(Modes, Options) :-
    (   memberchk(lattice(_), Modes)
    ->  Options = [sieve(ordlog_keep:join_candidates(Modes))]
    ;   Options = [keep(Modes)]
    ).

:- public join_candidates/3.

%   join_candidates(+Modes, +Candidates, +Relation)
%
%   Leaves in Candidates the rows that improve on Relation, and removes from that what they replace.

join_candidates(Modes, Candidates, Relation) :-
    length(Modes, Arity),
    length(Values, Arity),
    maplist(key_value, Modes, Values, Key),
    Row =.. [row|Values],
    findall(Key-Values, relation_row(Candidates, Row), Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    convlist(improvement(Modes, Relation), Groups, Changes),
    findall(Old, member([Old]-_, Changes), Replaced),
    findall(New, member(_-New, Changes), Improved),
    remove_rows(Relation, Arity, Replaced),
    relation_clear(Candidates),
    relation_add(Candidates, Improved).

key_value(key, Value, Key) => Key = Value.
key_value(_, _, Key) => Key = [].

improvement(Modes, Relation, Key-[First|Others], Replaced-New) :-
    maplist(key_pattern, Modes, Key, Known),
    Old =.. [row|Known],
    (   relation_row(Relation, Old)
    ->  foldl(join_rows(Modes), [First|Others], Known, Best),
        Best \== Known,
        Replaced = [Old]
    ;   foldl(join_rows(Modes), Others, First, Best),
        Replaced = []
    ),
    New =.. [row|Best].

key_pattern(key, Key, Value) => Value = Key.
key_pattern(_, _, _) => true.

join_rows(Modes, New, Old, Joined) :-
    maplist(join_values, Modes, Old, New, Joined).

join_values(lattice(Join), Old, New, Value), call(Join, Old, New, Joined) => Value = Joined.
join_values(min, Old, New, Value), key_compare(<, New, Old) => Value = New.
join_values(max, Old, New, Value), key_compare(>, New, Old) => Value = New.
join_values(_, Old, _, Value) => Value = Old.

remove_rows(_, _, []) =>
    true.
remove_rows(Relation, Arity, Rows) =>
    setup_call_cleanup(
        relation_new(replaced, Arity, [], Replaced),
        ( relation_add(Replaced, Rows),
          relation_remove(Relation, Replaced)
        ),
        relation_free(Replaced)).
