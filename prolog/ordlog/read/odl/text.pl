:- module(ordlog_odl_text, [file_text/2]).
:- autoload(errors, [syntax_fault/5]).

/** <module> The text of an .odl file
*/

%!  file_text(+File:atom, -Text:atom) is det.
%
%   Text is that of File, in UTF-8 or as a byte-order mark says, with `\n` for each line end.
%
%   @error syntax_error(not_utf8)

file_text(File, Text) :-
    read_whole(File, [encoding(utf8), bom(true)], Raw),
    replaced('\r\n', Raw, WithoutPairs),
    replaced('\r', WithoutPairs, Text),
    check_decoding(File, Text).

read_whole(File, Options, Text) :-
    setup_call_cleanup(
        ( open(File, read, In, Options),
          asserta(user:thread_message_hook(io_warning(_, _), warning, _), Hook)
        ),
        read_string(In, _, String),
        ( close(In), erase(Hook) )),
    atom_string(Text, String).

replaced(LineEnd, Text0, Text) :-
    (   sub_atom(Text0, _, _, _, LineEnd)
    ->  atomic_list_concat(Lines, LineEnd, Text0),
        atomic_list_concat(Lines, '\n', Text)
    ;   Text = Text0
    ).

% The decoder gives the replacement character for bytes that it cannot read.
check_decoding(File, Text) :-
    (   sub_atom(Text, At, _, _, '\uFFFD'),
        read_whole(File, [type(binary)], Bytes),
        \+ sub_atom(Bytes, _, _, _, '\xEF\\xBF\\xBD\')
    ->  syntax_fault(File, Text, not_utf8, At, Error),
        throw(Error)
    ;   true
    ).
