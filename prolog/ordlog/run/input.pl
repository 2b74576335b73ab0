:- module(ordlog_run_input,
          [ supply/1,
            unseen_sources/2
          ]).
:- use_module('../engine/relation', [relation_add/2]).
:- use_module('../program/kind', [dynamic_predicate/1, thread_local_predicate/1]).
:- use_module('../program/store', [loader_declaration/4, numbered_facts/4, ordered_predicate/1]).
:- use_module(group, [add_group/3]).
:- use_module(journal, [watch/2]).
:- use_module(sync, [watch_local/1]).
:- use_module(unit, [node/3]).
:- use_module(library(apply), [maplist/2]).
:- autoload('../analyse/library_goals', [library_module/1]).
:- autoload('../io/input', [input_definition/4]).

/** <module> The relations that no rule defines

  | facts(Pred)                       | the ground facts of Pred                            |
  | Pred                              | the same, if it is not a forward predicate          |
  | numbered_facts(Pred, First, Last) | some facts of an ordered Pred, after their numbers  |
  | input(Pred, Number)               | a data file                                         |
  | clauses(Pred)                     | a marker that changes with the clauses of Pred      |
  | anything                          | a marker that changes with any watched predicate    |
*/

%!  supply(+Id) is det.
%
%   Compiles Id, which is one of the above, unless it is compiled.

supply(Id) :-
    (   node(Id, _, _)
    ->  true
    ;   input(Id, Definitions, Needs)
    ->  maplist(supply, Needs),
        add_group(Definitions, [], Needs)
    ;   throw(error(existence_error(relation, Id), _))
    ).

input(facts(Pred), [relation(Id, Arity, Options), facts(Id, Pred)], [clauses(Pred)]) :-
    Id = facts(Pred),
    Pred = _:_/Arity,
    source_options(Pred, Options).
input(Module:Name/Arity, [relation(Pred, Arity, []), Copy], [facts(Pred)]) :-
    Pred = Module:Name/Arity,
    length(Args, Arity),
    Copy = rule(atom(Pred, Args), [atom(facts(Pred), Args)], source(none, 0, 0, [])).
input(numbered_facts(Pred, First, Last), [relation(Id, Width, []), Computed], [clauses(Pred)]) :-
    Id = numbered_facts(Pred, First, Last),
    Pred = _:_/Arity,
    Width is Arity + 1,
    Computed = computed(Id, [], ordlog_run_input:add_numbered(Pred, First, Last)).
input(input(Pred, Number), [relation(Id, Arity, []), computed(Id, [], Closure)], [clauses(Pred)]) :-
    Id = input(Pred, Number),
    Pred = _:_/Arity,
    loader_declaration(Pred, Number, Declaration, Source),
    (   Declaration = computed(Closure)
    ->  true
    ;   input_definition(Pred, Declaration, Source, Closure)
    ).
input(clauses(Pred), [relation(Id, 0, Options), marker(Id)], []) :-
    Id = clauses(Pred),
    source_options(Pred, Options),
    start_watching(Pred, Options).
input(anything, [relation(anything, 0, [source(anything)]), marker(anything)], []).

:- public add_numbered/5.

add_numbered(Pred, First, Last, [], Relation) :-
    numbered_facts(Pred, First, Last, Rows),
    relation_add(Relation, Rows).

% An assert would make an undefined predicate dynamic. The facts of an ordered one are its code.
source_options(Pred, Options) :-
    (   \+ current_predicate(Pred)
    ->  Options = [source(Pred)]
    ;   thread_local_predicate(Pred)
    ->  Options = [source(Pred), source(local)]
    ;   dynamic_predicate(Pred),
        \+ ordered_predicate(Pred)
    ->  Options = [source(Pred)]
    ;   Options = []
    ).

start_watching(Pred, Options) :-
    (   Options == []
    ->  watch(Pred, code)
    ;   memberchk(source(local), Options)
    ->  watch_local(Pred)
    ;   watch(Pred, rows)
    ).

%!  unseen_sources(+Modules:list, -Ids:list) is det.
%
%   Ids are the markers for a goal of one of Modules that the analysis could not follow: the dynamic
%   predicates of all the user's modules. A thread-local one slows every call, so it counts only in
%   Modules and `user`.

unseen_sources(Modules, [anything|Ids]) :-
    findall(clauses(Pred), unseen_source([user|Modules], Pred), Ids).

unseen_source(Near, Pred) :-
    current_module(Module),
    (   memberchk(Module, Near)
    ->  dynamic_data(Module, Pred)
    ;   \+ library_module(Module),
        dynamic_data(Module, Pred),
        \+ thread_local_predicate(Pred)
    ).

dynamic_data(Module, Module:Name/Arity) :-
    current_predicate(Module:Name/Arity),
    functor(Head, Name, Arity),
    predicate_property(Module:Head, implementation_module(Module)),
    predicate_property(Module:Head, dynamic),
    \+ predicate_property(Module:Head, multifile),
    \+ sub_atom(Name, 0, _, _, $),
    Module:Head \= user:thread_message_hook(_, _, _).
