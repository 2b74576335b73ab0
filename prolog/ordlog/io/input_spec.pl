:- module(ordlog_input_spec,
          [ spec_columns/3,
            input_options/3,
            separator_text/2
          ]).
:- use_module(library(apply), [foldl/5, maplist/2, maplist/3]).
:- use_module(library(error), [must_be/2]).
:- autoload(dates, [format_order/2]).

/** <module> The arguments of dl_input/2,3

Checks them, and brings each to one spelling.
*/

%!  spec_columns(+Spec, +Options:list, -Columns:pair) is det.
%
%   Columns is `named-List` or `positional-List`, with `Label:Type` for each argument. A label is a
%   header name or a number, and an untyped column has the type `inferred`.

spec_columns(Spec, Options, Kind-Columns) :-
    must_be(ground, Spec),
    (   Spec = _:Plain
    ->  spec_columns(Plain, Options, Kind-Columns)
    ;   positional_types(Spec, Options, Types)
    ->  Kind = positional,
        foldl(numbered, Types, Columns, 1, _)
    ;   compound(Spec),
        compound_name_arguments(Spec, _, [First|Rest])
    ->  Kind = named,
        maplist(named_column, [First|Rest], Columns)
    ;   throw(error(ordlog(input_spec(Spec)), _))
    ).

positional_types(Name/Arity, Options, Types) :-
    atom(Name),
    integer(Arity),
    !,
    ( memberchk(dialect(souffle), Options) -> Least = 0 ; Least = 1 ),
    must_be(between(Least, inf), Arity),
    length(Types, Arity),
    maplist(=(inferred), Types).
positional_types(Spec, Options, [First|Rest]) :-
    compound(Spec),
    compound_name_arguments(Spec, _, [First|Rest]),
    (   memberchk(dialect(souffle), Options)
    ->  true
    ;   maplist(type, [First|Rest])
    ).

numbered(Type, Number:Type, Number, Next) :-
    Next is Number + 1.

named_column(Argument, Name:Type) :-
    (   Argument = Written:Type
    ->  ( type(Type) -> true ; throw(error(ordlog(input_type(Type)), _)) )
    ;   Written = Argument,
        Type = inferred
    ),
    (   atomic(Written)
    ->  atom_string(Name, Written)
    ;   throw(error(ordlog(input_spec(Argument)), _))
    ).

type(atom).
type(string).
type(integer).
type(float).
type(number).
type(date).
type(term).

%!  input_options(+File, +Given:list, -Options:list) is det.

input_options(File, Given, Options) :-
    must_be(ground, File),
    must_be(list, Given),
    maplist(input_option, Given, Options).

input_option(Given, Option) :-
    must_be(ground, Given),
    (   Given = (Name = Value),
        atom(Name)
    ->  Written =.. [Name, Value]
    ;   Written = Given
    ),
    (   known_option(Written, Option)
    ->  true
    ;   throw(error(ordlog(input_option(Written)), _))
    ).

known_option(header(Flag), header(Flag)) :- boolean(Flag).
known_option(quotes(Flag), quotes(Flag)) :- boolean(Flag).
known_option(trim(Flag), trim(Flag)) :- boolean(Flag).
known_option(separator(Given), separator(Text)) :- separator_text(Given, Text).
known_option(skip(Lines), skip(Lines)) :- integer(Lines), between(0, 0x7fffffff, Lines).
known_option(empty(Value), empty(Value)).
known_option(date_format(Format), date_format(Order)) :- format_order(Format, Order).
known_option(dialect(souffle), dialect(souffle)).
known_option(columns(Fields), columns(Fields)) :- maplist(between(0, 0xffffff), Fields).
known_option(decimal(Given), decimal(Mark)) :-
    separator_text(Given, Mark),
    memberchk(Mark, ['.', ',']).
known_option(encoding(Given), encoding(Encoding)) :-
    atomic(Given),
    string_lower(Given, Lower),
    split_string(Lower, "-_ ", "", Parts),
    atomic_list_concat(Parts, Name),
    encoding(Name, Encoding).

boolean(true).
boolean(false).

%!  separator_text(+Given, -Separator:atom) is semidet.
%
%   Given is text, a character code, or the name of a character.

separator_text(Given, Separator) :-
    (   integer(Given)
    ->  between(1, 0x10ffff, Given),
        char_code(Separator, Given)
    ;   character_name(Given, Character)
    ->  Separator = Character
    ;   ( atom(Given) ; string(Given) )
    ->  atom_string(Separator, Given)
    ),
    Separator \== '',
    split_string(Separator, "\r\n", "", [_]).

character_name(tab, '\t').
character_name(space, ' ').
character_name(comma, ',').
character_name(semicolon, ;).
character_name(point, '.').
character_name(dot, '.').

encoding(utf8, utf8).
encoding(ascii, utf8).
encoding(utf16, utf16le).
encoding(utf16le, utf16le).
encoding(unicodele, utf16le).
encoding(utf16be, utf16be).
encoding(unicodebe, utf16be).
encoding(windows1252, windows_1252).
encoding(cp1252, windows_1252).
encoding(isolatin1, iso_latin_1).
encoding(latin1, iso_latin_1).
encoding(iso88591, iso_latin_1).
encoding(octet, iso_latin_1).
encoding(text, text).

:- multifile prolog:error_message//1.

prolog:error_message(ordlog(input_spec(Spec))) -->
    [ 'dl_input: ~q describes no columns. '-[Spec],
      'Write edge/2, edge(atom, integer) or emp(name, salary:integer).' ].
prolog:error_message(ordlog(input_type(Type))) -->
    { findall(Known, type(Known), Types),
      atomic_list_concat(Types, ', ', Text)
    },
    [ 'dl_input: unknown type ~q. The types are ~w.'-[Type, Text] ].
prolog:error_message(ordlog(input_option(Option))) -->
    [ 'dl_input: unknown option or value ~q. The options are'-[Option], nl,
      'header(Bool), separator(Text), skip(Lines), decimal(\'.\' or \',\'), empty(Value),', nl,
      'encoding(utf8, utf16le, utf16be, windows_1252 or iso_latin_1),', nl,
      'date_format(dmy, mdy, ymd or serial), quotes(Bool) and trim(Bool).' ].
