:- module(ordlog_compute,
          [ compute/2,
            run_stratum/4,
            running_units/1,
            present_fact/2
          ]).
:- use_module('../engine/relation',
              [relation_add/2, relation_add_solutions/3, relation_clear/1]).
:- use_module('../engine/stratum', [stratum_free/1, stratum_new/3, stratum_run/2]).
:- use_module('../program/kind', [dynamic_predicate/1]).
:- use_module(journal, [take_unseen_rows/2]).
:- use_module(unit).
:- use_module(library(apply), [include/3, maplist/2]).
:- use_module(library(lists), [append/3, member/2, selectchk/3]).

/** <module> Computing one unit from scratch

Those who look on can define these hooks. The last three are called under the flag `ordlog_profile`.

  - stratum_option(-Option)
    An option for each stratum_run/2.
  - stratum_ended
    A run is over, in whatever way.
  - stratum_starts(+Stratum), stratum_ran(+Stratum)
  - computed_ran(+Id, +Relation, +Seconds)
*/

:- multifile stratum_option/1, stratum_ended/0, stratum_starts/1, stratum_ran/1, computed_ran/3.
:- meta_predicate run_stratum(+, +, 2, +).

%!  compute(+Unit, +RunOptions:list) is semidet.
%
%   Fills the relations of Unit from its inputs, which are fresh. Fails only over a budget.

compute(Unit, RunOptions) :-
    hide(Unit),
    unit(Unit, relations, Relations),
    maplist(relation_clear, Relations),
    unit(Unit, plan, Plan),
    compute(Plan, Unit, Relations, RunOptions).

compute(marker, _, _, _).
compute(facts(Module:Name/Arity), _, [Relation], _) :-
    functor(Fact, Name, Arity),
    relation_add_solutions(Relation, Fact, ground_fact(Module:Fact)).
compute(computed(Id, Closure, Inputs), _, [Relation], _) :-
    get_time(Start),
    once(call(Closure, Inputs, Relation)),
    get_time(End),
    Seconds is End - Start,
    forall(( profiling, computed_ran(Id, Relation, Seconds) ), true).
compute(rules(Rules, Options), Unit, _, RunOptions) :-
    (   Rules-Options == []-[]
    ->  true
    ;   run_stratum(Unit, whole, whole_stratum(Unit, Rules, Options), RunOptions)
    ).

ground_fact(Fact) :-
    clause(Fact, true),
    ground(Fact).

%!  present_fact(+Pred, +Fact) is semidet.
%
%   Pred has the clause Fact in the caller's view of the database.

present_fact(Module:_, Fact) :-
    clause(Module:Fact, true),
    !.

whole_stratum(Unit, Rules, Options0, Rules, Options) :-
    unit_trait(Unit, effects),
    unit_trait(Unit, predicates(Preds)),
    include(dynamic_predicate, Preds, Dynamic),
    Dynamic \== [],
    !,
    (   selectchk(after_round(Goal), Options0, Others)
    ->  true
    ;   Goal = true,
        Others = Options0
    ),
    findall(Pred-Relation, ( member(Pred, Dynamic), node(Pred, _, Relation) ), Pairs),
    findall(own(Relation), member(_-Relation, Pairs), Owned),
    append(Owned, Others, Rest),
    Options = [after_round(ordlog_compute:(add_asserted(Pairs), Goal))|Rest].
whole_stratum(_, Rules, Options, Rules, Options).

:- public add_asserted/1.

add_asserted(Pairs) :-
    forall(member(Pred-Relation, Pairs),
           ( take_unseen_rows(Pred, Facts),
             include(present_fact(Pred), Facts, Asserted),
             relation_add(Relation, Asserted)
           )).

%!  run_stratum(+Unit, +Name, :Make, +RunOptions:list) is semidet.
%
%   Runs the stratum whose rules and options are those of call(Make, Rules, Options). If Unit can
%   change, the stratum stays compiled under Name.

run_stratum(Unit, Name, _, RunOptions) :-
    unit(Unit, stratum(Name), Stratum),
    !,
    run(Unit, Stratum, RunOptions).
run_stratum(Unit, Name, Make, RunOptions) :-
    call(Make, Rules, Options),
    stratum_new(Rules, Options, Stratum),
    (   Name == whole,
        unit(Unit, sources, [])
    ->  call_cleanup(run(Unit, Stratum, RunOptions), stratum_free(Stratum))
    ;   set_unit(Unit, stratum(Name), Stratum),
        run(Unit, Stratum, RunOptions)
    ).

run(Unit, Stratum, RunOptions) :-
    findall(Option, stratum_option(Option), Extra),
    append(RunOptions, Extra, Options),
    forall(( profiling, stratum_starts(Stratum) ), true),
    call_cleanup(\+ \+ run_as_innermost(Unit, Stratum, Options), tell_of_run(Stratum)).

run_as_innermost(Unit, Stratum, Options) :-
    running_units(Outer),
    b_setval(ordlog_running, [Unit|Outer]),
    (   unit_trait(Unit, around(Closure))
    ->  call(Closure, ordlog_stratum:stratum_run(Stratum, Options))
    ;   stratum_run(Stratum, Options)
    ).

tell_of_run(Stratum) :-
    forall(stratum_ended, true),
    forall(( profiling, stratum_ran(Stratum) ), true).

profiling :-
    current_prolog_flag(ordlog_profile, true).

%!  running_units(-Units:list) is det.
%
%   The units whose rules have called the caller, innermost first.

running_units(Units) :-
    (   nb_current(ordlog_running, Found)
    ->  Units = Found
    ;   Units = []
    ).
