:- module(ordlog_kind,
          [ predicate_kind/2,
            ground_facts_only/1,
            dynamic_predicate/1,
            thread_local_predicate/1,
            predicate_head/2
          ]).
:- use_module(store, [forward_predicate/1]).
:- use_module(trie_table, [table_put/3]).

/** <module> What kind of predicate a goal calls
*/

:- dynamic scans/1.
:- volatile scans/1.

create_scans :-
    trie_new(Trie),
    asserta(scans(Trie)).

:- initialization(create_scans, now).

%!  predicate_kind(+Goal, -Kind) is det.
%
%   Kind tells how a rule reads Goal, which is qualified by its module. In each, Pred has the module
%   that defines it. Nothing is autoloaded, as the program may yet define a library's name itself.
%
%     - forward(Pred)
%     - facts(Pred)
%       It has only ground facts, perhaps none, and is read into a relation.
%     - prolog(Pred)
%       It is called.
%     - undefined(Pred)

predicate_kind(Goal, Kind) :-
    strip_module(Goal, Module, Head),
    functor(Head, Name, Arity, _),
    (   default_module(Module, Super),
        visible_kind(Super:Name/Arity, Found)
    ->  Kind = Found
    ;   predicate_property(Module:Head, implementation_module(Library)),
        Library \== Module
    ->  library_kind(Library:Name/Arity, Kind)
    ;   Kind = undefined(Module:Name/Arity)
    ).

visible_kind(Pred, forward(Pred)) :-
    forward_predicate(Pred),
    !.
visible_kind(Module:Name/Arity, Kind) :-
    current_predicate(Module:Name/Arity),
    functor(Head, Name, Arity),
    predicate_property(Module:Head, implementation_module(Home)),
    defined_kind(Home:Name/Arity, Kind).

library_kind(Pred, Kind) :-
    (   visible_kind(Pred, Found)
    ->  Kind = Found
    ;   Kind = prolog(Pred)
    ).

defined_kind(Pred, Kind) :-
    (   forward_predicate(Pred)
    ->  Kind = forward(Pred)
    ;   readable_facts(Pred)
    ->  Kind = facts(Pred)
    ;   Kind = prolog(Pred)
    ).

readable_facts(Pred) :-
    Pred \= system:_,
    predicate_head(Pred, Head),
    \+ predicate_property(Head, foreign),
    \+ ( predicate_property(Head, wrapped(Names)), Names \== [ordlog] ),
    ground_facts_only(Pred).

%!  ground_facts_only(+Pred) is semidet.
%
%   Each clause of Pred, which is defined, is a ground fact.

ground_facts_only(Pred) :-
    predicate_head(Pred, Head),
    \+ ( predicate_property(Head, number_of_rules(Rules)), Rules > 0 ),
    (   scan_stamp(Head, Stamp)
    ->  remembered_scan(Pred, Head, Stamp, true)
    ;   scan(Head, true)
    ).

% Every literal of every rule asks, so a scan is kept for as long as the predicate stays the same.
% Generations say nothing about a transaction's or another thread's view.
scan_stamp(Head, Generation-Reloading) :-
    \+ current_transaction(_),
    \+ predicate_property(Head, thread_local),
    predicate_property(Head, last_modified_generation(Generation)),
    (   prolog_load_context(reloading, true)
    ->  Reloading = true
    ;   Reloading = false
    ).

remembered_scan(Pred, Head, Stamp, Ground) :-
    scans(Trie),
    (   with_mutex(ordlog_kind, trie_lookup(Trie, Pred, Stamp-Known))
    ->  true
    ;   scan(Head, Known),
        with_mutex(ordlog_kind, table_put(Trie, Pred, Stamp-Known))
    ),
    Ground = Known.

scan(Head, Ground) :-
    (   clause(Head, true),
        \+ ground(Head)
    ->  Ground = false
    ;   Ground = true
    ).

%!  dynamic_predicate(+Pred) is semidet.
%!  thread_local_predicate(+Pred) is semidet.
%
%   Neither autoloads Pred.

dynamic_predicate(Pred) :-
    defined_with(Pred, dynamic).

thread_local_predicate(Pred) :-
    defined_with(Pred, thread_local).

defined_with(Pred, Property) :-
    current_predicate(Pred),
    predicate_head(Pred, Head),
    predicate_property(Head, Property).

%!  predicate_head(+Pred, -Head) is det.
%
%   Head is the most general goal of Pred, with its module.

predicate_head(Module:Name/Arity, Module:Head) :-
    functor(Head, Name, Arity).
