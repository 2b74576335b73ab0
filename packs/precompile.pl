:- module(precompile, [compile_sources/0, save_command/0]).
:- autoload(library(lists), [last/2, member/2]).
:- autoload(library(qsave), [qsave_program/2]).

/** <module> Precompiling the Prolog side

Quick-load files make `use_module(library(ordlog))` fast. The command starts from a saved state, which
is faster still, since it also holds the libraries that SWI-Prolog would compile at each start. Each
step runs in a process of its own, in the folder that holds `prolog/`. All that is loaded here ends up
in the state, so this file does without library(filesex).
*/

%!  compile_sources is det.
%
%   Brings the `.qlf` file beside each source up to date. After an error it keeps no new one, since
%   loading that would hide the error.

compile_sources :-
    forall(( library_file(qlf, Compiled), is_stale(Compiled) ), delete_file(Compiled)),
    findall(Compiled, library_file(qlf, Compiled), Sound),
    set_prolog_flag(qcompile, auto),
    forall(library_file(pl, Source), load_source(Source)),
    (   statistics(errors, 0)
    ->  true
    ;   forall(( library_file(qlf, Compiled), \+ memberchk(Compiled, Sound) ),
               delete_file(Compiled))
    ).

library_file(Extension, File) :-
    file_below(prolog, File),
    file_name_extension(_, Extension, File).

file_below(Folder, File) :-
    atom_concat(Folder, '/*', Pattern),
    expand_file_name(Pattern, Entries),
    member(Entry, Entries),
    (   exists_directory(Entry)
    ->  file_below(Entry, File)
    ;   File = Entry
    ).

is_stale(Compiled) :-
    file_name_extension(Base, qlf, Compiled),
    file_name_extension(Base, pl, Source),
    \+ ( exists_file(Source),
         time_file(Source, Changed),
         time_file(Compiled, Made),
         Changed < Made
       ).

% With its extension, the name would ask for the source itself.
load_source(Source) :-
    file_name_extension(Base, pl, Source),
    absolute_file_name(Base, Path),
    Error = error(_, _),
    catch(use_module(Path, []), Error, print_message(error, Error)).

%!  save_command is semidet.
%
%   Saves the state of the command in the file that the last argument names. Fails after an error.

save_command :-
    forall(( library_file(pl, Source), \+ is_left_out(Source) ), load_source(Source)),
    statistics(errors, 0),
    forall(( module_property(Module, class(user)), Module \== user ), settle_module(Module)),
    set_prolog_flag(packs, true),
    current_prolog_flag(argv, Arguments),
    last(Arguments, State),
    qsave_program(State, [ goal(ordlog_cli:main), toplevel(prolog), class(development),
                           autoload(false), init_file(none)
                         ]).

% Each saved clause costs time at each start, and few runs need these.
is_left_out(Source) :-
    member(Folder, ['/souffle/', '/inspect/', '/star/']),
    sub_atom(Source, _, _, _, Folder).

% A saved state forgets that a module's autoload/2 goes before what `user` defines, so the module is
% cut off from `user`. And a first call would read the header of a file that is loaded already.
settle_module(Module) :-
    set_module(Module:base(system)),
    forall(autoload_at_hand(Module, Head), predicate_property(Module:Head, defined)).

autoload_at_hand(Module, Head) :-
    current_predicate(Module:'$autoload'/3),
    Module:'$autoload'(Spec, From:_, import(Indicators)),
    absolute_file_name(Spec, File, [ file_type(prolog), access(read), relative_to(From),
                                    file_errors(fail)
                                  ]),
    source_file_property(File, module(_)),
    member(Name/Arity, Indicators),
    functor(Head, Name, Arity).
