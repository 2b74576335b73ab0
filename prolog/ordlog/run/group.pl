:- module(ordlog_group,
          [ add_group/3,
            id_group/2,
            group_users/2,
            drop_group/1,
            drop_all_groups/0
          ]).
:- use_module('../analyse/components', [components/2]).
:- use_module('../engine/relation', [relation_free/1, relation_new/4]).
:- use_module('../program/limits', [must_fit_columns/2]).
:- use_module(core_rule).
:- use_module(state).
:- use_module(unit).
:- use_module(library(apply), [exclude/3, foldl/4, foldl/5, include/3, maplist/2, maplist/3]).
:- use_module(library(lists), [append/2, append/3, member/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_values/2]).

/** <module> Groups: the definitions that were compiled together

A group turns the definitions of a stratum into units. It owns their relations, and is dropped as a
whole when the program changes, along with the groups that use it.
*/

%!  add_group(+Definitions:list, +Traits:list, +Uses:list) is det.
%
%   Every Id that Definitions read is among them or compiled already. Those that they define again
%   keep their first definition. Beside the forms of docs/architecture.md, a definition may be
%   facts(Id, Pred) or marker(Id), and a relation may have the option source(Name). Uses are more
%   Ids whose groups must outlive this one. Traits:
%
%     - predicates(Preds)
%     - opaque(Ids)
%       What Prolog goals read.
%     - whole
%       Preds, and all between them, are one unit, with the traits `effects` and around(Closure) and
%       with options(Options) for its stratum.
%     - single
%       All of Definitions are one unit.

add_group(Definitions, Traits, Uses) :-
    defined_ids(Definitions, Defined, Reused),
    partition_ids(Defined, Traits, Components),
    new_number(Group),
    append(Uses, Reused, Used),
    sig_atomic(setup_call_catcher_cleanup(set_state(group(Group), true),
                                          fill_group(Group, Components, Traits, Used),
                                          Catcher,
                                          ( Catcher == exit -> true ; drop_group(Group) ))).

fill_group(Group, Components, Traits, Used) :-
    maplist(add_component(Group, Traits), Components),
    maplist(use_group_of(Group), Used),
    !.

% Defined holds a def(Id, Definitions, Reads) for each new Id, with each definition as Place-Term.
defined_ids(Definitions, Defined, Reused) :-
    foldl(keyed_definition, Definitions, Keyed, 1, _),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, ById),
    findall(Id, ( member(Id-_, ById), node(Id, _, _) ), Reused),
    exclude(compiled, ById, New),
    maplist(id_def, New, Defined).

keyed_definition(Definition, Id-(Place-Definition), Place, Next) :-
    definition_id(Definition, Id),
    Next is Place + 1.

compiled(Id-_) :-
    node(Id, _, _).

id_def(Id-Placed, def(Id, Placed, Reads)) :-
    findall(Read, ( member(_-Definition, Placed), definition_reads(Definition, Read) ), Found),
    sort(Found, Reads).

                /*******************************
                *          COMPONENTS          *
                *******************************/

partition_ids([], _, []) :-
    !.
partition_ids(Defined, Traits, [Defined]) :-
    (   Defined = [_]
    ;   memberchk(single, Traits)
    ),
    !.
partition_ids(Defined, Traits, Components) :-
    setup_call_cleanup(trie_new(Numbers),
                       numbered_graph(Defined, Traits, Numbers, Graph),
                       trie_destroy(Numbers)),
    components(Graph, Numbered),
    Table =.. [defs|Defined],
    maplist(maplist(def_at(Table)), Numbered, Components).

def_at(Table, Number, Def) :-
    arg(Number, Table, Def).

numbered_graph(Defined, Traits, Numbers, Graph) :-
    foldl(number_def(Numbers), Defined, 1, _),
    tied_ids(Defined, Traits, Tied),
    maplist(successors(Numbers, Tied), Defined, Successors),
    Graph =.. [g|Successors].

number_def(Numbers, def(Id, _, _), Number, Next) :-
    trie_insert(Numbers, Id, Number),
    Next is Number + 1.

% The Ids that must share a unit although no atom says so.
tied_ids(Defined, Traits, Tied) :-
    (   memberchk(whole, Traits)
    ->  memberchk(predicates(Preds), Traits),
        findall(Id, ( member(def(Id, Placed, _), Defined), tied(Id, Placed, Preds) ), Ids),
        findall(Id, ( memberchk(options(Options), Traits), mentioned_id(Options, Id) ), Mentioned),
        Tied = tied(Ids, Mentioned)
    ;   Tied = tied([], [])
    ).

