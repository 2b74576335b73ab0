% Seconds for each row that calls a small Prolog predicate: in a rule, and in a failure-driven loop.
:- use_module(library(ordlog)).
:- use_module(probe).
:- initialization(main, main).

:- dynamic size/1, stored/1.

digit(N, Digit) :- Digit is N mod 10.

item(N) <- size(Count), between(1, Count, N).
last_digit(Digit) <- item(N), digit(N, Digit).

main([Argument]) :-
    atom_number(Argument, Count),
    assertz(size(Count)),
    forall(between(1, Count, N), assertz(stored(N))),
    least_seconds(( dl_refresh, dl_query(_ = count : {item(_)}) ),
                  aggregate_all(count, last_digit(_), 10),
                  InBody),
    least_seconds(true, loop, InLoop),
    figures([InBody / Count, InLoop / Count]).

loop :-
    (   stored(N), digit(N, _), fail
    ;   true
    ).
