:- module(ordlog_layout, [file_layout/5]).
:- use_module(library(apply), [convlist/3, foldl/5, include/3, maplist/3, maplist/4, maplist/5]).
:- use_module(library(lists), [append/3, clumped/2, max_list/2, max_member/2, member/2, nth0/3]).
:- use_module(library(option), [option/2, option/3]).
:- use_module(csv, [csv_head/3, csv_records/5]).
:- use_module(data_file, [with_input/3]).
:- use_module(header, [extent/2, find_header/6, has_names/2]).
:- autoload(numbers, [mark_evidence/3, plain_number/2]).

/** <module> The layout of a file, from its first records

Settles what the options leave open: the separator, where the rows begin, how many fields they have,
and each column's decimal mark. A record is `Line-Strings`.
*/

sample_records(200).

%!  file_layout(+Data, +Kind, +Columns:list, +Options:list, -Layout) is det.
%
%   Kind and Columns are from spec_columns/3, and Layout is as in input.pl.

file_layout(Data, Kind, Columns, Given, layout(Dialect, Skip, Fields, Placed)) :-
    head_text(Data, Given, Options, Text),
    choose_dialect(Text, Kind, Columns, Options, Dialect, Records),
    (   option(header(false), Options)
    ->  option(skip(Skip), Options),
        Rows = Records,
        Place = positional(0)
    ;   find_header(Kind, Columns, Records, [dialect(Dialect)|Options], Place, Header-Rows),
        last_line(Header, Skip)
    ),
    place_columns(Place, Columns, Rows, Numbers, Fields),
    decimals(Columns, Numbers, Rows, Dialect, Options, Decimals),
    maplist(placed_column, Columns, Numbers, Decimals, Placed).

placed_column(Label:Type, Field, Decimal, column(Label, Field, Type, Decimal)).

% A first line `sep=;` is how a file tells a spreadsheet its separator.
head_text(Data, Given, Options, Text) :-
    option(skip(Skip), Given, 0),
    with_input(Data, Input, csv_head(Input, Skip, Head)),
    (   csv_records(Head, dialect('\u0001', false, false, false, false), 1, 1, [1-[First]]),
        split_string(First, "", "\"", [Line]),
        sub_atom_icasechk(Line, 0, 'sep='),
        sub_atom(Line, 4, 1, 0, Separator)
    ->  Next is Skip + 1,
        append([skip(Next)|Given], [separator(Separator)], Options),
        with_input(Data, Again, csv_head(Again, Next, Text))
    ;   Options = [skip(Skip)|Given],
        Text = Head
    ).

last_line(Line-Cells, Last) :-
    atomic_list_concat(Cells, ' ', Text),
    atomic_list_concat(Parts, '\r\n', Text),
    atomic_list_concat(Parts, '\n', Uniform),
    split_string(Uniform, "\r\n", "", Lines),
    length(Lines, Count),
    Last is Line + Count - 1.

                 /*******************************
                 *          SEPARATOR           *
                 *******************************/

choose_dialect(Text, Kind, Columns, Options, Dialect, Records) :-
    candidates(Options, [Default|Others]),
    maplist(reading(Text, Options), [Default|Others], [First|Rest]),
    convlist(ranked(Kind, Columns, Options), [First|Rest], Ranked),
    sort(1, @>=, Ranked, Best),
    (   Best = [_-Chosen|_]
    ->  true
    ;   Chosen = First
    ),
    Chosen = reading(Dialect, Records, Faults),
    (   Records == [],
        Faults = [Fault]
    ->  throw(Fault)
    ;   true
    ).

candidates(Options, [Separator]) :-
    option(separator(Separator), Options),
    !.
candidates(Options, Separators) :-
    option(format(Format), Options),
    (   Format == facts
    ->  Separators = ['\t']
    ;   memberchk(Format, [tsv, tab])
    ->  Separators = ['\t', ',', ;, '|']
    ;   Separators = [',', ;, '\t', '|']
    ).

reading(Text, Options, Separator, reading(Dialect, Records, Faults)) :-
    ( option(format(facts), Options) -> Usual = false ; Usual = true ),
    option(quotes(Quotes), Options, Usual),
    option(trim(Trim), Options, Usual),
    option(skip(Skip), Options),
    Dialect = dialect(Separator, Quotes, false, Trim, false),
    First is Skip + 1,
    sample_records(Limit),
    csv_records(Text, Dialect, First, Limit, Found),
    (   Faults = [csv_fault(_, _, _)],
        append(Records, Faults, Found)
    ->  true
    ;   Faults = [],
        Records = Found
    ).

