:- module(ordlog_odl_diagnose,
          [ clause_fault/6,
            reader_fault/6
          ]).
:- encoding(utf8).
:- use_module(library(lists), [append/3, last/2, member/2]).
:- use_module(items, [neck//1]).
:- use_module(pieces, [written_place/5]).
:- use_module(tokens).

/** <module> From where reading failed to what the user got wrong

Reading often fails well after the slip: a missing quote shows only when the next one comes. These
guesses run on faulty clauses alone, so they can change a message but never a meaning.
*/

%!  clause_fault(+Text:atom, +From:nonneg, +Found:pair, -Cause, -At:nonneg, -Resume:nonneg) is det.
%
%   The clause at From could not be translated, because of the `Cause-At` in Found. Resume is past
%   From, where the next clause is likely to start.

clause_fault(Text, From, Cause0-At0, Cause, At, Resume) :-
    tokens_until(Text, From, At0, Tokens),
    (   \+ in_pattern(Text, Tokens),
        runaway_quote(Text, Tokens, Cause0-At0, Cause1, At1)
    ->  Cause-At = Cause1-At1
    ;   Cause-At = Cause0-At0
    ),
    (   in_pattern(Text, Tokens), Cause \== unclosed_pattern,
        \+ memberchk(Cause, [after_pattern, backward(_, _)]),
        place_after(Text, At, "#)", Closed)
    ->  Start = Closed
    ;   Start = At
    ),
    resume_place(Cause, Text, Start, Resume).

in_pattern(Text, Tokens) :-
    member(t(char('('), At, _), Tokens),
    text_at(Text, At, "(#"),
    !.

resume_place(unclosed_comment, Text, _, End) :-
    !,
    atom_length(Text, End).
resume_place(Cause, Text, At, Resume) :-
    Next is At + 1,
    (   Cause == unclosed_pattern
    ->  Stop = "#)"
    ;   Stop = ""
    ),
    (   place_after(Text, Next, Stop, After),
        Before is After - 1,
        place_after(Text, Before, ".\n", Resume)
    ->  true
    ;   atom_length(Text, Resume)
    ).

place_after(Text, From, Wanted, After) :-
    sub_string(Text, From, _, 0, Rest),
    sub_string(Rest, Offset, Length, _, Wanted),
    !,
    After is From + Offset + Length.

% The tokens from From that start before Limit, as far as they can be read.
tokens_until(Text, From, Limit, Tokens) :-
    (   From < Limit,
        catch(token(Text, From, Token), odl_fault(_, _), fail)
    ->  Token = t(_, _, Next),
        Tokens = [Token|More],
        tokens_until(Text, Next, Limit, More)
    ;   Tokens = []
    ).

% A quote that is not closed on its line, perhaps because a curly one was to close it.
runaway_quote(Text, Tokens, Found, Cause, At) :-
    (   member(t(quoted(Quote), From, To), Tokens),
        text_between(Text, From, To, Quoted),
        sub_string(Quoted, _, _, _, "\n")
    ->  true
    ;   Found = unclosed_quote(Quote)-From
    ),
    skip_while(\==(0'\n), Text, From, End),
    (   between(From, End, At),
        sub_atom(Text, At, 1, _, Curly),
        memberchk(Quote-Curly, ['\''-'’', '\''-'‘', '"'-'”', '"'-'“'])
    ->  Cause = curly_quote(Curly)
    ;   Cause-At = unclosed_quote(Quote)-From
    ).

%!  reader_fault(+Text:atom, +Pieces:list, +What, +Offset:nonneg, -Cause, -At:nonneg) is det.
%
%   SWI-Prolog's reader raised `syntax_error(What)` at Offset in the translation Pieces of Text. That
%   offset is the one just before the token that it could not take.

reader_fault(Text, Pieces, What, Offset, Cause, At) :-
    Token is Offset + 1,
    written_place(Pieces, Text, Token, From, At0),
    Limit is At0 + 2,
    tokens_until(Text, From, Limit, Tokens),
    (   likely_slip(Text, Tokens, At0, Cause0, At1)
    ->  Cause-At = Cause0-At1
    ;   Cause-At = What-At0
    ).

likely_slip(Text, Tokens, At0, Cause, At) :-
    \+ in_pattern(Text, Tokens),
    runaway_quote(Text, Tokens, none-At0, Cause, At).
likely_slip(Text, Tokens, _, unclosed_pattern, At) :-
    append(Head, [t(name(_), _, At), t(char('('), _, _), t(char(#), _, _)|_], Tokens),
    \+ ( append(_, Later, Head), phrase(neck(_), Later, _) ),
    \+ place_after(Text, At, "#)", _).
likely_slip(_, Tokens, At0, look_alike(Written, Meant), At) :-
    append(_, [t(char(First), At, _)|Later], Tokens),
    At >= At0 - 1,
    look_alike(Written, Meant),
    atom_chars(Written, [First|Chars]),
    (   Chars = [Second]
    ->  Later = [t(char(Second), _, _)|_]
    ;   true
    ).
likely_slip(_, Tokens, _, look_alike(Written, Meant), At) :-
    member(t(char(Written), At, _), Tokens),
    look_alike(Written, Meant).
likely_slip(Text, Tokens, At0, missing_separator, At) :-
    append(Before, [t(gap, At, At0), t(Next, _, _)|_], Tokens),
    last(Before, t(Previous, _, _)),
    ends_term(Previous),
    starts_term(Next),
    text_between(Text, At, At0, Gap),
    sub_string(Gap, _, _, _, "\n").
likely_slip(_, Tokens, _, minus_in_key, At) :-
    append(_, [ t(name(_), _, _), t(char(<), At, _), t(char(-), _, _), t(var(_), _, _),
                t(char(>), _, _)
              | _
              ], Tokens).
likely_slip(_, Tokens, _, unclosed_key, At) :-
    append(_, [t(name(_), _, _), t(char(<), At, _), t(char(Mark), _, _)|Later], Tokens),
    memberchk(Mark, [^, ~]),
    \+ memberchk(t(char(>), _, _), Later).

look_alike(<=, =<).
look_alike('!=', \==).
look_alike(<>, \==).
look_alike(&, ',').
look_alike('−', -).
look_alike('–', -).
look_alike('∼', ~).
look_alike('⟨', <).
look_alike('⟩', >).
look_alike('⟵', ←).
look_alike('⇐', ←).

ends_term(char(Char)) :-
    !,
    memberchk(Char, [')', ']', '}']).
ends_term(_).

starts_term(char(Char)) :-
    !,
    memberchk(Char, [←, ¬, :]).
starts_term(Kind) :-
    Kind \== end.
