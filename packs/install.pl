:- module(install, [install/2]).
:- use_module(library(prolog_pack), [pack_install/2]).
:- use_module(library(settings), [set_setting/2]).

/** <module> Installing the pack without a network or a question
*/

%!  install(+Source, +Folder:atom) is det.
%
%   Source is `archive(File)`, `git(Repository)`, or `here` for the working directory. Folder exists,
%   and is to hold the pack. The option for that has two names, old and new.

install(Source, Folder) :-
    set_setting(prolog_pack:server, ''),
    source_options(Source, Spec, Options),
    pack_install(Spec, [ interactive(false), inquiry(false),
                         package_directory(Folder), pack_directory(Folder)
                       | Options
                       ]).

source_options(archive(File), File, []).
source_options(git(Repository), ordlog, [pack(ordlog), url(Repository), git(true)]).
source_options(here, '.', []).
