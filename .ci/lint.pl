:- module(lint, [lint/0]).
:- use_module(library(check), [check/0]).
:- use_module(library(filesex), [directory_member/3]).

/** <module> check/0 over the library

Run from the project's root, with `--on-warning=status`.
*/

%!  lint is det.

lint :-
    retractall(user:prolog_file_type(qlf, _)),
    forall(directory_member(prolog, File, [recursive(true), extensions([pl])]),
           use_module(File, [])),
    check.
