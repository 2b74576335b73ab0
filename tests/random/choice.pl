:- module(random_choice,
          [ weighted/2,
            skewed_member/3,
            random_list/4,
            some_of/3
          ]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [append/3, member/2, nth0/3]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module(library(random), [random_between/3, random_permutation/2]).

/** <module> Random choices
*/

:- meta_predicate random_list(+, +, 1, -).

%!  weighted(+Choices:list(pair), -Choice) is nondet.
%
%   Each Choice of a `Weight-Choice`, in a random order that favours the heavy ones.

weighted(Choices, Choice) :-
    findall(Wait-Index,
            ( nth0(Index, Choices, Weight-_), Wait is -log(random_float) / Weight ),
            Waits),
    keysort(Waits, Sorted),
    pairs_values(Sorted, Indexes),
    member(Index, Indexes),
    nth0(Index, Choices, _-Choice).

%!  skewed_member(+Skew:positive_integer, +List:list, -Member) is det.
%
%   The greater Skew is, the more the first members are favoured. 1 favours none.

skewed_member(Skew, List, Member) :-
    length(List, Length),
    Index is floor(Length * random_float ** Skew),
    nth0(Index, List, Member).

%!  random_list(+Least:nonneg, +Most:nonneg, :Generator, -List:list) is semidet.

random_list(Least, Most, Generator, List) :-
    random_between(Least, Most, Length),
    length(List, Length),
    maplist(Generator, List),
    !.

%!  some_of(+Count:nonneg, +List:list, -Some:list) is det.
%
%   Count different members in a random order, or all if there are fewer.

some_of(Count, List, Some) :-
    random_permutation(List, Shuffled),
    length(Front, Count),
    (   append(Front, _, Shuffled)
    ->  Some = Front
    ;   Some = Shuffled
    ).
