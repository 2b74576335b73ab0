:- module(ordlog_written,
          [ written_rule/5,
            called_predicate/3,
            written_goal/5,
            wrapped_goal/2
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module('../analyse/body_goal', [body_goal/5]).
:- use_module('../analyse/safety', [sub_literal/2]).
:- use_module('../analyse/scope', [scoped_rule/2]).
:- use_module('../analyse/variables', [variables_shared/3]).
:- use_module('../program/store', [declaration/3, forward_predicate/1]).
:- use_module(folds, []).
:- use_module(rule_marks, [dynamic_predicate/1, literal_marks/3, permitted/4]).

/** <module> Rules that run as written

Such a rule is not planned. Its body becomes one Prolog goal, which runs from left to right by
backtracking, like the body of a clause.
*/

:- meta_predicate written_goal(+, ?, 2, 2, -).

%!  written_rule(+Rule, +Number:positive_integer, +Info, +Stratum, -CoreRule) is det.
%
%   CoreRule fires the plain normal Rule. Number sets it apart within its stratum, Info is from
%   rule_info/3, and Stratum is whole(Preds, Properties) as in whole.pl.

written_rule(Rule, Number, Info, Stratum, rule(atom(Id, Args), [call(ordlog_rounds:(due, Goal))], Source)) :-
    scoped_rule(Rule, rule(Id, Args, _, Body, Source)),
    firing(Body, Args, Number, Info-Stratum, Firing),
    (   declaration(Id, plugin(_, _), _)
    ->  head(Id, Args, _:Fact),
        Goal = collect(Id-Number, Fact, Firing)
    ;   Goal = Firing
    ).

firing(Body, Args, Number, In, Firing) :-
    In = info(Pred, _, _)-_,
    (   declaration(Pred, once, _)
    ->  term_variables(Args-Body, Variables),
        Leaf = once_goal(Number-Variables, effects(0), In),
        Firing = (Goal, first_time(Number-Variables))
    ;   Leaf = leaf_goal(In),
        Firing = Goal
    ),
    body_goal(Body, [], firing_goal(In, Leaf), firing_goal(In, leaf_goal(In)), Goal).

% An aggregate that nothing in the stratum can change is folded once for each value of its injected
% variables. Its outputs stay open for that.

firing_goal(In, _, aggregate(Form, Body, Result, Witnesses), Bound, Goal), settled(Form, Body, In) =>
    pairs_keys_values(Witnesses, Inside, Outside),
    pairs_keys_values(Opened, Inside, Open),
    construct_goal(_, leaf_goal(In), aggregate(Form, Body, Value, Opened), Bound, Fold),
    variables_shared(Form-Body, Bound, Injected),
    variant_sha1(Injected-Fold, Name),
    Goal = remembered(Name-Injected, Value-Open, Fold, Result-Outside).
firing_goal(In, Leaf, Literal, Bound, Goal) =>
    construct_goal(Leaf, leaf_goal(In), Literal, Bound, Goal).

settled(Form, Body, info(Pred, _, _)-Stratum) :-
    Form \= custom(_, _),
    \+ declaration(Pred, monotonic, _),
    \+ ( sub_literal(Body, Literal), may_change(Literal, Stratum) ).

may_change(call(_), _).
may_change(aggregate(custom(_, _), _, _, _), _).
may_change(atom(Id, _), whole(_, Properties)) :-
    ( memberchk(asserts, Properties) ; memberchk(unknown, Properties) ),
    dynamic_predicate(Id).

% Effects counts the rule's goals with side effects, of which two may look the same.
once_goal(Instance, Effects, In, Literal, Goal) :-
    leaf_goal(In, Literal, Plain),
    In = Info-_,
    literal_marks(Literal, Info, Marks),
    (   memberchk(effect(_), Marks)
    ->  arg(1, Effects, Earlier),
        Nth is Earlier + 1,
        setarg(1, Effects, Nth),
        replay_condition(Marks, When),
        Goal = replayed(Nth-Instance, When, Plain)
    ;   Goal = Plain
    ).

replay_condition(Marks, When) :-
    (   member(Mark, [own(_), unknown(vouched)]),
        memberchk(Mark, Marks)
    ->  When = ground
    ;   When = always
    ).

leaf_goal(Info-whole(Preds, _), call(Written), Goal) =>
    permitted(Written, Info, Preds, Goal).
leaf_goal(_-Stratum, atom(Id, Args), Goal), called_predicate(Id, Stratum, Pred) =>
    head(Pred, Args, Head),
    called_goal(Id, Head, Called),
    Goal = ordlog_folds:unique(Args, Called).
leaf_goal(_, atom(Id, Args), Goal) =>
    Row =.. [row|Args],
    Goal = ordlog_relation:relation_row('$relation'(Id), Row).

head(Module:Name/_, Args, Module:Head) :-
    Head =.. [Name|Args].

%!  called_predicate(+Id, +Stratum, -Pred) is semidet.
%
%   An atom over Id asks Prolog for Pred instead of reading a relation. That keeps the order of facts,
%   and shows what a rule has just asserted.

called_predicate(facts(Pred), _, Pred).
called_predicate(Pred, whole(_, Properties), Pred) :-
    Pred = _:_,
    (   forward_predicate(Pred)
    ->  memberchk(asserts, Properties),
        dynamic_predicate(Pred)
    ;   true
    ).

called_goal(facts(_), Head, Goal) =>
    Goal = clause(Head, true).
called_goal(Pred, Head, Goal), forward_predicate(Pred) =>
    Goal = ordlog_guard:reading([Pred], [], Head).
called_goal(_, Head, Goal) =>
    Goal = Head.

%!  written_goal(+Body:list, @Bound, :Outer, :Inner, -Goal) is det.
%
%   Like body_goal/5, but with aggregates. Only the goal for an atom/2 or a call/1 literal comes from
%   call(Closure, Literal, Goal), and Inner holds within aggregates too.

written_goal(Body, Bound, Outer, Inner, Goal) :-
    body_goal(Body, Bound, construct_goal(Outer, Inner), construct_goal(Inner, Inner), Goal).

construct_goal(_, Inner, aggregate(Form, Body, Result, Witnesses), Bound, Goal) =>
    written_goal(Body, Bound, Inner, Inner, Solution),
    term_variables(Body, Assignment),
    form_value(Form, Kind, Value, Evaluation),
    pairs_keys_values(Witnesses, Inside, Outside),
    Goal = ordlog_folds:fold(Kind, Inside-Value, (unique(Assignment, Solution), Evaluation), Outside, Result).
construct_goal(Leaf, _, function(_, Function), _, Goal) =>
    call(Leaf, call(Function), Goal).
construct_goal(Leaf, _, Literal, _, Goal) =>
    call(Leaf, Literal, Goal).

form_value(count, Kind, Value, Evaluation) =>
    Kind-Value-Evaluation = count-1-true.
form_value(custom(Closure, Term), Kind, Value, Evaluation) =>
    Kind-Value-Evaluation = custom(Closure)-Term-true.
form_value(Form, Kind, Value, Evaluation) =>
    Form =.. [Kind, Term],
    (   \+ memberchk(Kind, [list, set]),
        callable(Term),
        current_arithmetic_function(Term)
    ->  Evaluation = (Value is Term)
    ;   Value-Evaluation = Term-true
    ).

%!  wrapped_goal(@Wrapper, -Goal) is semidet.
%
%   Wrapper, without its module, is one that this folder puts around the user's Goal. For showing rules.

wrapped_goal((due, Inner), Goal) => Goal = Inner.
wrapped_goal((Inner, first_time(_-_)), Goal) => Goal = Inner.
wrapped_goal(collect(_-_, _, Inner), Goal) => Goal = Inner.
wrapped_goal(replayed(_-_, _, Inner), Goal) => Goal = Inner.
wrapped_goal(remembered(_-_, Open, Inner, Outputs), Goal) => Open = Outputs, Goal = Inner.
wrapped_goal(reading([_|_], _, Inner), Goal) => Goal = Inner.
wrapped_goal(unique(Key, Inner), Goal), is_list(Key) => Goal = Inner.
wrapped_goal(_, _) => fail.
