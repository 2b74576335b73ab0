:- module(ordlog_souffle_schema,
          [ items_schema/2,
            check_name_clashes/1,
            schema_types/2,
            schema_pragma/3,
            schema_relations/2,
            schema_relation/4,
            schema_functor/5,
            relation_has/2
          ]).
:- use_module(library(apply), [convlist/3, exclude/3, foldl/4, maplist/3]).
:- use_module(library(assoc), [assoc_to_values/2, get_assoc/3, list_to_assoc/2]).
:- use_module(library(lists), [member/2, nextto/3, nth1/3]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_keys/2]).
:- use_module('../fault', [check_all/2, convert_all/3, fault/3, unsupported/3, warning/3]).
:- use_module(types, [named_type/4, resolved_fields/3, type_table/2, unique_table/3]).

/** <module> What a Souffle program declares

A relation is `relation(Name, Predicate, Columns, Traits, Place)`. Predicate is its name in Prolog, and
Columns lists `Attribute-Type`. The traits are

  - `derived`, if it has a fact or a rule,
  - `inline`, `eqrel`, and `choice(ColumnNumbers)` for each choice domain,
  - `subsumptive`, if it has a subsumption rule,
  - `io(Directive, Parameters, Place)` for each directive that names it.
*/

%!  items_schema(+Items:list, -Schema) is det.
%
%   Items has no components.

items_schema(Items, Schema) :-
    Schema = schema(Types, Relations, Functors, Pragmas),
    exclude(is_fact, Items, Others),
    convert_all(pragma, Others, Pragmas),
    type_table(Others, Types),
    convert_all(functor_entry(Types), Others, FunctorPairs),
    unique_table("functor", FunctorPairs, Functors),
    usage_table(Items, Usage),
    convert_all(relation_entry(Schema, Usage), Others, RelationPairs),
    unique_table("relation", RelationPairs, Relations),
    findall(Name-Place, member(io(_, rel(Name), _, Place), Others), Named),
    check_all(check_declared(Schema), Named).

is_fact(fact(_, _)).

check_declared(Schema, Name-Place) :-
    schema_relation(Schema, Name, Place, _).

pragma(pragma(Key, Value, Place)) -->
    !,
    { pragma_effect(Key, Effect)
    ->  true
    ;   Effect = none,
        warning(Place, "The pragma ~w has no effect", [Key])
    },
    (   { Effect == refused }
    ->  { unsupported(Place, "The pragma ~w", [Key]) }
    ;   [Key-Value]
    ).
pragma(_) -->
    [].

pragma_effect(Key, obeyed) :-
    memberchk(Key, ['fact-dir', 'output-dir', legacy, 'inline-exclude', 'suppress-warnings', 'no-warn']).
pragma_effect(Key, hint) :-
    memberchk(Key, ['magic-transform', 'magic-transform-exclude', 'disable-transformers', jobs, compile]).
pragma_effect(provenance, refused).

functor_entry(Types, functor(Name, References, Reference, Place)) -->
    !,
    { maplist(named_type(Types, Place), [Reference|References], [Result|Parameters]) },
    [Name-(signature(Parameters, Result)-Place)].
functor_entry(_, _) -->
    [].

usage_table(Items, Table) :-
    findall(Name-Trait, ( member(Item, Items), usage(Item, Name, Trait) ), Pairs0),
    sort(Pairs0, Pairs),
    group_pairs_by_key(Pairs, Groups),
    list_to_assoc(Groups, Table).

usage(fact(atom(rel(Name), _, _), _), Name, derived).
usage(rule(Heads, _, _, _), Name, derived) :-
    member(atom(rel(Name), _, _), Heads).
usage(subsumption(atom(rel(Name), _, _), _, _, _), Name, subsumptive).
usage(io(Directive, rel(Name), Parameters, Place), Name, io(Directive, Parameters, Place)).

relation_entry(Schema, Usage, relation(rel(Name), Fields, Qualifiers, Place)) -->
    !,
    { schema_types(Schema, Types),
      resolved_fields(Types, Fields, Columns),
      predicate_name(Name, Columns, Predicate),
      ( get_assoc(Name, Usage, Used) -> true ; Used = [] ),
      Relation = relation(Name, Predicate, Columns, Traits, Place),
      foldl(trait(Schema, Relation), Qualifiers, Traits, Used),
      check_relation(Schema, Relation, Qualifiers)
    },
    [Name-(Relation-Place)].
relation_entry(_, _, _) -->
    [].

trait(_, _, eqrel) -->
    !,
    [eqrel].
trait(Schema, relation(Name, _, _, _, _), inline) -->
    { \+ pragma_lists(Schema, 'inline-exclude', Name) },
    !,
    [inline].
trait(_, Relation, choice(Attributes)) -->
    !,
    { maplist(column_number(Relation), Attributes, Numbers) },
    [choice(Numbers)].
trait(_, _, _) -->
    [].

column_number(relation(Name, _, Columns, _, Place), Attribute, Number) :-
    (   nth1(Number, Columns, Attribute-_)
    ->  true
    ;   fault(Place, "The choice domain names ~w, which is no attribute of ~w", [Attribute, Name])
    ).

