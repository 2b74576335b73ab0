:- module(ordlog_souffle_preprocess,
          [ file_tokens/2
          ]).
:- use_module(library(lists), [append/3, last/2, member/2]).
:- use_module('../fault', [fault/3]).
:- use_module('../../../io/paths', [folder_file/3]).
:- use_module(tokens, [lines_tokens/3]).
:- autoload(cpp, [cpp_text/4]).

/** <module> From a Souffle source file to its tokens

The C preprocessor runs only on a file that needs it. `.include` and `.once` are the language's own,
and work on tokens. Annotations mean nothing to a run, and are dropped here.

The flag `ordlog_include_dirs` lists the folders to search. The flag `ordlog_macros` lists texts such
as `'A=1 B'`.
*/

%!  file_tokens(+File, -Tokens:list) is det.
%
%   The whole program is on the stacks at once, so each text that is read raises the flag `stack_limit`
%   in proportion to its size. The caller restores it.

file_tokens(File, Tokens) :-
    file_lines(File, Lines0),
    list_flag(ordlog_macros, Macros),
    (   ( Macros \== [] ; member(Line, Lines0), needs_cpp(Line) )
    ->  list_flag(ordlog_include_dirs, Folders),
        cpp_text(File, Folders, Macros, Text),
        text_lines(Text, Lines)
    ;   Lines = Lines0
    ),
    lines_tokens(Lines, File, Tokens0),
    (   member(t(Token, _), Tokens0), special(Token), Token \== end_of_file
    ->  last(Tokens0, End),
        expand(Tokens0, 0, [], _, Tokens, [End])
    ;   Tokens = Tokens0
    ).

list_flag(Flag, List) :-
    (   current_prolog_flag(Flag, List)
    ->  true
    ;   List = []
    ).

file_lines(File, Lines) :-
    setup_call_cleanup(open(File, read, In, [bom(true)]),
                       source_bytes(In, Text),
                       close(In)),
    text_lines(Text, Lines).

source_bytes(In, Text) :-
    set_stream(In, encoding(octet)),
    read_string(In, _, Text).

text_lines(Text, Lines) :-
    make_room(Text),
    split_string(Text, "\n", "\r", Lines0),
    (   append(Lines, [""], Lines0)
    ->  true
    ;   Lines = Lines0
    ).

make_room(Text) :-
    string_length(Text, Size),
    current_prolog_flag(stack_limit, Before),
    Limit is Before + 200 * Size,
    set_prolog_flag(stack_limit, Limit).

needs_cpp(Line) :-
    (   sub_string(Line, Before, _, _, "#")
    ->  sub_string(Line, 0, Before, _, Indent),
        split_string(Indent, "", " \t", [""])
    ).
needs_cpp(Line) :-
    sub_string(Line, _, _, 0, "\\").
needs_cpp(Line) :-
    sub_string(Line, _, _, _, "RAM_DOMAIN_SIZE").

%   expand(+Tokens, +Depth, +Once0, -Once)// gives Tokens without their end of file. Once lists the
%   files whose `.once` has been read.

expand([t(Token, Place)|Tokens], Depth, Once0, Once) -->
    (   { special(Token) }
    ->  special(Token, Place, Tokens, Depth, Once0, Once)
    ;   [t(Token, Place)],
        expand(Tokens, Depth, Once0, Once)
    ).

special(end_of_file).
special(directive(include)).
special(directive(once)).
special(@).
special('@!').

special(end_of_file, _, _, _, Once, Once) -->
    !.
special(directive(once), at(File, _, _), Tokens, Depth, Once0, Once) -->
    !,
    (   { memberchk(File, Once0) }
    ->  { Once = Once0 }
    ;   expand(Tokens, Depth, [File|Once0], Once)
    ).
special(directive(include), Place, Tokens0, Depth, Once0, Once) -->
    !,
    { included_tokens(Tokens0, Place, Depth, Included, Tokens),
      Deeper is Depth + 1
    },
    expand(Included, Deeper, Once0, Once1),
    expand(Tokens, Depth, Once1, Once).
special(_, Place, [t('[', _)|Tokens0], Depth, Once0, Once) -->
    !,
    { after_annotation(Tokens0, Place, Tokens) },
    expand(Tokens, Depth, Once0, Once).
special(Token, Place, Tokens, Depth, Once0, Once) -->
    [t(Token, Place)],
    expand(Tokens, Depth, Once0, Once).

after_annotation([t(Token, _)|Tokens0], Place, Tokens) :-
    (   Token == ']'
    ->  Tokens = Tokens0
    ;   Token == '['
    ->  after_annotation(Tokens0, Place, Tokens1),
        after_annotation(Tokens1, Place, Tokens)
    ;   Token == end_of_file
    ->  fault(Place, "Syntax error: this annotation has no closing ]", [])
    ;   after_annotation(Tokens0, Place, Tokens)
    ).

included_tokens(Tokens0, Place, Depth, Included, Tokens) :-
    (   Tokens0 \= [t(const(symbol(_)), _)|_]
    ->  fault(Place, "Syntax error: .include needs a file name in quotes", [])
    ;   Depth >= 100
    ->  fault(Place, "Files are included more than 100 deep; does one lack .once?", [])
    ;   Tokens0 = [t(const(symbol(Name)), _)|Tokens],
        included_file(Name, Place, File),
        file_lines(File, Lines),
        lines_tokens(Lines, File, Included)
    ).

included_file(Name, Place, File) :-
    Place = at(Including, _, _),
    file_directory_name(Including, Own),
    list_flag(ordlog_include_dirs, Folders),
    (   member(Folder, [Own|Folders]),
        folder_file(Folder, Name, File),
        exists_file(File)
    ->  true
    ;   fault(Place, "Cannot find the include file ~w", [Name])
    ).
