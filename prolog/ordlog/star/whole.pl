:- module(ordlog_whole,
          [ whole_definitions/3
          ]).
:- use_module(library(apply), [foldl/5, maplist/3, partition/4]).
:- use_module(library(lists), [append/2, member/2, nth1/3]).
:- use_module(library(pairs), [map_list_to_pairs/3, pairs_values/2]).
:- use_module('../analyse/safety', [sub_literal/2]).
:- use_module('../program/source', [predicate_name//1]).
:- use_module('../program/store', [declaration/3, forward_predicate/1, ordered_predicate/1]).
:- use_module('../rewrite/lower', [lower_rules/3]).
:- use_module('../rewrite/order', [order_rules/3]).
:- use_module(rounds, []).
:- use_module(rule_marks,
              [dynamic_predicate/1, literal_marks/3, permitted/4, rule_info/3, rule_place/2, rule_table/3]).
:- autoload(written, [called_predicate/3, written_rule/5]).

/** <module> Strata whose rounds can be observed

Such a stratum has side effects, a plugin, or Prolog goals that may read it. Each of its rules runs in
one of two ways, in the same fixpoint loop and against the same relations:

  - **Planned**, like any other rule. If its goals read the stratum, it fires in every round.
  - **As written**, as one Prolog goal, in every round and in the order of the source. That is for rules
    that have side effects or may see them, and for all rules under a plugin.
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
    whole_stratum(Preds, Goals, Traits0, Stratum),
    order_rules(Rules, Plain, Ordering),
    partition(as_written(Table, Stratum), Plain, Unsorted, Planned),
    planned_definitions(Planned, Table, Stratum, Core),
    in_source_order(Unsorted, Written),
    foldl(written_definition(Table, Stratum), Written, Firings, 1, _),
    append([Ordering, Core, Firings], Definitions),
    findall(Trait, trait(Traits0, Written, Stratum, Trait), Traits).

% The stratum is whole(Preds, Properties). It may be `recursive`, have plugin/3 terms, and have goals that
% are `self_reading`, make `asserts` or `unknown` meta-calls, or pass the guard's `sites`.

whole_stratum(Preds, Goals, Traits, whole(Preds, Properties)) :-
    findall(Property, stratum_property(Preds, Goals, Traits, Property), All),
    sort(All, Properties).

stratum_property(_, _, Traits, Property) :-
    member(Property, [recursive, unknown]),
    memberchk(Property, Traits).
stratum_property(Preds, _, _, Plugin) :-
    member(Pred, Preds),
    once(declaration(Pred, plugin(Plugged, Closure), Source)),
    Plugin = plugin(Plugged, Closure, Source),
    check_plugin(Pred, Plugin),
    Plugged = [Pred|_].
stratum_property(_, Goals, _, Property) :-
    member(goal(_, _, Marks), Goals),
    member(Mark-Property, [effect(database)-asserts, own(_)-self_reading, unknown(clause(_))-sites]),
    memberchk(Mark, Marks).

check_plugin(Pred, plugin(Plugged, Closure, Source)) :-
    (   ordered_predicate(Pred)
    ->  throw(error(ordlog(ordered_plugin(Pred)), Source))
    ;   declaration(Pred, plugin(Others, Other), _),
        Others-Other \=@= Plugged-Closure
    ->  throw(error(ordlog(two_plugins(Pred)), Source))
    ;   true
    ).

in_source_order(Rules, Ordered) :-
    map_list_to_pairs(rule_place, Rules, Keyed),
    keysort(Keyed, Sorted),
    pairs_values(Sorted, Ordered).

holds(Property, whole(_, Properties)) :-
    memberchk(Property, Properties).

% Under a plugin rows may vanish, so no rule may lean on what it derived in an earlier round. But a
% helper that only feeds a sort or a pattern is done before the stratum starts.

as_written(Table, Stratum, Rule) :-
    Rule = rule(Id, _, _, Body, _),
    rule_info(Table, Rule, Info),
    (   sub_literal(Body, Literal),
        literal_marks(Literal, Info, Marks),
        member(Mark, [effect(_), unknown(vouched)]),
        memberchk(Mark, Marks)
    ;   predicate_relation(Id),
        (   holds(plugin(_, _, _), Stratum)
        ;   sub_literal(Body, Literal),
            needs_prolog(Literal, Info, Stratum)
        )
    ),
    !.

predicate_relation(_:_).
predicate_relation(entries(_:_)).
predicate_relation(all_entries(_:_)).
predicate_relation(steps(_:_)).

needs_prolog(Literal, Info, Stratum) :-
    holds(asserts, Stratum),
    literal_marks(Literal, Info, Marks),
    member(Mark, Marks),
    may_see_asserts(Mark).
needs_prolog(atom(Id, _), _, Stratum) :-
    holds(asserts, Stratum),
    dynamic_predicate(Id).
needs_prolog(Literal, info(Pred, _, _), Stratum) :-
    memberchk(Literal, [not(_), aggregate(_, _, _)]),
    holds(recursive, Stratum),
    declaration(Pred, monotonic, _).

may_see_asserts(unknown(_)).
may_see_asserts(Mark) :-
    memberchk(Mark, [calls(Pred), reads(Pred), own(Pred)]),
    dynamic_predicate(Pred).

planned_definitions(Rules, Table, Stratum, Definitions) :-
    ( holds(self_reading, Stratum) -> SelfReading = true ; SelfReading = false ),
    lower_rules(Rules, [self_reading(SelfReading)], Lowered),
    maplist(planned_definition(Table, Stratum), Lowered, Definitions).

planned_definition(Table, whole(Preds, _), Definition0, Definition) :-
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

written_definition(Table, Stratum, Rule, every_round(Core), Number, Next) :-
    Next is Number + 1,
    rule_info(Table, Rule, Info),
    written_rule(Rule, Number, Info, Stratum, Core).

trait(Given, _, _, Trait) :-
    member(Trait, [whole, effects, unknown]),
    memberchk(Trait, Given).
trait(Given, Written, Stratum, Trait) :-
    member(Name, [reads, calls]),
    Trait =.. [Name, Preds],
    setof(Pred, dependency(Name, Given, Written, Stratum, Pred), Preds).
trait(_, _, Stratum, around(ordlog_rounds:with_rounds(HasSites))) :-
    ( holds(sites, Stratum) -> HasSites = true ; HasSites = false ).
trait(_, Written, Stratum, options(Options)) :-
    findall(Option, stratum_option(Written, Stratum, Option), Options).

dependency(Name, Given, _, _, Pred) :-
    Trait =.. [Name, Preds],
    memberchk(Trait, Given),
    member(Pred, Preds).
dependency(Name, _, Written, Stratum, Pred) :-
    member(rule(_, _, _, Body, _), Written),
    sub_literal(Body, atom(Id, _)),
    called_predicate(Id, Stratum, Pred),
    (   forward_predicate(Pred),
        Id == Pred
    ->  Name = reads,
        Stratum = whole(Own, _),
        \+ memberchk(Pred, Own)
    ;   Name = calls
    ).

stratum_option(_, whole(_, Properties), own('$relation'(Pred))) :-
    member(plugin(Preds, _, _), Properties),
    member(Pred, Preds).
stratum_option(Written, Stratum, after_round(ordlog_rounds:end_round(Preds, Recursive, Plugins))) :-
    Stratum = whole(Preds, _),
    ( holds(recursive, Stratum) -> Recursive = true ; Recursive = false ),
    findall(Plugin, plugin(Written, Stratum, Plugin), Plugins),
    once(( Plugins = [_|_] ; Recursive == false, Written = [_|_] )).

plugin(Written, whole(_, Properties), plugin(Closure, Relations, Numbers, Source)) :-
    member(plugin(Preds, Closure, Source), Properties),
    findall(Name-'$relation'(Pred), ( member(Pred, Preds), Pred = _:Name ), Relations),
    findall(Number, ( nth1(Number, Written, rule(Pred, _, _, _, _)), memberchk(Pred, Preds) ), Numbers).

:- multifile prolog:error_message//1.

prolog:error_message(ordlog(ordered_plugin(Pred))) -->
    predicate_name(Pred),
    [' is ordered, but a plugin sees no keys. Order its facts in a further predicate.'].
prolog:error_message(ordlog(two_plugins(Pred))) -->
    predicate_name(Pred), [' has more than one plugin'].
