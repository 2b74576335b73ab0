:- module(ordlog_odl_tokens,
          [ token/3,
            code_at/3,
            text_at/3,
            text_between/4,
            skip_while/4,
            fault/2
          ]).
:- set_prolog_flag(optimise, true).

/** <module> The tokens of .odl text

Just enough of Prolog's lexical rules to tell code from quoted text and comments. What the tokens mean
is left to SWI-Prolog's reader. Places are offsets into the text, from 0. The text is an atom, since
indexing a string copies it.

A token is `t(Kind, From, To)`, and the tokens cover the text without holes.

  | `gap`                     | layout and comments |
  | `name(Atom)`, `var(Name)` | |
  | `quoted(Quote)`           | with its quotes |
  | `literal`                 | a run of digits and letters, a character code, or a quasi quotation |
  | `char(Char)`              | any other single character, also within a run of symbols |
  | `end`                     | a full stop |
*/

:- meta_predicate skip_while(1, +, +, -).

%!  token(+Text:atom, +From:nonneg, -Token) is semidet.
%
%   Fails at the end of Text. Raises a fault for a quote or a comment that is never closed.

token(Text, From, t(Kind, From, To)) :-
    code_at(Text, From, Code),
    Next is From + 1,
    token(Code, Text, From, Next, Kind, To),
    !.

token(_, Text, From, _, gap, To) :-
    gap_end(Text, From, To),
    To > From.
token(Code, Text, From, Next, name(Name), To) :-
    code_type(Code, prolog_atom_start),
    word(Text, From, Next, Name, To).
token(Code, Text, From, Next, var(Name), To) :-
    code_type(Code, prolog_var_start),
    word(Text, From, Next, Name, To).
token(Code, Text, From, Next, literal, To) :-
    code_type(Code, digit),
    word(Text, From, Next, Digits, End),
    number_end(Digits, Text, End, To).
token(Code, Text, From, Next, quoted(Quote), To) :-
    memberchk(Code, `'"\``),
    char_code(Quote, Code),
    (   quoted_end(Text, Next, Code, To)
    ->  true
    ;   fault(unclosed_quote(Quote), From)
    ).
