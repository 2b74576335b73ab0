:- module(ordlog_folds,
          [ fold/5,
            unique/2
          ]).
:- use_module(library(apply), [foldl/4, include/3, maplist/2]).
:- use_module(library(error), [type_error/2]).
:- use_module(library(lists), [member/2, sum_list/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_values/2]).
:- use_module('../rewrite/order/keys', [key_compare/3]).

/** <module> Aggregates in rules that run as written
*/

:- meta_predicate
    fold(+, ?, 0, ?, ?),
    unique(?, 0).

%!  unique(?Key, :Goal) is nondet.
%
%   The solutions of Goal, without those that bind Key as an earlier one did.

unique(Key, Goal) :-
    (   ground(Key)
    ->  once(Goal)
    ;   setup_call_cleanup(trie_new(Seen),
                           ( Goal, trie_insert(Seen, Key, true) ),
                           trie_destroy(Seen))
    ).

%!  fold(+Kind, ?Template:pair, :Goal, ?Witnesses:list, ?Result) is nondet.
%
%   Result aggregates the values of Template, which is `WitnessValues-Value`, over the solutions of
%   Goal. Kind is the name of a form, or custom(Closure).

fold(Kind, Template, Goal, Witnesses, Result) :-
    findall(Template, Goal, Pairs0),
    msort(Pairs0, Pairs),
    (   extreme(Kind, Better)
    ->  best(Pairs, Better, Witnesses, Result)
    ;   groups(Template, Pairs, Groups),
        member(Witnesses-Values, Groups),
        folded(Kind, Values, Folded),
        Result = Folded
    ).

extreme(min, <).
extreme(max, >).

best(Pairs, Better, Witnesses, Result) :-
    pairs_values(Pairs, Unsorted),
    sort(Unsorted, [First|Values]),
    ( number(First) -> maplist(a_number, Values) ; true ),
    foldl(better(Better), Values, First, Best),
    findall(Tied, ( member(Tied-Value, Pairs), key_compare(=, Value, Best) ), All),
    sort(All, Distinct),
    Result = Best,
    member(Witnesses, Distinct).

better(Better, Value, Best0, Best) :-
    key_compare(Order, Value, Best0),
    ( Order == Better -> Best = Value ; Best = Best0 ).

groups(Witnesses-_, Pairs, Groups) :-
    (   Witnesses == [],
        Pairs == []
    ->  Groups = [[]-[]]
    ;   group_pairs_by_key(Pairs, Groups)
    ).

folded(count, Values, Count) :-
    length(Values, Count).
folded(sum, Values, Sum) :-
    sum(Values, Sum).
folded(mean, Values, Mean) :-
    length(Values, Count),
    Count > 0,
    sum(Values, Sum),
    Mean is float(Sum / Count).
folded(list, Values, Values).
folded(set, Values, Set) :-
    sort(Values, Set).
folded(custom(Closure), Values, Result) :-
    unique(Result, call(Closure, Values, Result)).

% Finite floats are added exactly and rounded once.
sum(Values, Sum) :-
    maplist(a_number, Values),
    include(float, Values, Floats),
    (   Floats \== [],
        maplist(finite, Floats)
    ->  foldl(add_exactly, Values, 0, Exact),
        Sum is float(Exact)
    ;   sum_list(Values, Sum)
    ).

finite(Float) :-
    float_class(Float, Class),
    \+ memberchk(Class, [nan, infinite]).

add_exactly(Value, Sum0, Sum) :-
    Sum is Sum0 + rational(Value).

a_number(Value) :-
    ( number(Value) -> true ; type_error(number, Value) ).
