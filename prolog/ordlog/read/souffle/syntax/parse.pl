:- module(ordlog_souffle_parse,
          [ tokens_items/2
          ]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [append/3]).
:- use_module('../fault', [fault/3, unsupported/3]).
:- use_module(grammar).
:- use_module(parse_body, [body//1, relation_atom//1]).

/** <module> The syntax of a Souffle program

A program is a list of items. The last argument of each is its place.

| item | written as |
| --- | --- |
| `fact(Atom, _)` | |
| `rule(Heads, Body, Plan, _)` | Plan lists `order(Numbers, Place)` |
| `subsumption(Lesser, Greater, Body, _)` | `p(..) <= p(..) :- Body.` |
| `relation(rel(Name), Fields, Qualifiers, _)` | `.decl`; a choice domain is the qualifier `choice(Names)` |
| `definition(type(Name), Definition, _)` | `.type`: `subset/1`, `union/1`, `record/1` or `adt/1` |
| `functor(Name, Types, ResultType, _)` | `.functor` |
| `io(Directive, rel(Name), Parameters, _)` | `.input`, `.output`, `.printsize`, `.limitsize` |
| `component(Name, Parameters, Bases, Items, _)` | `.comp`; a base is `use(Name, Arguments, Place)` |
| `instance(Name, Use, _)`, `override(Name, _)` | `.init`, `.override` |
| `pragma(Key, Value, _)` | `.pragma` |

A field is `field(Name, type(Type), Place)`, and a branch is `branch(type(Name), Fields, Place)`. The
names that a component's instance qualifies are wrapped in `rel/1` or `type/1` wherever they occur.
*/

%!  tokens_items(+Tokens:list, -Items:list) is det.

tokens_items(Tokens, Items) :-
    items(end_of_file, Items, Tokens, []).

items(End, Items) -->
    peek(Token, Place),
    (   token(End)
    ->  { Items = [] }
    ;   item(Token, Place, End, Items, Rest)
    ->  items(End, Rest)
    ;   { End == '}' }
    ->  expected("a fact, a rule, a directive or `}`")
    ;   expected("a fact, a rule or a directive")
    ).

item(id(_), Place, _, [Clause|Items], Items) -->
    relation_atom(Head),
    clause_rest(Head, Place, Clause).
item(directive(Name), Place, End, Items0, Items) -->
    { \+ misplaced(Name, End) },
    token(_),
    directive(Name, Place, New),
    { append(New, Items, Items0) }.

misplaced(override, end_of_file).
misplaced(functor, '}').
misplaced(pragma, '}').

clause_rest(Head, Place, fact(Head, Place)) -->
    token('.'),
    !.
clause_rest(Lesser, Place, subsumption(Lesser, Greater, Body, Place)) -->
    token('<='),
    !,
    relation_atom(Greater),
    expect(:-),
    rule_body(Body, _).
clause_rest(Head, Place, rule([Head|Heads], Body, Plan, Place)) -->
    (   token(',')
    ->  separated(relation_atom, ',', Heads),
        expect(:-)
    ;   token(:-)
    ->  { Heads = [] }
    ;   expected("`.` or `:-`")
    ),
    rule_body(Body, Plan).

rule_body(Body, Plan) -->
    body(Body),
    (   token('.')
    ->  []
    ;   expected("`,` or `.`")
    ),
    (   token(directive(plan))
    ->  separated(plan_order, ',', Plan)
    ;   { Plan = [] }
    ).

plan_order(order(Numbers, Place)) -->
    peek(_, Place), plan_number(_), expect(:), enclosed(plan_number, '(', Numbers).

plan_number(Number) -->
    (   token(const(integer(Number)))
    ->  []
    ;   expected("a number")
    ).

directive(decl, _, Items) -->
    separated(placed(identifier), ',', Names),
    (   token(=), peek(debug_delta, Place)
    ->  { unsupported(Place, "debug_delta", []) }
    ;   enclosed(field, '(', Fields)
    ),
    qualifiers(Qualifiers),
    { foldl(declared(Fields, Qualifiers), Names, Items, []) }.
directive(type, Place, [definition(type(Name), Definition, Place)]) -->
    identifier(Name),
    definition(Definition).
directive(number_type, Place, [definition(type(Name), subset(type(number)), Place)]) -->
    identifier(Name).
directive(symbol_type, Place, [definition(type(Name), subset(type(symbol)), Place)]) -->
    identifier(Name).
directive(functor, Place, [functor(Name, Types, Result, Place)]) -->
    identifier(Name), enclosed(functor_parameter, '(', Types), expect(:), type(Result),
    ( token(stateful) -> [] ; [] ).
directive(comp, Place, [component(Name, Parameters, Bases, Items, Place)]) -->
    use(use(Name, Parameters, _)), bases(Bases), expect('{'), items('}', Items).
directive(init, Place, [instance(Name, Use, Place)]) -->
    identifier(Name), expect(=), use(Use).
directive(override, Place, [override(Name, Place)]) -->
    identifier(Name).
directive(pragma, Place, [pragma(Key, Value, Place)]) -->
    ( token(const(symbol(Key))) -> [] ; expected("a string") ),
    ( token(const(symbol(Value))) -> [] ; { Value = '' } ).
directive(lattice, Place, _) -->
    { unsupported(Place, ".lattice", []) }.
directive(Directive, _, Items) -->
    { memberchk(Directive, [input, output, printsize, limitsize]) },
    separated(placed(qualified_name), ',', Names),
    (   peek('(', _)
    ->  enclosed(parameter, '(', Parameters)
    ;   { Parameters = [] }
    ),
    { foldl(io_item(Directive, Parameters), Names, Items, []) }.

placed(Element, Value-Place) -->
    peek(_, Place),
    call(Element, Value).

io_item(Directive, Parameters, Name-Place) -->
    [io(Directive, rel(Name), Parameters, Place)].

declared(Fields, Qualifiers, Name-Place) -->
    [relation(rel(Name), Fields, Qualifiers, Place)],
    foldl(io_qualifier(Name-Place), Qualifiers).

io_qualifier(Name, Qualifier) -->
    (   { qualifier(Qualifier, io) }
    ->  io_item(Qualifier, [], Name)
    ;   []
    ).

qualifiers([Qualifier|Qualifiers]) -->
    [t(Qualifier, Place)],
    { qualifier(Qualifier, Group) },
    !,
    qualifiers(Qualifiers),
    { qualifier(Rival, Group), ( Group == structure ; Rival == Qualifier ), memberchk(Rival, Qualifiers)
    ->  fault(Place, "A relation cannot be both ~w and ~w", [Qualifier, Rival])
    ;   true
    }.
qualifiers(Domains) -->
    token('choice-domain'),
    !,
    separated(choice_domain, ',', Domains).
qualifiers([]) -->
    [].

qualifier(input, io).         qualifier(output, io).        qualifier(printsize, io).
qualifier(btree, structure).  qualifier(brie, structure).   qualifier(btree_delete, structure).
qualifier(eqrel, structure).  qualifier(overridable, use).  qualifier(inline, use).
qualifier(no_inline, use).    qualifier(magic, use).        qualifier(no_magic, use).

choice_domain(choice(Names)) -->
    (   token('(')
    ->  separated(identifier, ',', Names),
        expect(')')
    ;   identifier(Name),
        { Names = [Name] }
    ).

field(field(Name, Type, Place)) -->
    peek(_, Place), identifier(Name), expect(:), type(Type),
    (   token(<), token(>)
    ->  { unsupported(Place, "The lattice attribute ~w", [Name]) }
    ;   []
    ).

type(type(Name)) -->
    qualified_name(Name).

functor_parameter(Type) -->
    ( token(id(_)), token(:) -> [] ; [] ),
    type(Type).

definition(subset(Base)) -->
    token('<:'),
    !,
    type(Base).
definition(Definition) -->
    token(=),
    !,
    (   peek('[', _)
    ->  enclosed(field, '[', Fields),
        { Definition = record(Fields) }
    ;   \+ \+ ( token(id(_)), token('{') )
    ->  separated(branch, '|', Branches),
        { Definition = adt(Branches) }
    ;   separated(type, '|', Types),
        { Definition = union(Types) }
    ).
definition(subset(type(symbol))) -->
    [].

branch(branch(type(Name), Fields, Place)) -->
    peek(_, Place), identifier(Name), enclosed(field, '{', Fields).

use(use(Name, Arguments, Place)) -->
    peek(_, Place),
    identifier(Name),
    (   peek(<, _)
    ->  enclosed(identifier, <, Arguments)
    ;   { Arguments = [] }
    ).

bases([Base|Bases]) -->
    ( token(:) ; token(',') ),
    !,
    use(Base),
    bases(Bases).
bases([]) -->
    [].

parameter(Key=Value) -->
    identifier(Key),
    expect(=),
    (   token(Token), { parameter_value(Token, Value) }
    ->  []
    ;   expected("a string, a name or a number")
    ).

parameter_value(const(symbol(Value)), Value).
parameter_value(const(integer(Number)), Value) :-
    atom_number(Value, Number).
parameter_value(id(Value), Value).
parameter_value(true, true).
parameter_value(false, false).
