:- module(ordlog_convert,
          [ formatted/3,
            converted/3
          ]).
:- autoload(library(error), [must_be/2]).

/** <module> The converters of `<$Value|Converter>`
*/

%!  formatted(+Directive:text, +Value, -Text:string) is det.

formatted(Directive, Value, Text) :-
    format(string(Text), Directive, [Value]).

%!  converted(:Converter, +Value, -Converted) is det.
%
%   Converted is the first result of Converter. A failure would drop the whole instance from the
%   output, so it is an error.

:- meta_predicate converted(2, +, -).

converted(Converter, Value, Converted) :-
    must_be(ground, Value),
    (   call(Converter, Value, Result)
    ->  Converted = Result
    ;   throw(error(ordlog(converter_failed(Converter, Value)), _))
    ).

:- multifile prolog:error_message//1.

prolog:error_message(ordlog(converter_failed(_:Name, Value))) -->
    [ 'The converter ~q/2 failed for ~p'-[Name, Value] ].
