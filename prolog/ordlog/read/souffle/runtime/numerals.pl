:- module(ordlog_souffle_numerals,
          [ numeral//2,
            leading_number/3,
            unsigned_field/2,
            float_text/3
          ]).
:- use_module(library(dcg/basics), [blanks//0, digits//1, xinteger//1]).
:- use_module(library(lists), [append/2]).

/** <module> Numbers in Souffle's text
*/

%!  numeral(+Kind, -Number)// is semidet.
%
%   The longest numeral of Kind, after any blanks. Fails if it is out of range.

numeral(Kind, Number) -->
    blanks,
    sign(Sign),
    magnitude(Kind, Sign, Number).

sign(-1) --> "-", !.
sign(1) --> ( "+" -> [] ; [] ).

magnitude(number, Sign, Number) -->
    natural(Natural),
    { Number is Sign * Natural, between(-0x8000000000000000, 0x7fffffffffffffff, Number) }.
magnitude(unsigned, 1, Number) -->
    natural(Number),
    { Number =< 0xffffffffffffffff }.
magnitude(float, Sign, Number) -->
    real(Real),
    { Number is copysign(Real, Sign) }.

natural(Natural) -->
    "0x", xinteger(Natural),
    !.
natural(Natural) -->
    "0b", digits([Digit|Digits]),
    { catch(number_codes(Natural, [0'0, 0'b, Digit|Digits]), error(syntax_error(_), _), fail) },
    !.
natural(Natural) -->
    digits([Digit|Digits]),
    { number_codes(Natural, [Digit|Digits]) }.

real(Real) -->
    ( "inf" ; "Inf" ; "INF" ),
    !,
    ( "inity" -> [] ; [] ),
    { Real is inf }.
real(Real) -->
    ( "nan" ; "NaN" ; "NAN" ),
    !,
    { Real is nan }.
real(Real) -->
    "0x", xinteger(Natural),
    !,
    { Real is float(Natural) }.
real(Real) -->
    digits(Whole),
    ( "." -> digits(Fraction) ; { Fraction = [] } ),
    { Whole-Fraction \== []-[] },
    exponent(Exponent),
    { append([`0`, Whole, `.`, Fraction, `0`, Exponent], Codes),
      catch(number_codes(Real, Codes), error(syntax_error(_), _), fail)
    }.

exponent([0'e, Sign, Digit|Digits]) -->
    ( "e" ; "E" ),
    sign(Value),
    digits([Digit|Digits]),
    !,
    { Value < 0 -> Sign = 0'- ; Sign = 0'+ }.
exponent([]) -->
    [].

%!  leading_number(+Kind, +Symbol:atom, -Number) is det.
%
%   Number is the numeral that Symbol starts with.

leading_number(Kind, Symbol, Number) :-
    atom_codes(Symbol, Codes),
    (   numeral(Kind, Number, Codes, _)
    ->  true
    ;   throw(error(ordlog(souffle_numeral(Kind, Symbol)), _))
    ).

%!  unsigned_field(+Text:string, -Number) is semidet.

unsigned_field(Text, Number) :-
    string_codes(Text, Codes),
    phrase(numeral(unsigned, Number), Codes).

%!  float_text(+Format, +Float:float, -Text:atom) is det.
%
%   Text is what C prints for Float, given the directive of format/2 that stands for C's.

float_text(Format, Float, Text) :-
    float_class(Float, Class),
    (   Class == nan
    ->  Text = nan
    ;   Class == infinite
    ->  ( Float > 0 -> Text = inf ; Text = '-inf' )
    ;   format(atom(Text), Format, [Float])
    ).

:- multifile prolog:error_message//1.

prolog:error_message(ordlog(souffle_numeral(Kind, Symbol))) -->
    [ 'to_~w cannot convert "~w"'-[Kind, Symbol] ].
