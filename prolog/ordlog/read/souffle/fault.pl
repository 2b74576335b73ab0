:- module(ordlog_souffle_fault,
          [ fault/3,
            unsupported/3,
            warning/3,
            convert_all/3,
            check_all/2,
            place_source/3
          ]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [append/3]).
:- use_module('../../program/source', [source_place//1]).

/** <module> Faults in Souffle programs

A place is `at(File, Line, Column)`. A stage that works item by item reports the faults of all its
items in one exception, `error(ordlog(souffle(Text, Others)), Source)`, where Others is a list of
`Source-Text`.
*/

:- meta_predicate
    convert_all(3, +, -),
    check_all(1, +).

%!  fault(+Place, +Format, +Arguments:list) is det.
%
%   Throws the fault that format/2 describes.

fault(Place, Format, Arguments) :-
    place_source(Place, [], Source),
    format(string(Text), Format, Arguments),
    throw(error(ordlog(souffle(Text, [])), Source)).

%!  unsupported(+Place, +Format, +Arguments:list) is det.
%
%   Refuses the construct that format/2 names.

unsupported(Place, Format, Arguments) :-
    fault(Place, "~@ is not supported", [format(Format, Arguments)]).

%!  warning(+Place, +Format, +Arguments:list) is det.
%
%   Prints a warning, unless the flag `ordlog_warnings` is false.

warning(_, _, _) :-
    current_prolog_flag(ordlog_warnings, false),
    !.
warning(Place, Format, Arguments) :-
    place_source(Place, [], Source),
    format(string(Text), Format, Arguments),
    print_message(warning, ordlog(souffle_warning(Source, Text))).

%!  place_source(+Place, +VariableNames:list, -Source) is det.

place_source(at(File, Line, Column), Names, source(File, Line, Column, Names)).

%!  convert_all(:Convert, +Items:list, -Results:list) is det.
%
%   Results is what the grammar rule call(Convert, Item) gives for each of Items. Goes on after a
%   fault, and throws them all at the end.

convert_all(Convert, Items, Results) :-
    foldl(convert(Convert), Items, Results-Faults, []-[]),
    sort(Faults, Sorted),
    (   Sorted = [Source-Text|Others]
    ->  throw(error(ordlog(souffle(Text, Others)), Source))
    ;   true
    ).

convert(Convert, Item, Results0-Faults0, Results-Faults) :-
    catch(( once(call(Convert, Item, Results0, Results)),
            Faults0 = Faults
          ),
          error(ordlog(souffle(Text, Others)), Source),
          ( Results0 = Results,
            append([Source-Text|Others], Faults, Faults0)
          )).

%!  check_all(:Check, +Items:list) is det.
%
%   Like convert_all/3, for a goal that gives nothing.

check_all(Check, Items) :-
    convert_all(checked(Check), Items, _).

checked(Check, Item) -->
    { call(Check, Item) }.

:- multifile
    prolog:error_message//1,
    prolog:message//1.

prolog:error_message(ordlog(souffle(Text, Others))) -->
    [ '~s'-[Text] ],
    foldl(other_fault, Others).

other_fault(Source-Text) -->
    [ nl ], source_place(Source), [ '~s'-[Text] ].

prolog:message(ordlog(souffle_warning(Source, Text))) -->
    source_place(Source), [ '~s'-[Text] ].
