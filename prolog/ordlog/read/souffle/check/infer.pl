:- module(ordlog_souffle_infer,
          [ infer_types/2,
            constant_value/4
          ]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/2, maplist/3, partition/4]).
:- use_module(library(lists), [member/2, same_length/2, select/3]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_values/2]).
:- use_module('../fault', [fault/3]).
:- use_module(schema, [schema_functor/5, schema_pragma/3, schema_relation/4, schema_types/2]).
:- use_module(types).

/** <module> Type inference for a Souffle clause

The type of a value is `Kind-Class`. Kinds are inferred by unification; one that stays open is
`number`. Values that are compared share their Class, a variable on which these constraints are
collected:

  - `within(Class, Type, Value)`: it only takes values of Type, as in a positive atom;
  - `fits(Class, Type, Value)`: whatever it takes must be of Type, as in the head.

The constraints `among(Kinds, Value)` and `fields(Value)` wait until the value's kind is known.
*/

%!  infer_types(+Schema, +Clause) is det.
%
%   Binds the kind of each value in the scoped Clause.

infer_types(Schema, clause(Heads, Literals, _)) :-
    partition(is_atom, Literals, Atoms, Others),
    phrase(( foldl(literal(Schema), Atoms),
             foldl(literal(Schema), Others),
             foldl(atom(Schema, fits), Heads)
           ),
           Constraints0),
    solve_records(Constraints0, Schema, Constraints),
    partition(is_of_nil, Constraints, OfNil, Deciding),
    maplist(check_kind, Deciding),
    maplist(check_kind, OfNil),
    (   schema_pragma(Schema, legacy, _)
    ->  true
    ;   check_subtypes(Constraints)
    ).

is_atom(atom(_, _, _)).

%   nil decides no kind, so it is checked when the others have.

is_of_nil(among([record(_)|_], _)).

literal(Schema, atom(Name, Arguments, Place)) -->
    !,
    atom(Schema, within, atom(Name, Arguments, Place)).
literal(Schema, not(Literal)) -->
    !,
    (   { is_atom(Literal) }
    ->  atom(Schema, kind, Literal)
    ;   literal(Schema, Literal)
    ).
literal(Schema, test(Operator, Left, Right, _)) -->
    value(Schema, Left),
    value(Schema, Right),
    { Left = value(_, Kind-Class, _), Right = value(_, _-Class, _), has_kind(Kind, Right) },
    (   { Operator == match ; Operator == contains }
    ->  { has_kind(symbol, Left) }
    ;   { Operator == (=) ; Operator == '!=' }
    ->  []
    ;   [among([number, unsigned, float, symbol], Left)]
    ).

atom(Schema, Demand, atom(Name, Arguments, Place)) -->
    { schema_relation(Schema, Name, Place, relation(_, _, Columns, _, _)),
      pairs_values(Columns, Types),
      check_arity(Types, Arguments, "The relation ~w"-[Name], Place)
    },
    foldl(argument(Schema, Demand), Types, Arguments).

check_arity(Types, Arguments, Format-Names, Place) :-
    (   same_length(Types, Arguments)
    ->  true
    ;   length(Types, Expected),
        length(Arguments, Found),
        fault(Place, "~@ takes ~d argument(s), not ~d", [format(Format, Names), Expected, Found])
    ).

argument(Schema, Demand, Type, Value) -->
    value(Schema, Value),
    demand(Demand, Type, Value).

demand(Demand, Type, Value) -->
    { Type = type(_, Kind, _), Value = value(_, _-Class, _), has_kind(Kind, Value) },
    (   { Demand == within }
    ->  [within(Class, Type, Value)]
    ;   { Demand == fits }
    ->  [fits(Class, Type, Value)]
    ;   []
    ).

has_kind(Kind, Value) :-
    Value = value(_, Own-_, _),
    (   Own = Kind
    ->  true
    ;   mismatch([Kind], Value)
    ).

value(Schema, Value) -->
    { Value = value(Node, _-_, _) },
    node(Node, Schema, Value).

node(var(_, _), _, _) -->
    [].
node(any(_), _, _) -->
    [].
node(const(Constant), _, Value) -->
    (   { Constant = integer(_) }
    ->  [among([number, unsigned, float], Value)]
    ;   { Constant == nil }
    ->  [among([record(_), tuple(_)], Value)]
    ;   { functor(Constant, Kind, 1), has_kind(Kind, Value) }
    ).
