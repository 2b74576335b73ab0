:- module(ordlog_foreign, []).

/** <module> The C core

Loads the foreign library. It defines each of its predicates in the module that documents it, so such
a module only has to load this one first.
*/

:- create_prolog_flag(ordlog_threads, 0, [type(integer), keep(true)]).
