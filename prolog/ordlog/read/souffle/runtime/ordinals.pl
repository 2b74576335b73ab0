:- module(ordlog_souffle_ordinals,
          [ word/3,
            scan_key/2,
            expect_symbols/2
          ]).
:- use_module(library(lists), [member/2, nth0/3]).

/** <module> The machine words of Souffle's values

`ord` and a cast between kinds expose how Souffle holds a value. It numbers symbols as it meets them:
those in the program, then those in the input, then computed ones. So does this module, with one table
for the process, which is only filled when a word is asked for.
*/

:- dynamic ordinal/3, expected/2.
:- volatile ordinal/3, expected/2.

%!  expect_symbols(+Symbols:list(atom), +Inputs:list) is det.
%
%   The next symbols to be numbered are Symbols, then those in Inputs. An input is
%   `fields(File, Delimiter, HeaderLines, FieldNumbers)`.

expect_symbols(Symbols, Inputs) :-
    (   expected(Symbols, Inputs)
    ->  true
    ;   assertz(expected(Symbols, Inputs))
    ).

%!  word(+Encoding, ?Value, ?Word:integer) is semidet.
%
%   Word is Value's machine word, read as a signed number. One of them is bound. Encoding is
%   `float`, `symbol`, `enumeration(Branches)` or `record`.

word(float, Value, Word) :-
    (   nonvar(Value)
    ->  float_bits(Value, Bits),
        Word is Bits - (Bits >> 63 << 64)
    ;   Bits is Word mod 2 ** 64,
        bits_float(Bits, Value)
    ).
word(enumeration(Branches), Value, Word) :-
    ( nonvar(Value) -> true ; Word >= 0 ),
    once(nth0(Word, Branches, Value)).
word(symbol, Value, Word) :-
    numbered(symbol, Value, Word).
word(record, Value, Word) :-
    numbered(record, Value, Word).

%!  scan_key(+Value, -Key) is det.
%
%   Keys are in the order in which Souffle scans their values, which settles its arbitrary choices.

scan_key(Value, Key) :-
    (   atom(Value)
    ->  numbered(symbol, Value, Key)
    ;   Key = Value
    ).

float_bits(Float, Bits) :-
    float_class(Float, Class),
    (   Class == nan
    ->  Bits = 0x7ff8000000000000
    ;   ( copysign(1, Float) < 0 -> Sign = 1 ; Sign = 0 ),
        magnitude_bits(Class, Float, Magnitude),
        Bits is Sign << 63 + Magnitude
    ).

magnitude_bits(infinite, _, 0x7ff0000000000000) :-
    !.
magnitude_bits(_, Float, Bits) :-
    Units is abs(rational(Float)) * 2 ** 1074,
    Shift is max(0, msb(Units \/ 1) - 52),
    Bits is Shift << 52 + Units >> Shift.

bits_float(Bits, Float) :-
    Exponent is Bits >> 52 /\ 0x7ff,
    Fraction is Bits /\ (1 << 52 - 1),
    (   Exponent =:= 0x7ff
    ->  ( Fraction =:= 0 -> Size is inf ; Size is nan )
    ;   Shift is max(0, Exponent - 1),
        Size is float(((Fraction + sign(Exponent) << 52) << Shift) rdiv 2 ** 1074)
    ),
    ( Bits >> 63 =:= 1 -> Float is -Size ; Float = Size ).

numbered(Table, Value, Word) :-
    (   expected(_, _)
    ->  with_mutex(ordlog_souffle_ordinals, number_expected)
    ;   true
    ),
    (   var(Value)
    ->  once(ordinal(Value, Table, Word))
    ;   ordinal(Value, Table, Known)
    ->  Word = Known
    ;   with_mutex(ordlog_souffle_ordinals, add_ordinal(Table, Value, New)),
        Word = New
    ).

add_ordinal(Table, Value, Word) :-
    (   ordinal(Value, Table, Word)
    ->  true
    ;   atom_concat(ordlog_souffle_, Table, Counter),
        flag(Counter, Word, Word + 1),
        assertz(ordinal(Value, Table, Word))
    ).

number_expected :-
    add_ordinal(record, nil, _),
    forall(clause(expected(Symbols, Inputs), true, Reference),
           ( forall(member(Symbol, Symbols), add_ordinal(symbol, Symbol, _)),
             forall(member(Input, Inputs), number_input(Input)),
             erase(Reference)
           )).

%   The file's reader reports what is wrong with it.

number_input(fields(File, Delimiter, Header, Numbers)) :-
    (   exists_file(File)
    ->  setup_call_cleanup(open(File, read, In, [encoding(octet)]),
                           ( forall(between(1, Header, _), skip(In, 0'\n)),
                             number_lines(In, Delimiter, Numbers)
                           ),
                           close(In))
    ;   true
    ).

number_lines(In, Delimiter, Numbers) :-
    read_string(In, "\n", "\r", End, Raw),
    (   End == -1, Raw == ""
    ->  true
    ;   string_codes(Raw, Bytes),
        string_bytes(Line, Bytes, utf8),
        atomic_list_concat(Fields, Delimiter, Line),
        forall(( member(Number, Numbers), nth0(Number, Fields, Symbol) ), add_ordinal(symbol, Symbol, _)),
        number_lines(In, Delimiter, Numbers)
    ).
