% Seconds for one lookup by the first column: in a computed relation, and in a dynamic predicate.
:- use_module(library(ordlog)).
:- use_module(probe).
:- initialization(main, main).

:- dynamic stored/2.

computed(Key, Value) <- stored(Key, Value), Value >= 0.

look_up(computed, Count) :-
    forall(( between(1, Count, I), Key is I * 7919 mod 100_000 ), computed(Key, _)).
look_up(stored, Count) :-
    forall(( between(1, Count, I), Key is I * 7919 mod 100_000 ), stored(Key, _)).
look_up(nothing, Count) :-
    forall(( between(1, Count, I), Key is I * 7919 mod 100_000 ), nonvar(Key)).

main([Argument]) :-
    atom_number(Argument, Count),
    forall(between(0, 99_999, Key), ( Value is Key * 3, assertz(stored(Key, Value)) )),
    aggregate_all(count, computed(_, _), 100_000),
    least_seconds(true, look_up(computed, Count), Computed),
    least_seconds(true, look_up(stored, Count), Stored),
    least_seconds(true, look_up(nothing, Count), Loop),
    figures([(Computed - Loop) / Count, (Stored - Loop) / Count]).
