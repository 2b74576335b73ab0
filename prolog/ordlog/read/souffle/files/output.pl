:- module(ordlog_souffle_output,
          [ souffle_outputs/1
          ]).
:- use_module(library(apply), [maplist/3, maplist/4]).
:- use_module(library(lists), [member/2]).
:- use_module(library(option), [option/2]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module('../../../engine/relation', [relation_row/2, relation_size/2]).
:- use_module('../../../io/output', [with_output_file/4, write_rows/4]).
:- use_module('../../../program/store', [declaration/3]).
:- use_module('../../../run/call', [with_relations/3]).
:- use_module('../../../io/paths', [folder_file/3]).
:- autoload('../runtime/equivalence', [pair_count/2]).
:- autoload(fields, [field_text/5]).
:- autoload(json, [write_json_relation/4]).

/** <module> Carrying out `.output` and `.printsize`

parameters.pl describes the declarations that those directives leave. The size of an eqrel is the
output `pairs` of the relation that holds its classes.
*/

%!  souffle_outputs(+Options:list) is det.
%
%   Writes what the loaded Souffle programs ask for, in written order, once all of it is computed.
%   The option directory(Folder) is where files go; `-` sends them to the current output.

souffle_outputs(Options) :-
    findall(Source-output(Pred, Title, Output),
            ( declaration(Pred, souffle_output(Title, Declared), Source),
              redirected(Declared, Options, Output)
            ),
            Unordered),
    keysort(Unordered, Outputs),
    forall(member(Source-output(_, _, Output), Outputs), check_folder(Output, Source)),
    findall(Pred, member(_-output(Pred, _, _), Outputs), Preds),
    with_relations(Preds, Relations, maplist(write_output, Outputs, Relations)).

write_output(_-output(_, Title, Output), Relation) :-
    write_output(Output, Title, Relation).

redirected(size, _, size).
redirected(pairs, _, pairs).
redirected(rows(Layout, Format0, To0), Options, rows(Layout, Format, To)) :-
    (   option(directory(Folder), Options) -> true ; To0 = file(Folder, _, _) -> true ; Folder = '.' ),
    (   Folder == (-)
    ->  To = stdout,
        ( Format0 = text(Delimiter, Quotes, _) -> true ; Delimiter = '\t', Quotes = false ),
        Format = text(Delimiter, Quotes, true)
    ;   Format = Format0,
        (   To0 = file(_, Name, Compress)
        ->  folder_file(Folder, Name, File),
            To = file(File, Compress)
        ;   To = To0
        )
    ).

check_folder(Output, Source) :-
    (   Output = rows(_, _, file(File, _)),
        file_directory_name(File, Folder),
        \+ exists_directory(Folder)
    ->  throw(error(existence_error(directory, Folder), Source))
    ;   true
    ).

write_output(size, Title, Relation) :-
    relation_size(Relation, Size),
    format("~w\t~d~n", [Title, Size]).
write_output(pairs, Title, Classes) :-
    pair_count(Classes, Size),
    format("~w\t~d~n", [Title, Size]).
write_output(rows(Layout, Format, To), Title, Relation) :-
    (   To = file(File, Compress)
    ->  with_output_file(File, [compress(Compress)], Out,
                         ( header(Format, Layout, Out), rows(Format, Layout, Relation, Out) ))
    ;   current_output(Out),
        (   Format = json(_)
        ->  rows(Format, Layout, Relation, Out)
        ;   format(Out, "---------------~n~w~n", [Title]),
            header(Format, Layout, Out),
            format(Out, "===============~n", []),
            rows(Format, Layout, Relation, Out),
            format(Out, "===============~n", [])
        )
    ).

header(Format, layout(Columns, _), Out) :-
    (   Format = text(Delimiter, _, true)
    ->  pairs_keys(Columns, Names),
        atomic_list_concat(Names, Delimiter, Line),
        format(Out, "~w~n", [Line])
    ;   true
    ).

rows(json(Shape), Layout, Relation, Out) :-
    write_json_relation(Out, Shape, Layout, Relation).
rows(text(Delimiter, Quotes, _), layout(Columns, Table), Relation, Out) :-
    (   Table == none
    ->  Rows = relation(Relation)
    ;   length(Columns, Arity),
        length(Values, Arity),
        length(Fields, Arity),
        Stored =.. [row|Values],
        Row =.. [row|Fields],
        Rows = solutions(Row, ( relation_row(Relation, Stored),
                                maplist(field(Table, Quotes), Columns, Values, Fields)
                              ))
    ),
    write_rows(Out, Rows, souffle, [separator(Delimiter), quotes(Quotes)]).

field(Table, Quotes, _-type(_, Kind, _), Value, Field) :-
    (   compound(Kind)
    ->  field_text(Table, Quotes, Kind, Value, Field)
    ;   Field = Value
    ).
