:- module(ordlog_stratum_traits,
          [ prolog_traits/4
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/2, member/2]).
:- use_module('../program/store', [declaration/3]).

/** <module> What its Prolog goals mean for a stratum
*/

%!  prolog_traits(+Preds:list, +Goals:list, +Recursive:list, -Traits:list) is det.
%
%   Traits are those that strata.pl lists. Recursive is `[recursive]` or `[]`.

prolog_traits(Preds, Goals0, Recursive, Traits) :-
    trie_new(Own),
    forall(member(Pred, Preds), trie_insert(Own, Pred, true)),
    maplist(with_own_marks(Own), Goals0, Goals),
    trie_destroy(Own),
    maplist(arg(3), Goals, Lists),
    append(Lists, All),
    sort(All, Marks),
    findall(Trait, trait(Marks, Trait), Common),
    (   whole(Preds, Marks)
    ->  append([Common, [whole, goals(Goals)], Recursive], Traits)
    ;   Traits = Common
    ).

with_own_marks(Own, goal(Goal, Place, Marks0), goal(Goal, Place, Marks)) :-
    maplist(own_mark(Own), Marks0, Marks).

own_mark(Own, reads(Pred), Mark), trie_lookup(Own, Pred, _) => Mark = own(Pred).
own_mark(_, unknown(literal(_, _)), Mark) => Mark = unknown(rule).
own_mark(_, Other, Mark) => Mark = Other.

trait(Marks, reads([Pred|Preds])) :-
    findall(Read, member(reads(Read), Marks), [Pred|Preds]).
trait(Marks, calls([Pred|Preds])) :-
    findall(Called, member(calls(Called), Marks), [Pred|Preds]).
trait(Marks, unknown) :-
    memberchk(unknown(_), Marks).
trait(Marks, effects) :-
    memberchk(effect(_), Marks).

whole(_, Marks) :-
    member(Mark, [effect(_), own(_), unknown(_)]),
    memberchk(Mark, Marks),
    !.
whole(Preds, _) :-
    member(Pred, Preds),
    (   declaration(Pred, plugin(_, _), _)
    ;   declaration(Pred, monotonic, _)
    ),
    !.
