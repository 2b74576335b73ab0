:- module(reference_round,
          [ next_entries/6
          ]).
:- use_module(library(apply), [foldl/4, include/3, maplist/3, maplist/4]).
:- use_module(library(lists), [append/2, append/3, member/2, nth1/3]).
:- use_module(library(pairs), [group_pairs_by_key/2, map_list_to_pairs/3]).
:- use_module(library(sort), [predsort/3]).
:- use_module(fold, [extreme/3]).
:- use_module(order, [compare_entries/3]).
:- use_module(program, [declared/2]).
:- use_module(syntax).

/** <module> What is known after a round

All facts travel as `entry(Partition, Key, Fact)`. Both lists are empty for a predicate without order.
*/

%!  next_entries(+Clauses, +Module, +Indicators:list, +Known:ordset, +Derived:list, -Next:ordset)
%!      is det.

next_entries(Clauses, Module, Indicators, Known, Derived, Next) :-
    maplist(predicate_entries(Clauses, Module, Known, Derived), Indicators, Lists),
    append(Lists, All),
    sort(All, Next).

predicate_entries(Clauses, Module, Known, Derived, Indicator, Next) :-
    declared(Clauses, dl_plugin(Indicators, Plugin)),
    memberchk(Indicator, Indicators),
    maplist(facts_of(Indicators), [Known, Derived], [KnownFacts, DerivedFacts]),
    call(Module:Plugin, KnownFacts, DerivedFacts, Facts),
    !,
    maplist(plain_entry, Facts, Entries),
    include(belongs_to([Indicator]), Entries, Next).
predicate_entries(Clauses, Module, Known, Derived, Indicator, Next) :-
    include(belongs_to([Indicator]), Known, Old),
    include(belongs_to([Indicator]), Derived, New),
    merged(Clauses, Module, Indicator, Old, New, Next).

facts_of(Indicators, Entries, Facts) :-
    include(belongs_to(Indicators), Entries, Own),
    maplist(plain_entry, Facts, Own).

plain_entry(Fact, entry([], [], Fact)).

belongs_to(Indicators, entry(_, _, Fact)) :-
    functor(Fact, Name, Arity),
    memberchk(Name/Arity, Indicators).

merged(Clauses, _, Indicator, Old, New, Next) :-
    declared(Clauses, dl_ordered_set(Indicator)),
    !,
    predsort(compare_by_key, New, Sorted),
    append(Old, Sorted, All),
    sort(3, @<, All, Next).
merged(Clauses, Module, Indicator, Old, New, Next) :-
    declared(Clauses, dl_keep(Spec)),
    indicator(Spec, Indicator),
    !,
    append(Old, New, All),
    maplist(plain_entry, Facts, All),
    map_list_to_pairs(kept_by(Spec), Facts, Pairs),
    sort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(best_entry(Module, Spec), Groups, Next).
merged(_, _, _, Old, New, Next) :-
    append(Old, New, Next).

compare_by_key(Order, entry(PartitionA, KeyA, FactA), entry(PartitionB, KeyB, FactB)) :-
    compare_entries(Order, entry([], KeyA, FactA-PartitionA), entry([], KeyB, FactB-PartitionB)).

kept_by(Spec, Fact, Keys) :-
    findall(Key, ( arg(Column, Spec, Mode), var(Mode), arg(Column, Fact, Key) ), Keys).

best_entry(Module, Spec, _-Facts, entry([], [], Best)) :-
    Spec =.. [Name|Modes],
    findall(Values,
            ( nth1(Column, Modes, _), findall(V, ( member(F, Facts), arg(Column, F, V) ), Values) ),
            Columns),
    maplist(best_value(Module), Modes, Columns, Arguments),
    Best =.. [Name|Arguments].

best_value(_, Mode, [Key|_], Best), var(Mode) =>
    Best = Key.
best_value(Module, lattice(Join/3), [First|Values], Best) =>
    once(foldl(Module:Join, Values, First, Best)).
best_value(_, Which, Values, Best) =>
    extreme(Which, Values, Best).
