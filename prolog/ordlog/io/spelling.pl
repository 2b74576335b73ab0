:- module(ordlog_spelling,
          [ term_text/2,
            json_text/2
          ]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(dates, [is_date/1]).
:- autoload(library(http/json), [json_write/3]).

/** <module> Compound values in saved files
*/

%!  term_text(+Value, -Text:string) is det.
%
%   Text reads back as Value in a column of type `date` if it is one, and else of type `term`.

term_text(Value, Text) :-
    (   Value = date(Year, Month, Day),
        maplist(integer, [Year, Month, Day]),
        between(0, 9999, Year),
        is_date(Value)
    ->  format(string(Text), "~`0t~d~4|-~`0t~d~7|-~`0t~d~10|", [Year, Month, Day])
    ;   format(string(Text), "~W", [Value, [quoted(true)]])
    ).

%!  json_text(+Value, -Text:string) is det.
%
%   A list is an array, and any other compound is the string of term_text/2.

json_text(Value, Text) :-
    json_value(Value, Json),
    with_output_to(string(Text), write_json(Json)).

json_value(Value, Json) :-
    (   is_list(Value)
    ->  maplist(json_value, Value, Json)
    ;   is_json_number(Value)
    ->  Json = Value
    ;   ( atom(Value) ; string(Value) )
    ->  atom_string(Value, Json)
    ;   term_text(Value, Json)
    ).

is_json_number(Value) :-
    (   float(Value)
    ->  float_class(Value, Class),
        \+ memberchk(Class, [nan, infinite])
    ;   integer(Value)
    ).

write_json([First|Rest]) :-
    !,
    write('['),
    write_json(First),
    forall(member(Next, Rest), ( write(','), write_json(Next) )),
    write(']').
write_json(Json) :-
    (   string(Json)
    ->  json_write(current_output, Json, [])
    ;   write(Json)
    ).
