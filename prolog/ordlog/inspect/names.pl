:- module(ordlog_inspect_names,
          [ id_name/2,
            id_text/2
          ]).
:- use_module(library(apply), [exclude/3, maplist/3]).
:- use_module('../program/store', [forward_predicate/1, predicate_rules/2]).

/** <module> Short names for relations

A rewrite names its relations by nested terms with long hashes. People get `entries_by_pay` and
`fold_7af6`.
*/

%!  id_name(+Id, -Name:atom) is det.
%
%   Name can stand as the name of a goal.

id_name(_:Plain/_, Name) =>
    Name = Plain.
id_name(Plain/_, Name) =>
    Name = Plain.
id_name(facts(Pred), Name), \+ forward_predicate(Pred) =>
    id_name(Pred, Name).
id_name(input(Pred, _), Name), predicate_rules(Pred, [_]) =>
    id_name(Pred, Name).
id_name(ranking(Id, Positions, _ =< Limit), Name) =>
    joined([ranking, Id, Positions, to, Limit], Name).
id_name([], Name) =>
    Name = all.
id_name(Id, Name), is_list(Id) =>
    joined(Id, Name).
id_name(Id, Name), compound(Id) =>
    compound_name_arguments(Id, Kind, Parts),
    joined([Kind|Parts], Name).
id_name(Id, Name), is_hash(Id) =>
    sub_atom(Id, 0, 4, _, Name).
id_name(Id, Name) =>
    Name = Id.

joined(Parts, Name) :-
    exclude(==(all), Parts, Telling),
    maplist(id_name, Telling, Names),
    atomic_list_concat(Names, '_', Name).

is_hash(Id) :-
    atom(Id),
    atom_length(Id, Length),
    Length >= 16,
    split_string(Id, "", "0123456789abcdef", [""]).

%!  id_text(+Id, -Text:atom) is det.
%
%   Like id_name/2, but a predicate keeps its arity, and any module but `user`.

id_text(Id, Text) :-
    (   Id = Module:Indicator
    ->  ( Module == user -> Shown = Indicator ; Shown = Id ),
        format(atom(Text), "~q", [Shown])
    ;   id_name(Id, Text)
    ).