token(0'., Text, From, Next, end, Next) :-
    \+ ( code_at(Text, Next, After), After \== 0'%, \+ is_layout(After) ),
    \+ ( symbol_before(Text, From, Before), Before \== 0'> ).
token(0'{, Text, _, Next, literal, To) :-
    text_at(Text, Next, "|"),
    text_end(Text, Next, "||", Quotation),
    text_end(Text, Quotation, "|}", To).
token(Code, _, _, Next, char(Char), Next) :-
    char_code(Char, Code).

word(Text, From, Next, Word, To) :-
    skip_while(continues_word, Text, Next, To),
    Length is To - From,
    sub_atom(Text, From, Length, _, Word).

continues_word(Code) :-
    code_type(Code, prolog_identifier_continue).

% A quote after digits starts a character code (0'a) or the digits of another base (16'FF).
number_end('0', Text, At, To) :-
    text_at(Text, At, "'"),
    !,
    Next is At + 1,
    (   text_at(Text, Next, "''")
    ->  To is At + 3
    ;   quoted_char_end(Text, Next, To)
    ->  true
    ;   To = Next
    ).
number_end(Digits, Text, At, To) :-
    text_at(Text, At, "'"),
    atom_number(Digits, Base),
    Next is At + 1,
    code_at(Text, Next, Code),
    digit_weight(Code, Weight),
    Weight < Base,
    !,
    skip_while(continues_word, Text, Next, To).
number_end(_, _, To, To).

digit_weight(Code, Weight) :-
    char_code(Char, Code),
    downcase_atom(Char, Digit),
    sub_atom('0123456789abcdefghijklmnopqrstuvwxyz', Weight, 1, _, Digit).

quoted_end(Text, At, Quote, To) :-
    code_at(Text, At, Code),
    (   Code \== Quote
    ->  quoted_char_end(Text, At, Next),
        quoted_end(Text, Next, Quote, To)
    ;   Next is At + 1,
        code_at(Text, Next, Quote)
    ->  After is At + 2,
        quoted_end(Text, After, Quote, To)
    ;   To is At + 1
    ).

% An escape by number may end in a backslash, which then escapes nothing.
quoted_char_end(Text, At, To) :-
    code_at(Text, At, Code),
    Next is At + 1,
    (   Code == 0'\\
    ->  code_at(Text, Next, Escaped),
        After is At + 2,
        escape_end(Escaped, Text, After, To)
    ;   To = Next
    ).

escape_end(Escaped, Text, At, To) :-
    (   Escaped == 0'x
    ->  Base = 16
    ;   between(0'0, 0'7, Escaped)
    ->  Base = 8
    ),
    !,
    skip_while(is_digit_in(Base), Text, At, End),
    (   text_at(Text, End, "\\")
    ->  To is End + 1
    ;   To = End
    ).
escape_end(_, _, To, To).

is_digit_in(Base, Code) :-
    digit_weight(Code, Weight),
    Weight < Base.

gap_end(Text, At, To) :-
    (   code_at(Text, At, Code),
        gap_step(Code, Text, At, Next)
    ->  gap_end(Text, Next, To)
    ;   To = At
    ).

gap_step(0'%, Text, At, Next) :-
    skip_while(\==(0'\n), Text, At, Next).
gap_step(0'/, Text, At, Next) :-
    text_at(Text, At, "/*"),
    \+ symbol_before(Text, At, _),
    Inside is At + 2,
    (   comment_end(Text, Inside, 1, Next)
    ->  true
    ;   fault(unclosed_comment, At)
    ).
gap_step(Code, _, At, Next) :-
    is_layout(Code),
    Next is At + 1.

% Comments nest.
comment_end(_, To, 0, To) :-
    !.
comment_end(Text, At, Depth, To) :-
    code_at(Text, At, _),
    (   text_at(Text, At, "*/")
    ->  Next is At + 2, Left is Depth - 1
    ;   text_at(Text, At, "/*")
    ->  Next is At + 2, Left is Depth + 1
    ;   Next is At + 1, Left = Depth
    ),
    comment_end(Text, Next, Left, To).

is_layout(Code) :-
    (   Code < 0x80
    ->  Code =< 0'\s
    ;   Code == 0xA0
    ->  true
    ;   code_type(Code, space)
    ).

symbol_before(Text, At, Code) :-
    string_code(At, Text, Code),
    Code < 0x80,
    code_type(Code, prolog_symbol).

% To is the end of the first Wanted at or after At.
text_end(Text, At, Wanted, To) :-
    code_at(Text, At, _),
    (   text_at(Text, At, Wanted)
    ->  string_length(Wanted, Length),
        To is At + Length
    ;   Next is At + 1,
        text_end(Text, Next, Wanted, To)
    ).

%!  code_at(+Text:atom, +At:nonneg, -Code:code) is semidet.

code_at(Text, At, Code) :-
    Index is At + 1,
    string_code(Index, Text, Code).

%!  text_at(+Text:atom, +At:nonneg, +Wanted:string) is semidet.

text_at(Text, At, Wanted) :-
    string_length(Wanted, Length),
    sub_string(Text, At, Length, _, Wanted).

%!  text_between(+Text:atom, +From:nonneg, +To:nonneg, -Part:string) is det.

text_between(Text, From, To, Part) :-
    Length is To - From,
    sub_string(Text, From, Length, _, Part).

%!  skip_while(:Test, +Text:atom, +From:nonneg, -To:nonneg) is det.
%
%   To is the first place from From on whose code fails Test, or the end of Text.

skip_while(Test, Text, From, To) :-
    (   code_at(Text, From, Code),
        call(Test, Code)
    ->  Next is From + 1,
        skip_while(Test, Text, Next, To)
    ;   To = From
    ).

%!  fault(+Cause, +At:nonneg) is det.
%
%   Gives up the current clause. errors.pl words each Cause.

fault(Cause, At) :-
    throw(odl_fault(Cause, At)).
