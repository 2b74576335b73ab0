:- module(ordlog_run_explain,
          [ with_plans/3
          ]).
:- use_module(build, [compile_ids/2]).
:- use_module(evaluation, [evaluation/1, settle/2, while_locked/1]).
:- use_module(refresh, [call_id/3]).
:- use_module(state, [state/2, state_keys/2]).
:- use_module(unit, [cone/2, node/3, unit/3]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2]).

/** <module> A view of the compiled program
*/

:- meta_predicate with_plans(+, -, 0).

%!  with_plans(+Preds:list, -Units:list, :Goal) is semidet.
%
%   Units are all that Preds need, lowest first. No rule runs. Each is unit(Ids, Definitions, Plan),
%   and Plan is `facts`, `computed`, alias(Id), or rules(Rules, Options) as for stratum_new/3. The
%   relations in those last as long as Goal runs.

with_plans(Preds, Units, Goal) :-
    while_locked(evaluation(( plans(Preds, Units), Goal ))).

plans(Preds, Plans) :-
    maplist(called_id, Preds, Ids),
    settle(compile_ids(Ids, plan), Ids),
    findall(Unit, ( member(Id, Ids), node(Id, Unit, _) ), Roots),
    cone(Roots, Units),
    findall(Plan, ( member(Unit, Units), unit_view(Unit, Plan) ), Plans).

called_id(Pred, Id) :-
    (   call_id(Pred, Found, _)
    ->  Id = Found
    ;   Id = contents(Pred)
    ).

unit_view(Unit, unit(Ids, Definitions, View)) :-
    unit(Unit, plan, Plan),
    plan_view(Plan, View),
    unit(Unit, definitions, Definitions),
    findall(Id, member(relation(Id, _, _), Definitions), Found),
    sort(Found, Ids).
unit_view(Unit, unit([Id], Definitions, alias(Other))) :-
    state_keys(alias(Unit, _), Keys),
    findall(Depth-Alias, ( member(alias(_, Alias), Keys), alias_depth(Unit, Alias, Depth) ), Pairs),
    keysort(Pairs, Sorted),
    member(_-Id, Sorted),
    state(alias(Unit, Id), Other-Definitions).

% An alias may stand for another, and then comes after it.
alias_depth(Unit, Id, Depth) :-
    (   state(alias(Unit, Id), Other-_)
    ->  alias_depth(Unit, Other, Below),
        Depth is Below + 1
    ;   Depth = 0
    ).

plan_view(facts(_), facts).
plan_view(computed(_, _, _), computed).
plan_view(rules(Rules, Options), rules(Rules, Options)).
