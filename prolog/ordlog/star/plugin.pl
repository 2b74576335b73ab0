:- module(ordlog_plugin,
          [ next_facts/5,
            require_ground/2
          ]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(ordsets), [ord_union/3]).
:- use_module('../program/source', [predicate_name//1]).

/** <module> Calling a plugin
*/

%!  next_facts(+Plugin, +Names, +Known:ordset, +Derived:list, -Next:ordset) is det.
%
%   Next is what the qualified closure Plugin makes of a round, or the union if it fails. Names lists
%   the Name/Arity of the facts that it may give, or is `any`.
%
%   @error ordlog(plugin_result(Plugin, Culprit)) for anything but a list of such ground facts.

next_facts(Plugin, Names, Known, Derived, Next) :-
    (   call(Plugin, Known, Derived, Facts)
    ->  (   is_list(Facts)
        ->  sort(Facts, Next),
            maplist(plugin_fact(Plugin, Names), Next)
        ;   throw(error(ordlog(plugin_result(Plugin, no_list(Facts))), _))
        )
    ;   sort(Derived, Set),
        ord_union(Known, Set, Next)
    ).

plugin_fact(Plugin, Names, Fact) :-
    (   \+ ( callable(Fact), ground(Fact) )
    ->  throw(error(ordlog(plugin_result(Plugin, no_fact(Fact))), _))
    ;   Names \== any,
        functor(Fact, Name, Arity, _),
        \+ memberchk(Name/Arity, Names)
    ->  throw(error(ordlog(plugin_result(Plugin, foreign(Fact, Names))), _))
    ;   true
    ).

%!  require_ground(+Pred, +Fact) is det.
%
%   Raises the engine's error if the derived Fact is not ground.

require_ground(Pred, Fact) :-
    (   ground(Fact)
    ->  true
    ;   throw(error(ordlog(non_ground(Pred, Fact)), _))
    ).

:- multifile prolog:error_message//1.

prolog:error_message(ordlog(plugin_result(Plugin, Culprit))) -->
    ['The plugin '], predicate_name(Plugin), [' gave '], culprit(Culprit).

culprit(no_list(Term)) -->
    ['~p, which is not a list'-[Term]].
culprit(no_fact(Term)) -->
    ['~p, which is not a ground fact'-[Term]].
culprit(foreign(Fact, Names)) -->
    ['~p, but is declared for ~q only'-[Fact, Names]].
