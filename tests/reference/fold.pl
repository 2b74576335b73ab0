:- module(reference_fold,
          [ fold/5,
            extreme/3
          ]).
:- use_module(library(apply), [foldl/4, maplist/2, maplist/3, partition/4]).
:- use_module(library(error), [must_be/2, type_error/2]).
:- use_module(library(lists), [member/2, sum_list/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_values/2]).
:- use_module(order, [compare_values/3]).
:- use_module(syntax, [unspecified/1]).

/** <module> What each aggregate makes of its body's assignments
*/

%!  fold(+Function, +Kind:oneof([value,expression]), +Rows:list(pair), ?Witnesses:list, -Result)
%!      is nondet.
%
%   Rows has a `Witnesses-Value` for each assignment. Function is the name of a built-in form, or
%   `user(Closure)`. With Kind = `expression`, `sum`, `mean`, `min` and `max` evaluate each value.

fold(Function, Kind, Rows0, Witnesses, Result) :-
    maplist(evaluated(Function, Kind), Rows0, Rows1),
    msort(Rows1, Rows),
    folded(Function, Rows, Witnesses, Result).

evaluated(Function, expression, Witnesses-Expression, Witnesses-Value) :-
    memberchk(Function, [sum, mean, min, max]),
    !,
    Value is Expression.
evaluated(_, _, Row, Row).

folded(Function, Rows, Witnesses, Result) :-
    memberchk(Function, [min, max]),
    !,
    pairs_values(Rows, Values),
    same_kind(Values),
    extreme(Function, Values, Result),
    member(Witnesses-Result, Rows).
folded(Function, [], [], Result) :-
    !,
    bag_result(Function, [], Result).
folded(Function, Rows, Witnesses, Result) :-
    group_pairs_by_key(Rows, Groups),
    member(Witnesses-Bag, Groups),
    bag_result(Function, Bag, Result).

same_kind(Values) :-
    (   partition(number, Values, [_|_], [Other|_])
    ->  type_error(number, Other)
    ;   true
    ).

%!  extreme(+Which:oneof([min,max]), +Values:list, -Best) is semidet.

extreme(Which, [First|Values], Best) :-
    foldl(better(Which), Values, First, Best),
    (   member(Other, [First|Values]), Other \== Best, compare_values(=, Other, Best)
    ->  unspecified(tied_extremes(Best, Other))
    ;   true
    ).

better(Which, New, Old, Best) :-
    compare_values(Order, New, Old),
    (   memberchk(Which-Order, [min-(<), max-(>)])
    ->  Best = New
    ;   Best = Old
    ).

bag_result(count, Bag, Count) :-
    length(Bag, Count).
bag_result(sum, Bag, Sum) :-
    maplist(must_be(number), Bag),
    (   maplist(rational, Bag)
    ->  true
    ;   adds_exactly(Bag)
    ),
    sum_list(Bag, Sum).
bag_result(mean, Bag, Mean) :-
    Bag = [_|_],
    maplist(must_be(number), Bag),
    adds_exactly(Bag),
    sum_list(Bag, Sum),
    length(Bag, Count),
    Mean is float(Sum) / Count.
bag_result(list, Bag, Bag).
bag_result(set, Bag, Set) :-
    sort(Bag, Set).
bag_result(user(Closure), Bag, Result) :-
    once(call(Closure, Bag, Result)).

% The order of additions is not fixed, so a float result is defined only if none of them rounds.
adds_exactly(Bag) :-
    (   member(Number, Bag),
        Scaled is rational(Number) * 1024,
        \+ ( integer(Scaled), abs(Scaled) < 1 << 40, Number \== -0.0 )
    ->  unspecified(rounded_sum(Number))
    ;   true
    ).
