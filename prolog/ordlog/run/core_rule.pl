:- module(ordlog_core_rule,
          [ definition_id/2,
            definition_reads/2,
            definition_goals/2,
            mentioned_id/2,
            calls_prolog/1,
            copying_definitions/2,
            unit_plan/3
          ]).
:- use_module(unit, [node/3]).
:- use_module(library(apply), [convlist/3, maplist/3]).
:- use_module(library(lists), [append/3, member/2, selectchk/3]).
:- autoload(library(terms), [mapsubterms/3]).

/** <module> Reading definitions, and putting relations in the place of their Ids

Inside a goal, a closure or an option, the term '$relation'(Id) stands for the relation of Id.
*/

%!  definition_id(+Definition, -Id) is det.

definition_id(relation(Id, _, _), Id).
definition_id(rule(Head, _, _), Id) :-
    arg(1, Head, Id).
definition_id(every_round(Rule), Id) :-
    definition_id(Rule, Id).
definition_id(once(Rule), Id) :-
    definition_id(Rule, Id).
definition_id(computed(Id, _, _), Id).
definition_id(facts(Id, _), Id).
definition_id(marker(Id), Id).

%!  definition_reads(+Definition, -Id) is nondet.

definition_reads(computed(_, Inputs, _), Id) :-
    member(Id, Inputs).
definition_reads(Definition, Id) :-
    definition_literal(Definition, Literal),
    (   Literal = atom(Id, _)
    ;   Literal = absent(Id, _)
    ).
definition_reads(Definition, Id) :-
    definition_goals(Definition, Goals),
    mentioned_id(Goals, Id).

definition_literal(rule(_, Body, _), Literal) :-
    member(Literal, Body).
definition_literal(every_round(Rule), Literal) :-
    definition_literal(Rule, Literal).
definition_literal(once(Rule), Literal) :-
    definition_literal(Rule, Literal).

%!  definition_goals(+Definition, -Term) is nondet.
%
%   Term holds Prolog code that Definition runs.

definition_goals(relation(_, _, Options), Closure) :-
    member(sieve(Closure), Options).
definition_goals(Definition, Goal) :-
    definition_literal(Definition, Literal),
    (   Literal = call(Goal)
    ;   Literal = function(_, Goal)
    ).

%!  calls_prolog(+Definitions:list) is semidet.

calls_prolog(Definitions) :-
    member(Definition, Definitions),
    definition_goals(Definition, _),
    !.

%!  mentioned_id(+Term, -Id) is nondet.

mentioned_id(Term, Id) :-
    compound(Term),
    (   Term = '$relation'(Found)
    ->  Id = Found
    ;   arg(_, Term, Argument),
        mentioned_id(Argument, Id)
    ).

%!  copying_definitions(+Definitions:list, +Other) is semidet.
%
%   Definitions, which are all those of one Id, make it a plain copy of Other.

copying_definitions(Definitions, Other) :-
    selectchk(rule(atom(Id, Args), [atom(Other, Read)], _), Definitions, Rest),
    Id \== Other,
    Args == Read,
    term_variables(Args, Variables),
    Variables == Args,
    forall(member(Definition, Rest), Definition = relation(_, _, [])).

%!  unit_plan(+Definitions:list, +Traits:list, -Plan) is det.

unit_plan(Definitions, _, marker) :-
    memberchk(marker(_), Definitions),
    !.
unit_plan(Definitions, _, facts(Pred)) :-
    memberchk(facts(_, Pred), Definitions),
    !.
unit_plan(Definitions, _, computed(Id, Closure, Inputs)) :-
    memberchk(computed(Id, InputIds, Closure), Definitions),
    !,
    (   member(Definition, Definitions),
        \+ definition_id(Definition, Id)
    ->  throw(error(permission_error(recurse_through, computed_relation, Id), _))
    ;   maplist(relation, InputIds, Inputs)
    ).
unit_plan(Definitions, Traits, rules(Rules, Options)) :-
    convlist(engine_rule, Definitions, Rules),
    findall(Option, relation_option(Definitions, Option), Found),
    sort(Found, RelationOptions),
    (   memberchk(options(Given), Traits)
    ->  relations_in_place(Given, StratumOptions)
    ;   StratumOptions = []
    ),
    append(RelationOptions, StratumOptions, Options).

relation_option(Definitions, Option) :-
    member(relation(Id, _, Options), Definitions),
    relation(Id, Relation),
    (   member(hold(Level), Options),
        Option = hold(Relation, Level)
    ;   member(sieve(Closure0), Options),
        relations_in_place(Closure0, Closure),
        Option = sieve(Relation, Closure)
    ).

engine_rule(rule(Head0, Body0, Source), rule(Head, Body, Source)) :-
    engine_head(Head0, Head),
    maplist(engine_literal, Body0, Body).
engine_rule(every_round(Rule0), every_round(Rule)) :-
    engine_rule(Rule0, Rule).
engine_rule(once(Rule0), once(Rule)) :-
    engine_rule(Rule0, Rule).

engine_head(atom(Id, Args), atom(Relation, Args)) :-
    relation(Id, Relation).
engine_head(fold(Id, Keys, Folds, Seeding), fold(Relation, Keys, Folds, Seeding)) :-
    relation(Id, Relation).

engine_literal(atom(Id, Args), atom(Relation, Args)) :-
    !,
    relation(Id, Relation).
engine_literal(absent(Id, Args), absent(Relation, Args)) :-
    !,
    relation(Id, Relation).
engine_literal(call(Goal0), call(Goal)) :-
    !,
    relations_in_place(Goal0, Goal).
engine_literal(function(Inputs, Goal0), function(Inputs, Goal)) :-
    !,
    relations_in_place(Goal0, Goal).
engine_literal(Literal, Literal).

relations_in_place(Term0, Term) :-
    (   mentioned_id(Term0, _)
    ->  mapsubterms(mentioned_relation, Term0, Term)
    ;   Term = Term0
    ).

mentioned_relation('$relation'(Id), Relation) :-
    relation(Id, Relation).

relation(Id, Relation) :-
    node(Id, _, Relation).
