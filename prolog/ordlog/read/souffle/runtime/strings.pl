:- module(ordlog_souffle_strings,
          [ joined/2,
            byte_length/2,
            byte_substring/4,
            text_test/4
          ]).
:- use_module(library(apply), [foldl/4]).
:- autoload(library(dcg/basics), [digits//1]).
:- autoload(library(pcre), [re_compile/3, re_match/2]).
:- autoload(library(utf8), [utf8_codes//1]).

/** <module> Souffle's string functors

Souffle counts in the bytes of UTF-8, so `substr` can cut a character apart. An atom holds such a
loose byte B as the private-use character 0x10FF00 + B, and `cat` puts the character together again.
*/

:- dynamic loose_bytes_exist/0.
:- volatile loose_bytes_exist/0.

%!  joined(+Symbols:list(atom), -Symbol:atom) is det.

joined(Symbols, Symbol) :-
    atomic_list_concat(Symbols, Joined),
    (   loose_bytes_exist
    ->  symbol_bytes(Joined, Bytes),
        bytes_symbol(Bytes, Symbol)
    ;   Symbol = Joined
    ).

%!  byte_length(+Symbol:atom, -Length:nonneg) is det.

byte_length(Symbol, Length) :-
    symbol_bytes(Symbol, Bytes),
    length(Bytes, Length).

%!  byte_substring(+Symbol:atom, +Start:integer, +Length:integer, -Part:atom) is det.
%
%   Part ends where Symbol does if Length is too large or negative. It is empty if Start is outside.

byte_substring(Symbol, Start, Length, Part) :-
    symbol_bytes(Symbol, Bytes),
    length(Bytes, Size),
    (   between(0, Size, Start)
    ->  ( Length < 0 -> Count is Size - Start ; Count is min(Length, Size - Start) ),
        byte_slice(Symbol, Bytes, Size, Start, Count, Part)
    ;   Part = ''
    ).

byte_slice(Symbol, _, Size, Start, Count, Part) :-
    atom_length(Symbol, Size),
    !,
    sub_atom(Symbol, Start, Count, _, Part).
byte_slice(_, Bytes, _, Start, Count, Part) :-
    string_codes(Whole, Bytes),
    sub_string(Whole, Start, Count, _, Slice),
    string_codes(Slice, PartBytes),
    bytes_symbol(PartBytes, Part).

symbol_bytes(Symbol, Bytes) :-
    (   loose_bytes_exist
    ->  atom_codes(Symbol, Codes),
        foldl(code_bytes, Codes, Bytes, [])
    ;   string_bytes(Symbol, Bytes, utf8)
    ).

code_bytes(Code) -->
    (   { Code >= 0x10FF80 }
    ->  { Byte is Code - 0x10FF00 },
        [Byte]
    ;   utf8_codes([Code])
    ).

bytes_symbol(Bytes, Symbol) :-
    phrase(characters(Codes), Bytes),
    atom_codes(Symbol, Codes).

characters([Code|Codes]) -->
    [Byte],
    !,
    (   { Byte < 0x80 }
    ->  { Code = Byte }
    ;   { Byte >= 0xC2, Byte =< 0xF4, Count is 6 - msb(Byte xor 0xFF), High is Byte /\ (0x3F >> Count) },
        continuation(Count, High, Code)
    ->  []
    ;   { Code is 0x10FF00 + Byte, ( loose_bytes_exist -> true ; assertz(loose_bytes_exist) ) }
    ),
    characters(Codes).
characters([]) -->
    [].

continuation(0, Code, Code) -->
    !.
continuation(Count0, High0, Code) -->
    [Byte],
    { Byte >> 6 =:= 2, High is High0 << 6 + Byte - 0x80, Count is Count0 - 1 },
    continuation(Count, High, Code).

%!  text_test(+Test, +Truth:boolean, +Pattern:atom, +Symbol:atom) is semidet.
%
%   The Test `contains` or `match` has the outcome Truth. A malformed regular expression has neither
%   outcome, and gets one warning.

text_test(contains, Truth, Part, Symbol) :-
    ( sub_atom(Symbol, _, _, _, Part) -> Truth == true ; Truth == false ).
text_test(match, Truth, Pattern, Symbol) :-
    pattern_regex(Pattern, Regex),
    Regex \== malformed,
    string_bytes(Symbol, Bytes, utf8),
    string_codes(Text, Bytes),
    ( re_match(Regex, Text) -> Truth == true ; Truth == false ).

:- dynamic compiled/2.
:- volatile compiled/2.

pattern_regex(Pattern, Regex) :-
    compiled(Pattern, Regex),
    !.
pattern_regex(Pattern, Regex) :-
    string_bytes(Pattern, Bytes, utf8),
    format(string(Whole), "\\A(?:~s)\\z", [Bytes]),
    string_codes(Alone, Bytes),
    ecmascript(Options),
    catch(( check_braces(Bytes), re_compile(Alone, _, Options), re_compile(Whole, Regex, Options) ),
          error(syntax_error(Cause), _),
          malformed(Pattern, Cause, Regex)),
    assertz(compiled(Pattern, Regex)).

%   `[^]` is any character and `[]` none, `\u0041` is A, `.` is no carriage return, and `$` is the end.

ecmascript([allow_empty_class(true), alt_bsux(true), newline(anycrlf), dollar_endonly(true)]).

%   PCRE takes a stray brace as itself, but ECMAScript does not.

check_braces(Codes) :-
    (   phrase(well_braced, Codes)
    ->  true
    ;   throw(error(syntax_error('a { that starts no count'), _))
    ).

well_braced -->
    (   "\\", [_]
    ->  well_braced
    ;   "[", class_rest
    ->  well_braced
    ;   "{"
    ->  digits([_|_]), ( "," -> digits(_) ; [] ), "}", well_braced
    ;   [_]
    ->  well_braced
    ;   []
    ).

class_rest -->
    (   "]"
    ->  []
    ;   ( "\\" -> [] ; [] ), [_], class_rest
    ).

malformed(Pattern, Cause, malformed) :-
    (   current_prolog_flag(ordlog_warnings, false)
    ->  true
    ;   print_message(warning, ordlog(souffle_pattern(Pattern, Cause)))
    ).

:- multifile prolog:message//1.

prolog:message(ordlog(souffle_pattern(Pattern, Cause))) -->
    [ 'The pattern "~w" is malformed (~w): neither match nor !match holds'-[Pattern, Cause] ].
