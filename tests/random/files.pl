:- module(random_files,
          [ with_input_files/3
          ]).
:- use_module(library(apply), [foldl/4, maplist/2, maplist/3, maplist/4, partition/4]).
:- use_module(library(lists), [member/2, numlist/3, selectchk/4]).

/** <module> Facts that reach the product through a data file
*/

%!  with_input_files(+Folder:atom, +Clauses0:list, -Clauses:list) is det.
%
%   Moves the facts of each predicate with a `from_file(Name/Arity)` directive to a file in Folder.

with_input_files(Folder, Clauses0, Clauses) :-
    findall(Indicator, member((:- from_file(Indicator)), Clauses0), Indicators),
    foldl(move_to_file(Folder), Indicators, Clauses0, Clauses).

move_to_file(Folder, Name/Arity, Clauses0, Clauses) :-
    functor(Any, Name, Arity),
    partition(subsumes_term(Any), Clauses0, Facts, Others),
    numlist(1, Arity, Columns),
    maplist(column_type(Facts), Columns, Types),
    Spec =.. [Name|Types],
    format(atom(File), "~w/~w.facts", [Folder, Name]),
    setup_call_cleanup(open(File, write, Out, [encoding(utf8)]),
                       maplist(write_row(Out, Types), Facts),
                       close(Out)),
    selectchk((:- from_file(Name/Arity)), Others, (:- dl_input(Spec, File)), Clauses).

column_type(Facts, Column, Type) :-
    member(Type, [integer, float, atom, string, term]),
    forall(( member(Fact, Facts), arg(Column, Fact, Value) ), has_type(Type, Value)),
    !.

% A row of one empty cell would be a blank line.
has_type(Type, Value) :-
    (   Type == term
    ->  true
    ;   call(Type, Value), \+ atom_length(Value, 0)
    ).

write_row(Out, Types, Fact) :-
    Fact =.. [_|Values],
    maplist(cell, Types, Values, Cells),
    atomic_list_concat(Cells, '\t', Line),
    format(Out, "~w~n", [Line]).

cell(term, Value, Cell) => format(atom(Cell), "~q", [Value]).
cell(_, Value, Cell) => Cell = Value.
