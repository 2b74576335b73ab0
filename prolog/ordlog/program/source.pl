:- module(ordlog_source,
          [ source_place//1,
            source_term//2,
            predicate_name//1,
            load_source/1
          ]).
:- autoload(library(apply), [maplist/2]).

/** <module> Where a rule was written

A source is `source(File, Line, Column, VariableNames)`. Column counts from 1, and is 0 if it is not
known. File is `none` for what was not read from a file. An error whose context is a source is
printed with that place.
*/

:- multifile prolog:message_location//1.

prolog:message_location(source(File, Line, Column, Names)) -->
    source_place(source(File, Line, Column, Names)).

%!  source_place(+Source)// is det.
%
%   The message lines for `File:Line:Column: `.

source_place(source(none, _, _, _)) -->
    !.
source_place(source(File, Line, 0, _)) -->
    !,
    [url(File:Line), ': '].
source_place(source(File, Line, Column, _)) -->
    [url(File:Line:Column), ': '].

%!  source_term(+Term, +Source)// is det.
%
%   The message lines for Term, with the variable names of Source, and `_` for other variables.

source_term(Term, source(_, _, _, Names)) -->
    { copy_term_nat(Term-Names, Copy-CopyNames),
      maplist(bind_name, CopyNames),
      term_variables(Copy, Unnamed),
      maplist(=('$VAR'('_')), Unnamed)
    },
    ['~W'-[Copy, [numbervars(true), quoted(true), spacing(next_argument), module(ordlog)]]].

bind_name(Name = Variable) :-
    ignore(Variable = '$VAR'(Name)).

%!  predicate_name(+Pred)// is det.
%
%   The message lines for Pred, without its module if that is `user`.

predicate_name(user:Indicator) -->
    !,
    ['~q'-[Indicator]].
predicate_name(Pred) -->
    ['~q'-[Pred]].

%!  load_source(-Source) is det.
%
%   Source is the place of the term being loaded, if there is one.

load_source(source(File, Line, Column, Names)) :-
    source_location(File, Line),
    !,
    (   prolog_load_context(term_position, Position)
    ->  stream_position_data(line_position, Position, Offset),
        Column is Offset + 1
    ;   Column = 0
    ),
    (   prolog_load_context(variable_names, Names)
    ->  true
    ;   Names = []
    ).
load_source(source(none, 0, 0, [])).
