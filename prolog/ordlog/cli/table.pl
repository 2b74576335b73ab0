:- module(ordlog_table, [write_table/3]).
:- use_module(library(apply), [foldl/4, maplist/3, maplist/4]).
:- use_module(library(lists), [member/2]).

/** <module> Answers as an aligned table

A cell is `cell(Text, Width)`, where Width counts the columns that Text takes on a terminal.
*/

%!  write_table(+Stream, +Names:list(atom), +Rows:list(compound)) is det.
%
%   A column that holds only numbers is aligned right. Control characters are shown as escapes, so
%   that a row stays on its line and data cannot steer the terminal.

write_table(Stream, Names, Rows) :-
    maplist(value_cell, Names, Header),
    maplist(header_column, Header, Columns0),
    foldl(widen_columns, Rows, Columns0, Columns),
    maplist(rule_cell, Columns, Rule),
    write_cells(Header, Columns, Stream),
    write_cells(Rule, Columns, Stream),
    forall(member(Row, Rows), write_row(Row, Columns, Stream)).

header_column(cell(_, Width), column(Width, right)).

widen_columns(Row, Columns0, Columns) :-
    Row =.. [_|Values],
    maplist(widen_column, Values, Columns0, Columns).

widen_column(Value, column(Width0, Side0), column(Width, Side)) :-
    value_cell(Value, cell(_, Needed)),
    Width is max(Width0, Needed),
    (   number(Value)
    ->  Side = Side0
    ;   Side = left
    ).

rule_cell(column(Width, _), cell(Text, Width)) :-
    format(string(Text), "~*c", [Width, 0'-]).

write_row(Row, Columns, Stream) :-
    Row =.. [_|Values],
    maplist(value_cell, Values, Cells),
    write_cells(Cells, Columns, Stream).

write_cells([cell(Text, Used)|Cells], [column(Width, Side)|Columns], Stream) :-
    Free is Width - Used,
    (   Side == right
    ->  format(Stream, "~*c~w", [Free, 0'\s, Text]),
        Gap = 2
    ;   write(Stream, Text),
        Gap is Free + 2
    ),
    (   Cells == []
    ->  nl(Stream)
    ;   tab(Stream, Gap),
        write_cells(Cells, Columns, Stream)
    ).

value_cell(Value, cell(Value, Width)) :-
    integer(Value),
    !,
    atom_length(Value, Width).
value_cell(Value, cell(Text, Width)) :-
    format(codes(Codes), "~w", [Value]),
    shown_codes(Codes, Shown, 0, Width),
    string_codes(Text, Shown).

shown_codes([], [], Width, Width).
shown_codes([Code|Codes], Shown, Width0, Width) :-
    shown_code(Code, Shown, Rest, Columns),
    Width1 is Width0 + Columns,
    shown_codes(Codes, Rest, Width1, Width).

shown_code(Code, [Code|Rest], Rest, 1) :-
    Code >= 0x20,
    Code < 0x7F,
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
