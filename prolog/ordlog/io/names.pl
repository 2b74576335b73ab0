:- module(ordlog_names, [column_names/3]).
:- use_module(library(apply), [foldl/5]).
:- use_module(library(lists), [member/2, nth1/3]).
:- use_module('../program/store', [declaration/3, predicate_rules/2]).
:- autoload(input_spec, [spec_columns/3]).

/** <module> Names for a predicate's columns
*/

%!  column_names(+Kind, +Head, -Names:list(atom)) is det.
%
%   Kind is from predicate_kind/2. A column has the name that dl_input/3 reads it by, or else that
%   of the first variable that stands there in a rule's head, or else `column` and its number.

column_names(forward(Pred), _, Names) :-
    declaration(Pred, input(Spec, _, Options), _),
    spec_columns(Spec, Options, named-Columns),
    !,
    findall(Name, member(Name:_, Columns), Names).
column_names(Kind, Head, Names) :-
    Head =.. [_|Arguments],
    (   Kind = forward(Pred)
    ->  predicate_rules(Pred, Rules)
    ;   Rules = []
    ),
    foldl(column_name(Rules), Arguments, Names, [], _).

column_name(Rules, _, Name, Taken, [Name|Taken]) :-
    length([_|Taken], Column),
    (   member(rule(_, Arguments, _, _, source(_, _, _, Bindings)), Rules),
        nth1(Column, Arguments, Argument),
        member(Name=Variable, Bindings),
        Variable == Argument,
        \+ memberchk(Name, Taken)
    ->  true
    ;   atom_concat(column, Column, Name)
    ).
