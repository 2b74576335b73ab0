:- module(ordlog_output_file, [with_output_file/4]).
:- use_module(library(option), [option/2]).
:- use_module(csv, [copy_permissions/2]).
:- autoload(library(zlib), [zopen/3]).

/** <module> Writing a file whole or not at all
*/

:- meta_predicate with_output_file(+, +, -, 0).

%!  with_output_file(+File, +Options:list, -Stream, :Goal) is semidet.
%
%   Runs Goal once to write UTF-8 to Stream, which is a new file beside File. That takes File's name
%   only after Goal has succeeded and the stream has closed without an error. A link is followed,
%   and a device or a pipe is written directly. A name in `.gz`, or the option `compress(true)`,
%   asks for gzip.

with_output_file(File, Options, Stream, Goal) :-
    absolute_file_name(File, Path),
    packing(Path, Options, Packing),
    (   is_special(Path)
    ->  write_file(Path, Path, append, Packing, Stream, Goal)
    ;   ( read_link(Path, _, Linked) -> Target = Linked ; Target = Path ),
        must_be_writable(Target),
        draft_name(Target, Draft),
        call_cleanup(( write_file(Draft, Path, write, Packing, Stream,
                                  ( ignore(copy_permissions(Target, Draft)), Goal )),
                       rename_file(Draft, Target)
                     ),
                     ( exists_file(Draft) -> delete_file(Draft) ; true ))
    ).

packing(Path, Options, Packing) :-
    file_name_extension(_, Extension, Path),
    (   ( option(compress(true), Options) ; downcase_atom(Extension, gz) )
    ->  Packing = gzip
    ;   Packing = plain
    ).

% Renaming would replace even a file that is protected.
must_be_writable(Path) :-
    (   exists_file(Path),
        \+ access_file(Path, write)
    ->  throw(error(ordlog(cannot_write(Path, 'Permission denied')), _))
    ;   true
    ).

% Standard output may be a regular file that the shell holds open.
is_special(Path) :-
    (   ( memberchk(Path, ['/dev/stdout', '/dev/stderr']) ; sub_atom(Path, 0, _, _, '/dev/fd/') )
    ->  true
    ;   access_file(Path, exist),
        \+ exists_file(Path)
    ).

draft_name(Target, Draft) :-
    file_directory_name(Target, Folder),
    current_prolog_flag(pid, Process),
    flag(ordlog_drafts, Number, Number + 1),
    format(atom(Draft), "~w/.ordlog-~d-~d.part", [Folder, Process, Number]).

:- meta_predicate write_file(+, +, +, +, -, 0).

write_file(File, Shown, Mode, Packing, Stream, Goal) :-
    setup_call_cleanup(
        open_file(File, Shown, Mode, Packing, Plain, Stream),
        catch(( once(Goal), close(Stream), ( Plain == Stream -> true ; close(Plain) ) ),
              error(io_error(write, Broken), Context),
              (   memberchk(Broken, [Stream, Plain])
              ->  cannot_write(Shown, io_error(write, Broken), Context)
              ;   throw(error(io_error(write, Broken), Context))
              )),
        ( abandon(Stream), abandon(Plain) )).

open_file(File, Shown, Mode, Packing, Plain, Stream) :-
    catch(open(File, Mode, Plain, [type(binary)]),
          error(Formal, Context),
          cannot_write(Shown, Formal, Context)),
    (   Packing == gzip
    ->  zopen(Plain, Stream, [format(gzip), close_parent(false)])
    ;   Stream = Plain
    ),
    set_stream(Stream, encoding(utf8)),
    set_stream(Stream, newline(posix)),
    set_stream(Stream, buffer_size(65536)).

abandon(Stream) :-
    (   is_stream(Stream)
    ->  close(Stream, [force(true)])
    ;   true
    ).

cannot_write(Path, Formal, Context) :-
    (   Context = context(_, Reason),
        atom(Reason)
    ->  throw(error(ordlog(cannot_write(Path, Reason)), _))
    ;   throw(error(Formal, Context))
    ).

:- multifile prolog:error_message//1.

prolog:error_message(ordlog(cannot_write(Path, Reason))) -->
    [ 'Cannot write ~w: ~w'-[Path, Reason] ].
