:- module(ordlog_query,
          [ query/1,
            query_answers/4,
            query_columns/3,
            with_rules/4
          ]).
:- use_module('../analyse/normal', [normal_body/3]).
:- use_module('../analyse/scope', [scoped_rule/2]).
:- use_module('../analyse/scope_visible', [answer_variables/2]).
:- use_module('../program/store', [forward_predicate/1, ordered_predicate/1]).
:- use_module('../rewrite/order', [listing_relation/4]).
:- use_module(call, [target_row/2, with_target/3]).
:- use_module(build, [compile_rules/1]).
:- use_module(compute, [running_units/1]).
:- use_module(group, [drop_group/1, group_users/2, id_group/2]).
:- use_module(state).
:- use_module(library(apply), [convlist/3, exclude/3, include/3, maplist/3]).
:- use_module(library(error), [must_be/2]).
:- use_module(library(lists), [append/3, member/2, same_length/2]).
:- use_module(library(pairs), [pairs_keys_values/3]).

/** <module> Queries

A query is a rule for a predicate that is named after its hash. The latest stay compiled, and are
kept up to date like the program's own predicates.
*/

:- meta_predicate
    query(:),
    query_answers(:, +, -, -),
    query_columns(:, +, -),
    with_rules(+, +, -, 0).

%!  query(:Body) is nondet.
%
%   Binds the answer variables of the rule body Body.

query(Module:Body) :-
    must_be(callable, Body),
    copy_term_nat(Body, Plain),
    Source = source(none, 0, 0, []),
    normal_body(Module:Plain, Source, Literals),
    solve(Literals, Module, Source),
    Body = Plain.

% A lone position is an array access, so all its instances share one query.
solve([position(Pred, Args, Positions)], Module, Source) :-
    !,
    maplist(open_position, Positions, Open),
    same_length(Args, Columns),
    Literals = [position(Pred, Columns, Open)],
    answer_variables(Literals, Variables),
    query_target(Module, Variables, Literals, Source, Target0),
    copy_term(Target0, Target),
    Columns-Open = Args-Positions,
    answer_row(Target, Variables, _).
solve([atom(Pred, Args)], _, _) :-
    Pred = Home:Name/_,
    forward_predicate(Pred),
    \+ ordered_predicate(Pred),
    !,
    Head =.. [Name|Args],
    call(Home:Head).
solve(Literals, Module, Source) :-
    answer_variables(Literals, Variables),
    query_target(Module, Variables, Literals, Source, Target),
    answer_row(Target, Variables, _).

open_position(Number, _), integer(Number) => true.
open_position(Name:_, Open), atom(Name) => Open = Name:_.
open_position(Position, _), var(Position) => true.
open_position(Position, Open) => Open = Position.

%!  query_answers(:Body, +Source, -Names:list(atom), -Row) is nondet.
%!  query_columns(:Body, +Source, -Names:list(atom)) is det.
%
%   Names are those that Source gives to the answer variables of Body, in its order, unless they
%   start with `_`. The arguments of Row are their values, in the query's order or else in standard
%   order.

query_answers(Module:Body, Source, Names, Row) :-
    named_answers(Module:Body, Source, Literals, Names, Variables),
    query_target(Module, Variables, Literals, Source, Target),
    answer_row(Target, Variables, Row).

query_columns(Body, Source, Names) :-
    named_answers(Body, Source, _, Names, _).

named_answers(Body, Source, Literals, Names, Variables) :-
    normal_body(Body, Source, Literals),
    answer_variables(Literals, All),
    arg(4, Source, Bindings),
    convlist(shown_variable(All), Bindings, Pairs),
    pairs_keys_values(Pairs, Names, Variables).

shown_variable(Answers, Name = Variable, Name-Variable) :-
    \+ sub_atom(Name, 0, _, _, '_'),
    member(Answer, Answers),
    Answer == Variable,
    !.

answer_row(Target, Variables, Row) :-
    Row =.. [row|Variables],
    target_row(Target, Row).

query_target(Module, Variables, Literals, Source, compile_query([Rule])-[Id]) :-
    variant_sha1(Variables-Literals, Hash),
    atom_concat(query_, Hash, Name),
    length(Variables, Arity),
    Pred = Module:Name/Arity,
    (   has_order(Literals)
    ->  Order = order([], default),
        listing_relation(Pred, Id, _, Variables)
    ;   Order = none,
        Id = Pred
    ),
    Rule = rule(Pred, Variables, Order, Literals, Source).

has_order(Literals) :-
    member(Literal, Literals),
    ordered_literal(Literal),
    !.

ordered_literal(atom(Id, _)) :-
    ordered_predicate(Id).
ordered_literal(position(_, _, _)).
ordered_literal(ranked(_, _, _, _)).
ordered_literal(or(Branches)) :-
    member(Branch, Branches),
    has_order(Branch).

%!  with_rules(+NormalRules:list, +Ids:list, -Relations:list, :Goal) is semidet.
%
%   Like with_relations/3, for Ids that the rules of a predicate outside the program define. The
%   name of that predicate must tell its rules from all others.

with_rules(Rules, Ids, Relations, Goal) :-
    with_target(compile_query(Rules)-Ids, Relations, Goal).

compile_query(Rules0) :-
    copy_term_nat(Rules0, Rules),
    forall(member(Rule, Rules), scoped_rule(Rule, _)),
    Rules = [rule(Pred, _, _, _, _)|_],
    (   state(queries, Listed)
    ->  include(still_compiled, Listed, Kept0)
    ;   Kept0 = []
    ),
    make_room(Kept0, Kept),
    append(Kept, [Pred], Queries),
    set_state(queries, Queries),
    compile_rules(Rules).

still_compiled(Pred) :-
    id_group(Pred, _).

% The oldest query goes, but not one that is under way, or whose helper relations others use.
make_room(Queries0, Queries) :-
    (   length(Queries0, Count),
        Count >= 32,
        member(Pred, Queries0),
        id_group(Pred, Group),
        group_users(Group, []),
        (   running_units([])
        ->  true
        ;   finished(Group)
        )
    ->  drop_group(Group),
        exclude(==(Pred), Queries0, Queries1),
        make_room(Queries1, Queries)
    ;   Queries = Queries0
    ).

finished(Group) :-
    state_keys(member(Group, unit(_)), Keys),
    forall(member(member(_, unit(Unit)), Keys), state(unit(Unit, status), fresh)).
