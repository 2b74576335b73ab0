:- module(test_support, []).
:- reexport(command).
:- reexport(files).
:- reexport(program).

/** <module> All the helpers for tests

A test file starts with `:- use_module('../support/support').`
*/
