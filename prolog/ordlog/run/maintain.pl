:- module(ordlog_maintain,
          [ maintainable/1,
            maintain/1
          ]).
:- use_module('../engine/relation').
:- use_module(compute, [run_stratum/4]).
:- use_module(delta, [cancel_out/1, empty_relation/1, report_changes/2]).
:- use_module(delta_rule).
:- use_module(journal, [note/1]).
:- use_module(unit).
:- use_module(library(apply), [exclude/3, foldl/4, maplist/2, maplist/3, partition/4]).
:- use_module(library(lists), [member/2]).

/** <module> Updating a unit from the changes of its inputs

By delete and rederive. On the old inputs, find every row that has a derivation through something
that changed, and remove those. On the new inputs, put back those that are still derivable, and
derive what follows from the changes. A fold finds the groups that a change touches, and folds them
again. Each step is a stratum of core rules from delta_rule.pl, which stays compiled.
*/

%!  maintainable(+Unit) is semidet.

maintainable(Unit) :-
    (   unit(Unit, maintenance, Method)
    ->  true
    ;   unit(Unit, definitions, Definitions),
        maintenance_method(Definitions, Method),
        set_unit(Unit, maintenance, Method)
    ),
    Method \== none.

%!  maintain(+Unit) is semidet.
%
%   Updates Unit and tells its consumers. Fails, and leaves it in any state, if starting afresh
%   would be cheaper. So it does after an error: the steps try rows that no evaluation would.

maintain(Unit) :-
    unit(Unit, deltas, Deltas),
    unit(Unit, relations, Relations),
    partition(change_of(Relations), Deltas, Own, Inputs),
    (   maplist(unchanged, Inputs)
    ->  true
    ;   budget(Unit, Inputs, Budget),
        hide(Unit),
        unit(Unit, maintenance, Method),
        catch(update(Method, Unit, changes(Own, Inputs), [budget(Budget)]), Ball, give_up(Ball)),
        maplist(cancel_out, Own),
        report_changes(Unit, Own),
        maplist(clear_change, Deltas)
    ).

give_up(ordlog_inputs_lost(Ball)) :-
    !,
    throw(Ball).
give_up(Ball) :-
    Ball \= error(_, _),
    throw(Ball).

change_of(Relations, Relation-_) :-
    memberchk(Relation, Relations).

unchanged(_-delta(Added, Removed)) :-
    empty_relation(Added),
    empty_relation(Removed).

clear_change(_-delta(Added, Removed)) :-
    relation_clear(Added),
    relation_clear(Removed).

% A share of what an evaluation reads and writes, with an allowance for its fixed cost.
budget(Unit, Changes, Budget) :-
    unit(Unit, inputs, Inputs),
    units_size([Unit|Inputs], Rows),
    tuning(maintained_percent, Percent, _),
    Budget is min((Rows + 20000) * Percent // 100, 1 << 62),
    foldl(add_change_size, Changes, 0, Changed),
    Changed =< Budget.

add_change_size(_-delta(Added, Removed), Rows0, Rows) :-
    maplist(relation_size, [Added, Removed], [Plus, Minus]),
    Rows is Rows0 + Plus + Minus.

update(rederive(Negates), Unit, Changes, Options) :-
    Changes = changes(Own, Inputs),
    (   may_lose(Negates, Inputs)
    ->  on_old_inputs(Unit, Inputs, step(Unit, lost(Changes), Options)),
        forall(member(Relation-delta(_, Lost), Own), relation_remove(Relation, Lost))
    ;   true
    ),
    (   consumers(Unit, [])
    ->  Logging = quiet
    ;   Logging = logged
    ),
    step(Unit, gained(Logging, Changes), [closed|Options]).
update(refold, Unit, changes([Change], Inputs), Options) :-
    Change = Relation-delta(Added, Removed),
    touched_groups(Unit, Groups),
    on_old_inputs(Unit, Inputs, step(Unit, groups_before(Groups, Inputs), Options)),
    step(Unit, groups_after(Groups, Inputs), Options),
    step(Unit, refolded(Groups, Change), Options),
    relation_remove(Relation, Removed),
    relation_insert(Relation, Added).

may_lose(Negates, Inputs) :-
    member(_-delta(Added, Removed), Inputs),
    (   \+ empty_relation(Removed)
    ;   Negates == true,
        \+ empty_relation(Added)
    ),
    !.

touched_groups(Unit, groups(Keys, Seeds)) :-
    (   unit(Unit, scratch, [Keys, Seeds])
    ->  maplist(relation_clear, [Keys, Seeds])
    ;   unit(Unit, plan, rules([Rule], _)),
        fold_widths(Rule, Relation, KeyWidth, SeedWidth),
        relation_about(Relation, Label, _, _),
        relation_new(Label, KeyWidth, [], Keys),
        relation_new(Label, SeedWidth, [], Seeds),
        set_unit(Unit, scratch, [Keys, Seeds])
    ).

step(Unit, Step, Options) :-
    (   Step = gained(Name, _)
    ->  true
    ;   functor(Step, Name, _)
    ),
    run_stratum(Unit, maintain(Name), step_stratum(Unit, Step), Options).

step_stratum(Unit, Step, Rules, []) :-
    unit(Unit, plan, rules(Original, _)),
    delta_rules(Step, Original, Rules).

:- meta_predicate on_old_inputs(+, +, 0), sure(0).

on_old_inputs(Unit, Changes0, Goal) :-
    exclude(unchanged, Changes0, Changes),
    unit(Unit, inputs, Inputs),
    forall(( member(Input, Inputs), holds_changed(Input, Changes) ), hide(Input)),
    setup_call_cleanup(sure(maplist(revert, Changes)),
                       once(Goal),
                       sure(maplist(replay, Changes))).

holds_changed(Unit, Changes) :-
    unit(Unit, relations, Relations),
    once(( member(Relation, Relations), memberchk(Relation-_, Changes) )).

revert(Relation-delta(Added, Removed)) :-
    replay(Relation-delta(Removed, Added)).

replay(Relation-delta(Added, Removed)) :-
    relation_remove(Relation, Removed),
    relation_insert(Relation, Added).

% If memory runs out here, an input is neither old nor new, and nothing may be computed from it.
sure(Goal) :-
    catch(Goal, Ball, ( note(everything), throw(ordlog_inputs_lost(Ball)) )).
