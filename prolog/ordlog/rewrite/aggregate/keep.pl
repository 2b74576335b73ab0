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
:- use_module('../../program/source', [predicate_name//1, source_place//1, source_term//2]).
:- use_module('../../program/store', [declaration/3]).
:- autoload('../order/keys', [key_compare/3]).

/** <module> Recursive extremes

The engine keeps a minimum or a maximum by itself. A lattice is joined in Prolog, by a sieve that
sees the rows of each round before they are inserted.
*/

%!  keep_options(+Pred, -Options:list) is det.
%
%   Options declare the relation of Pred, which is under dl_keep/1.
%
%   @error ordlog(kept_twice(Pred, Other)) if two directives disagree, and an existence error for an
%   undefined lattice.

keep_options(Pred, Options) :-
    once(declaration(Pred, keep(Modes), Source)),
    (   declaration(Pred, keep(Others), Later),
        Others \== Modes
    ->  throw(error(ordlog(kept_twice(Pred, Source)), Later))
    ;   memberchk(lattice(_), Modes)
    ->  forall(member(lattice(Join), Modes), require_join(Join, Source)),
        Options = [sieve(ordlog_keep:join_candidates(Modes))]
    ;   Options = [keep(Modes)]
    ).

require_join(Module:Name, Source) :-
    functor(Head, Name, 3),
    (   predicate_property(Module:Head, defined)
    ->  true
    ;   throw(error(existence_error(procedure, Module:Name/3), Source))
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

join_values(lattice(Join), Old, New, Value), call(Join, Old, New, Joined) =>
    (   ground(Joined)
    ->  Value = Joined
    ;   Join = Module:Name,
        Goal =.. [Name, Old, New, Joined],
        once(( declaration(_, keep(Modes), Source), memberchk(lattice(Module:Name), Modes) )),
        throw(error(ordlog(open_join(Goal, Source)), Source))
    ).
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

:- multifile prolog:error_message//1.

prolog:error_message(ordlog(kept_twice(Pred, First))) -->
    [ 'This dl_keep/1 disagrees with another for ' ], predicate_name(Pred), [ nl ],
    source_place(First), [ 'the other directive' ].
prolog:error_message(ordlog(open_join(Goal, Source))) -->
    [ 'A lattice must give a ground value, but gave ' ], source_term(Goal, Source).
