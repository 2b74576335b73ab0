:- module(ordlog_souffle_tokens,
          [ lines_tokens/3,
            token_text/2
          ]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [append/3]).
:- use_module('../fault', [fault/3]).

:- set_prolog_flag(optimise, true).

/** <module> The tokens of Souffle's language

A token is `t(Token, Place)`. Token is `id(Name)`, `directive(Name)`, `const(Constant)`, or an atom:
a keyword or a punctuation mark. A Constant is `integer(I)`, which may stand for a number of any
type, `unsigned(I)`, `float(F)` or `symbol(Atom)`.
*/

%!  lines_tokens(+Lines:list(string), +File, -Tokens:list) is det.
%
%   Lines hold bytes, so that a comment may be in any encoding. A preprocessor's line marks set the
%   places. The last token is `end_of_file`.

lines_tokens(Lines, File, Tokens) :-
    lines(Lines, File, 1, code, Tokens).

%   The state between two lines is `code`, or comment(Place) inside a block comment.

lines([], File, Number, State, [t(end_of_file, at(File, Last, 0))]) :-
    Last is max(1, Number - 1),
    (   State = comment(Place)
    ->  fault(Place, "Syntax error: this comment has no closing */", [])
    ;   true
    ).
lines([Line|Lines], File, Number, State0, Tokens0) :-
    string_codes(Line, Codes),
    (   State0 == code,
        line_mark(Codes, File, MarkedFile, MarkedNumber)
    ->  lines(Lines, MarkedFile, MarkedNumber, code, Tokens0)
    ;   resume(State0, Codes, File, Number, 1, State, Tokens0, Tokens),
        Next is Number + 1,
        lines(Lines, File, Next, State, Tokens)
    ).

line_mark([0'#|Codes], File0, File, Number) :-
    phrase(( ( "line " -> [] ; " " ), digits(10, Digits), remainder(Rest) ), Codes),
    number_codes(Number, Digits),
    (   phrase(( " \"", quoted(Bytes, at(File0, Number, 0), 0, _) ), Rest, _)
    ->  bytes_atom(Bytes, File)
    ;   File = File0
    ).

remainder(Rest, Rest, []).

resume(code, Codes, File, Line, Column, State) -->
    code(Codes, File, Line, Column, State).
resume(comment(Place), Codes, File, Line, Column, State) -->
    (   { comment_end(Codes, Rest, Column, Next) }
    ->  code(Rest, File, Line, Next, State)
    ;   { State = comment(Place) }
    ).

comment_end([Code|Codes], Rest, Column0, Column) :-
    (   Code == 0'*, Codes = [0'/|Rest]
    ->  Column is Column0 + 2
    ;   Column1 is Column0 + 1,
        comment_end(Codes, Rest, Column1, Column)
    ).

code([], _, _, _, code) -->
    [].
code([Code|Codes], File, Line, Column, State) -->
    (   { Code =< 0'\s }
    ->  { Next is Column + 1 },
        code(Codes, File, Line, Next, State)
    ;   { Code == 0'/, Codes = [0'/|_] }
    ->  { State = code }
    ;   { Code == 0'/, Codes = [0'*|Rest] }
    ->  { Next is Column + 2 },
        resume(comment(at(File, Line, Column)), Rest, File, Line, Next, State)
    ;   { Place = at(File, Line, Column),
          token(Code, Place, Token, Width, Codes, Rest),
          Next is Column + Width
        },
        [t(Token, Place)],
        code(Rest, File, Line, Next, State)
    ).

%   token(+First, +Place, -Token, -Width)// reads what follows the token's first code.

token(Code, Place, Token, Width) -->
    (   { letter(Code) }
    ->  name_codes(Codes),
        { atom_codes(Name, [Code|Codes]) },
        word(Name, Place, Token, Width)
    ;   { Code >= 0'0, Code =< 0'9 }
    ->  numeral(Code, Place, Constant, Width),
        { Token = const(Constant) }
    ;   mark(Code, Place, Token, Width)
    ->  []
    ;   { stray(Code, Place) }
    ).

