:- module(test_markdown,
          [ page_example/3
          ]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../support/files', [file_text/2]).
:- use_module(case, [states_result/1]).

/** <module> The examples in a page of the manual

A fenced `prolog`, `odl` or `dl` block with a line of expected output is a case program. A block whose
fence names a file, as in `csv staff.csv`, lies beside the cases after it on the same page.
*/

%!  page_example(+Page:atom, -Line:positive_integer, -Files:list(pair)) is nondet.
%
%   Files are `Name-Text` pairs, the program first.

page_example(Page, Line, [Name-Text|Beside]) :-
    file_text(Page, Content),
    split_string(Content, "\n", "\r", Lines),
    blocks(Lines, 1, Blocks),
    append(Before, [block(Line, [Language|_], Text)|_], Blocks),
    language_extension(Language, Extension),
    states_result(Text),
    file_name_extension(example, Extension, Name),
    findall(File-Data, member(block(_, [_, File], Data), Before), Beside).

language_extension("prolog", pl).
language_extension("odl", odl).
language_extension("dl", dl).

blocks([], _, []).
blocks([Line|Lines], Number, Blocks) :-
    (   string_concat("```", Info, Line),
        append(Inside, ["```"|Rest], Lines)
    ->  split_string(Info, " ", "", Words),
        with_output_to(string(Text), forall(member(Kept, Inside), writeln(Kept))),
        Blocks = [block(Number, Words, Text)|More],
        length(Inside, Length),
        Next is Number + Length + 2,
        blocks(Rest, Next, More)
    ;   Next is Number + 1,
        blocks(Lines, Next, Blocks)
    ).
