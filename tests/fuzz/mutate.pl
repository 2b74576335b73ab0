:- module(fuzz_mutate, [mutant/3]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [numlist/3]).
:- use_module(library(random), [random_between/3, random_member/2]).

/** <module> Random edits of a text
*/

%!  mutant(+Samples:list(string), +Tokens:list(string), -Text:string) is det.
%
%   Text is one of Samples after a few edits, which may bring in Tokens and parts of other samples.

mutant(Samples, Tokens, Text) :-
    random_member(Sample, Samples),
    random_member(Count, [1, 1, 1, 2, 2, 3, 6]),
    numlist(1, Count, Edits),
    foldl(edited(Samples, Tokens), Edits, Sample, Text).

edited(Samples, Tokens, _, Text0, Text) :-
    random_member(Kind, [delete, insert, insert, replace, repeat, splice, word, word, word, line, cut]),
    cut_up(Kind, Text0, Before, Old, After),
    replacement(Kind, Old, Samples, Tokens, New),
    atomics_to_string([Before, New, After], Text).

% Edits of whole words and lines often leave the syntax sound, and so reach the later stages.
cut_up(word, Text, Before, Word, After) =>
    run_at_random(Text, is_word_character, Before, Word, After).
cut_up(line, Text, Before, Line, After) =>
    run_at_random(Text, \==(0'\n), Before, Line, After).
cut_up(Kind, Text, Before, Part, After) =>
    string_length(Text, Length),
    random_between(0, Length, Start),
    ( Kind == cut -> Size = Length ; random_member(Size, [1, 1, 2, 5, 20]) ),
    End is min(Length, Start + Size),
    parts(Text, Start, End, Before, Part, After).

run_at_random(Text, Test, Before, Run, After) :-
    string_length(Text, Length),
    random_between(0, Length, At),
    edge(Text, Test, At, -1, Start),
    edge(Text, Test, At, 1, End),
    parts(Text, Start, End, Before, Run, After).

edge(Text, Test, At, Step, Edge) :-
    Index is At + max(0, Step),
    (   string_code(Index, Text, Code),
        call(Test, Code)
    ->  Next is At + Step,
        edge(Text, Test, Next, Step, Edge)
    ;   Edge = At
    ).

is_word_character(Code) :-
    code_type(Code, csym).

parts(Text, Start, End, Before, Part, After) :-
    Size is End - Start,
    sub_string(Text, 0, Start, _, Before),
    sub_string(Text, Start, Size, _, Part),
    sub_string(Text, End, _, 0, After).

replacement(Kind, _, _, _, New), memberchk(Kind, [delete, cut]) =>
    New = "".
replacement(insert, Old, _, Tokens, New) =>
    random_member(Token, Tokens),
    string_concat(Token, Old, New).
replacement(replace, _, _, Tokens, New) =>
    random_member(New, Tokens).
replacement(repeat, Old, _, _, New) =>
    random_member(Times, [2, 2, 3, 200]),
    findall(Old, between(1, Times, _), Copies),
    atomics_to_string(Copies, New).
replacement(Kind, _, Samples, _, New) =>
    random_member(Other, Samples),
    cut_up(Kind, Other, _, New, _).
