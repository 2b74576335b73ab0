:- module(ordlog_souffle_equivalence,
          [ merge_classes/2,
            pair_count/2
          ]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply), [foldl/4, maplist/2]).
:- use_module(library(lists), [clumped/2, member/2, reverse/2]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module('../../../engine/relation').

/** <module> The classes of an eqrel

The relation has one row `Element, Label` for each element. A label is `Rank-Element`, for some element
of the class. An element gets a new label only with a higher rank, and a class of rank R has at least
2^R elements, so N elements change their labels at most N log N times in all. Rules that read the
relation see the changed rows as new ones.
*/

%!  merge_classes(+Candidates, +Relation) is det.
%
%   Candidates holds links between elements. Replaces them by the rows that change if the classes of
%   linked elements merge, and removes the old rows of those elements from Relation.

merge_classes(Candidates, Relation) :-
    findall(Label1-Label2, linked_labels(Candidates, Relation, Label1, Label2), Links0),
    sort(Links0, Links),
    connected_labels(Links, Groups),
    relation_clear(Candidates),
    setup_call_cleanup(relation_new(sieve, 2, [], Stale),
                       relabel(Groups, Relation, Stale, Candidates),
                       relation_free(Stale)).

%   An element that is not known yet stands for itself, as new(Element).

linked_labels(Candidates, Relation, Label1, Label2) :-
    relation_row(Candidates, link(Element1, Element2)),
    label(Relation, Element1, Label1),
    label(Relation, Element2, Label2),
    ( Label1 == Label2 -> Label1 = new(_) ; true ).

label(Relation, Element, Label) :-
    (   relation_row(Relation, row(Element, Known))
    ->  Label = Known
    ;   Label = new(Element)
    ).

%   Each label gets a variable, and a link unifies two of them.

connected_labels(Links, Groups) :-
    foldl(link_ends, Links, Ends0, []),
    keysort(Ends0, Ends),
    group_pairs_by_key(Ends, Labels),
    foldl(label_class, Labels, Classes0, []),
    numbervars(Classes0, 0, _, [functor_name(class)]),
    keysort(Classes0, Classes),
    group_pairs_by_key(Classes, Groups).

link_ends(Label1-Label2) -->
    [Label1-Class, Label2-Class].

label_class(Label-Classes) -->
    { maplist(=(Class), Classes) },
    [Class-Label].

relabel(Groups, Relation, Stale, Candidates) :-
    relation_add_solutions(Candidates, row(Element, Label),
                           ( change(Groups, Old, Label), element(Old, Relation, Element) )),
    relation_add_solutions(Stale, row(Element, Old),
                           ( Old = _-_, change(Groups, Old, _), element(Old, Relation, Element) )),
    relation_remove(Relation, Stale).

change(Groups, Old, Label) :-
    member(_-Labels, Groups),
    merged_label(Labels, Label),
    member(Old, Labels),
    Old \== Label.

%   In standard order, the known labels come after the new elements, and by rank.

merged_label(Labels, Label) :-
    reverse(Labels, [Highest|Lower]),
    ranked(Highest, Rank-Element),
    (   Lower = [Second|_], ranked(Second, Rank-_)
    ->  Next is Rank + 1,
        Label = Next-Element
    ;   Label = Rank-Element
    ).

ranked(new(Element), 0-Element).
ranked(Rank-Element, Rank-Element).

element(new(Element), _, Element).
element(Rank-Member, Relation, Element) :-
    relation_row(Relation, row(Element, Rank-Member)).

%!  pair_count(+Relation, -Pairs:nonneg) is det.
%
%   Pairs is the number of facts that the classes in Relation stand for.

pair_count(Relation, Pairs) :-
    findall(Label, relation_row(Relation, row(_, Label)), Labels0),
    msort(Labels0, Labels),
    clumped(Labels, Sizes),
    aggregate_all(sum(Size * Size), member(_-Size, Sizes), Pairs).
