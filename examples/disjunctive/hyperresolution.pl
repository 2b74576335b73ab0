% Reasoning with disjunctive rules. A fact dis(Atoms) says that at least one of the ordered set Atoms
% is true. A program adds the forward rules for dis/1.

:- use_module(library(ordlog)).

%!  dis(?Atom, -Rest:ordset) is nondet.
%
%   A known disjunction says: Atom, or one of Rest.

dis(Atom, Rest) :-
    dis(Atoms),
    select(Atom, Atoms, Rest).

%!  disjunction(+Parts:list(list), -Atoms:ordset) is det.

disjunction(Parts, Atoms) :-
    append(Parts, All),
    sort(All, Atoms).

% A disjunction adds nothing to a shorter one that it contains.

:- dl_plugin([dis/1], drop_subsumed).

drop_subsumed(Known, Derived, Next) :-
    sort(Derived, New),
    ord_union(Known, New, All),
    exclude(subsumed(All), All, Next).

subsumed(All, dis(Atoms)) :-
    member(dis(Fewer), All),
    Fewer \== Atoms,
    ord_subset(Fewer, Atoms).

answer(Text) <- dis(Atoms), maplist(term_to_atom, Atoms, Names), atomic_list_concat(Names, ' or ', Text).
