:- module(ordlog_souffle_parameters,
          [ input_declaration/5,
            output_declaration/6,
            symbol_fields/3
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2, nth0/3, nth1/3, reverse/2, same_length/2]).
:- use_module('../fault', [fault/3, unsupported/3, warning/3]).
:- use_module('../../../io/paths', [folder_file/3]).
:- use_module('../check/schema', [relation_has/2, schema_pragma/3, schema_types/2]).
:- use_module('../check/types', [record_fields/3]).
:- autoload(fields, [field_value/4]).
:- autoload(json, [read_json_relation/4]).
:- autoload('../runtime/numerals', [unsigned_field/2]).

/** <module> The parameters of Souffle's input and output directives

A layout is `layout(Columns, TypeTable)`, with a `Name-Type` for each column. The table is `none` if all
the columns are primitive.
*/

%!  input_declaration(+Schema, +Relation, +Parameters:list, +Place, -Declaration) is det.

input_declaration(Schema, Relation, Written, Place, Declaration) :-
    parameters(input, Written, Place, Parameters),
    parameter('IO', Parameters, file, Medium),
    (   medium(input, Medium, Format, Channel)
    ->  input_source(Channel, Format, Schema, Relation, Parameters, Place, From)
    ;   unsupported(Place, "Input with IO=~w", [Medium])
    ),
    relation_layout(Schema, Relation, Format, Place, Layout),
    input(Format, Layout, From, Parameters, Place, Declaration).

input(json, Layout, From, _, Place, computed(Closure)) :-
    Closure = ordlog_souffle_parameters:read_json_relation(From-Place, Layout).
input(text, layout(Columns, Table), From, Parameters, Place, input(Spec, File, Options)) :-
    maplist(column_reader(Table), Columns, Readers),
    ( Readers == [] -> Spec = row/0 ; Spec =.. [row|Readers] ),
    ( From == stdin -> File = stream(user_input) ; From = file(File) ),
    text_format(Parameters, Place, Delimiter, Quotes, Header),
    field_numbers(Parameters, Columns, Place, Numbers),
    Options = [dialect(souffle), separator(Delimiter), quotes(Quotes), header(Header), columns(Numbers)].

column_reader(Table, _-type(_, Kind, _), Reader) :-
    (   primitive_reader(Kind, Primitive)
    ->  Reader = Primitive
    ;   Reader = convert(ordlog_souffle_parameters:field_value(Table, Kind))
    ).

primitive_reader(symbol, atom).
primitive_reader(number, integer).
primitive_reader(unsigned, integer(ordlog_souffle_parameters:unsigned_field)).
primitive_reader(float, float).

input_source(stream, _, _, _, _, _, stdin).
input_source(file, Format, Schema, Relation, Parameters, Place, file(File)) :-
    ( Format == json -> Extension = '.json' ; Extension = '.facts' ),
    file_name(Relation, Parameters, Extension, Name),
    findall(Path,
            ( fact_folder(Schema, Place, Folder), folder_file(Folder, Name, Path) ),
            Paths),
    (   member(File, Paths), exists_file(File)
    ->  true
    ;   Paths = [File|_]
    ).

%   Souffle looks in the current folder. A program that Prolog consults from elsewhere will have its
%   facts beside it, so that comes second.

fact_folder(Schema, at(Source, _, _), Folder) :-
    (   current_prolog_flag(ordlog_fact_directory, Folder)
    ->  true
    ;   schema_pragma(Schema, 'fact-dir', Folder)
    ->  true
    ;   ( Folder = '.' ; file_directory_name(Source, Folder) )
    ).

field_numbers(Parameters, Columns, Place, Numbers) :-
    (   memberchk(columns=Text, Parameters), Text \== ''
    ->  atomic_list_concat(Parts, :, Text),
        (   maplist(atom_number, Parts, Numbers), same_length(Numbers, Columns),
            forall(member(Number, Numbers), ( integer(Number), Number >= 0 ))
        ->  true
        ;   fault(Place, "columns needs one field number for each attribute, as in \"2:0\"", [])
        )
    ;   findall(Number, nth0(Number, Columns, _), Numbers)
    ).

%!  symbol_fields(+Schema, +Relation, -Fields) is nondet.
%
%   Fields tells ordinals.pl where an input file of Relation has its symbols.

symbol_fields(Schema, Relation, fields(File, Delimiter, HeaderLines, Numbers)) :-
    relation_has(Relation, io(input, Parameters, Place)),
    input_declaration(Schema, Relation, Parameters, Place, input(Spec, File, Options)),
    atom(File),
    \+ file_name_extension(_, gz, File),
    Options = [_, separator(Delimiter), quotes(false), header(Header), columns(All)],
    ( Header == true -> HeaderLines = 1 ; HeaderLines = 0 ),
    findall(Number, ( nth1(Column, All, Number), arg(Column, Spec, atom) ), Numbers),
    Numbers \== [].

