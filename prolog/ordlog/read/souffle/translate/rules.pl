:- module(ordlog_souffle_rules,
          [ flat_terms//2,
            stored_relation/3,
            stored_row/4,
            helper_name/3
          ]).
:- use_module(library(apply), [foldl/5]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module('../check/schema', [relation_has/2, schema_relation/4]).

/** <module> Flat clauses in standard syntax

Most relations are held by their own predicate. Two kinds are held by a helper, which rules derive into
and read from. Their own predicate is derived from the helper, and only if someone asks for it.

  - An `eqrel` is held as a row `Element, Label` for each element, so a class of N elements takes N
    rows. Rules derive links between elements, which its sieve turns into such rows.
  - A relation with a choice domain has the place of the deriving rule in front of each row. Its sieve
    prefers the earlier rule.
*/

%!  flat_terms(+Schema, +Flat)// is det.
%
%   A `Term-Source` for the flat clause, after those of any helpers it needs. Besides the goals of
%   steps.pl, a flat clause may have `goal(Goal)` as a goal or as its head, in standard syntax.

flat_terms(Schema, flat([Head0], Scheduled, Source)) -->
    { pairs_values(Scheduled, Goals), head(Head0, Schema, Source, Head) },
    (   { Goals == [], Head0 = atom(_, _) }
    ->  [Head-Source]
    ;   conjunction(Schema-Source, Goals, Body),
        ['<-'(Head, Body)-Source]
    ).

head(goal(Head), _, _, Head).
head(atom(Name, Terms), Schema, source(_, Line, Column, _), Head) :-
    schema_relation(Schema, Name, _, Relation),
    stored_relation(Relation, Predicate, _),
    Priority is Line * 1000 + min(Column, 999),
    stored_row(Relation, Priority, Terms, Row),
    Head =.. [Predicate|Row].

conjunction(In, Goals, Body) -->
    foldl(goal_in(In), Goals, Conjuncts),
    { conjuncts_body(Conjuncts, Body) }.

conjuncts_body([], true).
conjuncts_body([First|Rest], Body) :-
    (   Rest == []
    ->  Body = First
    ;   Body = (First, Later),
        conjuncts_body(Rest, Later)
    ).

goal_in(In, Flat, Goal) -->
    goal(Flat, In, Goal).

goal(goal(Goal), _, Goal) -->
    [].
goal(core(Literal), _, ordlog:core(Literal)) -->
    [].
goal(not(Goals), In, \+ Body) -->
    conjunction(In, Goals, Body).
goal(aggregate(Form, Goals, Result), In, Result = Form : {Body}) -->
    conjunction(In, Goals, Body).
goal(atom(Name, Terms), Schema-_, Goal) -->
    { schema_relation(Schema, Name, _, Relation), reading(Relation, Terms, Goal) }.
goal(distinct(Variables, Name, Terms), Schema-Source, Goal) -->
    goal(atom(Name, Terms), Schema-Source, Body),
    { variant_sha1(Variables-Body, Hash),
      sub_atom(Hash, 0, 12, _, Digits),
      helper_name(Name, Digits, Helper),
      Goal =.. [Helper|Variables]
    },
    ['<-'(Goal, Body)-Source].

reading(Relation, Terms, Goal) :-
    stored_relation(Relation, Predicate, _),
    (   relation_has(Relation, eqrel)
    ->  Terms = [A, B],
        First =.. [Predicate, A, Label],
        Second =.. [Predicate, B, Label],
        Goal = (First, Second)
    ;   stored_row(Relation, _, Terms, Row),
        Goal =.. [Predicate|Row]
    ).

%!  stored_relation(+Relation, -Predicate:atom, -Arity:nonneg) is det.
%
%   The predicate that holds Relation.

stored_relation(Relation, Predicate, Arity) :-
    Relation = relation(Name, Own, Columns, _, _),
    length(Columns, Count),
    (   relation_has(Relation, eqrel)
    ->  helper_name(Name, classes, Predicate),
        Arity = Count
    ;   relation_has(Relation, choice(_))
    ->  helper_name(Name, choices, Predicate),
        Arity is Count + 1
    ;   Predicate = Own,
        Arity = Count
    ).

%!  stored_row(+Relation, ?Priority, +Terms:list, -Row:list) is det.

stored_row(Relation, Priority, Terms, Row) :-
    (   relation_has(Relation, choice(_))
    ->  Row = [Priority|Terms]
    ;   Row = Terms
    ).

%!  helper_name(+Name:atom, +Role, -Helper:atom) is det.
%
%   Helper is a name that no program can have.

helper_name(Name, Role, Helper) :-
    atomic_list_concat([Name, ' (', Role, ')'], Helper).