stray(Code, Place) :-
    (   Code < 127
    ->  fault(Place, "Syntax error: unexpected character ~c", [Code])
    ;   fault(Place, "Syntax error: a character beyond ASCII, outside a string", [])
    ).

letter(Code) :-
    (   Code >= 0'a
    ->  Code =< 0'z
    ;   Code >= 0'A, Code =< 0'Z
    ->  true
    ;   Code == 0'_
    ->  true
    ;   Code == 0'?
    ).

name_codes([Code|Codes]) -->
    [Code],
    { Code >= 0'0, Code =< 0'9 -> true ; letter(Code) },
    !,
    name_codes(Codes).
name_codes([]) -->
    [].

word(choice, _, 'choice-domain', 13) -->
    "-domain",
    !.
word('__FILE__', at(File, _, _), const(symbol(File)), 8) -->
    !.
word('__LINE__', at(_, Line, _), const(integer(Line)), 8) -->
    !.
word(Name, _, Token, Width) -->
    { atom_length(Name, Width),
      (   keyword(Name)
      ->  Token = Name
      ;   Token = id(Name)
      )
    }.

mark(0'", Place, const(symbol(Symbol)), Width) -->
    quoted(Bytes, Place, 2, Width),
    { bytes_atom(Bytes, Symbol) }.
mark(0'., _, directive(Name), Width) -->
    name_codes(Codes),
    { atom_codes(Name, Codes), directive(Name) },
    \+ ( [Next], { Next > 0'\s } ),
    { atom_length(Name, Length), Width is Length + 1 }.
mark(First, _, Mark, 2) -->
    [Second],
    { pair(First, Second, Mark) }.
mark(Code, _, Mark, 1) -->
    { single(Code, Mark) }.

quoted([], _, Width, Width) -->
    "\"",
    !.
quoted([Byte|Bytes], Place, Width0, Width) -->
    (   "\\", [Letter]
    ->  { escape(Letter, Byte)
        ->  Width1 is Width0 + 2
        ;   fault(Place, "Syntax error: unknown escape sequence \\~c", [Letter])
        }
    ;   [Byte]
    ->  { Width1 is Width0 + 1 }
    ;   { fault(Place, "Syntax error: this string has no closing quote", []) }
    ),
    quoted(Bytes, Place, Width1, Width).

bytes_atom(Bytes, Atom) :-
    string_bytes(String, Bytes, utf8),
    atom_string(Atom, String).

numeral(0'0, _, Constant, Width) -->
    [Letter],
    { radix(Letter, Radix) },
    digits(Radix, Digits),
    !,
    integer([0'0, Letter|Digits], Constant, Width).
numeral(First, Place, Constant, Width) -->
    more_digits(10, Digits),
    (   ".", digits(10, Fraction)
    ->  dotted([First|Digits], Fraction, Place, Constant, Width)
    ;   integer([First|Digits], Constant, Width)
    ).

integer(Codes, Constant, Width) -->
    { number_codes(Value, Codes), length(Codes, Length) },
    (   "u"
    ->  { Constant = unsigned(Value), Width is Length + 1 }
    ;   { Constant = integer(Value), Width = Length }
    ).

dotted(A, B, Place, integer(Address), Width) -->
    ".", digits(10, C), ".", digits(10, D),
    !,
    { foldl(address_byte(Place), [A, B, C, D], 0-(-1), Unsigned-Width),
      Address is Unsigned - (Unsigned >> 31 << 32)
    }.
dotted(Whole, Fraction, Place, float(Value), Width) -->
    { append(Whole, [0'.|Fraction], Codes),
      length(Codes, Width),
      catch(number_codes(Value, Codes), error(syntax_error(_), _),
            fault(Place, "This constant is out of the range of float", []))
    }.

address_byte(Place, Digits, Address0-Width0, Address-Width) :-
    number_codes(Byte, Digits),
    (   Byte > 255
    ->  fault(Place, "Syntax error: ~d is too large for a part of an IPv4 address", [Byte])
    ;   length(Digits, Length),
        Address is Address0 << 8 + Byte,
        Width is Width0 + Length + 1
    ).

digits(Radix, [Digit|Digits]) -->
    more_digits(Radix, Codes),
    { Codes = [Digit|Digits] }.

more_digits(Radix, [Digit|Digits]) -->
    [Digit],
    {   Radix =< 10
    ->  Digit >= 0'0, Digit < 0'0 + Radix
    ;   code_type(Digit, xdigit(_))
    },
    !,
    more_digits(Radix, Digits).
more_digits(_, []) -->
    [].

%!  token_text(+Token, -Text:string) is det.
%
%   Text names Token in a message.

token_text(end_of_file, "the end of the file") :- !.
token_text(const(symbol(Symbol)), Text) :- !, format(string(Text), "\"~w\"", [Symbol]).
token_text(const(Constant), Text) :- !, arg(1, Constant, Value), number_string(Value, Text).
token_text(directive(Name), Text) :- !, format(string(Text), ".~w", [Name]).
token_text(id(Name), Text) :- !, format(string(Text), "`~w`", [Name]).
token_text(Word, Text) :- keyword(Word), !, format(string(Text), "the keyword `~w`", [Word]).
token_text(Mark, Text) :- format(string(Text), "`~w`", [Mark]).

radix(0'x, 16).  radix(0'b, 2).

escape(0'", 0'").  escape(0'\', 0'\').  escape(0'\\, 0'\\).  escape(0'a, 7).   escape(0'b, 8).
escape(0't, 9).    escape(0'n, 10).     escape(0'v, 11).     escape(0'f, 12).  escape(0'r, 13).

pair(0':, 0'-, (:-)).  pair(0'<, 0':, '<:').  pair(0'<, 0'=, '<=').  pair(0'>, 0'=, >=).
pair(0'!, 0'=, '!=').  pair(0'-, 0'>, (->)).  pair(0'@, 0'!, '@!').

single(0'(, '(').  single(0'), ')').  single(0'[, '[').  single(0'], ']').  single(0'{, '{').
single(0'}, '}').  single(0',, ',').  single(0'., '.').  single(0';, ;).    single(0':, :).
single(0'|, '|').  single(0'$, $).    single(0'@, @).    single(0'!, !).    single(0'=, =).
single(0'<, <).    single(0'>, >).    single(0'+, +).    single(0'-, -).    single(0'*, *).
single(0'/, /).    single(0'^, ^).    single(0'%, '%').

directive(comp).       directive(decl).         directive(functor).      directive(include).
directive(init).       directive(input).        directive(lattice).      directive(limitsize).
directive(once).       directive(number_type).  directive(output).       directive(override).
directive(plan).       directive(pragma).       directive(printsize).    directive(symbol_type).
directive(type).

keyword('_').       keyword(as).           keyword(autoinc).      keyword(band).
keyword(bnot).      keyword(bor).          keyword(brie).         keyword(bshl).
keyword(bshr).      keyword(bshru).        keyword(btree).        keyword(btree_delete).
keyword(bxor).      keyword(cat).          keyword(contains).     keyword(count).
keyword(eqrel).     keyword(debug_delta).  keyword(false).        keyword(inline).
keyword(input).     keyword(land).         keyword(lnot).         keyword(lor).
keyword(lxor).      keyword(magic).        keyword(match).        keyword(max).
keyword(mean).      keyword(min).          keyword(nil).          keyword(no_inline).
keyword(no_magic).  keyword(ord).          keyword(output).       keyword(overridable).
keyword(range).     keyword(printsize).    keyword(stateful).     keyword(strlen).
keyword(substr).    keyword(sum).          keyword(to_float).     keyword(to_number).
keyword(true).      keyword(to_string).    keyword(to_unsigned).  keyword(recursive_iteration_cnt).