tied(Id, Placed, Preds) :-
    (   memberchk(Id, Preds)
    ;   memberchk(_-every_round(_), Placed)
    ;   memberchk(_-once(_), Placed)
    ),
    !.

successors(Numbers, tied(Tied, Mentioned), def(Id, _, Reads), Successors) :-
    (   memberchk(Id, Tied)
    ->  append([Reads, Tied, Mentioned], Ids)
    ;   Ids = Reads
    ),
    findall(Number, ( member(Read, Ids), trie_lookup(Numbers, Read, Number) ), Successors).

                /*******************************
                *             UNITS            *
                *******************************/

add_component(Group, Traits, [def(Id, Placed, [Other])]) :-
    \+ memberchk(whole, Traits),
    \+ memberchk(single, Traits),
    pairs_values(Placed, Definitions),
    copying_definitions(Definitions, Other),
    node(Other, Unit, Relation),
    \+ unit_trait(Unit, bag),
    !,
    set_unit(Unit, pinned, true),
    set_state(member(Group, alias(Unit, Id)), true),
    set_state(alias(Unit, Id), Other-Definitions),
    add_node(Group, Id, Unit, Relation),
    use_group_of(Group, Other).
add_component(Group, GroupTraits, Defs) :-
    new_number(Unit),
    set_state(member(Group, unit(Unit)), true),
    maplist(add_relation(Group, Unit), Defs, Found),
    exclude(==(none), Found, Relations),
    set_unit(Unit, relations, Relations),
    component_definitions(Defs, Definitions),
    own_traits(Defs, Definitions, GroupTraits, Traits),
    add_inputs(Group, Unit, Defs, Definitions, Traits),
    unit_plan(Definitions, Traits, Plan),
    set_unit(Unit, plan, Plan),
    set_unit(Unit, definitions, Definitions),
    add_inherited(Unit, Definitions, Traits),
    set_unit(Unit, status, void).

add_node(Group, Id, Unit, Relation) :-
    set_state(member(Group, id(Id)), true),
    set_state(node(Id), node(Unit, Relation, Group)).

add_relation(Group, Unit, def(Id, Placed, _), Relation) :-
    (   memberchk(_-marker(_), Placed)
    ->  Relation = none
    ;   memberchk(_-relation(_, Arity, _), Placed)
    ->  findall(Option, ( member(_-relation(_, _, Options), Placed),
                          member(Option, Options),
                          storage_option(Option)
                        ), Storage),
        ignore(memberchk(_-rule(_, _, Source), Placed)),
        must_fit_columns(Arity, Source),
        relation_new(Id, Arity, Storage, Relation)
    ;   throw(error(existence_error(relation, Id), _))
    ),
    add_node(Group, Id, Unit, Relation).

storage_option(keep(_)).
storage_option(bag).

component_definitions(Defs, Definitions) :-
    maplist(arg(2), Defs, Lists),
    append(Lists, Placed),
    keysort(Placed, Sorted),
    pairs_values(Sorted, Definitions).

own_traits(Defs, Definitions, GroupTraits, Traits) :-
    findall(Pred, ( member(def(Pred, _, _), Defs), Pred = _:_ ), Preds),
    (   Preds \== [],
        memberchk(whole, GroupTraits)
    ->  Shared = GroupTraits
    ;   (   calls_prolog(Definitions)
        ;   memberchk(computed(_, [_|_], _), Definitions)
        )
    ->  include(reaches_goals, GroupTraits, Shared)
    ;   Shared = []
    ),
    Traits = [predicates(Preds)|Shared].

reaches_goals(opaque(_)).
reaches_goals(reads(_)).
reaches_goals(effects).
reaches_goals(whole).

add_inputs(Group, Unit, Defs, Definitions, Traits) :-
    findall(Id, opaque_id(Definitions, Traits, Id), OpaqueIds),
    maplist(arg(3), Defs, Lists),
    append([OpaqueIds|Lists], Found),
    sort(Found, Ids),
    other_units(Ids, Unit, Inputs),
    other_units(OpaqueIds, Unit, Opaque),
    set_unit(Unit, inputs, Inputs),
    set_unit(Unit, opaque, Opaque),
    forall(member(Input, Inputs), set_state(consumer(Input, Unit), true)),
    maplist(use_group_of(Group), Ids).

