:- module(ordlog_output,
          [ write_rows/4,
            with_output_file/4
          ]).
:- use_module(library(apply), [foldl/5, maplist/2]).
:- use_module(library(lists), [append/3]).
:- use_module(library(option), [option/2, option/3, select_option/3]).
:- use_module(csv, [csv_write/4]).
:- use_module(output_file, [with_output_file/4]).
:- autoload(spelling, [json_text/2, term_text/2]).

/** <module> Rows as text

The formats of dl_save/3, of the command and of Souffle's `.output`. Each is a style for cells and
the fixed pieces of text around them, and C does the rest.
*/

:- meta_predicate write_rows(+, :, +, +).

%!  write_rows(+Stream, :Rows, +Format, +Options:list) is det.
%
%   Rows is `relation(Relation)`, which is written in standard order, or `solutions(Row, Goal)`,
%   where the arguments of Row are the columns. Nothing is written until all rows are known. Format
%   is
%
%     - tsv
%       Values as write/1 gives them, with tab, line ends and backslash escaped.
%     - csv
%       RFC 4180, with LF for line ends.
%     - facts
%       Tabs, and no quotes or escapes. A value that would need them is an error.
%     - json, jsonl
%       An array of rows, or a row on each line.
%     - souffle
%       Text as it is, and floats with 17 digits.
%
%   Options:
%
%     - names(Names)
%       The header, or the keys that make each JSON row an object rather than an array.
%     - separator(Text)
%     - formulas(true)
%       In `csv`, leaves alone the text that a spreadsheet would run.
%     - quotes(true)
%       In `souffle`, puts all text in quotes.
%     - typed(true)
%       In `csv` and `facts`, writes dates, terms and `null` so that dl_input/3 reads them back.

write_rows(Stream, Module:Rows, Format, Options) :-
    (   Rows = solutions(Row, Goal)
    ->  Qualified = solutions(Row, Module:Goal)
    ;   Qualified = Rows
    ),
    spelling(Format, Options, Spell),
    catch(csv_write(Stream, Qualified, prepare(Format, Stream, Options), Spell),
          csv_refused(Value),
          throw(error(ordlog(not_in_facts(Value)), _))),
    (   Format == json
    ->  format(Stream, "~n]~n", [])
    ;   true
    ).

spelling(Format, Options, Spell) :-
    (   memberchk(Format, [json, jsonl])
    ->  Spell = ordlog_output:json_text
    ;   option(typed(true), Options)
    ->  Spell = ordlog_output:term_text
    ;   true
    ).

:- public prepare/6.

prepare(Format, Stream, Options, Width, Count, Layout) :-
    (   memberchk(Format, [json, jsonl])
    ->  json_layout(Format, Options, Width, Layout),
        (   Format == jsonl
        ->  true
        ;   Count =:= 0
        ->  write(Stream, '[')
        ;   format(Stream, "[~n", [])
        )
    ;   write_header(Format, Stream, Options),
        delimited_layout(Format, Options, Width, Layout)
    ).

write_header(Format, Stream, Options) :-
    (   select_option(names(Names), Options, Rest)
    ->  Row =.. [row|Names],
        write_rows(Stream, solutions(Row, true), Format, [quotes(false)|Rest])
    ;   true
    ).

delimited_layout(Format, Options, Width, format(Style, Typed, Separator, '', Pieces)) :-
    style(Format, Options, Style, Usual),
    option(separator(Separator), Options, Usual),
    option(typed(Typed), Options, false),
    (   Width =:= 0
    ->  Pieces = ['()\n']
    ;   pieces(Width, '', Separator, '\n', Pieces)
    ).

style(tsv, _, backslashes, '\t').
style(facts, _, bare, '\t').
style(csv, Options, Style, ',') :-
    ( option(formulas(true), Options) -> Style = quotes ; Style = inert ).
style(souffle, Options, Style, '\t') :-
    option(quotes(Quotes), Options, false),
    ( Quotes == true -> Style = raw_quotes ; Style = raw ).

pieces(0, Opening, _, Closing, [Both]) :-
    !,
    atom_concat(Opening, Closing, Both).
pieces(Width, Opening, Separator, Closing, [Opening|Pieces]) :-
    Gaps is Width - 1,
    length(Separators, Gaps),
    maplist(=(Separator), Separators),
    append(Separators, [Closing], Pieces).

json_layout(Format, Options, Width, format(json, true, ',', Joint, Pieces)) :-
    ( Format == json -> Joint = ',\n', End = '' ; Joint = '', End = '\n' ),
    (   option(names(Names), Options),
        Names \== []
    ->  foldl(json_key, Names, Keys, '{', _),
        atom_concat('}', End, Closing),
        append(Keys, [Closing], Pieces)
    ;   atom_concat(']', End, Closing),
        pieces(Width, '[', ',', Closing, Pieces)
    ).

json_key(Name, Key, Before, ',') :-
    atom_string(Name, Text),
    with_output_to(string(Key),
                   csv_write(current_output, solutions(row(Text), true), key_layout(Before), _)).

:- public key_layout/4.

key_layout(Before, _, _, format(json, false, ',', '', [Before, :])).

:- multifile prolog:error_message//1.

prolog:error_message(ordlog(not_in_facts(Value))) -->
    [ 'A .facts file has no quotes, so it cannot hold ~q, '-[Value],
      'which would split its row or leave a blank line. Save as .csv or .tsv.' ].
