:- module(test_program,
          [ load_program/2,
            load_program/3,
            load_program_messages/4,
            with_program/3,
            with_program/4,
            reload_program/2,
            unload_program/1,
            solutions/3,
            printed_messages/2,
            error_text/2
          ]).
:- use_module(library(error), [existence_error/2]).
:- use_module(library(filesex), [directory_file_path/3]).
:- use_module(library(gensym), [gensym/2]).
:- use_module(files, [new_folder/1, project_path/2, write_file/2]).

/** <module> Programs loaded from text, and the messages that they cause

Each program gets a new module that has imported library(ordlog), and a temporary file named
`program.pl`, `program.odl` or `program.dl`, so that messages have a place to name.
*/

:- meta_predicate
    with_program(+, -, 0),
    with_program(+, +, -, 0),
    solutions(?, 0, -),
    printed_messages(0, -),
    error_text(0, -).

:- dynamic program_file/2.
:- thread_local capturing/0, captured/1.

:- multifile user:file_search_path/2, user:message_hook/3.

user:file_search_path(library, Folder) :-
    project_path(prolog, Folder).

user:message_hook(_, Kind, Lines) :-
    capturing,
    memberchk(Kind, [error, warning]),
    lines_text(Lines, Text),
    assertz(captured(Kind-Text)).

:- at_halt(forall(program_file(Module, _), remove_source(Module))).

%!  load_program(+Text, -Module:atom) is det.
%!  load_program(+Extension:oneof([pl,odl,dl]), +Text, -Module:atom) is det.
%
%   @error load_messages(Messages) if loading prints an error or a warning.

load_program(Text, Module) :-
    load_program(pl, Text, Module).

load_program(Extension, Text, Module) :-
    load_program_messages(Extension, Text, Module, Messages),
    (   Messages == []
    ->  true
    ;   throw(error(load_messages(Messages), _))
    ).

%!  load_program_messages(+Extension, +Text, -Module:atom, -Messages:list(pair)) is det.
%
%   Messages are those of printed_messages/2.

load_program_messages(Extension, Text, Module, Messages) :-
    gensym(program_, Module),
    new_folder(Folder),
    file_name_extension(program, Extension, Name),
    directory_file_path(Folder, Name, File),
    assertz(program_file(Module, File)),
    Module:use_module(library(ordlog)),
    printed_messages(reload_program(Module, Text), Messages).

%!  reload_program(+Module:atom, +Text) is det.
%
%   Replaces the text of Module's file, and consults it again.

reload_program(Module, Text) :-
    (   program_file(Module, File)
    ->  write_file(File, Text),
        load_files(Module:File, [encoding(utf8)])
    ;   existence_error(program, Module)
    ).

%!  unload_program(+Module:atom) is det.

unload_program(Module) :-
    forall(program_file(Module, File), unload_file(File)),
    remove_source(Module).

remove_source(Module) :-
    forall(retract(program_file(Module, File)),
           ( delete_file(File),
             file_directory_name(File, Folder),
             delete_directory(Folder)
           )).

%!  with_program(+Text, -Module:atom, :Goal) is semidet.
%!  with_program(+Extension, +Text, -Module:atom, :Goal) is semidet.
%
%   Loads the program, runs Goal once, and unloads it.

with_program(Text, Module, Goal) :-
    with_program(pl, Text, Module, Goal).

with_program(Extension, Text, Module, Goal) :-
    load_program(Extension, Text, Module),
    call_cleanup(once(Goal), unload_program(Module)).

%!  solutions(?Template, :Goal, -Sorted:list) is det.
%
%   Every solution in standard order. Repeats are kept, so that a test notices them.

solutions(Template, Goal, Sorted) :-
    findall(Template, Goal, Solutions),
    msort(Solutions, Sorted).

%!  printed_messages(:Goal, -Messages:list(pair)) is semidet.
%
%   Runs Goal once. What it would print as errors and warnings is in Messages instead, each as
%   `error-String` or `warning-String`.

printed_messages(Goal, Messages) :-
    setup_call_cleanup(asserta(capturing, Reference),
                       ( once(Goal), findall(Message, retract(captured(Message)), Found) ),
                       ( erase(Reference), retractall(captured(_)) )),
    Messages = Found.

%!  error_text(:Goal, -Text:string) is semidet.
%
%   Goal raises an exception whose message is Text.

error_text(Goal, Text) :-
    catch(( once(Goal), fail ), Error, true),
    printed_messages(print_message(error, Error), [_-Text|_]).

lines_text(Lines, Text) :-
    with_output_to(string(Text), print_message_lines(current_output, '', Lines)).