pragma_lists(Schema, Key, Name) :-
    schema_pragma(Schema, Key, Value),
    atomic_list_concat(Names, ',', Value),
    ( memberchk(Name, Names) ; memberchk(*, Names) ),
    !.

%   A name that Prolog or this library gives a meaning to gets an underscore at its end. A program
%   can have such a name itself, so one that ends in underscores after a taken name gets one more.

predicate_name(Name, Columns, Predicate) :-
    length(Columns, Arity),
    (   taken(Name, Arity)
    ->  atom_concat(Name, '_', Predicate)
    ;   Predicate = Name
    ).

taken(Name, Arity) :-
    (   current_predicate(system:Name/Arity)
    ;   memberchk(Name/Arity, [order_by/2, partition_by/2, end_of_file/0, tp_operator/3,
                               tp_iteration/3, tp_iteration/4, tp_stratify/3])
    ;   Name == call
    ;   sub_atom(Name, 0, _, _, dl_), current_predicate(ordlog:Name/Arity)
    ;   current_predicate(user:Name/Arity), functor(Head, Name, Arity),
        predicate_property(user:Head, multifile)
    ;   atom_concat(Shorter, '_', Name), taken(Shorter, Arity)
    ),
    !.

check_relation(Schema, Relation, Qualifiers) :-
    Relation = relation(Name, _, Columns, Traits, Place),
    (   misdeclared(Columns, Traits, Qualifiers, Format)
    ->  fault(Place, Format, [Name])
    ;   memberchk(eqrel, Traits), member(Trait, [choice(_), io(limitsize, _, _)]),
        memberchk(Trait, Traits)
    ->  unsupported(Place, "The eqrel ~w with a choice domain or a size limit", [Name])
    ;   ( memberchk(derived, Traits) ; memberchk(io(input, _, _), Traits) )
    ->  true
    ;   ( pragma_lists(Schema, 'suppress-warnings', Name) ; schema_pragma(Schema, 'no-warn', _) )
    ->  true
    ;   warning(Place, "The relation ~w has no facts, rules or input", [Name])
    ).

misdeclared(Columns, Traits, _, "The eqrel ~w must have two attributes of one type") :-
    memberchk(eqrel, Traits),
    Columns \= [_-Type, _-Type].
misdeclared(_, Traits, _, "The relation ~w cannot be inline and have input or output") :-
    memberchk(inline, Traits),
    member(io(Directive, _, _), Traits),
    Directive \== limitsize.
misdeclared(_, Traits, _, Format) :-
    member(Directive, [printsize, limitsize]),
    findall(Place, member(io(Directive, _, Place), Traits), [_, _|_]),
    format(string(Format), "The relation ~~w has .~w twice", [Directive]).
misdeclared([], Traits, _, "The relation ~w has a subsumption rule, but no attributes") :-
    memberchk(subsumptive, Traits).
misdeclared(_, Traits, Qualifiers, "The relation ~w has a subsumption rule: declare it btree_delete") :-
    memberchk(subsumptive, Traits),
    ( memberchk(eqrel, Qualifiers) ; memberchk(brie, Qualifiers) ; memberchk(btree, Qualifiers) ).

%!  check_name_clashes(+Items:list) is det.
%
%   No name of Items stands for two of a type, a relation, a component and an instance.

check_name_clashes(Items) :-
    convlist(defined_name, Items, Names0),
    msort(Names0, Names),
    forall(( nextto(Name-_-Other, Name-Place-What, Names), What \== Other ),
           fault(Place, "The ~w ~w has the same name as a ~w", [What, Name, Other])).

defined_name(definition(type(Name), _, Place), Name-Place-(type)).
defined_name(relation(rel(Name), _, _, Place), Name-Place-relation).
defined_name(component(Name, _, _, _, Place), Name-Place-component).
defined_name(instance(Name, _, Place), Name-Place-'component instance').

%!  schema_types(+Schema, -Table) is det.

schema_types(schema(Types, _, _, _), Types).

%!  schema_pragma(+Schema, +Key:atom, -Value:atom) is semidet.

schema_pragma(schema(_, _, _, Pragmas), Key, Value) :-
    memberchk(Key-Value, Pragmas).

%!  schema_relations(+Schema, -Relations:list) is det.

schema_relations(schema(_, Table, _, _), Relations) :-
    assoc_to_values(Table, Pairs),
    pairs_keys(Pairs, Relations).

%!  schema_relation(+Schema, +Name:atom, +Place, -Relation) is det.

schema_relation(schema(_, Relations, _, _), Name, Place, Relation) :-
    (   get_assoc(Name, Relations, Found-_)
    ->  Relation = Found
    ;   fault(Place, "The relation ~w is not declared", [Name])
    ).

%!  schema_functor(+Schema, +Name:atom, +Place, -Parameters:list, -Result) is det.

schema_functor(schema(_, _, Functors, _), Name, Place, Parameters, Result) :-
    (   get_assoc(Name, Functors, signature(Parameters, Result)-_)
    ->  true
    ;   fault(Place, "The functor @~w is not declared", [Name])
    ).

%!  relation_has(+Relation, ?Trait) is nondet.

relation_has(relation(_, _, _, Traits, _), Trait) :-
    member(Trait, Traits).
