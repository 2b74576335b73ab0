:- module(ordlog_fault,
          [ raise_data_error/3,
            data_warning/3
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(option), [option/2]).

/** <module> What is wrong with a data file

Each message names the file and the line, says what is wrong, and gives the option that settles it.
*/

%!  raise_data_error(+Ball, +Path, +Source) is det.
%
%   Throws `error(ordlog(data_file(Path, Line, What)), Source)` for what was thrown while Path was
%   read. Line is 0 for the file as a whole. A ball that is not about the file passes unchanged.

raise_data_error(Ball, Path, Source) :-
    (   ball_fault(Ball, Line, What)
    ->  throw(error(ordlog(data_file(Path, Line, What)), Source))
    ;   Ball = error(Formal, _),
        ( Formal = existence_error(source_sink, _) ; Formal = permission_error(open, _, _) )
    ->  throw(error(Formal, Source))
    ;   throw(Ball)
    ).

ball_fault(bad_data(Line, What), Line, What).
ball_fault(csv_fault(Kind, Line, _), Line, Kind).
ball_fault(error(io_error(read, _), Context), 0, unreadable(Reason)) :-
    (   Context = context(_, Reason),
        atomic(Reason)
    ->  true
    ;   Reason = 'I/O error'
    ).

%!  data_warning(+Options:list, +Line:nonneg, +What) is det.

data_warning(Options, Line, What) :-
    option(path(Path), Options),
    print_message(warning, ordlog(data_file(Path, Line, What))).

:- multifile prolog:message//1, prolog:error_message//1.

prolog:message(ordlog(data_file(Path, Line, What))) -->
    place(Path, Line),
    warning(What).

prolog:error_message(ordlog(data_file(Path, Line, What))) -->
    place(Path, Line),
    fault(What).

place(stream(_), Line) --> !, place('<input>', Line).
place(Path, 0) --> !, [ '~w: '-[Path] ].
place(Path, Line) --> [ '~w:~d: '-[Path, Line] ].

warning(empty_cell(Column)) -->
    [ 'column ~w has empty cells, the first on this line. They are read as null.'-[Column], nl,
      'The option empty(Value) gives another value, and empty(null) accepts this one.' ].
warning(text_column(Column, Text)) -->
    [ 'column ~w is read as atoms, because of '-[Column] ], cell(Text), [ '.', nl,
      'Give the column a type to say what it should hold.' ].
warning(header_again(Column)) -->
    [ 'this row looks like the header again. It is read as data, ',
      'so column ~w holds atoms.'-[Column], nl,
      'To read several files into one predicate, give each a dl_input of its own.' ].
warning(row_of_words) -->
    [ 'this row has words where the next ones have numbers, and is read as data.', nl,
      'If it belongs to the header, leave it out with skip(Lines) and header(false).' ].
warning(totals(Word)) -->
    [ 'the last row, "~w", looks like a row of totals. It is read as data.'-[Word] ].

fault(folder) -->
    [ 'this is a folder, not a data file.' ].
fault(not_text(Format)) -->
    [ 'the file is ~w. Save it as CSV in UTF-8.'-[Format] ].
fault(unreadable(Reason)) -->
    [ 'the file cannot be read to its end: ~w.'-[Reason] ].
fault(not_utf8) -->
    [ 'this line has bytes that are no characters in the file\'s encoding.', nl ],
    encoding_hint.
fault(mixed_encodings(Other)) -->
    [ 'this line is not UTF-8, but line ~d is: the file mixes two encodings.'-[Other], nl ],
    encoding_hint.
fault(open_quote) -->
    [ 'a quote opens in this row and never closes.', nl ],
    quotes_hint.
fault(after_quote) -->
    [ 'text follows a closing quote in this row. A quote inside a quoted cell is written "".', nl ],
    quotes_hint.
fault(long_record) -->
    [ 'this row is longer than the limit of 128 MB. Is a quote left open?', nl ],
    quotes_hint.
fault(field_count(Count, layout(Dialect, _, fields(Min, Filled, _), _))) -->
    (   { Count < Min }
    ->  [ 'short row: it has ' ], fields(Count), [ ', too few for the ~d expected.'-[Min], nl ]
    ;   [ 'long row: it has ' ], fields(Count), [ ', too many for the ~d expected.'-[Filled], nl,
          'A cell that holds the separator must be in quotes. ' ]
    ),
    separator_hint(Dialect).
fault(no_header) -->
    [ 'the file is empty, but should have a header. If it has none, give header(false).' ].
fault(header_width(Cells, Arity, Dialect)) -->
    { length(Cells, Count) },
    [ 'the header has ' ], fields(Count), [ ', but the predicate has arity ~d: '-[Arity] ],
    cells(Cells), [ '.', nl, 'To read only some columns, name them: p(name, salary:integer).', nl ],
    separator_hint(Dialect).
fault(header_like_data(Text)) -->
    [ 'the header looks like data: it has ' ], cell(Text), [ '.', nl,
      'Give header(false) if it is the first row, or header(true) if it is a header.' ].
fault(missing_names(Names, Cells, Dialect)) -->
    { atomic_list_concat(Names, ', ', Text) },
    [ 'the header has no column named ~w. It has '-[Text] ], cells(Cells), [ '.', nl,
      'If the file has no header, give header(false).', nl ],
    separator_hint(Dialect).
fault(repeated_name(Name)) -->
    [ 'the header has several columns named ~w. Read the file by position instead.'-[Name] ].
fault(cell(Column, Text, Problem, Row)) -->
    [ 'in column ~w, '-[Column] ], cell(Text), [ ' ' ],
    problem(Problem),
    (   { Row == first, Problem = not(_), Text \== "" }
    ->  [ nl, 'If this row is a header, give header(true) or skip(Lines).' ]
    ;   []
    ).

problem(not(convertible)) --> !, [ 'is not a value of the column\'s type.' ].
problem(not(integer)) --> !, [ 'is not an integer.' ].
problem(not(date)) -->
    !,
    [ 'is not a date. The option date_format is one of dmy, mdy and ymd,', nl,
      'or serial for the day numbers of a spreadsheet.' ].
problem(not(Type)) --> [ 'is not a ~w.'-[Type] ].
problem(out_of_range) --> [ 'does not fit in 64 bits.' ].
problem(too_deep) -->
    [ 'is nested too deeply for Prolog\'s reader. The shell\'s ulimit -s raises that limit.' ].
problem(not_ground) -->
    [ 'has a variable. Put the atom in quotes, or give the column the type atom.' ].
problem(other_mark(Mark)) -->
    [ 'does not have the decimal mark of the other cells.', nl,
      'If "~w" is the decimal mark, give decimal(\'~w\').'-[Mark, Mark] ].
problem(ambiguous(number)) -->
    [ 'is ambiguous: its mark may start the decimals or group the thousands.', nl,
      'Give decimal(\'.\') or decimal(\',\').' ].
problem(ambiguous(date)) -->
    [ 'is ambiguous: no date in the file tells whether the day or the month comes first.', nl,
      'Give date_format(dmy) or date_format(mdy).' ].
problem(other_order(unknown)) -->
    !,
    [ 'is ambiguous as a date. Give date_format(dmy), date_format(mdy) or date_format(ymd).' ].
problem(other_order(found(Order))) -->
    !,
    [ 'does not follow the other dates, which are ~w. '-[Order],
      'The option date_format sets the order.' ].
problem(other_order(Order)) -->
    [ 'is not a date under date_format(~w).'-[Order] ].

encoding_hint -->
    [ 'Mend the line, or give the option encoding, as in encoding(windows_1252).' ].

quotes_hint -->
    [ 'If quotes are plain text in this file, give quotes(false).' ].

separator_hint(dialect(Separator, _, _, _, Verbatim)) -->
    { Separator == '\t' -> Shown = 'a tab' ; format(atom(Shown), '"~w"', [Separator]) },
    [ 'The separator is ~w'-[Shown] ],
    (   { Verbatim == true }
    ->  [ '.' ]
    ;   [ '; separator(Text) sets another, and skip(Lines) passes over a title.' ]
    ).

fields(1) --> !, [ '1 field' ].
fields(Count) --> [ '~d fields'-[Count] ].

cell(Text) -->
    { shortened(Text, Short) },
    [ '~w'-[Short] ].

cells(Texts) -->
    { maplist(shortened, Texts, Shorts), atomic_list_concat(Shorts, ', ', Text) },
    [ '~w'-[Text] ].

shortened(Text, Short) :-
    (   sub_string(Text, 0, 60, After, Start),
        After > 0
    ->  format(string(Short), "~q...", [Start])
    ;   format(string(Short), "~q", [Text])
    ).
