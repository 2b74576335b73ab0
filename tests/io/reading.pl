:- module(test_reading,
          [ read_file/5,
            read_rows/4,
            read_fault/4,
            says/2
          ]).
:- use_module('../support/support').
:- use_module('../../prolog/ordlog/engine/relation').
:- use_module('../../prolog/ordlog/io/input').

/** <module> One data file read into a list of rows
*/

%!  read_file(+Path, +Spec, +Options:list, -Rows:list(list), -Warnings:list) is det.

read_file(Path, Spec, Options, Rows, Warnings) :-
    ( Spec = _/Arity -> true ; functor(Spec, _, Arity) ),
    input_definition(user:p/Arity, input(Spec, Path, Options), source(none, 0, 0, []), Closure),
    length(Row, Arity),
    Term =.. [row|Row],
    setup_call_cleanup(
        relation_new(input, Arity, [], Relation),
        (   printed_messages(call(Closure, [], Relation), Warnings),
            findall(Row, relation_row(Relation, Term), Rows)
        ),
        relation_free(Relation)).

%!  read_rows(+File:pair, +Spec, +Options:list, -Rows) is det.
%
%   File is `Name-Content`, as with_files/3 takes it. If there are warnings, Rows is `List+Warnings`.

read_rows(Name-Content, Spec, Options, Rows) :-
    with_files([Name-Content], Folder,
               ( directory_file_path(Folder, Name, Path),
                 read_file(Path, Spec, Options, List, Warnings)
               )),
    ( Warnings == [] -> Rows = List ; Rows = List+Warnings ).

%!  read_fault(+File:pair, +Spec, +Options:list, -Message:string) is semidet.

read_fault(File, Spec, Options, Message) :-
    error_text(read_rows(File, Spec, Options, _), Message).

%!  says(+Message:string, +Parts:list) is det.
%
%   @error unexpected_message(Message) if it lacks one of Parts.

says(Message, Parts) :-
    (   contains_all(Message, Parts)
    ->  true
    ;   throw(error(unexpected_message(Message), _))
    ).
