:- module(ordlog_syntaxes, []).
:- autoload('odl/load', [odl_load/3]).
:- autoload('souffle/load', [souffle_load/3]).

/** <module> Sending .odl and .dl files to their readers
*/

:- multifile user:prolog_load_file/2.

user:prolog_load_file(Module:Spec, Options) :-
    foreign_source(Spec, File, Extension),
    (   up_to_date(File, Options)
    ->  reimport(File, Module, Options)
    ;   load(Extension, File, Module, Options)
    ->  true
    ;   % On failure, Prolog would read the file as its own.
        throw(error(format('Cannot read ~w, because of a fault in ordlog\'s reader', [File]), _))
    ).

load(odl, File, Module, Options) :-
    odl_load(File, Module, Options).
load(dl, File, Module, Options) :-
    souffle_load(File, Module, Options).

% A name without an extension means Prolog's own file, if there is one.
foreign_source(Spec, File, Extension) :-
    Spec \= library(_),
    \+ absolute_file_name(Spec, _, [file_type(prolog), access(read), file_errors(fail)]),
    !,
    absolute_file_name(Spec, File, [extensions([odl, dl]), access(read), file_errors(fail)]),
    file_name_extension(_, Extension, File).
foreign_source(Spec, File, Extension) :-
    last_part(Spec, Name),
    file_name_extension(_, Extension, Name),
    memberchk(Extension, [odl, dl]),
    absolute_file_name(Spec, File, [access(read), file_errors(fail)]).

last_part(Spec, Name) :-
    (   compound(Spec)
    ->  compound_name_arity(Spec, _, Arity),
        arg(Arity, Spec, Part),
        last_part(Part, Name)
    ;   Name = Spec
    ).

up_to_date(File, Options) :-
    memberchk(if(Condition), Options),
    source_file_property(File, modified(Loaded)),
    (   Condition == not_loaded
    ->  true
    ;   Condition \== true,
        time_file(File, Modified),
        Modified =< Loaded
    ).

reimport(File, Module, Options) :-
    (   source_file_property(File, module(Exporter))
    ->  '$import_from_loaded_module'(Exporter, Module, Options)
    ;   true
    ).
