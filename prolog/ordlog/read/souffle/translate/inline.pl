:- module(ordlog_souffle_inline,
          [ inline_table/3,
            inlined_clause/3,
            is_inlined/2
          ]).
:- use_module(library(apply), [foldl/4, foldl/5]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(lists), [member/2]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module('../fault', [fault/3]).
:- use_module('../check/schema', [relation_has/2, schema_relation/4]).
:- use_module('../check/scope', [scoped_value/2]).

/** <module> Souffle's inline relations

The clauses of an inline relation take the place of its atoms, so they may leave variables for their
callers to bind. This adds two literals to typed clauses:

  - `test(same, Argument, Parameter, Place)`;
  - `unless(Arguments, Alternatives, Place)`, for a negated atom. No `Parameters-Literals` of
    Alternatives holds for Arguments.
*/

%!  inline_table(+Schema, +Clauses:list, -Table) is det.
%
%   Table has the clauses of the inline relations. It leaves out those relations whose meaning
%   depends on being computed as a whole.

inline_table(Schema, Clauses, Table) :-
    findall(Name-Clause,
            ( member(Clause, Clauses),
              Clause = clause([atom(Name, _, Place)], _, _),
              schema_relation(Schema, Name, Place, Relation),
              once(relation_has(Relation, inline)),
              \+ ( relation_has(Relation, Trait), Trait \== inline, Trait \== derived )
            ),
            Pairs0),
    keysort(Pairs0, Pairs),
    group_pairs_by_key(Pairs, Groups0),
    findall(Group, ( member(Group, Groups0), \+ needs_whole(Group) ), Groups),
    list_to_assoc(Groups, Table).

needs_whole(_-Clauses) :-
    member(clause(Heads, Literals, _), Clauses),
    scoped_value([Heads|Literals], value(Node, _, _)),
    ( Node = aggregate(_, _, _, _, [_|_]) ; Node = apply(autoinc, _) ).

%!  is_inlined(+Table, +Name:atom) is semidet.

is_inlined(Table, Name) :-
    get_assoc(Name, Table, _).

%!  inlined_clause(+Table, +Clause0, -Clause) is nondet.
%
%   Clause is Clause0 with one choice of a clause for each inline atom.

inlined_clause(Table, clause(Heads, Literals0, Place), clause(Heads, Literals, Place)) :-
    (   scoped_value([Heads|Literals0], value(aggregate(_, _, Body, _, _), _, _)),
        scoped_value(Body, atom(Name, _, At)),
        is_inlined(Table, Name)
    ->  fault(At, "The inline relation ~w cannot be used in an aggregate", [Name])
    ;   phrase(foldl(literal(Table, []), Literals0), Literals)
    ).

literal(Table, Open, atom(Name, Arguments, Place)) -->
    { is_inlined(Table, Name) },
    !,
    { alternative(Table, Open, Name, Place, Parameters-Literals) },
    foldl(passed, Arguments, Parameters),
    foldl(kept, Literals).
literal(Table, Open, not(atom(Name, Arguments, Place))) -->
    { is_inlined(Table, Name) },
    !,
    { findall(Alternative, alternative(Table, Open, Name, Place, Alternative), Alternatives) },
    [unless(Arguments, Alternatives, Place)].
literal(_, _, Literal) -->
    [Literal].

kept(Literal) -->
    [Literal].

passed(Argument, Parameter) -->
    { Argument = value(_, _, Place) },
    [test(same, Argument, Parameter, Place)].

alternative(Table, Open, Name, Place, Parameters-Literals) :-
    (   memberchk(Name, Open)
    ->  fault(Place, "The inline relation ~w depends on itself", [Name])
    ;   get_assoc(Name, Table, Clauses),
        member(Clause, Clauses),
        copy_term(Clause, clause([atom(_, Parameters, _)], Literals0, _)),
        phrase(foldl(literal(Table, [Name|Open]), Literals0), Literals)
    ).
