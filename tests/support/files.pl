:- module(test_files,
          [ project_path/2,
            new_folder/1,
            with_folder/2,
            with_files/3,
            write_file/2,
            file_text/2
          ]).
:- use_module(library(filesex),
              [delete_directory_and_contents/1, directory_file_path/3, make_directory_path/1]).
:- use_module(library(lists), [member/2]).
:- use_module(library(readutil), [read_file_to_string/3]).

/** <module> The project's files, and temporary ones
*/

:- meta_predicate
    with_folder(-, 0),
    with_files(+, -, 0).

%!  project_path(+Relative, -Absolute:atom) is det.

project_path(Relative, Absolute) :-
    module_property(test_files, file(Here)),
    file_directory_name(Here, Support),
    atomic_list_concat([Support, '/../../', Relative], Path),
    absolute_file_name(Path, Absolute).

%!  with_folder(-Folder:atom, :Goal) is semidet.
%
%   Runs Goal once with a new, empty Folder, which is removed afterwards.

with_folder(Folder, Goal) :-
    setup_call_cleanup(new_folder(Folder), once(Goal), delete_directory_and_contents(Folder)).

%!  new_folder(-Folder:atom) is det.
%
%   Makes a temporary folder. A killed process with the same id may have left the first names taken.

new_folder(Folder) :-
    repeat,
    tmp_file(ordlog, Folder),
    \+ exists_directory(Folder),
    !,
    make_directory(Folder).

%!  with_files(+Files:list(pair), -Folder:atom, :Goal) is semidet.
%
%   As with_folder/2, with a file for each `RelativePath-Content`. See write_file/2.

with_files(Files, Folder, Goal) :-
    with_folder(Folder,
                ( forall(member(Name-Content, Files), write_below(Folder, Name, Content)),
                  Goal
                )).

write_below(Folder, Name, Content) :-
    directory_file_path(Folder, Name, File),
    file_directory_name(File, Parent),
    make_directory_path(Parent),
    write_file(File, Content).

%!  write_file(+File, +Content) is det.
%
%   Content is text, written as UTF-8, or `bytes(Text)` with one character or code for each byte.

write_file(File, bytes(Bytes)) :-
    !,
    write_encoded(File, octet, Bytes).
write_file(File, Text) :-
    write_encoded(File, utf8, Text).

write_encoded(File, Encoding, Text) :-
    text_to_string(Text, String),
    setup_call_cleanup(open(File, write, Out, [encoding(Encoding)]),
                       write(Out, String),
                       close(Out)).

%!  file_text(+File, -Text:string) is det.

file_text(File, Text) :-
    read_file_to_string(File, Text, [encoding(utf8), bom(false)]).