opaque_id(_, Traits, Id) :-
    memberchk(opaque(Ids), Traits),
    member(Id, Ids).
opaque_id(Definitions, Traits, Id) :-
    (   memberchk(options(Term), Traits)
    ;   member(Definition, Definitions),
        definition_goals(Definition, Term)
    ),
    mentioned_id(Term, Id).

other_units(Ids, Unit, Units) :-
    maplist(id_unit, Ids, Found),
    sort(Found, Sorted),
    exclude(==(Unit), Sorted, Units).

id_unit(Id, Unit) :-
    (   node(Id, Unit, _)
    ->  true
    ;   throw(error(existence_error(relation, Id), _))
    ).

add_inherited(Unit, Definitions, Traits0) :-
    unit(Unit, inputs, Inputs),
    findall(Source, unit_source(Definitions, Inputs, Source), Found),
    sort(Found, Sources),
    set_unit(Unit, sources, Sources),
    findall(Trait, derived_trait(Definitions, Inputs, Trait), Derived),
    exclude(compile_time_trait, Traits0, Kept),
    append(Kept, Derived, Traits),
    set_unit(Unit, traits, Traits).

unit_source(Definitions, _, Source) :-
    member(relation(_, _, Options), Definitions),
    member(source(Source), Options).
unit_source(_, Inputs, Source) :-
    member(Input, Inputs),
    unit(Input, sources, Sources),
    member(Source, Sources).

derived_trait(Definitions, Inputs, calls) :-
    (   calls_prolog(Definitions)
    ->  true
    ;   once(( member(Input, Inputs), unit_trait(Input, calls) ))
    ).
derived_trait(Definitions, _, bag) :-
    once(( member(relation(_, _, Options), Definitions), memberchk(bag, Options) )).
derived_trait(Definitions, _, recursive) :-
    once(( member(Definition, Definitions),
           definition_reads(Definition, Id),
           memberchk(relation(Id, _, _), Definitions)
         )).
derived_trait(Definitions, _, computed) :-
    memberchk(computed(_, _, _), Definitions).
derived_trait(Definitions, _, facts) :-
    memberchk(facts(_, _), Definitions).

compile_time_trait(opaque(_)).
compile_time_trait(options(_)).

                /*******************************
                *           DROPPING           *
                *******************************/

%!  id_group(+Id, -Group) is semidet.

id_group(Id, Group) :-
    state(node(Id), node(_, _, Group)).

use_group_of(Group, Id) :-
    id_group(Id, Used),
    (   Used == Group
    ->  true
    ;   set_state(user(Used, Group), true),
        set_state(member(Group, uses(Used)), true)
    ).

%!  group_users(+Group, -Users:list) is det.

group_users(Group, Users) :-
    state_keys(user(Group, _), Keys),
    maplist(arg(2), Keys, Users).

%!  drop_group(+Group) is det.
%
%   Frees all that Group and its users hold. It may have been dropped before, or be incomplete.

drop_group(Group) :-
    sig_atomic(drop_with_users(Group)).

drop_with_users(Group) :-
    group_users(Group, Users),
    maplist(drop_with_users, Users),
    state_keys(member(Group, _), Keys),
    forall(member(member(_, Member), Keys), drop_member(Member, Group)),
    maplist(clear_state, [group(Group)|Keys]).

drop_member(alias(Unit, Id), _) :-
    clear_state(alias(Unit, Id)).
drop_member(id(Id), _) :-
    clear_state(node(Id)),
    clear_states(about(Id, _)).
drop_member(uses(Used), Group) :-
    clear_state(user(Used, Group)).
drop_member(unit(Unit), _) :-
    hide(Unit),
    free_strata(Unit, _),
    free_deltas(Unit),
    forall(( member(Field, [relations, scratch]),
             unit(Unit, Field, Relations),
             member(Relation, Relations)
           ),
           relation_free(Relation)),
    forall(( unit(Unit, inputs, Inputs), member(Input, Inputs) ),
           clear_state(consumer(Input, Unit))),
    clear_states(unit(Unit, _)).

%!  drop_all_groups is det.

drop_all_groups :-
    state_keys(group(_), Keys),
    forall(member(group(Group), Keys), drop_group(Group)).
