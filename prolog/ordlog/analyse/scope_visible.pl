:- module(ordlog_scope_visible,
          [ visible/2,
            answer_variables/2,
            negative/1,
            positive_variables/2
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(safety, [goal_variables/3]).
:- use_module(variables).

/** <module> The variables that a body can see

A negation and an aggregate each hide their variables from the body around them.
*/

%!  visible(+Body:list, -Variables:list) is det.
%
%   Variables belong to the normal Body itself: each occurs outside every negation, and also outside
%   every aggregate. It need not do both at once: an aggregate's witness can be used by a negation.

visible(Body, Variables) :-
    positive_variables(Body, Positive),
    exposed(aggregates, Body, Unaggregated),
    variables_shared(Positive, Unaggregated, Variables).

%!  positive_variables(+Body:list, -Variables:list) is det.
%
%   Variables occur in the normal Body outside every negation.

positive_variables(Body, Variables) :-
    exposed(negations, Body, Positive),
    term_variables(Positive, Variables).

%!  answer_variables(+Body:list, -Variables:list) is det.
%
%   Variables occur in the normal Body at a place outside every negation and aggregate. They are in
%   order of first use.

answer_variables(Body, Variables) :-
    exposed(both, Body, Exposed),
    variables_shared(Body, Exposed, Variables).

%!  negative(+Literal) is semidet.
%
%   Literal is a negation, or a test that makes sense of a variable that nothing binds.

negative(not(_)) => true.
negative(test(_ \= _)) => true.
negative(test(var(_))) => true.
negative(test(nonvar(_))) => true.
negative(test(ground(_))) => true.
negative(_) => fail.

exposed(Hiding, Body, Terms) :-
    maplist(literal_exposed(Hiding), Body, Terms).

literal_exposed(Hiding, Literal, Term), Hiding \== aggregates, negative(Literal) =>
    Term = [].
literal_exposed(Hiding, not(Body), Term) =>
    exposed(Hiding, Body, Term).
literal_exposed(Hiding, or(Branches), Term) =>
    maplist(exposed(Hiding), Branches, Term).
literal_exposed(negations, aggregate(_, Body, Result), Term) =>
    exposed(negations, Body, Inner),
    Term = Result-Inner.
literal_exposed(_, aggregate(_, _, Result), Term) =>
    Term = Result.
literal_exposed(_, call(Goal), Term) =>
    goal_variables(Goal, Term, _).
literal_exposed(_, Literal, Term) =>
    Term = Literal.
