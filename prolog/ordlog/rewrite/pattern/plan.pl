:- module(ordlog_pattern_plan,
          [ pattern_predicate/1,
            has_pattern/1,
            predicate_plan/2,
            pattern_plan/3
          ]).
:- use_module(library(apply), [exclude/3, foldl/4, foldl/5, maplist/2, maplist/3, maplist/4, maplist/5]).
:- use_module(library(assoc), [empty_assoc/1]).
:- use_module(library(lists), [append/2, last/2, list_to_set/2, member/2, nth0/3]).
:- use_module('../../analyse/normal', [normal_rule/2]).
:- use_module('../../analyse/safety', [body_binds/2]).
:- use_module('../../analyse/variables', [variables_within/2]).
:- use_module('../../program/store', [predicate_rules/2, written_rule/2]).
:- autoload('../order/keys', [default_keys/3, numbered_clauses/2]).
:- autoload('../order/shape', [clauses_shape/4]).
:- autoload(parts, [clause_parts/4]).

/** <module> How one pattern is evaluated and printed

The body of a pattern derives instances, not pieces: one row with the arguments, the key and the
inserted values. C sorts them into a table, and prints one by running a few directives on its row.

A plan is `plan(Pred, Kind, Code, Instances)`. Code is as walk.pl describes it, but names the inserted
predicates. Instances is `instances(Clauses, Rows, Shape, Inserts)`, in the terms of `order/shape.pl`,
with an `insert(Row, Pred, Args)` for each insertion. The kinds are

  - `closed`: the bodies bind the arguments, so the instances are computed once, for all callers.
  - `template`: they do not, so the instances are computed for the arguments that callers pass.
  - `passing`: a template that only passes its arguments on, and so needs no table.
  - `listed`: an ordered predicate that is no pattern. It has no Instances.
*/

%!  pattern_predicate(+Id) is semidet.

% This is asked for each literal, so unification passes over the rules that clause.pl did not make.
pattern_predicate(Pred) :-
    Pred = _:_/_,
    Rule = rule(_, _, order(_, _), (ordlog:core(atom(callers, _)), _), _),
    written_rule(Pred, Rule),
    has_pattern([Rule]),
    !.

%!  has_pattern(+Rules:list) is semidet.

has_pattern(Rules) :-
    member(rule(_, Args, _, _, _), Rules),
    last(Args, Last),
    subsumes_term('$pattern'(_), Last),
    !.

%!  predicate_plan(+Pred, -Plan) is det.
%
%   Plan is that of the ordered Pred, whose last argument is the piece.

predicate_plan(Pred, Plan) :-
    (   pattern_predicate(Pred)
    ->  predicate_rules(Pred, Written),
        maplist(normal_rule, Written, Rules),
        pattern_plan(Pred, Rules, Plan)
    ;   Pred = _:_/Arity,
        Piece is Arity - 1,
        Plan = plan(Pred, listed, [do(show, column, Piece, raw), do(end, constant, 0, raw)], none)
    ).

%!  pattern_plan(+Pred, +NormalRules:list, -Plan) is det.

pattern_plan(Pred, Rules, plan(Pred, Kind, Code, instances(Clauses, Rows, Shape, Inserts))) :-
    numbered_clauses(Rules, Written),
    maplist(clause_parts(Pred), Written, Bare, PartLists),
    empty_assoc(Own),
    default_keys(Bare, Own, Clauses),
    maplist(part_terms(inserted), PartLists, Values),
    maplist(part_terms(printed), PartLists, Operands),
    kind(Clauses, Operands, Kind),
    code(Kind, Clauses, PartLists, Operands, Code, Starts),
    clauses_shape(Clauses, [Values, Starts, Operands], Rows, Shape),
    foldl(row_inserts, Rows, PartLists, Inserts, []).

% The different terms that are not ground, before or after their converters.
part_terms(Stage, Parts, Terms) :-
    maplist(stage_terms(Stage), Parts, Lists),
    append(Lists, All),
    exclude(ground, All, Open),
    list_to_set(Open, Terms).

stage_terms(_, text(_), Terms) => Terms = [].
stage_terms(inserted, value(Term, _, _), Terms) => Terms = [Term].
stage_terms(printed, value(_, Shown, _), Terms) => Terms = [Shown].
stage_terms(_, insert(_, Args), Terms) => Terms = Args.

kind(Clauses, Operands, Kind) :-
    (   Clauses = [clause(Args, _, _, [], _)],
        Operands = [Terms],
        term_variables(Args, Variables),
        Variables == Args,
        maplist(var, Terms)
    ->  Kind = passing
    ;   maplist(binds_arguments, Clauses)
    ->  Kind = closed
    ;   Kind = template
    ).

% A Prolog goal may well need an argument, so it does not count as binding it.
binds_arguments(clause(Args, _, _, Body, _)) :-
    without_calls(Body, Pure),
    body_binds(Pure, Bound),
    variables_within(Args, Bound).

without_calls(Body, Pure) :-
    foldl(unless_call, Body, Pure, []).

unless_call(call(_), Pure, Rest) => Pure = Rest.
unless_call(or(Branches0), Pure, Rest) =>
    maplist(without_calls, Branches0, Branches),
    Pure = [or(Branches)|Rest].
unless_call(Literal, Pure, Rest) => Pure = [Literal|Rest].

% A row of the table has the arguments, where its clause's code starts if there are several, and then
% the operands. Starts has a list of that one number, or an empty one, for each clause.
code(Kind, Clauses, PartLists, Operands, Code, Starts) :-
    (   Clauses = [_]
    ->  Starts = [[]]
    ;   maplist(start, Clauses, Starts)
    ),
    maplist(table_row(Kind), Clauses, Starts, Operands, Rows),
    maplist(clause_code, Rows, PartLists, Codes),
    foldl(code_start, Starts, Codes, 0, _),
    append(Codes, Code).

start(_, [_]).

table_row(Kind, clause(Args, _, _, _, _), Start, Operands, Row) :-
    (   Kind == passing
    ->  Row = Args
    ;   append([Args, Start, Operands], Row)
    ).

code_start(Start, Code, Offset, Next) :-
    ignore(Start = [Offset]),
    length(Code, Length),
    Next is Offset + Length.

clause_code(Row, Parts, Code) :-
    foldl(part_code(Row), Parts, Code, [do(end, constant, 0, raw)]).

part_code(_, text(Text), Code, Rest) =>
    (   Text == ''
    ->  Code = Rest
    ;   Code = [do(show, constant, Text, raw)|Rest]
    ).
part_code(Row, value(_, Shown, Filter), Code, Rest) =>
    directive(Row, show, Filter, Shown, Code, Rest).
part_code(Row, insert(Pred, Args), Code, Rest) =>
    foldl(directive(Row, argument, raw), Args, Code, [do(insert, constant, Pred, raw)|Rest]).

directive(Row, Action, Filter, Term) -->
    (   { ground(Term) }
    ->  [do(Action, constant, Term, Filter)]
    ;   { once(( nth0(Column, Row, Held), Held == Term )) },
        [do(Action, column, Column, Filter)]
    ).

row_inserts(Row, Parts) -->
    foldl(part_insert(Row), Parts).

part_insert(Row, Part) -->
    (   { Part = insert(Pred, Args) }
    ->  [insert(Row, Pred, Args)]
    ;   []
    ).
