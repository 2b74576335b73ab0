:- module(ordlog_build,
          [ compile_ids/2,
            compile_rules/1,
            add_definitions/3
          ]).
:- use_module('../analyse/definitions', [stratum_definitions/4]).
:- use_module('../analyse/strata', [rules_stratum/3, strata/3]).
:- use_module('../program/kind', [predicate_head/2, predicate_kind/2]).
:- use_module('../program/store', [declaration/3, forward_predicate/1, ordered_predicate/1]).
:- use_module('../rewrite/demand', [demand_lower_rules/4]).
:- use_module('../rewrite/aggregate/share', [shared_bodies/2]).
:- use_module(core_rule, [definition_id/2, definition_reads/2]).
:- use_module(group, [add_group/3]).
:- use_module(input, [supply/1, unseen_sources/2]).
:- use_module(refresh, [call_id/3]).
:- use_module(state, [set_state/2, state/2]).
:- use_module(unit, [node/3]).
:- use_module(library(apply),
              [convlist/3, exclude/3, include/3, maplist/2, maplist/3, partition/4]).
:- use_module(library(lists), [append/2, append/3, member/2]).
:- use_module(library(ordsets), [ord_subtract/3]).
:- autoload('../rewrite/aggregate/keep', [keep_options/2]).
:- autoload(demand, [narrowable/4]).

/** <module> From the program to units

Sends the strata that a call needs through the rewrites, and makes a group of each.
*/

%!  compile_ids(+Ids:list, +Extent:oneof([whole,part,plan])) is det.
%
%   Each of Ids is a Pred, or has as its first argument the Pred whose stratum defines it. Extent
%   tells whether the caller will need all their rows, some, or only their plans. Unless it is
%   `plan`, lower predicates may be computed, to see whether that is cheap.

compile_ids(Ids, Extent) :-
    exclude(compiled, Ids, Missing),
    maplist(owner, Missing, Owners),
    partition(forward, Owners, Preds, Plain),
    maplist(supply, Plain),
    (   Preds == []
    ->  true
    ;   strata(Preds, compiled, Strata),
        compile_strata(Strata, Preds, Extent)
    ).

compiled(Id) :-
    node(Id, _, _).

owner(Id, Pred) :-
    (   Id = _:_
    ->  Pred = Id
    ;   arg(1, Id, Pred)
    ).

forward(Pred) :-
    predicate_head(Pred, Head),
    predicate_kind(Head, Kind),
    (   Kind = undefined(_)
    ->  throw(error(existence_error(procedure, Pred), _))
    ;   Kind = prolog(_)
    ->  throw(error(type_error(relation, Pred), _))
    ;   Kind = forward(_)
    ).

%!  compile_rules(+NormalRules:list) is det.
%
%   Compiles rules that are in no program.

compile_rules(Rules) :-
    rules_stratum(Rules, compiled, Strata),
    findall(Pred, member(rule(Pred, _, _, _, _), Rules), Preds),
    compile_strata(Strata, Preds, whole).

compile_strata(Strata, Roots, Extent) :-
    maplist(arg(2), Strata, Lists),
    append(Lists, Rules),
    shared_bodies(Rules, Shared),
    Cone = cone(Strata, Roots, Extent, unknown),
    forall(member(Stratum, Strata), compile_stratum(Cone, [shared(Shared)], Stratum)).

compile_stratum(Cone, Options, Stratum) :-
    arg(1, Stratum, Preds),
    Copied = copied([]),
    stratum_definitions(Stratum, lower(narrowable(Cone, Copied), Options, Plain), Rewritten, Found),
    partition(copy_mark, Rewritten, Marks, Lowered),
    maplist(relation_definition, Preds, Relations),
    append(Relations, Lowered, Definitions),
    group_traits(Preds, Found, Traits),
    convlist(marker, Preds, Markers),
    findall(Pred, copied_predicate(Copied, Marks, Preds, Pred), Specialised),
    Uses = uses([clauses(ordlog:calls/3)|Markers]),
    sig_atomic(( add_definitions(Definitions, [Uses|Traits], Specialised),
                 keep_for_demand(Plain, Relations, Lowered)
               )).

copy_mark(copies(_)).

copied_predicate(copied(Narrowed), Marks, Own, Pred) :-
    (   member(Pred, Narrowed)
    ;   member(copies(Pred), Marks),
        \+ memberchk(Pred, Own)
    ).

lower(Program, Options, Plain, Plain, Definitions) :-
    demand_lower_rules(Plain, specialisable(Program), Options, Definitions).

