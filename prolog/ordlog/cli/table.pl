:- module(ordlog_table, [write_table/3]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2]).
:- set_prolog_flag(optimise, true).

/** <module> Answers as an aligned table
*/

%!  write_table(+Stream, +Names:list(atom), +Rows:list(compound)) is det.
%
%   A column that holds only numbers is aligned right. Control characters are shown as escapes, so
%   that a row stays on its line and data cannot steer the terminal.

write_table(Stream, Names, Rows) :-
    Header =.. [row|Names],
    findall(Column, table_column(Header, Rows, Column), Columns),
    maplist(column_rule, Columns, Dashes),
    Rule =.. [row|Dashes],
    forall(member(Row, [Header, Rule|Rows]), write_cells(Columns, Row, 0, Stream)).

table_column(Header, Rows, column(Index, Width, Side)) :-
    arg(Index, Header, Name),
    value_cell(Name, _, Least),
    widest(Rows, Index, Least, Width),
    (   member(Row, Rows),
        arg(Index, Row, Value),
        \+ number(Value)
    ->  Side = left
    ;   Side = right
    ).

widest([], _, Width, Width).
widest([Row|Rows], Index, Width0, Width) :-
    arg(Index, Row, Value),
    value_cell(Value, _, Needed),
    Width1 is max(Width0, Needed),
    widest(Rows, Index, Width1, Width).

column_rule(column(_, Width, _), Dashes) :-
    format(string(Dashes), "~*c", [Width, 0'-]).

% The blanks that are Owed go before the next cell, so that no line ends in any.
write_cells([], _, _, Stream) :-
    nl(Stream).
write_cells([column(Index, Width, Side)|Columns], Row, Owed, Stream) :-
    arg(Index, Row, Value),
    value_cell(Value, Text, Used),
    (   Side == right
    ->  Before is Owed + Width - Used, After = 2
    ;   Before = Owed, After is Width - Used + 2
    ),
    format(Stream, '~*c~w', [Before, 0'\s, Text]),
    write_cells(Columns, Row, After, Stream).

% Text takes Width columns on a terminal.
value_cell(Value, Text, Width) :-
    (   integer(Value)
    ->  Text = Value,
        atom_length(Value, Width)
    ;   (   atom(Value)
        ->  atom_codes(Value, Codes)
        ;   format(codes(Codes), '~w', [Value])
        ),
        (   is_plain(Codes)
        ->  Text = Value,
            length(Codes, Width)
        ;   shown_codes(Codes, Shown, 0, Width),
            string_codes(Text, Shown)
        )
    ).

is_plain([]).
is_plain([Code|Codes]) :-
    Code >= 0x20,
    Code < 0x7F,
    is_plain(Codes).

shown_codes([], [], Width, Width).
shown_codes([Code|Codes], Shown, Width0, Width) :-
    shown_code(Code, Shown, Rest, Columns),
    Width1 is Width0 + Columns,
    shown_codes(Codes, Rest, Width1, Width).

shown_code(Code, [Code|Rest], Rest, 1) :-
    is_plain([Code]),
    !.
shown_code(Code, [0'\\, Letter|Rest], Rest, 2) :-
    memberchk(Code-Letter, [0'\t-0't, 0'\n-0'n, 0'\r-0'r]),
    !.
shown_code(Code, Shown, Rest, 4) :-
    Code < 0xA0,
    !,
    High is Code >> 4,
    Low is Code /\ 15,
    format(codes(Shown, Rest), "\\x~16r~16r", [High, Low]).
shown_code(Code, [Code|Rest], Rest, Columns) :-
    (   width_range(First, Last, Columns),
        between(First, Last, Code)
    ->  true
    ;   Columns = 1
    ).

% The main blocks of combining marks and of wide characters in Unicode.
width_range(0x0300, 0x036F, 0).
width_range(0x1100, 0x115F, 2).
width_range(0x200B, 0x200F, 0).
width_range(0x2E80, 0xA4CF, 2).
width_range(0xAC00, 0xD7A3, 2).
width_range(0xF900, 0xFAFF, 2).
width_range(0xFE00, 0xFE0F, 0).
width_range(0xFF00, 0xFF60, 2).
width_range(0x1F300, 0x1FAFF, 2).
width_range(0x20000, 0x3FFFD, 2).
