:- module(ordlog_limits,
          [ limit/2,
            must_fit_arity/2,
            must_fit_body/2,
            must_fit_rule/1,
            must_fit_columns/2
          ]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [member/2]).
:- use_module(source, [predicate_name//1]).

/** <module> How large a rule may be

docs/limits.md states these limits. Analysis and planning take more than linear time in a rule's
size, so a rule past one is refused before they start. Every check throws
`error(ordlog(past_limit(Name, Culprit)), Source)`.
*/

%!  limit(?Name:atom, ?Most:positive_integer) is nondet.
%
%   `columns` is the store's OL_MAX_ARITY. `arity` leaves some of those to keys and positions.

limit(columns, 255).
limit(arity, 240).
limit(goals, 1000).
limit(recursive_goals, 100).
limit(nesting, 100).
limit(conditions, 6).
limit(compounds, 1000).

must_fit(Name, Count, Culprit, Source) :-
    limit(Name, Most),
    (   Count =< Most
    ->  true
    ;   throw(error(ordlog(past_limit(Name, Culprit)), Source))
    ).

%!  must_fit_arity(+Pred, +Source) is det.

must_fit_arity(Pred, Source) :-
    Pred = _:_/Arity,
    must_fit(arity, Arity, Pred, Source).

%!  must_fit_columns(+Width:nonneg, +Source) is det.
%
%   Width is that of a relation that a rewrite has made for the rule at Source.

must_fit_columns(Width, Source) :-
    must_fit(columns, Width, Width, Source).

%!  must_fit_body(+Body:list, +Source) is det.
%
%   Body is a list of normal literals, in which unless(Condition) still opens each else branch.

must_fit_body(Body, Source) :-
    body_fits(Body, 0, Source).

body_fits(Body, Depth, Source) :-
    must_fit(nesting, Depth, Depth, Source),
    length(Body, Length),
    must_fit(goals, Length, Length, Source),
    foldl(literal_fits(Depth, Source), Body, 0, _).

literal_fits(_, Source, Literal, Count0, Count), relation_literal(Literal, Id, Args) =>
    (   Id = _:_/_
    ->  must_fit_arity(Id, Source)
    ;   true
    ),
    foldl(add_compounds(Source), Args, Count0, Count).
literal_fits(_, Source, unify(A, B), Count0, Count) =>
    foldl(add_compounds(Source), [A, B], Count0, Count).
literal_fits(_, Source, unless(Condition), Count0, Count) =>
    condition_fits(Condition, 1, Source),
    Count = Count0.
literal_fits(Depth, Source, Literal, Count0, Count) =>
    Deeper is Depth + 1,
    forall(nested_body(Literal, Body), body_fits(Body, Deeper, Source)),
    Count = Count0.

% A condition is copied into the else branch, so each one inside another doubles the rule.
condition_fits(Condition, Depth, Source) :-
    must_fit(conditions, Depth, Depth, Source),
    Deeper is Depth + 1,
    forall(inner_condition(Condition, Inner), condition_fits(Inner, Deeper, Source)).

inner_condition(Body, Condition) :-
    member(Literal, Body),
    (   Literal = unless(Condition)
    ;   nested_body(Literal, Inner),
        inner_condition(Inner, Condition)
    ).

relation_literal(atom(Id, Args), Id, Args).
relation_literal(position(Id, Args, _), Id, Args).
relation_literal(ranked(Id, Args, _, _), Id, Args).

nested_body(not(Body), Body).
nested_body(aggregate(_, Body, _), Body).
nested_body(or(Branches), Body) :-
    member(Body, Branches).

% A ground term is one value, and a pattern is never built. Other compounds are steps of the plan.
add_compounds(Source, Term, Count0, Count) :-
    (   ( var(Term) ; ground(Term) ; Term = '$pattern'(_) )
    ->  Count = Count0
    ;   Count1 is Count0 + 1,
        must_fit(compounds, Count1, Count1, Source),
        compound_name_arguments(Term, _, Args),
        foldl(add_compounds(Source), Args, Count1, Count)
    ).

%!  must_fit_rule(+NormalRule) is det.
%
%   Checks what must_fit_body/2 cannot: the head, and how often the body reads it.

must_fit_rule(rule(Pred, Args, _, Body, Source)) :-
    foldl(add_compounds(Source), Args, 0, _),
    findall(Pred, member(atom(Pred, _), Body), Reads),
    length(Reads, Count),
    must_fit(recursive_goals, Count, Pred, Source).

:- multifile prolog:error_message//1.

prolog:error_message(ordlog(past_limit(Name, Culprit))) -->
    { limit(Name, Most) },
    past_limit(Name, Culprit, Most).

past_limit(arity, Pred, Most) -->
    predicate_name(Pred),
    [ ' has more arguments than the limit of ~d.'-[Most], nl,
      'Put some of them into a list or a compound term.' ].
past_limit(columns, Width, Most) -->
    [ 'This rule needs a relation of ~d columns, more than the limit of ~d.'-[Width, Most], nl,
      'Too many variables cross a negation, a disjunction or an aggregate,', nl,
      'or are in its key or its pattern. ' ],
    split_hint.
past_limit(goals, Length, Most) -->
    [ 'This body joins ~D goals, more than the limit of ~D.'-[Length, Most], nl ],
    split_hint.
past_limit(recursive_goals, Pred, Most) -->
    [ 'This rule reads its own predicate ' ], predicate_name(Pred),
    [ ' more often than the limit of ~d.'-[Most], nl ],
    split_hint.
past_limit(nesting, _, Most) -->
    [ 'Negations, disjunctions and aggregates nest deeper here than the limit of ~d.'-[Most], nl,
      'Each "else if" is a level. ' ],
    split_hint.
past_limit(conditions, _, Most) -->
    [ 'If-then-elses nest inside conditions deeper here than the limit of ~d.'-[Most], nl ],
    split_hint.
past_limit(compounds, _, Most) -->
    [ 'This rule has more compound terms with variables than the limit of ~D.'-[Most], nl,
      'Each cell of a list is one. Build the term, or take it apart, in a Prolog goal.' ].

split_hint -->
    [ 'Give a part of it a predicate of its own.' ].
