:- module(ordlog_pattern_parts,
          [ clause_parts/4
          ]).
:- use_module(library(apply), [foldl/5]).
:- use_module(library(lists), [append/3]).
:- use_module('../../program/kind', [predicate_kind/2]).
:- use_module('../../program/source', [predicate_name//1]).
:- use_module('../../program/store', [ordered_predicate/1]).

/** <module> Taking a pattern's clause apart

Undoes what clause.pl did for the analysis, which has by now found the predicate behind each insertion.
*/

%!  clause_parts(+Pred, +Written, -Clause, -Parts:list) is det.
%
%   Clause is the clause Written of the pattern Pred, without its last argument and with just the body
%   that the user wrote. Each of Parts is `text(Atom)`, `value(Term, Shown, Filter)` or
%   `insert(Pred, Args)`. An ordinary clause has its last argument as its one part.

clause_parts(Pred, clause(Head, Partition, Key, Body0, Source),
             clause(Args, [], Key, Body, Source), Parts) :-
    once(append(Args, [Last], Head)),
    (   subsumes_term('$pattern'(_), Last)
    ->  arg(1, Last, Stored),
        Body0 = [atom(callers, _)|Body1],
        foldl(part(Source), Stored, Parts, Body1, Body)
    ;   ( Partition == [] ; Partition == Args )
    ->  Parts = [value(Last, Last, raw)],
        Body = Body0
    ;   throw(error(ordlog(pattern_partition(Pred)), Source))
    ).

part(Source, insert(_, Args), Part, Body0, Body) =>
    Body0 = [or([[], [_, Literal]])|Body],
    inserted(Literal, Source, Pred),
    Part = insert(Pred, Args).
part(_, Stored, Part, Body0, Body) =>
    Part-Body = Stored-Body0.

inserted(atom(Pred, _), _, Inserted), ordered_predicate(Pred) =>
    Inserted = Pred.
inserted(atom(Pred, _), Source, _) =>
    throw(error(ordlog(unordered_insert(Pred)), Source)).
inserted(call(Goal), Source, _) =>
    predicate_kind(Goal, Kind),
    (   Kind = undefined(Pred)
    ->  throw(error(ordlog(undefined_insert(Pred)), Source))
    ;   arg(1, Kind, Pred),
        throw(error(ordlog(unordered_insert(Pred)), Source))
    ).
inserted(Literal, Source, _) =>
    arg(1, Literal, Goal),
    functor(Goal, Name, Arity),
    throw(error(ordlog(unordered_insert(system:Name/Arity)), Source)).

:- multifile prolog:error_message//1.

prolog:error_message(ordlog(pattern_partition(Pred))) -->
    predicate_name(Pred),
    [ ' is a pattern, so it is partitioned by all its arguments but the last, and by nothing else.' ].
prolog:error_message(ordlog(unordered_insert(Pred))) -->
    [ 'This pattern inserts ' ],
    predicate_name(Pred),
    [ ', which is neither a pattern nor an ordered predicate.', nl,
      'Give its clauses a key, or declare it with dl_ordered/1.'
    ].
prolog:error_message(ordlog(undefined_insert(Pred))) -->
    { Pred = _:Name/Arity,
      Count is Arity - 1
    },
    [ 'Unknown pattern ~q with ~d argument(s): '-[Name, Count] ],
    predicate_name(Pred),
    [ ' does not exist.' ].
