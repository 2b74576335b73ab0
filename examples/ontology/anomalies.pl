% Anomalies in an ontology with rules. The ontology gives
%
%   subclass_of(Class, Superclass)
%   disjoint_with(Class, Class)        in either direction
%   implies(Body, Head)                a rule, such as implies([tame(X), cat(X)], pet(X))

:- use_module(library(ordlog)).
:- multifile implies/2, subclass_of/2, disjoint_with/2.

% A subclass axiom says the same as a rule with one unary atom on each side.

derives(C, D) <- subclass_of(C, D).
derives(C, D) <- class_rule(C, D).

class_rule(C, D) :-
    implies([Body], Head),
    Body =.. [C, X],
    Head =.. [D, Y],
    X == Y.

tc_derives(C, D) <- derives(C, D).
tc_derives(C, E) <- derives(C, D), tc_derives(D, E).

sibling(C, D)  <- subclass_of(C, Parent), subclass_of(D, Parent), C \= D.
disjoint(C, D) <- disjoint_with(C, D) ; disjoint_with(D, C).

% A class that derives itself.
anomaly(circularity, C) <- tc_derives(C, C).

% A class that is disjoint with a set of siblings, but with none of its own: it was probably moved
% away from them, and the axioms stayed. The first two goals keep the search to classes near C.
anomaly(lonely_disjoint, C) <-
    disjoint(C, Near), sibling(Near, Other),
    siblings(Other, Set), disjoints(C, Set),
    \+ (sibling(C, Own), disjoint(C, Own)).

% These two are plain Prolog. The second could not be a forward rule, as nothing there binds Set.

siblings(C, Set) :-
    setof(D, sibling(C, D), Set).

disjoints(C, Set) :-
    maplist(disjoint(C), Set).

answer(Kind, Class) <- anomaly(Kind, Class).
