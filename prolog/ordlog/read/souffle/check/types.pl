:- module(ordlog_souffle_types,
          [ type_table/2,
            named_type/4,
            resolved_fields/3,
            field_types/3,
            record_fields/3,
            branch_type/3,
            adt_branches/3,
            common_paths/3,
            paths_within/2,
            unique_table/3
          ]).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(lists), [append/2, append/3, member/2, prefix/2]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module('../fault', [check_all/2, convert_all/3, fault/3]).

/** <module> Souffle's types

A type is `type(Name, Kind, Paths)`. Its Kind decides how values are held and computed with:

| Kind | value |
| --- | --- |
| `number`, `unsigned` | an integer |
| `float` | a float |
| `symbol` | an atom |
| `record(Name)` | `nil`, or `record(Field, ...)` |
| `adt(Name)` | `Branch(Field, ...)` |

The subtypes of a kind form a tree, and a type is a union of its subtrees. Each is given by its path
from the root: `[[]]` is the whole kind, and `[[a, b]]` is `b` after `a <: number` and `b <: a`.
*/

%!  type_table(+Items:list, -Table) is det.
%
%   Table holds the types that Items define, and the primitive ones.

type_table(Items, types(Named, Shapes)) :-
    findall(Name-(Definition-Place), type_definition(Items, Name, Definition, Place), Pairs),
    unique_table("type", Pairs, Definitions),
    convert_all(named(Definitions), Pairs, NamedPairs),
    list_to_assoc(NamedPairs, Named),
    convert_all(shapes(types(Named, _)), Pairs, ShapePairs),
    unique_table("branch", ShapePairs, Shapes).

type_definition(_, Name, primitive, at(none, 0, 0)) :-
    member(Name, [number, unsigned, float, symbol]).
type_definition(Items, Name, Definition, Place) :-
    member(definition(type(Name), Definition, Place), Items).

%!  unique_table(+What:string, +Pairs:list, -Table) is det.
%
%   Pairs are `Key-(Value-Place)`. A key that is there twice is a fault.

unique_table(What, Pairs, Table) :-
    keysort(Pairs, Sorted),
    findall(Key-Place, append(_, [Key-_, Key-(_-Place)|_], Sorted), Repeats),
    check_all(repeated(What), Repeats),
    list_to_assoc(Sorted, Table).

repeated(What, Key-Place) :-
    ( Key = branch(Name) -> true ; Name = Key ),
    fault(Place, "The ~s ~w is defined twice", [What, Name]).

named(Definitions, Name-(_-Place)) -->
    { resolve(Definitions, [], Place, type(Name), Kind-Paths) },
    [Name-type(Name, Kind, Paths)].

resolve(Definitions, Open, Place0, type(Name), Resolved) :-
    (   memberchk(Name, Open)
    ->  fault(Place0, "The type ~w is defined in terms of itself", [Name])
    ;   get_assoc(Name, Definitions, Definition-Place)
    ->  meaning(Definition, Name, Place, resolve(Definitions, [Name|Open], Place), Resolved)
    ;   undefined_type(Name, Place0)
    ).

undefined_type(Name, Place) :-
    fault(Place, "The type ~w is not defined", [Name]).

meaning(primitive, Name, _, _, Name-[[]]).
meaning(record(_), Name, _, _, record(Name)-[[]]).
meaning(adt(_), Name, _, _, adt(Name)-[[]]).
meaning(subset(Base), Name, Place, Resolve, Kind-[Path]) :-
    call(Resolve, Base, Kind-Paths),
    (   Paths = [BasePath], Kind \= record(_)
    ->  append(BasePath, [Name], Path)
    ;   fault(Place, "The type ~w cannot be a subtype of a union or a record", [Name])
    ).
meaning(union(Types), Name, Place, Resolve, Kind-Paths) :-
    maplist(Resolve, Types, Members),
    Members = [Kind-_|Others],
    (   member(Other-_, Others), ( Other \== Kind ; compound(Kind) )
    ->  fault(Place, "The members of the union ~w must derive from one primitive type", [Name])
    ;   pairs_values(Members, PathLists),
        append(PathLists, Paths0),
        sort(Paths0, Paths)
    ).

shapes(Table, Name-(record(Fields)-Place)) -->
    !,
    { resolved_fields(Table, Fields, Resolved) },
    [record(Name)-(Resolved-Place)].
shapes(Table, Name-(adt(Branches)-Place)) -->
    !,
    { findall(Branch, member(branch(type(Branch), _, _), Branches), Names0), sort(Names0, Names) },
    [adt(Name)-(Names-Place)],
    foldl(branch_shape(Table, Name), Branches).
shapes(_, _) -->
    [].

branch_shape(Table, Adt, branch(type(Name), Fields, Place)) -->
    { resolved_fields(Table, Fields, Resolved), pairs_values(Resolved, Types) },
    [branch(Name)-(of(Adt, Types)-Place)].

%!  named_type(+Table, +Place, +Reference, -Type) is det.
%
%   Reference is `type(Name)`, as written at Place.

named_type(types(Named, _), Place, type(Name), Type) :-
    (   get_assoc(Name, Named, Type)
    ->  true
    ;   undefined_type(Name, Place)
    ).

%!  resolved_fields(+Table, +Fields:list, -Pairs:list) is det.
%
%   Pairs has `Name-Type` for each of Fields, whose names must differ.

resolved_fields(_, [], []).
resolved_fields(Table, [field(Name, Reference, Place)|Fields], [Name-Type|Pairs]) :-
    (   memberchk(field(Name, _, Again), Fields)
    ->  fault(Again, "The attribute ~w is defined twice", [Name])
    ;   named_type(Table, Place, Reference, Type),
        resolved_fields(Table, Fields, Pairs)
    ).

%!  field_types(+Table, +Constructor, -Types:list) is semidet.
%
%   Constructor is `record(TypeName)` or `branch(Name)`.

field_types(Table, record(Name), Types) :-
    !,
    record_fields(Table, Name, Fields),
    pairs_values(Fields, Types).
field_types(types(_, Shapes), branch(Name), Types) :-
    get_assoc(branch(Name), Shapes, of(_, Types)-_).

%!  record_fields(+Table, +Name:atom, -Fields:list) is det.
%
%   Fields lists `FieldName-Type`.

record_fields(types(_, Shapes), Name, Fields) :-
    get_assoc(record(Name), Shapes, Fields-_).

%!  branch_type(+Table, +Branch:atom, -Type) is semidet.

branch_type(types(Named, Shapes), Branch, Type) :-
    get_assoc(branch(Branch), Shapes, of(Adt, _)-_),
    get_assoc(Adt, Named, Type).

%!  adt_branches(+Table, +Name:atom, -Branches:ordset) is det.

adt_branches(types(_, Shapes), Name, Branches) :-
    get_assoc(adt(Name), Shapes, Branches-_).

%!  common_paths(+Paths1:list, +Paths2:list, -Paths:list) is det.
%
%   Paths is the greatest common subtype, and `[]` if there is none.

common_paths(Paths, Same, Paths) :-
    Paths == Same,
    !.
common_paths(Paths1, Paths2, Paths) :-
    findall(Path,
            ( member(Path1, Paths1),
              member(Path2, Paths2),
              ( prefix(Path1, Path2) -> Path = Path2 ; prefix(Path2, Path1), Path = Path1 )
            ),
            Paths0),
    sort(Paths0, Paths).

%!  paths_within(+Paths:list, +Wider:list) is semidet.

paths_within(Paths, Wider) :-
    forall(member(Path, Paths), ( member(Root, Wider), prefix(Root, Path) )).
