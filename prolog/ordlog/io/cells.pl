:- module(ordlog_cells,
          [ odd_values/4,
            warn_of_text/2,
            warn_of_totals/2
          ]).
:- use_module(library(apply), [foldl/5, maplist/3]).
:- use_module(library(lists), [member/2, nth1/3]).
:- use_module(library(option), [option/2]).
:- autoload(dates, [cell_date/3, looks_like_date/1, order_evidence/2]).
:- autoload(fault, [data_warning/3]).
:- autoload(header, [has_names/2]).
:- autoload(numbers, [cell_number/4, mark_evidence/3, marks_differ/2]).

/** <module> The cells that C leaves to Prolog

Dates, terms, empty cells and unusual numbers arrive as distinct texts, all at once. So a cell far
down a column can settle the order of day and month, or the decimal mark, for those above it.
*/

%!  odd_values(+Odd:list, +Columns:list, +Options:list, -Values:list) is det.
%
%   Odd is as in csv_read/4, and Columns as in input.pl. Throws `hold_text([Column])` if an untyped
%   column proves to be text.

odd_values(Odd, Columns, Options, Values) :-
    foldl(column_reader(Odd, Columns, Options), Columns, List, 1, _),
    Readers =.. [readers|List],
    maplist(odd_value(Readers, Options), Odd, Values),
    forall(member(odd(Number, Line, ""), Odd), warn_of_empty(Readers, Number, Line, Options)).

column_reader(Odd, Columns, Options, column(Label, _, Type, Decimal), Label-Reader, N, Next) :-
    Next is N + 1,
    (   memberchk(Type, [integer, float, number, inferred])
    ->  findall(Text, member(odd(N, _, Text), Odd), Texts),
        settled_decimal(Decimal, Type, Texts, Settled),
        Reader = number(Type, Settled)
    ;   Type == date
    ->  date_order(N, Odd, Columns, Options, Order),
        Reader = date(Order)
    ;   Reader = Type
    ).

% Under an assumed point C has already read cells, so a comma found now is an error, not evidence.
settled_decimal(Decimal, Type, Texts, Settled) :-
    (   Decimal \= sure(_),
        Texts \== [""],
        mark_evidence(Type, Texts, [Mark|_]),
        ( Decimal == unknown ; Decimal == assumed(Mark) )
    ->  Settled = sure(Mark)
    ;   Settled = Decimal
    ).

date_order(Number, Odd, Columns, Options, Order) :-
    (   option(date_format(Order), Options)
    ->  true
    ;   column_order(Number, Odd, Order)
    ->  true
    ;   findall(Other,
                ( nth1(N, Columns, column(_, _, date, _)), column_order(N, Odd, Other) ),
                All),
        sort(All, [Order])
    ->  true
    ;   Order = unknown
    ).

column_order(Number, Odd, Order) :-
    findall(Text, member(odd(Number, _, Text), Odd), Texts),
    order_evidence(Texts, Order).

odd_value(Readers, Options, odd(Number, Line, Text), Value) :-
    arg(Number, Readers, Label-Reader),
    (   Text == "",
        empty_value(Reader, Options, Empty)
    ->  Value = Empty
    ;   cell_result(Reader, Text, Options, Result),
        (   Result = value(Value)
        ->  true
        ;   Result == not(inferred)
        ->  warn_of_cell(text, Label, Line, Text, Options),
            throw(hold_text([Number]))
        ;   ( may_be_header(Line, Options) -> Row = first ; Row = later ),
            throw(bad_data(Line, cell(Label, Text, Result, Row)))
        )
    ).

% The file was taken to have no header, and Line is its first row.
may_be_header(Line, Options) :-
    option(format(Format), Options),
    ( memberchk(Format, [facts, souffle]) -> Default = false ; Default = true ),
    option(header(Header), Options, Default),
    Header == false,
    option(skip(Skip), Options),
    Line =:= Skip + 1.

empty_value(atom, _, '') :-
    !.
empty_value(_, Options, Value) :-
    \+ option(format(souffle), Options),
    (   option(empty(Given), Options)
    ->  Value = Given
    ;   Value = null
    ).

warn_of_empty(Readers, Number, Line, Options) :-
    arg(Number, Readers, Label-Reader),
    (   ( Reader == atom ; option(empty(_), Options) ; option(format(souffle), Options) )
    ->  true
    ;   data_warning(Options, Line, empty_cell(Label))
    ).

% Result is value(Value), or says why there is none.
cell_result(atom, Text, _, value(Atom)) :-
    atom_string(Atom, Text).
cell_result(number(Type, Decimal), Text, Options, Result) :-
    number_result(Decimal, Type, Text, Found),
    (   Found = value(Integer),
        Type == integer,
        option(format(souffle), Options),
        \+ between(-0x8000000000000000, 0x7fffffffffffffff, Integer)
    ->  Result = out_of_range
    ;   Result = Found
    ).