node(aggregate(Form, Targets, Literals, _, _), Schema, Value) -->
    foldl(literal(Schema), Literals),
    foldl(value(Schema), Targets),
    { Targets = [value(_, Type, _)] -> Value = value(_, Type, _) ; has_kind(number, Value) },
    (   { Form == mean }
    ->  { maplist(has_kind(float), Targets) }
    ;   { Form == list }
    ->  []
    ;   [among([number, unsigned, float], Value)]
    ).
node(apply(Functor, Arguments), Schema, Value) -->
    foldl(value(Schema), Arguments),
    application(Functor, Arguments, Schema, Value).

application(record, _, _, Value) -->
    !,
    [fields(Value)].
application(branch(type(Name)), Arguments, Schema, Value) -->
    !,
    { schema_types(Schema, Table),
      Value = value(_, _, Place),
      (   branch_type(Table, Name, type(_, Kind, _))
      ->  field_types(Table, branch(Name), Types)
      ;   fault(Place, "The branch $~w is not declared", [Name])
      ),
      check_arity(Types, Arguments, "The branch $~w"-[Name], Place),
      has_kind(Kind, Value)
    },
    foldl(demand(within), Types, Arguments).
application(cast(Reference), [Argument], Schema, Value) -->
    !,
    { schema_types(Schema, Table), Value = value(_, _, Place), named_type(Table, Place, Reference, Type) },
    demand(within, Type, Value),
    (   { Argument = value(const(_), _, _) ; Argument = value(apply(record, _), _, _) }
    ->  demand(kind, Type, Argument)
    ;   []
    ).
application(Functor, Arguments, Schema, Value) -->
    { Functor = user(Name) ; Functor = fold(Name) },
    !,
    { Value = value(_, _, Place),
      schema_functor(Schema, Name, Place, Types, Result),
      check_arity(Types, Arguments, "The functor @~w"-[Name], Place)
    },
    foldl(demand(within), [Result|Types], [Value|Arguments]).
application(Name, Arguments, _, Value) -->
    (   { same_length(Arguments, Kinds), signature(Name, Kinds, Result, Choices) }
    ->  { maplist(has_kind, Kinds, Arguments), has_kind(Result, Value) },
        (   { Choices = [_|_], Arguments = [First|_] }
        ->  [among(Choices, First)]
        ;   []
        )
    ;   { Value = value(_, _, Place),
          length(Arguments, Count),
          fault(Place, "The functor ~w cannot take ~d argument(s)", [Name, Count])
        }
    ).

%   signature(+Name, ?Arguments, -Result, -Choices): Choices, if any, are the kinds that the first
%   argument may have.

signature(autoinc, [], number, []).
signature(ord, [_], number, []).
signature(strlen, [symbol], number, []).
signature(substr, [symbol, number, number], symbol, []).
signature(cat, [symbol|Kinds], symbol, []) :-
    maplist(=(symbol), Kinds).
signature(-, [Kind], Kind, [number, float]).
signature(range, [Kind, Kind], Kind, [number, unsigned, float]).
signature(range, [Kind, Kind, Kind], Kind, [number, unsigned, float]).
signature(Name, [_], Kind, [number, unsigned, float, symbol]) :-
    memberchk(Name-Kind, [to_number-number, to_unsigned-unsigned, to_float-float, to_string-symbol]).
signature(Name, [Kind|Kinds], Kind, [number, unsigned, float, symbol]) :-
    memberchk(Name, [+, min, max]),
    maplist(=(Kind), Kinds).
signature(Name, [Kind, Kind], Kind, [number, unsigned, float]) :-
    memberchk(Name, [-, *, /, ^]).
signature(Name, [Kind|Kinds], Kind, [number, unsigned]) :-
    memberchk(Name, ['%', band, bor, bxor, bnot, bshl, bshr, bshru, land, lor, lxor, lnot]),
    maplist(=(Kind), Kinds).

%   A record whose type nothing names has the kind tuple(FieldTypes).

solve_records(Constraints0, Schema, Constraints) :-
    (   (   select(fields(Value), Constraints0, Rest), Value = value(_, Kind-_, _), nonvar(Kind)
        ;   select(fields(Value), Constraints0, Rest)
        )
    ->  phrase(typed_fields(Value, Schema), Constraints1, Rest),
        solve_records(Constraints1, Schema, Constraints)
    ;   Constraints = Constraints0
    ).

typed_fields(Value, Schema) -->
    { Value = value(apply(record, Fields), Kind-_, Place) },
    (   { nonvar(Kind), Kind = record(Name) }
    ->  { schema_types(Schema, Table),
          field_types(Table, Kind, Types),
          check_arity(Types, Fields, "The record ~w"-[Name], Place)
        },
        foldl(demand(within), Types, Fields)
    ;   { maplist(arg(2), Fields, Types), unify_with_occurs_check(Kind, tuple(Types)) }
    ->  []
    ;   { kind_text(Kind, Text), fault(Place, "Type error: expected ~s, but found this record", [Text]) }
    ).

