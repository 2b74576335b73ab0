:- module(ordlog_lazy, []).
:- set_module(base(system)).
:- autoload('inspect/explain', [dl_explain/1]).
:- autoload('inspect/profile', [dl_profile/1]).
:- autoload('inspect/why', [dl_why/1, dl_why/2]).
:- autoload('io/print', [dl_print/1]).
:- autoload('io/save', [dl_save/2, dl_save/3]).
:- autoload('star/interpreter', [tp_iteration/3, tp_iteration/4, tp_operator/3, tp_stratify/3]).

/** <module> The public predicates that are loaded when first called

A module cannot export what it autoloads, so library(ordlog) defines each as a call to this module.
That must not see `user`, where the same names lead back to library(ordlog).
*/
