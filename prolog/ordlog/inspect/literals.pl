:- module(ordlog_literals,
          [ literal_term/2,
            body_term/2,
            pred_term/3
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/3]).
:- use_module(library(prolog_code), [comma_list/2, semicolon_list/2]).
:- use_module(library(terms), [mapsubterms/3]).
:- use_module('../engine/relation', [relation_about/4]).
:- use_module('../program/store', [declaration/3]).
:- use_module(names, [id_name/2]).
:- autoload('../star/written', [wrapped_goal/2]).

/** <module> Literals as the goals that a user would write
*/

%!  literal_term(+Literal, -Goal) is det.
%
%   Literal is a normal, scoped or core literal, or a core head. Its relations are Ids or handles.

literal_term(atom(Pred, Args), Goal) =>
    pred_term(Pred, Args, Goal).
literal_term(absent(Pred, Args), Goal) =>
    literal_term(not([atom(Pred, Args)]), Goal).
literal_term(position(Pred, Args, Positions), Goal) =>
    pred_term(Pred, Args, Atom),
    Goal = @(Atom, Positions).
literal_term(ranked(Pred, Args, order(Partition, Keys), Positions), Goal) =>
    pred_term(Pred, Args, Atom),
    ( Partition == [] -> Parted = Atom ; Parted = partition_by(Atom, Partition) ),
    Goal = @(order_by(Parted, Keys), Positions).
literal_term(not(Body), Goal) =>
    body_term(Body, Negated),
    Goal = (\+ Negated).
literal_term(or([]), Goal) =>
    Goal = fail.
literal_term(or(Branches), Goal) =>
    maplist(body_term, Branches, Goals),
    semicolon_list(Goal, Goals).
literal_term(aggregate(Form, Body, Result, _), Goal) =>
    body_term(Body, Inner),
    (   Form = custom(Closure, Term),
        declaration(_:Name/0, aggregate(Closure), _)
    ->  Shown =.. [Name, Term]
    ;   Shown = Form
    ),
    Goal = (Result = Shown:{Inner}).
literal_term(fold(Relation, Keys, Folds, _), Goal) =>
    append(Keys, Folds, Args),
    pred_term(Relation, Args, Goal).
literal_term(call(Module:Wrapped), Goal), memberchk(Module, [ordlog_rounds, ordlog_guard]) =>
    mapsubterms(written_term, Wrapped, Goal).
literal_term(unify(A, B), Goal) =>
    Goal = (A = B).
literal_term(function(_, Function), Goal) =>
    strip_module(Function, _, Goal).
literal_term(Literal, Goal) =>
    arg(1, Literal, Qualified),
    strip_module(Qualified, _, Goal).

% A rule that runs as written is one Prolog goal, with wrappers, that reads relations by handle.
written_term(Term, Goal) :-
    compound(Term),
    (   ( wrapped_goal(Term, Inner) ; Term = (Inner, True), True == true )
    ->  mapsubterms(written_term, Inner, Goal)
    ;   subsumes_term(ordlog_relation:relation_row(_, _), Term)
    ->  Term = _:relation_row(Relation, Row),
        Row =.. [_|Args],
        pred_term(Relation, Args, Goal)
    ;   Term = Module:Inner,
        atom(Module),
        current_module(Module),
        \+ subsumes_term({_}, Inner),
        mapsubterms(written_term, Inner, Goal)
    ).

%!  body_term(+Body:list, -Goal) is det.

body_term([], Goal) =>
    Goal = true.
body_term(Body, Goal) =>
    maplist(literal_term, Body, Goals),
    comma_list(Goal, Goals).

%!  pred_term(+Relation, +Args:list, -Goal) is det.

pred_term(Relation, Args, Goal) :-
    (   atomic(Relation),
        \+ atom(Relation)
    ->  relation_about(Relation, Id, _, _)
    ;   Id = Relation
    ),
    id_name(Id, Name),
    Goal =.. [Name|Args].