cell_result(date(Order), Text, _, Result) :-
    findall(Date, cell_date(Order, Text, Date), Dates),
    (   Dates = [Date]
    ->  Result = value(Date)
    ;   Dates = [_, _]
    ->  Result = ambiguous(date)
    ;   looks_like_date(Text)
    ->  Result = other_order(Order)
    ;   Result = not(date)
    ).
cell_result(term, Text, Options, Result) :-
    option(module(Module), Options),
    catch(term_result(Text, Module, Result), error(resource_error(c_stack), _), Result = too_deep).
cell_result(convert(Closure), Text, _, Result) :-
    (   call(Closure, Text, Value)
    ->  Result = value(Value)
    ;   Result = not(convertible)
    ).
cell_result(integer(Closure), Text, Options, Result) :-
    cell_result(convert(Closure), Text, Options, Result).

number_result(Decimal, Type, Text, Result) :-
    (   cell_mark(Decimal, Type, Text, Mark)
    ->  (   cell_number(Type, Mark, Text, Value)
        ->  Result = value(Value)
        ;   Type \== inferred,
            member(Other, ['.', ',']),
            cell_number(Type, Other, Text, _)
        ->  Result = other_mark(Other)
        ;   Result = not(Type)
        )
    ;   Result = ambiguous(number)
    ).

% With nothing else to go by, `1,234` is a fraction between semicolons, and a thousand and more in a
% column of integers elsewhere.
cell_mark(sure(Mark), _, _, Mark).
cell_mark(assumed(Mark), Type, Text, Mark) :-
    ( Type == integer -> true ; \+ marks_differ(Text, ',') ).
cell_mark(unknown, _, Text, Mark) :-
    (   marks_differ(Text, Shown)
    ->  Shown == (','),
        Mark = Shown
    ;   Mark = '.'
    ).

term_result(Text, Module, Result) :-
    (   catch(whole_term(Text, Module, Term), error(syntax_error(_), _), fail)
    ->  ( ground(Term) -> Result = value(Term) ; Result = not_ground )
    ;   Result = not(term)
    ).

% Without a full stop nothing can follow the term, which spares the stream: most of a cell's cost.
whole_term(Text, Module, Term) :-
    \+ sub_string(Text, _, _, _, "."),
    read_term_from_atom(Text, Term, [module(Module)]),
    Term \== end_of_file,
    !.
whole_term(Text, Module, Term) :-
    string_concat(Text, "\n.", Closed),
    setup_call_cleanup(
        open_string(Closed, In),
        ( read_term(In, Term, [module(Module)]), read_string(In, _, Rest) ),
        close(In)),
    split_string(Rest, "", " \t\n", [Left]),
    memberchk(Left, ["", "."]).

%!  warn_of_text(+Evidence, +Table:pair) is det.
%
%   Warns if the cell that made an untyped column text was probably meant as a number, or as a
%   missing one, or is the header of a second file. Evidence is as in csv_read/4, and Table is
%   `Columns-Options`.

warn_of_text(Evidence, Columns-Options) :-
    Evidence =.. [Kind, Number, Line, Text],
    nth1(Number, Columns, column(Label, _, _, _)),
    warn_of_cell(Kind, Label, Line, Text, Options).

warn_of_cell(Kind, Label, Line, Text, Options) :-
    (   meant_as_number(Kind, Text)
    ->  data_warning(Options, Line, text_column(Label, Text))
    ;   Kind == mixed,
        repeats_name(Label, Text)
    ->  data_warning(Options, Line, header_again(Label))
    ;   true
    ).

% Files that were joined end to end may each keep their byte-order mark.
repeats_name(Label, Text) :-
    atom(Label),
    split_string(Text, "", "\uFEFF\"", [Cell]),
    has_names([Label:_], 0-[Cell]).

meant_as_number(mixed, Text) :-
    string_lower(Text, Lower),
    (   memberchk(Lower, ["na", "n/a", "nan", "null", "none", "-", "?", "inf", "infinity"])
    ;   sub_string(Text, 0, _, _, "#")
    ).
meant_as_number(_, Text) :-
    split_string(Text, "", "0123456789.,- \u00A0\u202F\u2212", [""]),
    member(Mark, ['.', ',']),
    cell_number(inferred, Mark, Text, _).

%!  warn_of_totals(+LastRow:pair, +Options:list) is det.

warn_of_totals(Line-Values, Options) :-
    (   member(Value, Values),
        ( atom(Value) ; string(Value) ),
        string_lower(Value, Lower),
        split_string(Lower, "", ":", [Word]),
        memberchk(Word, ["total", "totals", "grand total"])
    ->  data_warning(Options, Line, totals(Value))
    ;   true
    ).