%!  output_declaration(+Schema, +Relation, +Directive, +Parameters:list, +Place, -Declaration) is det.
%
%   Declaration is `souffle_output(Title, Output)`. Output is `size` or `rows(Layout, Format, To)`.
%   Format is `text(Delimiter, Quotes, Header)` or `json(Shape)`. To is `stdout`, or
%   `file(DefaultFolder, Name, Compress)`.

output_declaration(Schema, Relation, Directive, Written, Place, souffle_output(Title, Output)) :-
    parameters(output, Written, Place, Parameters),
    Relation = relation(Name, _, _, _, _),
    parameter(name, Parameters, Name, Title),
    parameter('IO', Parameters, file, Medium),
    (   ( Directive == printsize ; Medium == stdoutprintsize )
    ->  Output = size
    ;   medium(output, Medium, Syntax, Channel)
    ->  relation_layout(Schema, Relation, Syntax, Place, Layout),
        output_format(Syntax, Parameters, Place, Format),
        output_target(Channel, Syntax, Schema, Relation, Parameters, To),
        Output = rows(Layout, Format, To)
    ;   unsupported(Place, "Output with IO=~w", [Medium])
    ).

output_format(text, Parameters, Place, text(Delimiter, Quotes, Header)) :-
    text_format(Parameters, Place, Delimiter, Quotes, Header).
output_format(json, Parameters, _, json(Shape)) :-
    ( memberchk(format=object, Parameters) -> Shape = object ; Shape = list ).

output_target(stream, _, _, _, _, stdout).
output_target(file, Syntax, Schema, Relation, Parameters, file(Folder, Name, Compress)) :-
    (   Syntax == json
    ->  Compress = false, Extension = '.json'
    ;   memberchk(compress=Value, Parameters), Value \== false
    ->  Compress = true, Extension = '.csv.gz'
    ;   Compress = false, Extension = '.csv'
    ),
    file_name(Relation, Parameters, Extension, Name),
    ( schema_pragma(Schema, 'output-dir', Folder) -> true ; Folder = '.' ).

medium(_, file, text, file).
medium(input, stdin, text, stream).
medium(output, stdout, text, stream).
medium(_, jsonfile, json, file).
medium(_, json, json, stream).

%   Of two values for a parameter, the later one holds.

parameters(Direction, Written, Place, Parameters) :-
    reverse(Written, Parameters),
    forall(( member(Key=_, Written), \+ known_parameter(Direction, Key) ),
           warning(Place, "The parameter ~w has no effect on ~w", [Key, Direction])).

known_parameter(_, Key) :-
    memberchk(Key, ['IO', name, filename, dbname, delimiter, headers, rfc4180, compress, format]).
known_parameter(input, columns).

parameter(Key, Parameters, Default, Value) :-
    (   memberchk(Key=Given, Parameters)
    ->  Value = Given
    ;   Value = Default
    ).

text_format(Parameters, Place, Delimiter, Quotes, Header) :-
    switch(rfc4180, Parameters, Quotes),
    switch(headers, Parameters, Header),
    ( Quotes == true -> Default = ',' ; Default = '\t' ),
    parameter(delimiter, Parameters, Default, Delimiter),
    (   Delimiter == ''
    ->  fault(Place, "The delimiter cannot be empty", [])
    ;   Quotes == true, sub_atom(Delimiter, _, _, _, '"')
    ->  fault(Place, "With rfc4180, the delimiter cannot hold a quote", [])
    ;   true
    ).

switch(Key, Parameters, State) :-
    ( parameter(Key, Parameters, false, true) -> State = true ; State = false ).

file_name(relation(Name, _, _, _, _), Parameters, Extension, File) :-
    parameter(name, Parameters, Name, Base),
    atom_concat(Base, Extension, Default),
    parameter(filename, Parameters, Default, File).

relation_layout(Schema, relation(_, _, Columns, _, _), Syntax, Place, layout(Columns, Table)) :-
    (   member(_-type(_, Kind, _), Columns), compound(Kind)
    ->  schema_types(Schema, Table),
        (   Syntax == json, holds_branches(Table, [], Columns)
        ->  unsupported(Place, "An algebraic data type in JSON", [])
        ;   true
        )
    ;   Table = none
    ).

holds_branches(Table, Open, Fields) :-
    member(_-type(_, Kind, _), Fields),
    (   Kind = adt(_)
    ;   Kind = record(Name),
        \+ memberchk(Name, Open),
        record_fields(Table, Name, Inner),
        holds_branches(Table, [Name|Open], Inner)
    ).