% A separator is in the running if it gives the columns that are wanted, or splits every record
% alike.
ranked(Kind, Columns, Options, Reading, rank(Fits, Count, Commas)-Reading) :-
    Reading = reading(dialect(Separator, _, _, _, _), Records, _),
    common_width(Records, Width, Count),
    Width > 1,
    (   fits(Kind, Columns, Options, Width, Records)
    ->  Fits = 1
    ;   length(Records, Count),
        \+ ( Columns = [_], option(header(false), Options) )
    ->  Fits = 0
    ),
    (   Separator == (;),
        member(_-Cells, Records),
        member(Cell, Cells),
        sub_string(Cell, _, _, _, ","),
        plain_number(',', Cell)
    ->  Commas = 1
    ;   Commas = 0
    ).

common_width(Records, Width, Count) :-
    findall(Length, ( member(_-Cells, Records), length(Cells, Length) ), Lengths),
    msort(Lengths, Sorted),
    clumped(Sorted, Clumps),
    findall(Times-Length, member(Length-Times, Clumps), Counted),
    max_member(Count-Width, Counted).

fits(named, Columns, Options, _, Records) :-
    \+ option(header(false), Options),
    !,
    member(Record, Records),
    has_names(Columns, Record).
fits(_, Columns, _, Width, Records) :-
    length(Columns, Arity),
    Arity > 1,
    (   Width =:= Arity
    ->  true
    ;   Width > Arity,
        widest_extent(Records, Arity)
    ).

widest_extent(Records, Widest) :-
    maplist(extent, Records, Extents),
    max_list([0|Extents], Widest).

                 /*******************************
                 *            FIELDS            *
                 *******************************/

% A row may leave out the unnamed fields at the header's end, and if all rows end with a separator,
% that is their style. Otherwise an empty surplus field may be the sign of a shifted row.
place_columns(positional(HeaderWidth), Columns, Rows, Numbers, fields(Arity, Arity, Max)) :-
    length(Columns, Arity),
    foldl(field_number, Columns, Numbers, 0, _),
    Width is max(Arity, HeaderWidth),
    most_fields(Rows, Width, Max).
place_columns(named(Numbers, Named, Width), _, Rows, Numbers, fields(Named, Width, Max)) :-
    most_fields(Rows, Width, Max).

field_number(_, Number, Number, Next) :-
    Next is Number + 1.

most_fields(Rows, Width, Max) :-
    (   common_width(Rows, Common, Count),
        Common > Width,
        length(Rows, Count)
    ->  Max = Common
    ;   Max = Width
    ).

                 /*******************************
                 *        DECIMAL MARKS         *
                 *******************************/

decimals(Columns, Numbers, Rows, dialect(Separator, _, _, _, _), Options, Decimals) :-
    (   option(decimal(Mark), Options)
    ->  findall(sure(Mark), member(_, Columns), Decimals)
    ;   maplist(column_marks(Rows, Separator), Columns, Numbers, Shown),
        include(\==([]), Shown, Some),
        sort(Some, Distinct),
        maplist(decimal(Separator, Distinct), Columns, Shown, Decimals)
    ).

column_marks(Rows, Separator, _:Type, Number, Marks) :-
    (   may_have_comma(Type, Separator)
    ->  findall(Cell, ( member(_-Cells, Rows), nth0(Number, Cells, Cell) ), Texts),
        mark_evidence(Type, Texts, Marks)
    ;   Marks = []
    ).

% Elsewhere an untyped `1,2` is more likely a list than a number.
may_have_comma(inferred, ;) :- !.
may_have_comma(Type, _) :- memberchk(Type, [integer, float, number]).

decimal(Separator, InFile, _:Type, Shown, Decimal) :-
    (   may_have_comma(Type, Separator),
        ( Shown = [Mark] ; Shown == [], InFile = [[Mark]] )
    ->  Decimal = sure(Mark)
    ;   Separator == (;)
    ->  Decimal = unknown
    ;   Decimal = assumed('.')
    ).
