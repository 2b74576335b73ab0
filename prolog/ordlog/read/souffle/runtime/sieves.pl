:- module(ordlog_souffle_sieves,
          [ sieve/4
          ]).
:- use_module(library(apply), [foldl/4, include/3, maplist/3, maplist/4]).
:- use_module(library(lists), [member/2, nth0/3]).
:- use_module('../../../engine/relation').
:- use_module(sieve_rules, [with_derived/5]).
:- autoload(equivalence, [merge_classes/2]).
:- autoload(ordinals, [scan_key/2]).
:- autoload('../translate/subsumption', [reads_relations/1]).

/** <module> Size limits, choice domains and subsumption at run time

After each round, a relation's filters see the rows that were derived for it, the candidates.

| filter | effect |
| --- | --- |
| `limit(Size)` | drops them all once the relation has Size rows |
| `choice(Domains)` | drops each that agrees with an earlier row on the columns of a domain |
| `subsumption(Rules)` | drops the subsumed ones, then removes the old rows that the others subsume |
| `equivalence` | see equivalence.pl |
*/

:- meta_predicate remove(+, +, 1, +).

%!  sieve(+Filters, +ReadRelations:list, +Candidates, +Relation) is det.
%
%   Filters is `filters(List, Arity, Reads, Source)`. ReadRelations are the relations of Reads.

sieve(filters(Filters, Arity, Reads, Source), ReadRelations, Candidates, Relation) :-
    maplist(read_handles, Reads, ReadRelations, Handles),
    Round = round(Candidates, Relation, Arity, Handles, Source),
    forall(( member(Filter, Filters), \+ relation_size(Candidates, 0) ), filter(Filter, Round)).

read_handles(Pred, Relation, Pred-[Relation]).

filter(limit(Limit), round(Candidates, Relation, _, _, _)) :-
    relation_size(Relation, Size),
    (   Size >= Limit
    ->  relation_clear(Candidates)
    ;   true
    ).
filter(choice(Domains), round(Candidates, Relation, Arity, _, Source)) :-
    length(Row, Arity),
    maplist(domain_absent(Relation, Row), Domains, Absents),
    with_derived(Candidates, open, =([Row-[atom(Candidates, Row)|Absents]-Source]), Open,
                 ( relation_clear(Candidates), add_first_choices(Domains, Arity, Open, Candidates) )).
filter(subsumption(Rules), Round) :-
    Round = round(Candidates, Relation, Arity, _, Source),
    length(Row, Arity),
    include(reads_relations, Rules, Reading),
    (   Reading == []
    ->  true
    ;   remove(Round, rechecked, subsumed(Reading, Round, Candidates, [Relation]), Relation)
    ),
    remove(Round, known, =([Row-[atom(Candidates, Row), atom(Relation, Row)]-Source]), Candidates),
    remove(Round, rejected, subsumed(Rules, Round, Candidates, [Relation, Candidates]), Candidates),
    remove(Round, replaced, subsumed(Rules, Round, Relation, [Candidates]), Relation).
filter(equivalence, round(Candidates, Relation, _, _, _)) :-
    merge_classes(Candidates, Relation).

%   The columns of a domain are numbered from 0, the row's priority.

domain_absent(Relation, Columns, Domain, absent(Relation, Pattern)) :-
    domain_key(Columns, Domain, Key),
    copy_term(Key-Columns, Key-Pattern).

domain_key(Columns, Domain, Domain-Values) :-
    maplist(column(Columns), Domain, Values).

column(Columns, Number, Value) :-
    nth0(Number, Columns, Value).

add_first_choices(Domains0, Arity, Open, Candidates) :-
    length(Columns, Arity),
    sort(Domains0, Domains),
    maplist(domain_key(Columns), Domains, Keys),
    Row =.. [row|Columns],
    findall(Order-Row, ( relation_row(Open, Row), maplist(scan_key, Columns, Order) ), Pairs0),
    keysort(Pairs0, Pairs),
    setup_call_cleanup(trie_new(Taken),
                       relation_add_solutions(Candidates, Row, ( member(_-Row, Pairs), take(Keys, Taken) )),
                       trie_destroy(Taken)).

take(Keys, Taken) :-
    \+ ( member(Key, Keys), trie_lookup(Taken, Key, _) ),
    forall(member(Key, Keys), trie_insert(Taken, Key, true)).

remove(round(Candidates, _, _, _, _), Step, Derivations, Target) :-
    with_derived(Candidates, Step, Derivations, Doomed, relation_remove(Target, Doomed)).

%   Derivations give the rows of Lessers that a different row of one of Rivals subsumes.

subsumed(Rules, round(Candidates, Relation, _, Reads, _), Lessers, Rivals, Derivations) :-
    Handles = [lesser-[Lessers], greater-Rivals, own-[Relation, Candidates]|Reads],
    findall(Lesser-[test(Greater \== Lesser)|Body]-Source,
            ( member(subsumes(Greater, Lesser, Literals, Source), Rules),
              foldl(with_handles(Handles), Literals, Body, [])
            ),
            Derivations).

%   An Id stands for the union of some relations, so an atom has one solution for each of them.

with_handles(Handles, atom(Id, Row)) -->
    !,
    { memberchk(Id-Relations, Handles), member(Relation, Relations) },
    [atom(Relation, Row)].
with_handles(Handles, absent(Id, Row)) -->
    !,
    { memberchk(Id-Relations, Handles) },
    foldl(absent_from(Row), Relations).
with_handles(_, Literal) -->
    [Literal].

absent_from(Row, Relation) -->
    [absent(Relation, Row)].
