:- module(ordlog_souffle_fields,
          [ field_value/4,
            field_text/5
          ]).
:- use_module(library(dcg/basics), [blanks//0, string_without//2]).
:- use_module('../runtime/numerals', [float_text/3, numeral//2]).
:- use_module('../check/types', [branch_type/3, field_types/3]).

/** <module> Records and branches in Souffle's files

A record is `nil` or `[1, a]`, and a branch is `$Leaf` or `$Node(1, a)`. A symbol inside them may be
in quotes, and must be if it holds a comma or the closing bracket.
*/

%!  field_value(+Table, +Kind, +Text:string, -Value) is semidet.

field_value(Table, Kind, Text, Value) :-
    string_codes(Text, Codes),
    phrase(( value(Kind, Table, ``, Value), blanks ), Codes).

value(symbol, _, Close, Symbol) -->
    !,
    (   "\""
    ->  quoted(Codes)
    ;   string_without([0',|Close], Codes)
    ),
    { atom_codes(Symbol, Codes) }.
value(record(Name), Table, _, Record) -->
    !,
    blanks,
    (   "nil"
    ->  { Record = nil }
    ;   { field_types(Table, record(Name), Types) },
        "[", values(Types, Table, `]`, Values),
        { Record =.. [record|Values] }
    ).
value(adt(Name), Table, _, Term) -->
    !,
    blanks, "$", blanks, string_without(`(), ]`, Codes),
    { atom_codes(Branch, Codes),
      branch_type(Table, Branch, type(_, adt(Name), _)),
      field_types(Table, branch(Branch), Types)
    },
    (   blanks, "("
    ->  values(Types, Table, `)`, Values)
    ;   { Types = [], Values = [] }
    ),
    { Term =.. [Branch|Values] }.
value(Kind, _, _, Number) -->
    numeral(Kind, Number).

values([], _, [Close], []) -->
    blanks, [Close].
values([type(_, Kind, _)|Types], Table, Close, [Value|Values]) -->
    blanks,
    value(Kind, Table, Close, Value),
    ( { Types == [] } -> [] ; blanks, "," ),
    values(Types, Table, Close, Values).

quoted([]) -->
    "\"",
    !.
quoted([Code|Codes]) -->
    ( "\\" -> [] ; [] ),
    [Code],
    quoted(Codes).

%!  field_text(+Table, +Quotes:boolean, +Kind, +Value, -Text:string) is det.
%
%   Quotes puts the symbols in quotes.

field_text(Table, Quotes, Kind, Value, Text) :-
    phrase(pieces(Kind, Table-Quotes, Value), Pieces),
    atomic_list_concat(Pieces, Atom),
    atom_string(Atom, Text).

pieces(symbol, _-true, Symbol) -->
    !,
    { escaped(\, Symbol, Symbol1), escaped('"', Symbol1, Escaped) },
    ['"', Escaped, '"'].
pieces(float, _, Float) -->
    !,
    { float_text("~17g", Float, Text) },
    [Text].
pieces(record(Name), Table-Quotes, Record) -->
    { Record =.. [record|Values] },
    !,
    { field_types(Table, record(Name), Types) },
    ['['], listed(Types, Values, Table-Quotes), [']'].
pieces(adt(_), Table-Quotes, Term) -->
    !,
    { Term =.. [Branch|Values], field_types(Table, branch(Branch), Types) },
    [$, Branch],
    (   { Values == [] }
    ->  []
    ;   ['('], listed(Types, Values, Table-Quotes), [')']
    ).
pieces(_, _, Atomic) -->
    [Atomic].

listed([], [], _) -->
    [].
listed([type(_, Kind, _)|Types], [Value|Values], Style) -->
    pieces(Kind, Style, Value),
    ( { Types == [] } -> [] ; [', '] ),
    listed(Types, Values, Style).

escaped(Character, Symbol, Escaped) :-
    atomic_list_concat(Parts, Character, Symbol),
    atom_concat(\, Character, Escape),
    atomic_list_concat(Parts, Escape, Escaped).
