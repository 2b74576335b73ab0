:- module(precompile, [compile_sources/0, save_command/0]).
:- autoload(library(filesex), [directory_file_path/3, directory_member/3]).
:- autoload(library(qsave), [qsave_program/2]).

/** <module> Precompiling the Prolog side

Quick-load files make `use_module(library(ordlog))` fast. The command starts from a saved state, which
is faster still, since it also holds the libraries that SWI-Prolog would compile at each start. Each
step runs in a process of its own, and the first argument is the folder that holds `prolog/`.
*/

%!  compile_sources is det.
%
%   Brings the `.qlf` file beside each source up to date. After an error it keeps no new one,
%   since loading that would hide the error.

compile_sources :-
    current_prolog_flag(argv, [Root]),
    forall(( library_file(Root, qlf, Compiled), is_stale(Compiled) ), delete_file(Compiled)),
    findall(Compiled, library_file(Root, qlf, Compiled), Sound),
    set_prolog_flag(qcompile, auto),
    forall(library_file(Root, pl, Source), compile_source(Source)),
    (   statistics(errors, 0)
    ->  true
    ;   forall(( library_file(Root, qlf, Compiled), \+ memberchk(Compiled, Sound) ),
               delete_file(Compiled))
    ).

library_file(Root, Extension, File) :-
    directory_file_path(Root, prolog, Folder),
    directory_member(Folder, File, [recursive(true), extensions([Extension])]).

is_stale(Compiled) :-
    file_name_extension(Base, qlf, Compiled),
    file_name_extension(Base, pl, Source),
    \+ ( exists_file(Source),
         time_file(Source, Changed),
         time_file(Compiled, Made),
         Changed < Made
       ).

% With its extension, the name would ask for the source itself.
compile_source(Source) :-
    file_name_extension(Base, pl, Source),
    Error = error(_, _),
    catch(use_module(Base, []), Error, print_message(error, Error)).

%!  save_command is det.
%
%   Saves the state of the command in the file that the second argument names.

save_command :-
    current_prolog_flag(argv, [Root, State]),
    directory_file_path(Root, 'prolog/ordlog/cli/main', Main),
    use_module(Main, []),
    statistics(errors, 0),
    set_prolog_flag(packs, true),
    qsave_program(State, [ goal(ordlog_cli:main), toplevel(prolog), class(development),
                           autoload(false), init_file(none)
                         ]).
