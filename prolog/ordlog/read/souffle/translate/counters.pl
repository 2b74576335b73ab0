:- module(ordlog_souffle_counters,
          [ numbered_clauses/3
          ]).
:- use_module(library(apply), [foldl/5, partition/4]).
:- use_module(library(lists), [append/2, append/3, member/2, nth1/3]).
:- use_module(library(pairs), [map_list_to_pairs/3, pairs_keys/2, pairs_values/2]).
:- use_module(library(ugraphs), [reachable/3, vertices_edges_to_ugraph/3]).
:- use_module('../fault', [fault/3]).
:- use_module(rules, [helper_name/3]).
:- use_module('../check/schema', [schema_relation/4]).
:- autoload('../runtime/ordinals', [scan_key/2]).

/** <module> Souffle's autoinc() as a position

The solutions of the goals before a clause's first `autoinc()` are an ordered predicate, and its row
numbers give the counter. Each such clause starts where the one before it ended, so all numbers of a
program differ, and they are the same on every run.
*/

%!  numbered_clauses(+Schema, +Flats0:list, -Flats:list) is det.
%
%   Flats are flat clauses without counter/1 goals.

numbered_clauses(Schema, Flats0, Flats) :-
    partition(counts, Flats0, Counting0, Plain),
    findall(Head-Read, ( member(flat([atom(Head, _)], Body, _), Flats0), reads(Body, Read) ), Edges),
    vertices_edges_to_ugraph([], Edges, Graph),
    map_list_to_pairs(depth(Graph), Counting0, Pairs0),
    keysort(Pairs0, Pairs),
    pairs_values(Pairs, Counting),
    foldl(numbered(Schema), Counting, Numbered, 0-[], _),
    append([Plain|Numbered], Flats).

counts(flat([_], Scheduled, _)) :-
    memberchk(_-counter(_), Scheduled).

reads(Scheduled, Name) :-
    member(_-Goal, Scheduled),
    goal_reads(Goal, Name).

goal_reads(atom(Name, _), Name).
goal_reads(distinct(_, Name, _), Name).
goal_reads(Goal, Name) :-
    ( Goal = not(Goals) ; Goal = aggregate(_, Goals, _) ),
    member(Inner, Goals),
    goal_reads(Inner, Name).

%   A clause that depends on another's head reaches more relations than that one does.

depth(Graph, flat([atom(Head, _)], Scheduled, source(File, Line, Column, _)), Depth) :-
    findall(Name,
            ( reads(Scheduled, Read), reachable(Read, Graph, Names), member(Name, Names) ),
            Reached0),
    sort(Reached0, Reached),
    (   memberchk(Head, Reached)
    ->  fault(at(File, Line, Column), "autoinc() cannot be used in a recursive rule", [])
    ;   length(Reached, Depth)
    ).

%   The state is the number of clauses so far, and a list of the goal that gives the next free number.

numbered(Schema, flat([atom(Name, Terms)], Scheduled, Source), Flats, Index0-Previous, Index-[End]) :-
    Index is Index0 + 1,
    once(( append(Before, After0, Scheduled), After0 = [_-counter(_)|_] )),
    pairs_keys(Before, Given),
    term_variables(Given, Variables),
    foldl(sort_key(Schema, Before), Variables, Keys, Keying, []),
    append(Before, Keying, Counted),
    helper_goal(Name, counted(Index), Variables, Instance),
    helper_goal(Name, next(Index), [Next], End),
    start(Previous, Start, Starting),
    foldl(counter(Start + (Row - 1) * Counters), After0, After, 0, Counters),
    append([[[]-goal(@(Instance, [Row]))], Starting, After], Body),
    append(Starting, [[]-goal(Rows = count : {Instance}), []-goal(Next is Start + Rows * Counters)], Ending),
    Flats = [ flat([goal(order_by(Instance, Keys))], Counted, Source),
              flat([goal(End)], Ending, Source),
              flat([atom(Name, Terms)], Body, Source)
            ].

sort_key(Schema, Scheduled, Variable, Key) -->
    (   { member(_-atom(Name, Terms), Scheduled),
          nth1(Number, Terms, Term),
          Term == Variable,
          schema_relation(Schema, Name, _, relation(_, _, Columns, _, _)),
          nth1(Number, Columns, _-type(_, symbol, _))
        }
    ->  [Key-core(function([Variable], ordlog_souffle_counters:scan_key(Variable, Key)))]
    ;   { Key = Variable }
    ).

helper_goal(Name, Role, Arguments, Goal) :-
    Role =.. [Word, Index],
    atomic_list_concat([Word, Index], ' ', Text),
    helper_name(Name, Text, Helper),
    Goal =.. [Helper|Arguments].

start([], 0, []).
start([End], Start, [[]-goal(Goal)]) :-
    copy_term(End, Goal),
    arg(1, Goal, Start).

counter(First, Gives-counter(Number), Gives-goal(Number is First + Offset), Offset, Next) :-
    !,
    Next is Offset + 1.
counter(_, Entry, Entry, Offset, Offset).
