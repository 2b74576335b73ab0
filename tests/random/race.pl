:- module(random_race,
          [ race/4
          ]).
:- use_module(library(lists), [nth0/3, nth1/3]).
:- use_module(library(random), [random_between/3]).
:- use_module(library(thread), [concurrent/3]).
:- use_module('../support/program', [printed_messages/2, solutions/3]).

/** <module> Readers beside a writer

The writer counts the updates that it has begun and those that it has finished. A call must see one of
the states between the count of finished ones before it and the count of begun ones after it.
*/

:- meta_predicate race(1, +, :, +).

%!  race(:Apply, +Updates:list, :Goals:list, +States:list(list)) is det.
%
%   States has the answers to each of Goals, before the first update and after each.

race(Apply, Updates, Module:Goals, States) :-
    flag(race_begun, _, 0),
    flag(race_finished, _, 0),
    Reader = (\+ \+ printed_messages(read_until_finished(Module, Goals, States), _)),
    concurrent(4, [write_all(Apply, Updates), Reader, Reader, Reader], []).

write_all(Apply, Updates) :-
    forall(nth1(Number, Updates, Update),
           ( flag(race_begun, _, Number),
             call(Apply, Update),
             flag(race_finished, _, Number),
             random_between(0, 3, Pause),
             Seconds is Pause / 1000,
             sleep(Seconds)
           )).

read_until_finished(Module, Goals, States) :-
    get_flag(race_finished, Finished),
    forall(nth0(Index, Goals, Goal), consistent_call(Module:Goal, Index, States)),
    (   length(States, Length), Finished + 1 =:= Length
    ->  true
    ;   read_until_finished(Module, Goals, States)
    ).

consistent_call(Module:Goal, Index, States) :-
    get_flag(race_finished, Earliest),
    solutions(Goal, Module:Goal, Found),
    get_flag(race_begun, Latest),
    (   between(Earliest, Latest, State),
        nth0(State, States, Answers),
        nth0(Index, Answers, Expected),
        msort(Expected, Found)
    ->  true
    ;   throw(fault(inconsistent, [Goal, states(Earliest, Latest), found(Found)]))
    ).
