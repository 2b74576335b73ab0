:- module(ordlog_numbers,
          [ cell_number/4,
            plain_number/2,
            mark_evidence/3,
            marks_differ/2
          ]).
:- use_module(library(lists), [append/2, member/2]).

/** <module> Numbers as people write them

C reads the plain spellings. This adds signs, thousands marks and the special floats. A Mark is the
decimal mark, `'.'` or `','`; the other one may then group thousands, as may blanks and apostrophes.
*/

%!  cell_number(+Type, +Mark, +Text:string, -Value:number) is semidet.
%
%   Type is `integer`, `float`, `number` or `inferred`. An integer may be written `12.0`.

cell_number(Type, Mark, Text, Value) :-
    split_string(Text, "", " \t\u00A0", [Trimmed]),
    string_codes(Trimmed, Codes),
    (   phrase(numeral(Mark, Numeral), Codes)
    ->  ( Type == inferred -> is_unmistakable(Codes, Numeral) ; true ),
        numeral_value(Type, Numeral, Value)
    ;   memberchk(Type, [float, number]),
        string_lower(Trimmed, Lower),
        special_float(Lower, Expression)
    ->  Value is Expression
    ).

special_float("nan", nan).
special_float("-nan", nan).
special_float(Text, inf) :- memberchk(Text, ["inf", "+inf", "infinity", "+infinity"]).
special_float(Text, -inf) :- memberchk(Text, ["-inf", "-infinity"]).

% Codes, telephone numbers and IP addresses are no numbers unless a type says so.
is_unmistakable([First|_], numeral(_, Groups, Fraction, _)) :-
    First \== 0'+,
    Groups \= [[0'0, _|_]|_],
    Groups-Fraction \= [_, _, _, _]-[].

%!  plain_number(+Mark, +Text:string) is semidet.
%
%   Text is a number without thousands marks.

plain_number(Mark, Text) :-
    string_codes(Text, Codes),
    phrase(numeral(Mark, numeral(_, [_], _, _)), Codes),
    !.

%!  mark_evidence(+Type, +Texts:list(string), -Marks:list) is det.
%
%   Marks is the ordered set of the decimal marks without which some text cannot be read. In an
%   untyped column only a cell that shows the mark counts, and any other text voids all.

mark_evidence(Type, Texts, Marks) :-
    findall(Reading, ( member(Text, Texts), Text \== "", reading(Type, Text, Reading) ), Readings),
    (   Type == inferred,
        memberchk(none, Readings)
    ->  Marks = []
    ;   findall(Mark, member(only(Mark), Readings), Found),
        sort(Found, Marks)
    ).

reading(Type, Text, Reading) :-
    ( Type == inferred -> Lenient = inferred ; Lenient = number ),
    findall(Mark, ( member(Mark, ['.', ',']), cell_number(Lenient, Mark, Text, _) ), Marks),
    (   Marks == []
    ->  Reading = none
    ;   Marks = [Only],
        ( Type \== inferred ; sub_atom(Text, _, _, _, Only) )
    ->  Reading = only(Only)
    ;   Reading = any
    ).

%!  marks_differ(+Text:string, -Shown:atom) is semidet.
%
%   Text is a number under either mark, but not the same. Shown is the mark that it holds.

marks_differ(Text, Shown) :-
    member(Shown, ['.', ',']),
    sub_atom(Text, _, _, _, Shown),
    cell_number(number, '.', Text, _),
    cell_number(number, ',', Text, _),
    !.

numeral_value(Type, numeral(Sign, Groups, Fraction, Exponent), Value) :-
    append(Groups, Whole),
    append([`0`, Whole, Fraction], Digits),
    length(Fraction, Places),
    ( Exponent == none -> Scale is -Places ; Scale is Exponent - Places ),
    (   ( Type == integer ; Type \== float, Fraction == [], Exponent == none )
    ->  number_codes(Integer, Digits),
        scaled_integer(Integer, Scale, Size)
    ;   format(codes(Codes), "~s.0e~d", [Digits, Scale]),
        catch(number_codes(Size, Codes), error(syntax_error(_), _), fail),
        ( Size =\= 0 -> true ; number_codes(0, Digits) )
    ),
    Value is Sign * Size.

scaled_integer(Integer, Scale, Value) :-
    abs(Scale) < 1000,
    (   Scale >= 0
    ->  Value is Integer * 10^Scale
    ;   Unit is 10^(-Scale),
        divmod(Integer, Unit, Value, 0)
    ).

numeral(Mark, numeral(Sign, Groups, Fraction, Exponent)) -->
    sign(Sign),
    digits(First),
    groups(Mark, First, Groups),
    fraction(Mark, Fraction),
    { First-Fraction \== []-[] },
    exponent(Exponent).

sign(-1) --> ( "-" ; "\u2212" ), !.
sign(1) --> "+", !.
sign(1) --> [].

digits([Digit|Digits]) --> digit(Digit), !, digits(Digits).
digits([]) --> [].

digit(Code) --> [Code], { between(0'0, 0'9, Code) }.

groups(Mark, First, [First, Group|Groups]) -->
    { First = [Lead|More], Lead \== 0'0, \+ More = [_, _, _|_] },
    [Code],
    { groups_thousands(Mark, Code) },
    group(Group),
    !,
    more_groups(Code, Groups).
groups(_, First, [First]) --> [].

more_groups(Code, [Group|Groups]) --> [Code], group(Group), !, more_groups(Code, Groups).
more_groups(_, []) --> [].

group(Group) --> digits(Group), { Group = [_, _, _] }.

groups_thousands('.', 0',).
groups_thousands(',', 0'.).
groups_thousands(_, Code) :- memberchk(Code, ` '\u00A0\u202F\u2009\u2019`).

fraction(Mark, Digits) --> { char_code(Mark, Code) }, [Code], !, digits(Digits).
fraction(_, []) --> [].

exponent(Exponent) -->
    ( "e" ; "E" ),
    !,
    sign(Sign),
    digits([Digit|Digits]),
    { number_codes(Size, [Digit|Digits]), Exponent is Sign * Size }.
exponent(none) --> [].
