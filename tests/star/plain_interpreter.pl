:- module(plain_interpreter,
          [ plain_iteration/3
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(library(ordsets), [ord_union/3]).

/** <module> A meta-interpreter of the plainest design

What tp_iteration/3 is compared with, for its answers and for its speed. It follows the design of
Seipel's paper: each round calls every body, looks up what it derived in the list of known facts, and
stores all facts anew.
*/

%!  plain_iteration(+Rules:list, +Module:atom, -Facts:ordset) is det.

plain_iteration(Rules, Module, Facts) :-
    forall(( member((Head :- _), Rules), functor(Head, Name, Arity) ), dynamic(Module:Name/Arity)),
    rounds(Rules, Module, [], Facts).

rounds(Rules, Module, Known, Facts) :-
    findall(Head, ( member((Head :- Body), Rules), call(Module:Body) ), Derived),
    (   forall(member(Fact, Derived), memberchk(Fact, Known))
    ->  Facts = Known
    ;   sort(Derived, Set),
        ord_union(Known, Set, Next),
        forall(member(Fact, Known), once(retract(Module:Fact))),
        forall(member(Fact, Next), assertz(Module:Fact)),
        rounds(Rules, Module, Next, Facts)
    ).
