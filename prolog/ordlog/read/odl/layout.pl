:- module(ordlog_odl_layout, [laid_out/2]).
:- use_module(library(apply), [exclude/3, foldl/4, maplist/2, maplist/3]).
:- use_module(library(lists), [append/2, append/3]).

/** <module> The layout of a pattern's text

A pattern is indented to suit the program, and this takes that indentation out again. The text is a
list of character codes and insertions.
*/

%!  laid_out(+Written:list, -Text:list) is det.

laid_out(Written, Text) :-
    lines(Written, [First|Lines0]),
    (   Lines0 == []
    ->  Text = Written
    ;   (   is_blank(First)
        ->  dedented(Lines0, Lines)
        ;   Lines = [First|Lines0]
        ),
        joined(Lines, Pieces),
        append(Pieces, Text)
    ).

lines(Elements, [Line|Lines]) :-
    (   append(Line, [0'\n|Rest], Elements)
    ->  lines(Rest, Lines)
    ;   Line = Elements,
        Lines = []
    ).

dedented(Lines0, Lines) :-
    exclude(is_blank, Lines0, Filled),
    maplist(indentation, Filled, Indentations),
    (   Indentations = [First|Others]
    ->  foldl(common_prefix, Others, First, Common)
    ;   Common = []
    ),
    maplist(without_prefix(Common), Lines0, Lines).

indentation([Element|Elements], [Element|Blanks]) :-
    is_blank_code(Element),
    !,
    indentation(Elements, Blanks).
indentation(_, []).

common_prefix([Code|Codes1], [Code|Codes2], [Code|Common]) :-
    !,
    common_prefix(Codes1, Codes2, Common).
common_prefix(_, _, []).

% A blank line may have only some of the prefix.
without_prefix([Code|Prefix], [Element|Line0], Line) :-
    Element == Code,
    !,
    without_prefix(Prefix, Line0, Line).
without_prefix(_, Line, Line).

joined([Line|Lines], [Piece|Pieces]) :-
    (   exclude(is_blank_code, Line, [insert(Goal)])
    ->  Piece = [insert(Goal)]
    ;   Lines \== []
    ->  append(Line, `\n`, Piece)
    ;   is_blank(Line)
    ->  Piece = []
    ;   Piece = Line
    ),
    joined(Lines, Pieces).
joined([], []).

is_blank(Line) :-
    maplist(is_blank_code, Line).

is_blank_code(0'\s).
is_blank_code(0'\t).