check_kind(among(Kinds, Value)) :-
    !,
    Value = value(_, Kind-_, _),
    (   var(Kind), Kinds = [record(_)|_]
    ->  true
    ;   memberchk(Kind, Kinds)
    ->  true
    ;   mismatch(Kinds, Value)
    ).
check_kind(_).

mismatch(Kinds, value(Node, Kind-_, Place)) :-
    kind_text(Kind, Own),
    (   Node = const(Constant), ( Constant == nil -> true ; Constant = integer(_) )
    ->  node_text(Node, What),
        fault(Place, "Type error: expected ~s, but found ~s", [Own, What])
    ;   maplist(kind_text, Kinds, Texts),
        atomic_list_concat(Texts, ' or ', Expected),
        node_text(Node, What),
        fault(Place, "Type error: expected ~w, but ~s has the type ~s", [Expected, What, Own])
    ).

kind_text(Kind, Text) :-
    (   Kind = tuple(_)
    ->  Text = "a record"
    ;   ( Kind = record(Name) ; Kind = adt(Name) ; Name = Kind )
    ->  atom_string(Name, Text)
    ).

node_text(var(Name, _), Text) :- !, format(string(Text), "the variable ~w", [Name]).
node_text(const(nil), "nil") :- !.
node_text(const(symbol(Symbol)), Text) :- !, format(string(Text), "\"~w\"", [Symbol]).
node_text(const(Constant), Text) :- !, arg(1, Constant, Number), number_string(Number, Text).
node_text(_, "this value").

%   Only a class that has a constraint to a proper subtype can go wrong.

check_subtypes(Constraints) :-
    (   member(Constraint, Constraints), class_constraint(Constraint, _, type(_, _, Paths)),
        Paths \== [[]]
    ->  foldl(keyed_by_class, Constraints, Pairs0, []),
        keysort(Pairs0, Pairs),
        group_pairs_by_key(Pairs, Classes),
        maplist(check_class, Classes)
    ;   true
    ).

class_constraint(within(Class, Type, _), Class, Type).
class_constraint(fits(Class, Type, _), Class, Type).

keyed_by_class(Constraint) -->
    (   { class_constraint(Constraint, Class, _) }
    ->  [Class-Constraint]
    ;   []
    ).

check_class(_-Constraints) :-
    foldl(narrowed, Constraints, open, Type),
    forall(( Type = Name-Paths,
             member(fits(_, type(Declared, _, Wider), value(Node, _, Place)), Constraints),
             \+ paths_within(Paths, Wider)
           ),
           ( node_text(Node, What),
             fault(Place, "Type error: ~s has the type ~w, which is not a subtype of ~w",
                   [What, Name, Declared])
           )).

narrowed(fits(_, _, _), Type, Type).
narrowed(within(_, type(Name1, _, Paths1), value(Node, _, Place)), Type0, Type) :-
    (   Type0 = Name0-Paths0
    ->  common_paths(Paths0, Paths1, Paths),
        (   Paths == []
        ->  node_text(Node, What),
            fault(Place, "Type error: ~s cannot have both the types ~w and ~w", [What, Name0, Name1])
        ;   Paths == Paths0
        ->  Type = Type0
        ;   Type = Name1-Paths
        )
    ;   Type = Name1-Paths1
    ).

%!  constant_value(+Constant, +Kind, +Place, -Value) is semidet.
%
%   Value is Constant as a value of Kind. Fails if Constant cannot be of that kind.

constant_value(symbol(Symbol), symbol, _, Symbol).
constant_value(float(Float), float, _, Float).
constant_value(nil, Kind, _, nil) :-
    \+ \+ ( Kind = record(_) ; Kind = tuple(_) ).
constant_value(unsigned(Integer), unsigned, Place, Value) :-
    constant_value(integer(Integer), unsigned, Place, Value).
constant_value(integer(Integer), Kind, Place, Value) :-
    integer_range(Kind, Low, High),
    (   Integer >= Low, Integer < High
    ->  ( Kind == float -> Value is float(Integer) ; Value = Integer )
    ;   fault(Place, "Type error: ~d is out of the range of ~w", [Integer, Kind])
    ).

integer_range(number, -0x8000000000000000, 0x8000000000000000).
integer_range(unsigned, 0, 0x10000000000000000).
integer_range(float, -1.0e308, 1.0e308).