specialisable(Program, Id, Rules) :-
    state(about(Id, stratum), _),
    call(Program, Id, Rules).

marker(Pred, clauses(Pred)) :-
    forward_predicate(Pred).

relation_definition(Pred, relation(Pred, Arity, Options)) :-
    Pred = _:_/Arity,
    findall(Option, relation_option(Pred, Option), Options).

relation_option(Pred, Option) :-
    once(declaration(Pred, keep(_), _)),
    keep_options(Pred, Options),
    member(Option, Options).
relation_option(Pred, sieve(call(Closure, Relations))) :-
    declaration(Pred, sieve(Reads, Closure), _),
    findall('$relation'(Read), member(Read, Reads), Relations).

group_traits(Preds, Found, [predicates(Preds), opaque(Opaque), reads(Reads)|Kept]) :-
    findall(Pred-Id, ( trait_member(reads, Found, Pred), read_id(Pred, Id) ), Pairs),
    exclude(pattern_read, Pairs, Reads),
    findall(Id, opaque_id(Preds, Found, Pairs, Id), Opaque),
    exclude(listing_trait, Found, Kept).

trait_member(Name, Traits, Pred) :-
    Trait =.. [Name, Preds],
    memberchk(Trait, Traits),
    member(Pred, Preds).

read_id(Pred, Id) :-
    (   call_id(Pred, Found, _)
    ->  Id = Found
    ;   Id = contents(Pred)
    ).

pattern_read(_-contents(_)).

opaque_id(_, _, Reads, Id) :-
    member(_-Id, Reads).
opaque_id(_, Found, _, clauses(Pred)) :-
    trait_member(calls, Found, Pred).
opaque_id(Preds, Found, _, Id) :-
    memberchk(unknown, Found),
    findall(Module, member(Module:_, Preds), Modules),
    unseen_sources(Modules, Ids),
    member(Id, Ids).

listing_trait(reads(_)).
listing_trait(calls(_)).

%!  add_definitions(+Definitions:list, +Traits:list, +Specialised:list) is det.
%
%   add_group/3, after the inputs that Definitions read. They hold copies of the rules of the
%   predicates Specialised, and so depend on all that those do. Traits may hold uses(Ids).

add_definitions(Definitions, Traits0, Specialised) :-
    findall(Id, inherited_id(opaque, Traits0, Specialised, Id), Found),
    sort(Found, Opaque),
    findall(Id, inherited_id(uses, Traits0, Specialised, Id), Uses),
    findall(Id, ( member(Definition, Definitions), definition_reads(Definition, Id) ), Reads),
    maplist(definition_id, Definitions, Defined),
    append([Opaque, Uses, Reads], Needed),
    maplist(sort, [Needed, Defined], [NeededSet, DefinedSet]),
    ord_subtract(NeededSet, DefinedSet, Inputs),
    maplist(supply, Inputs),
    exclude(inherited_trait, Traits0, Traits),
    add_group(Definitions, [opaque(Opaque)|Traits], Uses),
    forall(( Opaque \== [], trait_member(predicates, Traits, Pred) ),
           set_state(about(Pred, opaque), Opaque)).

inherited_id(Name, Traits, _, Id) :-
    trait_member(Name, Traits, Id).
inherited_id(uses, _, Specialised, Pred) :-
    member(Pred, Specialised).
inherited_id(opaque, _, Specialised, Id) :-
    member(Copied, Specialised),
    owner(Copied, Pred),
    state(about(Pred, opaque), Ids),
    member(Id, Ids).

inherited_trait(opaque(_)).
inherited_trait(uses(_)).

% Keeps the rules of a stratum that can be computed in part, under its first predicate.
keep_for_demand(Plain, Relations, Lowered) :-
    (   nonvar(Plain),
        \+ ( member(relation(Sieved, _, _), Relations), declaration(Sieved, sieve(_, _), _) ),
        once(( member(Rule, Plain), derives(Rule) ))
    ->  maplist(arg(1), Relations, Preds),
        Preds = [First|_],
        include(ordered_predicate, Preds, Ordered),
        (   Ordered == []
        ->  set_state(about(First, rules), Plain)
        ;   set_state(about(First, ordered), ordered(Ordered, Plain, Lowered))
        ),
        forall(( member(Id, Preds) ; member(Pred, Ordered), Id = entries(Pred), compiled(Id) ),
               set_state(about(Id, stratum), First))
    ;   true
    ).

derives(rule(Pred, _, _, Body, _)) :-
    Body \= [atom(facts(Pred), _)],
    Body \= [atom(input(Pred, _), _)].
