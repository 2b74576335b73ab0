:- module(ordlog_input, [input_definition/4]).
:- use_module(library(apply), [foldl/5, maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(option), [option/2, option/3]).
:- use_module(csv, [csv_multibyte_line/2, csv_read/4]).
:- use_module(data_file, [file_format/2, with_data_file/5, with_input/3]).
:- use_module(input_spec, [input_options/3, spec_columns/3]).
:- use_module(paths, [folder_file/3]).
:- autoload(cells, [odd_values/4, warn_of_text/2, warn_of_totals/2]).
:- autoload(fault, [raise_data_error/3]).
:- autoload(layout, [file_layout/5]).

/** <module> Relations from data files

A file is read under a layout:

    layout(Dialect, Skip, Fields, Columns)
    Column ::= column(Label, Field, Type, Decimal)

Dialect, Skip and Fields are as for csv_read/4. Label names the column in messages, and Field counts
from 0. Decimal is `sure(Mark)`, `assumed(Mark)` or `unknown`.

One pass is the rule. Another is made only if a guess proves wrong: that the file is UTF-8, or that
an untyped column holds numbers. Whatever finds a fault throws `bad_data(Line, What)`, and fault.pl
words it.
*/

%!  input_definition(+Pred, +Declaration, +Source, -Closure) is det.
%
%   Checks `input(Spec, File, Options)`, without touching the file. call(Closure, [], Relation) then
%   reads it. File is `stream(Stream)`, or a path from the folder in the flag
%   `ordlog_fact_directory`, or else from that of Source.
%
%   The option `dialect(souffle)` turns off all guessing and trimming, and ignores surplus fields.
%   It allows `columns(Fields)`, and the types `convert(Closure)` and `integer(Closure)`. Their
%   call(Closure, String, Value) runs once for each distinct cell: for the latter, only if it is not
%   a natural number below 2^63.

input_definition(Module:_, input(Spec, File, Given), Source, ordlog_input:read_input(Input)) :-
    catch(( input_options(File, Given, Options),
            spec_columns(Spec, Options, Columns)
          ),
          error(Formal, _),
          throw(error(Formal, Source))),
    Input = input(File, Columns, [module(Module)|Options], Source).

:- public read_input/3.

read_input(input(File, Columns, Given, Source), _, Relation) :-
    file_path(File, Source, Path),
    format_options(Path, Given, Options),
    catch(with_data_file(Path, Options, Data, Encoding,
                         read_data(Data, Encoding, Columns, [path(Path)|Options], Relation)),
          Error,
          raise_data_error(Error, Path, Source)).

file_path(stream(Stream), _, stream(Stream)) :-
    !.
file_path(File, source(SourceFile, _, _, _), Path) :-
    (   current_prolog_flag(ordlog_fact_directory, Folder)
    ->  true
    ;   file_directory_name(SourceFile, Folder)
    ),
    (   atomic(File)
    ->  folder_file(Folder, File, Path)
    ;   absolute_file_name(File, Path, [relative_to(Folder)])
    ).

format_options(Path, Given, Options) :-
    (   option(dialect(Format), Given)
    ->  true
    ;   file_format(Path, Format)
    ),
    Options = [format(Format)|Given].

read_data(Data, declared, Columns, Options, Relation) :-
    read_table(Data, Columns, Options, Relation).
read_data(Data, guessed(Fallback), Columns, Options, Relation) :-
    catch(read_table(Data, Columns, Options, Relation),
          csv_fault(not_utf8, Line, _),
          (   with_input(Data, Input, csv_multibyte_line(Input, Other))
          ->  throw(bad_data(Line, mixed_encodings(Other)))
          ;   read_table(Fallback, Columns, Options, Relation)
          )).

read_table(Data, Columns, Options, Relation) :-
    table_layout(Data, Columns, Options, Layout),
    catch(read_rows(Data, Layout, Options, Relation),
          csv_fault(field_count, Line, Count),
          throw(bad_data(Line, field_count(Count, Layout)))).

table_layout(Data, Columns, Options, Layout) :-
    option(format(Format), Options),
    (   fixed_layout(Format, Columns, Options, Fixed)
    ->  Layout = Fixed
    ;   Columns = Kind-List,
        file_layout(Data, Kind, List, Options, Layout)
    ).

% The layouts that need no look at the file.
fixed_layout(facts, _-Columns, Options, layout(Dialect, Skip, fields(N, N, N), Placed)) :-
    \+ option(header(true), Options),
    option(separator(Separator), Options, '\t'),
    option(quotes(Quotes), Options, false),
    option(trim(Trim), Options, false),
    option(skip(Skip), Options, 0),
    Dialect = dialect(Separator, Quotes, false, Trim, false),
    placed_columns(Columns, Options, Placed, N).
fixed_layout(souffle, _-Columns, Options, layout(Dialect, Skip, fields(N, Any, Any), Placed)) :-
    option(separator(Separator), Options, '\t'),
    option(quotes(Quotes), Options, false),
    ( Quotes == false, sub_atom(Separator, _, _, _, ',') -> Brackets = true ; Brackets = false ),
    ( option(header(true), Options) -> Skip = 1 ; Skip = 0 ),
    Dialect = dialect(Separator, Quotes, Brackets, false, true),
    Any is 1 << 30,
    placed_columns(Columns, Options, Placed, N).

placed_columns(Columns, Options, Placed, Width) :-
    option(decimal(Mark), Options, '.'),
    option(columns(Fields), Options, _),
    foldl(placed_column(Mark), Columns, Placed, at(0, Fields, 1), at(_, _, Width)).

% Where no list of fields is given, its open end takes each column's own number.
placed_column(Mark, Label:Type, column(Label, Field, Type, sure(Mark)),
              at(Number, [Field|Fields], Width0), at(Next, Fields, Width)) :-
    ( var(Field) -> Field = Number ; true ),
    Next is Number + 1,
    Width is max(Width0, Field + 1).

read_rows(Data, layout(Dialect, Skip, Fields, Columns), Options, Relation) :-
    option(format(Format), Options),
    maplist(core_column(Format), Columns, Core),
    Settle = settle(Columns, [skip(Skip)|Options]),
    catch(with_input(Data, Input,
                     csv_read(Input, layout(Dialect, Skip, Fields, Core), Settle, Relation)),
          hold_text(Numbers),
          (   foldl(retyped(Numbers), Columns, Retyped, 1, _),
              read_rows(Data, layout(Dialect, Skip, Fields, Retyped), Options, Relation)
          )).

retyped(Numbers, column(Label, Field, Old, Decimal), column(Label, Field, New, Decimal), N, Next) :-
    ( memberchk(N, Numbers) -> New = atom ; New = Old ),
    Next is N + 1.

core_column(Format, column(_, Field, Type, Decimal), column(Field, Core, Code)) :-
    once(core_type(Type, Format, Core)),
    (   Decimal == unknown
    ->  Code = 0
    ;   arg(1, Decimal, Mark),
        char_code(Mark, Code)
    ).

core_type(integer, souffle, signed).
core_type(integer(_), _, natural).
core_type(convert(_), _, other).
core_type(date, _, other).
core_type(term, _, term).
core_type(Type, _, Type).

:- public settle/6.

settle(Columns, Options, Texts, Odd, Last, Values) :-
    findall(Number, member(mixed(Number, _, _), Texts), Mixed),
    (   Mixed \== []
    ->  forall(( member(Text, Texts), Text = mixed(_, _, _) ),
               warn_of_text(Text, Columns-Options)),
        throw(hold_text(Mixed))
    ;   Odd == []
    ->  Values = []
    ;   foldl(settled_type(Texts), Columns, Settled, 1, _),
        odd_values(Odd, Settled, Options, Values)
    ),
    (   option(format(Format), Options),
        memberchk(Format, [facts, souffle])
    ->  true
    ;   forall(member(Text, Texts), warn_of_text(Text, Columns-Options)),
        warn_of_totals(Last, Options)
    ).

settled_type(Texts, Column, Settled, N, Next) :-
    ( memberchk(text(N, _, _), Texts) -> Numbers = [N] ; Numbers = [] ),
    retyped(Numbers, Column, Settled, N, Next).
