:- module(test_case,
          [ case_fault/3,
            states_result/1
          ]).
:- use_module(library(apply), [exclude/3]).
:- use_module(library(lists), [member/2]).
:- use_module('../support/command', [ordlog/3]).
:- use_module('../support/files', [file_text/2, with_folder/2]).

/** <module> Case programs

A case is a program that states its result in comments, which start with `//` instead of `%` in a
`.dl` file:

  | `%> line`  | a line of standard output, with tabs shown as blanks                   |
  | `%! words` | exit status 1, and a message that holds each of the words              |
  | `%$ words` | more arguments for the command; "double quotes" join words into one    |

It runs in an empty folder. A `.dl` case gets its own folder as `-F`.
*/

%!  case_fault(+File:atom, +Options:list, -Fault:string) is semidet.
%
%   Runs the case in File, and fails if it gives its stated result. Options go to run_process/4.

case_fault(File, Options, Fault) :-
    file_text(File, Text),
    file_name_extension(_, Extension, File),
    comment_start(Extension, Start),
    stated(Text, Start, Output, Words, Given),
    default_arguments(Extension, File, Given, Arguments),
    with_folder(Folder, ordlog([File|Arguments], [cwd(Folder)|Options], Result)),
    result_fault(Result, Output, Words, Fault).

%!  states_result(+Text:string) is semidet.
%
%   Text has a line of expected output.

states_result(Text) :-
    member(Start, ["%", "//"]),
    marked_lines(Text, Start, ">", [_|_]),
    !.

comment_start(dl, "//") :- !.
comment_start(_, "%").

default_arguments(dl, File, Given, ['-F', Folder|Given]) :-
    !,
    file_directory_name(File, Folder).
default_arguments(_, _, Given, Given).

stated(Text, Start, Output, Words, Arguments) :-
    marked_lines(Text, Start, ">", Lines),
    with_output_to(string(Output), forall(member(Line, Lines), writeln(Line))),
    marked_words(Text, Start, "!", Words),
    marked_lines(Text, Start, "$", Commands),
    findall(Argument, ( member(Command, Commands), argument(Command, Argument) ), Arguments).

% PlDoc's `%!  ` has two blanks, and is no mark.
marked_lines(Text, Start, Mark, Contents) :-
    string_concat(Start, Mark, Prefix),
    split_string(Text, "\n", "\r", Lines),
    findall(Content,
            ( member(Line, Lines),
              string_concat(Prefix, Rest, Line),
              \+ string_concat("%!  ", _, Line),
              (   string_concat(" ", Content, Rest)
              ->  true
              ;   Content = Rest
              )
            ),
            Contents).

marked_words(Text, Start, Mark, Words) :-
    marked_lines(Text, Start, Mark, Lines),
    findall(Word, ( member(Line, Lines), word(Line, Word) ), Words).

word(Text, Word) :-
    split_string(Text, " ", "", Words),
    member(Word, Words),
    Word \== "".

argument(Text, Argument) :-
    split_string(Text, "\"", "", Parts),
    outside_quotes(Parts, Argument).

outside_quotes([Bare|_], Argument) :-
    word(Bare, Argument).
outside_quotes([_, Quoted|_], Quoted).
outside_quotes([_, _|Parts], Argument) :-
    outside_quotes(Parts, Argument).

result_fault(result(Status, Printed, Errors), Output, Words, Fault) :-
    split_string(Printed, "\t", "", Cells),
    atomic_list_concat(Cells, ' ', Shown),
    (   Words == []
    ->  Wanted = 0
    ;   Wanted = 1
    ),
    (   Status \== Wanted
    ->  format(string(Fault), "exit status ~w, not ~w~n~w~w", [Status, Wanted, Shown, Errors])
    ;   \+ atom_string(Shown, Output)
    ->  format(string(Fault), "expected:~n~wprinted:~n~w~w", [Output, Shown, Errors])
    ;   exclude(occurs_in(Errors), Words, Missing),
        Missing \== [],
        format(string(Fault), "the message lacks ~q:~n~w", [Missing, Errors])
    ).

occurs_in(Text, Word) :-
    sub_string(Text, _, _, _, Word).
