:- module(ordlog_header,
          [ find_header/6,
            has_names/2,
            extent/2
          ]).
:- use_module(library(apply), [exclude/3, include/3, maplist/3, maplist/5]).
:- use_module(library(lists), [append/3, last/2, max_member/2, member/2, nth0/3, nth1/3]).
:- use_module(library(option), [option/2]).
:- autoload(dates, [looks_like_date/1]).
:- autoload(fault, [data_warning/3]).
:- autoload(numbers, [plain_number/2]).

/** <module> Finding the header among a file's first records

A record is `Line-Strings`. Those above the header are dropped, so they must look like a title: a
blank line sets them apart, or they have too few cells to be rows.
*/

%!  find_header(+Kind, +Columns:list, +Records:list, +Options:list, -Place, -Table:pair) is det.
%
%   Table is `Header-Rows`. Place is `positional(Width)` or `named(Fields, Named, Width)`, where
%   Width counts the header's cells, and Named those up to its last name.

find_header(_, _, [], _, _, _) :-
    !,
    throw(bad_data(0, no_header)).
find_header(named, Columns, Records, Options, named(Fields, Named, Width), Header-Rows) :-
    (   append(Above, [Header|Rows], Records),
        has_names(Columns, Header),
        filled(Header, Filled),
        is_title(Above, Header, Filled)
    ->  maplist(named_field(Header), Columns, Fields),
        extent(Header, Extent),
        Named is max(1, Extent),
        width(Header, Width),
        check_first_row(Rows, Options)
    ;   missing_names(Columns, Records, Options)
    ).
find_header(positional, Columns, Records, Options, positional(Width), Header-Rows) :-
    length(Columns, Arity),
    (   append(Above, [Header|Rows], Records),
        spans(Header, Arity, Rows),
        is_title(Above, Header, 2)
    ->  width(Header, Width),
        ( option(header(true), Options) -> true ; check_not_data(Header, Rows) ),
        check_first_row(Rows, Options)
    ;   Records = [Line-Cells|_],
        option(dialect(Dialect), Options),
        throw(bad_data(Line, header_width(Cells, Arity, Dialect)))
    ).

% A spreadsheet pads a title to the table's width, which is not a header whose last name is missing.
spans(Record, Arity, Rows) :-
    (   extent(Record, Arity)
    ->  true
    ;   width(Record, Arity),
        \+ ( member(Row, Rows), extent(Row, Arity) )
    ).

is_title(Above, Line-_, Cells) :-
    (   forall(member(Record, Above), ( filled(Record, Filled), Filled < Cells ))
    ->  true
    ;   last(Above, Before-_),
        Line - Before > 1
    ).

width(_-Cells, Width) :-
    length(Cells, Width).

filled(_-Cells, Count) :-
    exclude(==(""), Cells, Filled),
    length(Filled, Count).

%!  extent(+Record:pair, -Extent:nonneg) is det.
%
%   Extent is the number of the last cell that is not empty.

extent(_-Cells, Extent) :-
    findall(Number, ( nth1(Number, Cells, Cell), Cell \== "" ), Numbers),
    last([0|Numbers], Extent).

                 /*******************************
                 *            NAMES             *
                 *******************************/

%!  has_names(+Columns:list, +Record:pair) is semidet.

has_names(Columns, Record) :-
    absent_names(Columns, Record, []).

absent_names(Columns, _-Cells, Absent) :-
    maplist(name_words, Cells, Present),
    findall(Name,
            ( member(Name:_, Columns), name_words(Name, Words), \+ memberchk(Words, Present) ),
            Absent).

name_words(Name, Words) :-
    string_lower(Name, Lower),
    split_string(Lower, " _\t\r\n\u00A0", "", Parts),
    exclude(==(""), Parts, Words).

named_field(Line-Cells, Name:_, Field) :-
    name_words(Name, Words),
    findall(Number-Cell, ( nth0(Number, Cells, Cell), name_words(Cell, Words) ), Matches),
    atom_string(Name, Exact),
    (   ( Matches = [Field-_] ; findall(N, member(N-Exact, Matches), [Field]) )
    ->  true
    ;   throw(bad_data(Line, repeated_name(Name)))
    ).

% Blames the record that is most like the header.
missing_names(Columns, Records, Options) :-
    findall(rank(Closeness, Filled, Earliness)-missing(Record, Absent),
            (   member(Record, Records),
                absent_names(Columns, Record, Absent),
                length(Absent, Count),
                Count > 0,
                filled(Record, All),
                Record = Number-_,
                Closeness is -Count, Filled is min(All, 2), Earliness is -Number
            ),
            Ranked),
    max_member(_-missing(Line-Cells, Names), Ranked),
    option(dialect(Dialect), Options),
    throw(bad_data(Line, missing_names(Names, Cells, Dialect))).

                 /*******************************
                 *       HEADER OR DATA?        *
                 *******************************/

check_not_data(Line-Cells, Rows) :-
    (   member(Cell, Cells),
        is_datum(Cell)
    ->  throw(bad_data(Line, header_like_data(Cell)))
    ;   \+ ( member(_-Row, Rows), member(Cell, Row), is_datum(Cell) ),
        member(Cell, Cells),
        Cell \== "",
        member(_-Row, Rows),
        memberchk(Cell, Row)
    ->  throw(bad_data(Line, header_like_data(Cell)))
    ;   true
    ).

is_datum(Cell) :-
    string_code(1, Cell, First),
    First =< 0'9,
    ( plain_number('.', Cell) ; plain_number(',', Cell) ; looks_like_date(Cell) ),
    !.

% A row of units or a second row of names would turn every untyped column into text.
check_first_row([Line-Cells, _-Second, _-Third|_], Options) :-
    \+ ( member(Cell, Cells), is_datum(Cell) ),
    maplist(column_start, Cells, Second, Third, Starts),
    include(words_over_data, Starts, [_, _|_]),
    !,
    data_warning(Options, Line, row_of_words).
check_first_row(_, _).

column_start(First, Second, Third, start(First, Second, Third)).

words_over_data(start(First, Second, Third)) :-
    First \== "",
    is_datum(Second),
    is_datum(Third).
