:- module(lint, [lint_library/0, lint_file/0]).
:- use_module(library(check), [check/0]).
:- use_module(library(filesex), [directory_member/3]).
:- use_module(library(lists), [last/2]).

/** <module> check/0 over the project's Prolog

Run from the project's root, with `--on-warning=status`, and halt right after.
*/

%!  lint_library is det.
%
%   Checks all of `prolog/` together, from the sources: a `.qlf` file would hide the compiler's
%   warnings.

lint_library :-
    retractall(user:prolog_file_type(qlf, qlf)),
    forall(directory_member(prolog, File, [recursive(true), extensions([pl])]),
           use_module(File, [])),
    check.

%!  lint_file is det.
%
%   Checks the test, example or script that the last argument names. Each needs a process of its own,
%   since they use the same names.

lint_file :-
    current_prolog_flag(argv, Arguments),
    last(Arguments, File),
    use_module(library(ordlog), []),
    load_files(user:File, [encoding(utf8)]),
    forall(library_module(Module), set_module(Module:class(library))),
    check.

% check/0 passes over the modules of a library, which spares it nearly all its work.
library_module(Module) :-
    absolute_file_name('prolog/ordlog', Start),
    module_property(Module, file(File)),
    sub_atom(File, 0, _, _, Start).
