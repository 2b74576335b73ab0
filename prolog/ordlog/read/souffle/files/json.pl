:- module(ordlog_souffle_json,
          [ read_json_relation/4,
            write_json_relation/4
          ]).
:- use_module(library(apply), [foldl/5, maplist/3, maplist/4]).
:- use_module(library(http/json), [json_read/3, json_write/2]).
:- use_module(library(solution_sequences), [call_nth/2]).
:- use_module('../../../engine/relation', [relation_add/2, relation_row/2]).
:- use_module('../fault', [fault/3]).
:- use_module('../runtime/numerals', [float_text/3]).
:- use_module('../check/types', [record_fields/3]).

/** <module> Relations in Souffle's JSON format

A relation is an array of rows. A row or a record is an array of its fields, or an object with their
names as keys. `nil` is `null`. Layouts are described in parameters.pl.
*/

%!  read_json_relation(+Origin, +Layout, +Inputs:list, +Relation) is det.
%
%   Origin is `From-Place`: `stdin` or `file(File)`, and the directive that names it.

read_json_relation(From-Place, layout(Columns, Table), _, Relation) :-
    read_document(From, Document),
    (   is_list(Document)
    ->  maplist(row(Table, Columns, Place), Document, Rows),
        relation_add(Relation, Rows)
    ;   fault(Place, "The JSON input is not an array of rows", [])
    ).

read_document(stdin, Document) :-
    json_read(user_input, Document, []).
read_document(file(File), Document) :-
    setup_call_cleanup(open(File, read, In, [encoding(utf8)]), json_read(In, Document, []), close(In)).

row(Table, Columns, Place, Json, Row) :-
    (   field_values(Table, Columns, Json, Values)
    ->  Row =.. [row|Values]
    ;   fault(Place, "The JSON row ~@ does not fit the relation",
              [ordlog_souffle_json:json_write(current_output, Json)])
    ).

field_values(Table, Fields, json(Pairs), Values) :-
    !,
    maplist(keyed_value(Table, Pairs), Fields, Values).
field_values(Table, Fields, List, Values) :-
    maplist(value(Table), Fields, List, Values).

keyed_value(Table, Pairs, Name-Type, Value) :-
    memberchk(Name=Json, Pairs),
    value(Table, Name-Type, Json, Value).

value(Table, _-type(_, Kind, _), Json, Value) :-
    kind_value(Kind, Table, Json, Value).

kind_value(symbol, _, Symbol, Symbol) :-
    atom(Symbol).
kind_value(number, _, Number, Number) :-
    integer(Number),
    between(-0x8000000000000000, 0x7fffffffffffffff, Number).
kind_value(unsigned, _, Number, Number) :-
    integer(Number),
    between(0, 0xffffffffffffffff, Number).
kind_value(float, _, Number, Float) :-
    number(Number),
    Float is float(Number).
kind_value(record(Name), Table, Json, Record) :-
    (   Json == @(null)
    ->  Record = nil
    ;   record_fields(Table, Name, Fields),
        field_values(Table, Fields, Json, Values),
        Record =.. [record|Values]
    ).

%!  write_json_relation(+Out, +Shape, +Layout, +Relation) is det.
%
%   Shape is `list` or `object`.

write_json_relation(Out, Shape, layout(Columns, Table), Relation) :-
    length(Columns, Arity),
    length(Values, Arity),
    Row =.. [row|Values],
    write(Out, '['),
    forall(call_nth(relation_row(Relation, Row), Number),
           ( ( Number > 1 -> write(Out, ',\n') ; true ),
             write_fields(Columns, Values, style(Out, Shape, Table))
           )),
    write(Out, ']\n').

write_fields(Fields, Values, Style) :-
    Style = style(Out, Shape, _),
    ( Shape == list -> Open-Close = '['-']' ; Open-Close = '{'-'}' ),
    write(Out, Open),
    foldl(write_field(Style), Fields, Values, '', _),
    write(Out, Close).

write_field(Style, Name-type(_, Kind, _), Value, Separator, ', ') :-
    Style = style(Out, Shape, _),
    write(Out, Separator),
    ( Shape == object -> format(Out, "\"~w\": ", [Name]) ; true ),
    write_value(Kind, Value, Style).

write_value(record(Name), Record, Style) :-
    !,
    Style = style(Out, _, Table),
    (   Record =.. [record|Values]
    ->  record_fields(Table, Name, Fields),
        write_fields(Fields, Values, Style)
    ;   write(Out, null)
    ).
write_value(symbol, Symbol, style(Out, _, _)) :-
    !,
    atom_string(Symbol, String),
    json_write(Out, String).
write_value(float, Float, style(Out, _, _)) :-
    !,
    float_text("~17g", Float, Text),
    write(Out, Text).
write_value(_, Integer, style(Out, _, _)) :-
    write(Out, Integer).
