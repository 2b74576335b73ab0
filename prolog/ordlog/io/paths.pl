:- module(ordlog_paths,
          [ folder_file/3
          ]).

/** <module> The files that a program names
*/

%!  folder_file(+Folder:atom, +Name:atom, -Path:atom) is det.
%
%   Path is the absolute name of Name, as seen from Folder. Unlike with the option relative_to/1 of
%   absolute_file_name/3, a Folder that does not exist is not replaced by its parent.

folder_file(Folder, Name, Path) :-
    (   is_absolute_file_name(Name)
    ->  Joined = Name
    ;   absolute_file_name(Folder, Base),
        atomic_list_concat([Base, /, Name], Joined)
    ),
    absolute_file_name(Joined, Path).
