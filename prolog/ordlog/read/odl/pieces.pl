:- module(ordlog_odl_pieces,
          [ pieces_text/3,
            written_place/5
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(tokens, [text_between/4]).

/** <module> A translation as a list of pieces

Each piece gives some of the text that SWI-Prolog reads, and knows its place in the text that the user
wrote. A clause starts on the same line in both.

  | `copy(From, To)`      | the user's text |
  | `text(At, Text)`      | |
  | `term(At, Term)`      | Term, written so that it reads back under any operators |
  | `directive(At, Goal)` | a directive that calls Goal in load.pl |
  | `line_ends(From, To)` | just the line ends of the user's text |
  | `clause(At)`          | nothing; marks the start of a clause that was translated |
*/

%!  pieces_text(+Pieces:list, +Written:atom, -Text:string) is det.

pieces_text(Pieces, Written, Text) :-
    maplist(piece_text(Written), Pieces, Texts),
    atomics_to_string(Texts, Text).

piece_text(Written, Piece, Text) :-
    piece_text_(Piece, Written, Text).

piece_text_(copy(From, To), Written, Text) :-
    text_between(Written, From, To, Text).
piece_text_(text(_, Text), _, Text).
piece_text_(term(_, Term), _, Text) :-
    format(string(Text), "~k", [Term]).
piece_text_(directive(_, Goal), _, Text) :-
    format(string(Text), " :- ordlog_odl_load:(~k). ", [Goal]).
piece_text_(line_ends(From, To), Written, Text) :-
    text_between(Written, From, To, Part),
    split_string(Part, "\n", "", [_|Later]),
    length(Later, Count),
    format(string(Text), "~*c", [Count, 0'\n]).
piece_text_(clause(_), _, "").

%!  written_place(+Pieces:list, +Written:atom, +Offset:nonneg, -Clause:nonneg, -At:nonneg) is det.
%
%   At is the place in Written that gave the character at Offset in the translation, and Clause the
%   start of the translated clause around it.

written_place(Pieces, Written, Offset, Clause, At) :-
    written_place(Pieces, Written, Offset, 0, Clause, At).

written_place([], Written, _, Clause, Clause, At) :-
    atom_length(Written, At).
written_place([Piece|Pieces], Written, Offset, Clause0, Clause, At) :-
    piece_text(Written, Piece, Text),
    string_length(Text, Length),
    (   Offset >= Length
    ->  Left is Offset - Length,
        ( Piece = clause(Clause1) -> true ; Clause1 = Clause0 ),
        written_place(Pieces, Written, Left, Clause1, Clause, At)
    ;   Clause = Clause0,
        (   Piece = copy(From, _)
        ->  At is From + Offset
        ;   arg(1, Piece, At)
        )
    ).
