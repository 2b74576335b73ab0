:- module(ordlog_foreign, []).

/** <module> The C core

Loads the foreign library and creates the flags that bound it. The library defines each of its
predicates in the module that documents it, so such a module only has to load this one first.

The environment variable `ORDLOG_BUILD` names another folder to take the library from, such as that
of a build with sanitizers.
*/

load_core :-
    library_file(File),
    (   exists_file(File)
    ->  true
    ;   throw(error(ordlog(not_built(File)), _))
    ),
    open_shared_object(File, Library),
    call_shared_object_function(Library, install_ordlog).

library_file(File) :-
    (   getenv('ORDLOG_BUILD', Folder)
    ->  true
    ;   module_property(ordlog_foreign, file(Here)),
        file_directory_name(Here, Engine),
        current_prolog_flag(arch, Architecture),
        atomic_list_concat([Engine, '/../../../lib/', Architecture], Folder)
    ),
    current_prolog_flag(shared_object_extension, Extension),
    atomic_list_concat([Folder, '/ordlog.', Extension], File).

%   A flag that the user set before loading stays, but one in a saved state was another machine's.

create_flags(Keep) :-
    machine(Cores, Memory),
    create_prolog_flag(ordlog_threads, Cores, [type(integer), keep(Keep)]),
    create_prolog_flag(ordlog_max_memory, Memory, [type(integer), keep(Keep)]),
    create_prolog_flag(ordlog_max_rounds, 0, [type(integer), keep(Keep)]).

:- multifile prolog:error_message//1.

prolog:error_message(ordlog(not_built(File))) -->
    [ 'ordlog\'s C library ~w is missing. Run `make` in the pack\'s folder.'-[File] ].

:- initialization((load_core, create_flags(true)), now).
:- initialization(create_flags(false), restore_state).
