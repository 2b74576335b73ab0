:- module(ordlog_whole,
          [ whole_definitions/3
          ]).
:- use_module(library(apply), [foldl/5, maplist/3, partition/4]).
:- use_module(library(lists), [append/2, member/2, nth1/3]).
:- use_module(library(pairs), [map_list_to_pairs/3, pairs_values/2]).
:- use_module('../analyse/safety', [sub_literal/2]).
:- use_module('../analyse/scope', [scoped_rule/2]).
:- use_module('../program/source', [predicate_name//1]).
:- use_module('../program/store', [declaration/3, forward_predicate/1, ordered_predicate/1]).
:- use_module('../rewrite/lower', [lower_rules/3]).
:- use_module('../rewrite/order', [order_rules/3]).
:- use_module(rounds, []).
:- use_module(rule_marks, [literal_marks/3, permitted/4, rule_info/3, rule_place/2, rule_table/3]).
:- autoload(written, [written_goal/4]).

/** <module> Strata whose rounds can be observed

Such a stratum has side effects, a plugin, or Prolog goals that may read it. Each of its rules runs in
one of two ways, in the same fixpoint loop and against the same relations:

  - **Planned**, like any other rule. If its goals read the stratum, it fires in every round.
  - **As written**, as one Prolog goal, in every round and in the order of the source.
*/

%!  whole_definitions(+Stratum, -Definitions:list, -Traits:list) is det.
%
%   Definitions compute Stratum as one stratum of the engine. Beside those of strata.pl, Traits has
%
%     - options(Options)
%       For stratum_new/3. Here and in goals, `'$relation'(Id)` stands for a relation.
%     - around(Closure)
%       The stratum runs as call(Closure, Goal).

whole_definitions(stratum(Preds, Rules, Traits0), Definitions, Traits) :-
    memberchk(goals(Goals), Traits0),
    rule_table(Rules, Goals, Table),
    stratum_facts(Preds, Goals, Traits0, Facts),
    order_rules(Rules, Plain, Ordering),
    partition(as_written(Table, Facts), Plain, Unsorted, Planned),
    planned_definitions(Planned, Table, Facts, Core),
    map_list_to_pairs(rule_place, Unsorted, Keyed),
    keysort(Keyed, Sorted),
    pairs_values(Sorted, Written),
    foldl(written_rule(Table, Facts), Written, Firings, 1, _),
    append([Ordering, Core, Firings], Definitions),
    findall(Trait, trait(Traits0, Written, Facts, Trait), Traits).

% What holds for the whole stratum is facts(Preds, Properties).

stratum_facts(Preds, Goals, Traits, facts(Preds, Properties)) :-
    findall(Property, stratum_property(Preds, Goals, Traits, Property), All),
    sort(All, Properties).

stratum_property(_, _, Traits, recursive) :-
    memberchk(recursive, Traits).
stratum_property(Preds, _, _, Plugin) :-
    member(Pred, Preds),
    declaration(Pred, plugin(Plugged, Closure), Source),
    Plugin = plugin(Plugged, Closure, Source),
    check_plugin(Pred, Plugin).
stratum_property(_, Goals, _, Property) :-
    member(goal(_, _, Marks), Goals),
    member(Mark-Property, [effect(database)-asserts, own(_)-self_reading, unknown(vouched)-vouched,
                           unknown(clause(_))-sites]),
    memberchk(Mark, Marks).

check_plugin(Pred, plugin(Plugged, Closure, Source)) :-
    (   ordered_predicate(Pred)
    ->  throw(error(ordlog(ordered_plugin(Pred)), Source))
    ;   declaration(Pred, plugin(Others, Other), _),
        Others-Other \== Plugged-Closure
    ->  throw(error(ordlog(two_plugins(Pred)), Source))
    ;   true
    ).

holds(Property, facts(_, Properties)) :-
    memberchk(Property, Properties).

% Under a plugin rows may vanish, so no rule may lean on what it derived in an earlier round.

as_written(_, Facts, _) :-
    holds(plugin(_, _, _), Facts),
    !.
as_written(Table, Facts, Rule) :-
    rule_info(Table, Rule, Info),
    arg(4, Rule, Body),
    sub_literal(Body, Literal),
    needs_prolog(Literal, Info, Facts),
    !.

needs_prolog(Literal, Info, Facts) :-
    literal_marks(Literal, Info, Marks),
    member(Mark, Marks),
    (   memberchk(Mark, [effect(_), unknown(vouched)])
    ;   holds(asserts, Facts),
        memberchk(Mark, [calls(Pred), reads(Pred), own(Pred), unknown(_)]),
        ( var(Pred) -> true ; dynamic_predicate(Pred) )
    ).
needs_prolog(atom(Id, _), _, Facts) :-
    holds(asserts, Facts),
    ( Id = facts(Pred) -> true ; Pred = Id ),
    dynamic_predicate(Pred).
needs_prolog(Literal, info(Pred, _, _), Facts) :-
    memberchk(Literal, [not(_), aggregate(_, _, _)]),
    holds(recursive, Facts),
    declaration(Pred, monotonic, _).

dynamic_predicate(Module:Name/Arity) :-
    current_predicate(Module:Name/Arity),
    functor(Head, Name, Arity),
    predicate_property(Module:Head, dynamic).

% Planned rules

planned_definitions(Rules, Table, Facts, Definitions) :-
    ( holds(self_reading, Facts) -> SelfReading = true ; SelfReading = false ),
    lower_rules(Rules, [self_reading(SelfReading)], Lowered),
    maplist(planned_definition(Table, Facts), Lowered, Definitions).

planned_definition(Table, facts(Preds, _), Definition0, Definition) :-
    (   Definition0 = rule(atom(Id, Args), Body0, Source),
        rule_info(Table, rule(Id, Args, none, Body0, Source), Info),
        maplist(planned_literal(Info, Preds), Body0, Body),
        Body \== Body0
    ->  Definition = every_round(rule(atom(Id, Args), Body, Source))
    ;   Definition = Definition0
    ).

planned_literal(Info, Preds, call(Goal0), Literal) =>
    permitted(Goal0, Info, Preds, Goal),
    Literal = call(Goal).
planned_literal(Info, Preds, function(Inputs, Goal0), Literal) =>
    permitted(Goal0, Info, Preds, Goal),
    Literal = function(Inputs, Goal).
planned_literal(_, _, Literal0, Literal) =>
    Literal = Literal0.

% Rules that run as written

written_rule(Table, Facts, Rule, Definition, Number, Next) :-
    Next is Number + 1,
    rule_info(Table, Rule, Info),
    scoped_rule(Rule, rule(Id, Args, _, Body, Source)),
    body_firing(Body, Args, Number, Info, Facts, Firing),
    (   declaration(Id, plugin(_, _), _)
    ->  Id = _:Name/_,
        Fact =.. [Name|Args],
        Goal = collect(Id-Number, Fact, Firing)
    ;   Goal = Firing
    ),
    Core = rule(atom(Id, Args), [call(ordlog_rounds:(due, Goal))], Source),
    (   ( holds(recursive, Facts) ; holds(vouched, Facts) )
    ->  Definition = every_round(Core)
    ;   Definition = once(Core)
    ).

body_firing(Body, Args, Number, Info, Facts, Firing) :-
    Info = info(Pred, _, _),
    Leaf = leaf_goal(Info, Facts),
    (   declaration(Pred, once, _)
    ->  term_variables(Args-Body, Variables),
        written_goal(Body, once_goal(Number-Variables, count(0), Info, Facts), Leaf, Goal),
        Firing = (Goal, first_time(Number-Variables))
    ;   written_goal(Body, Leaf, Leaf, Firing)
    ).

once_goal(Instance, Count, Info, Facts, Literal, Goal) :-
    leaf_goal(Info, Facts, Literal, Plain),
    literal_marks(Literal, Info, Marks),
    (   memberchk(effect(_), Marks)
    ->  ( member(Mark, [own(_), unknown(vouched)]), memberchk(Mark, Marks) -> When = ground ; When = always ),
        arg(1, Count, Nth),
        Next is Nth + 1,
        setarg(1, Count, Next),
        Goal = ordlog_rounds:replayed(Nth-Instance, When, Plain)
    ;   Goal = Plain
    ).

leaf_goal(Info, facts(Preds, _), call(Goal0), Goal) =>
    permitted(Goal0, Info, Preds, Goal).
leaf_goal(_, Facts, atom(Id, Args), Goal) =>
    (   called_atom(Id, Args, Facts, Called)
    ->  Goal = ordlog_folds:unique(Args, Called)
    ;   Row =.. [row|Args],
        Goal = ordlog_relation:relation_row('$relation'(Id), Row)
    ).

% Facts are called, which keeps their order and shows what a rule has just asserted.

called_atom(facts(Pred), Args, _, clause(Head, true)) :-
    head(Pred, Args, Head).
called_atom(Pred, Args, Facts, Goal) :-
    head(Pred, Args, Head),
    (   \+ forward_predicate(Pred)
    ->  Goal = Head
    ;   holds(asserts, Facts),
        dynamic_predicate(Pred),
        Goal = ordlog_guard:reading([Pred], [], Head)
    ).

head(Module:Name/_, Args, Module:Head) :-
    Head =.. [Name|Args].

% Traits

trait(Given, _, _, Trait) :-
    member(Trait, [whole, effects, unknown]),
    memberchk(Trait, Given).
trait(Given, Written, Facts, Trait) :-
    member(Name, [reads, calls]),
    Trait =.. [Name, Preds],
    setof(Pred, dependency(Name, Given, Written, Facts, Pred), Preds).
trait(_, _, Facts, around(ordlog_rounds:with_rounds(HasSites))) :-
    ( holds(sites, Facts) -> HasSites = true ; HasSites = false ).
trait(_, Written, Facts, options(Options)) :-
    findall(Option, stratum_option(Written, Facts, Option), Options).

dependency(Name, Given, _, _, Pred) :-
    Trait =.. [Name, Preds],
    memberchk(Trait, Given),
    member(Pred, Preds).
dependency(Name, _, Written, Facts, Pred) :-
    member(rule(_, _, _, Body, _), Written),
    sub_literal(Body, atom(Id, Args)),
    called_atom(Id, Args, Facts, _),
    Facts = facts(Own, _),
    (   Id = facts(Pred)
    ->  Name = calls
    ;   \+ memberchk(Id, Own),
        Pred = Id,
        ( forward_predicate(Id) -> Name = reads ; Name = calls )
    ).

stratum_option([_|_], _, exact_rounds).
stratum_option(_, facts(_, Properties), own('$relation'(Pred))) :-
    member(plugin(Preds, _, _), Properties),
    member(Pred, Preds).
stratum_option(Written, Facts, after_round(ordlog_rounds:end_round(Preds, Recursive, Plugins))) :-
    Facts = facts(Preds, _),
    once(( holds(plugin(_, _, _), Facts) ; holds(vouched, Facts) )),
    ( holds(recursive, Facts) -> Recursive = true ; Recursive = false ),
    findall(Plugin, plugin(Written, Facts, Plugin), Plugins).

plugin(Written, facts(_, Properties), plugin(Closure, Relations, Numbers, Source)) :-
    member(plugin(Preds, Closure, Source), Properties),
    findall(Name-'$relation'(Pred), ( member(Pred, Preds), Pred = _:Name ), Relations),
    findall(Number, ( nth1(Number, Written, rule(Pred, _, _, _, _)), memberchk(Pred, Preds) ), Numbers).

:- multifile prolog:error_message//1.

prolog:error_message(ordlog(ordered_plugin(Pred))) -->
    predicate_name(Pred),
    [' is ordered, but a plugin sees no keys. Order its facts in a further predicate.'].
prolog:error_message(ordlog(two_plugins(Pred))) -->
    predicate_name(Pred), [' has more than one plugin'].
