:- module(ordlog_explain, [dl_explain/1]).
:- use_module(library(apply), [exclude/3, foldl/4, maplist/3]).
:- use_module(library(assoc), [get_assoc/3, ord_list_to_assoc/2]).
:- use_module(library(error), [existence_error/2, type_error/2]).
:- use_module(library(lists), [list_to_set/2, member/2]).
:- use_module(library(ordsets), [ord_memberchk/2]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module('../engine/stratum', [stratum_free/1, stratum_new/3, stratum_report/2]).
:- use_module('../program/kind', [predicate_kind/2]).
:- use_module('../program/store', [forward_predicate/1]).
:- use_module('../rewrite/lower/helper', [is_helper/1]).
:- use_module('../run/core_rule', [calls_prolog/1, definition_reads/2]).
:- use_module('../run/explain', [with_plans/3]).
:- use_module(names, [id_text/2]).
:- use_module(text, [computation_text/3, place_text/2, rule_text/2, write_noted/3]).

/** <module> The strata and plans of a program

Shows the rules as the engine gets them, after all rewriting, in the order in which they are
evaluated.
*/

:- meta_predicate dl_explain(:).

%!  dl_explain(:Indicator) is det.
%
%   Indicator is Name/Arity, a name, a goal, a list of those, or unbound for every forward
%   predicate. No rule runs.

dl_explain(Qualified) :-
    strip_module(Qualified, Module, Indicator),
    predicates(Indicator, Module, Preds),
    with_plans(Preds, Units, print_units(Units)).

predicates(Indicator, _, Preds), var(Indicator) =>
    findall(Pred, forward_predicate(Pred), Preds).
predicates(Indicators, Module, Preds), is_list(Indicators) =>
    findall(Pred,
            ( member(One, Indicators), predicates(One, Module, Some), member(Pred, Some) ),
            Preds).
predicates(Module:Indicator, _, Preds) =>
    predicates(Indicator, Module, Preds).
predicates(Name/Arity, Module, Preds), atom(Name), integer(Arity) =>
    functor(Head, Name, Arity),
    predicate_kind(Module:Head, Kind),
    (   ( Kind = forward(Pred) ; Kind = facts(Pred) )
    ->  Preds = [Pred]
    ;   Kind = undefined(_)
    ->  existence_error(procedure, Name/Arity)
    ;   type_error(forward_predicate, Name/Arity)
    ).
predicates(Name, Module, Preds), atom(Name) =>
    predicates(Name/_, Module, Preds).
predicates(Name/Arity, _, Preds) =>
    findall(Pred, ( Pred = _:Name/Arity, forward_predicate(Pred) ), Preds),
    ( Preds == [] -> existence_error(procedure, Name/Arity) ; true ).
predicates(Goal, Module, Preds) =>
    functor(Goal, Name, Arity),
    predicates(Name/Arity, Module, Preds).

print_units(Units) :-
    readers(Units, Readers),
    findall(Id-true, member(unit(_, _, alias(Id)), Units), Pairs),
    sort(Pairs, Sorted),
    ord_list_to_assoc(Sorted, Copied),
    exclude(is_bookkeeping(Copied), Units, Shown),
    foldl(print_unit(Readers), Shown, 1, _).

% The shape of an ordered predicate's entries is not shown. Facts and files are, under the name of
% the predicate that they make up.
is_bookkeeping(_, unit([], _, _)).
is_bookkeeping(_, unit([layout(_)], _, _)).
is_bookkeeping(Copied, unit([Id], _, _)) :-
    memberchk(Id, [facts(_), input(_, _)]),
    get_assoc(Id, Copied, _).

% Readers gives for each Id the places of the rules that read it.
readers(Units, Readers) :-
    findall(Id-Place,
            (   member(unit(_, Definitions, _), Units),
                member(Definition, Definitions),
                plain_rule(Definition, rule(_, _, Source), _),
                place_text(Source, Place),
                definition_reads(Definition, Id)
            ),
            Pairs),
    sort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    ord_list_to_assoc(Groups, Readers).

plain_rule(rule(Head, Body, Source), rule(Head, Body, Source), []).
plain_rule(once(Rule), Rule, ['fires once']).
plain_rule(every_round(Rule), Rule, ['fires in every round']).

print_unit(Readers, unit(Ids, Definitions, Plan), Number, Next) :-
    Next is Number + 1,
    ( Number > 1 -> nl ; true ),
    maplist(id_text, Ids, Texts),
    atomic_list_concat(Texts, ', ', Names),
    findall(Trait, trait(Ids, Definitions, Readers, Trait), Found),
    list_to_set(Found, Traits),
    (   Traits == []
    ->  format("~d. ~w~n", [Number, Names])
    ;   atomic_list_concat(Traits, ', ', Text),
        format("~d. ~w (~w)~n", [Number, Names, Text])
    ),
    print_plan(Plan, Definitions).

trait(Ids, Definitions, _, recursive) :-
    once(( member(Definition, Definitions),
           definition_reads(Definition, Id),
           ord_memberchk(Id, Ids)
         )).
trait(_, Definitions, _, 'calls Prolog') :-
    calls_prolog(Definitions).
trait(_, Definitions, _, Trait) :-
    member(relation(_, _, Options), Definitions),
    member(Option, Options),
    option_trait(Option, Trait).
trait([Id], _, Readers, Trait) :-
    is_helper(Id),
    get_assoc(Id, Readers, [First, Second|Rest]),
    atomic_list_concat([First, Second|Rest], ', ', Places),
    format(atom(Trait), "computed once, shared by ~w", [Places]).

option_trait(keep(_), 'keeps the best').
option_trait(sieve(_), 'sieved after each round').
option_trait(hold(_), 'waits for the rest').

print_plan(facts, _) :-
    format("   Prolog facts~n").
print_plan(alias(Other), _) :-
    (   Other = facts(_)
    ->  print_plan(facts, _)
    ;   Other = input(_, _)
    ->  print_plan(computed, [computed(Other, [], _)])
    ;   id_text(Other, Text),
        format("   the rows of ~w~n", [Text])
    ).
print_plan(computed, Definitions) :-
    memberchk(computed(Id, Inputs, _), Definitions),
    computation_text(Id, Inputs, Text),
    format("   ~w~n", [Text]).
print_plan(rules(Rules, Options), _) :-
    setup_call_cleanup(stratum_new(Rules, Options, Stratum),
                       stratum_report(Stratum, Reports),
                       stratum_free(Stratum)),
    maplist(print_rule, Rules, Reports).

print_rule(Wrapped, report(_, _, _, _, Plans)) :-
    plain_rule(Wrapped, Rule, Notes),
    rule_text(Rule, Text),
    arg(3, Rule, Source),
    place_text(Source, Place),
    exclude(==(''), [Place|Notes], Parts),
    atomic_list_concat(Parts, ', ', Note),
    write_noted(3, Text, Note),
    (   subsumes_term(rule(_, [call(ordlog_rounds:_)], _), Rule)
    ->  format("       plan: call Prolog, as written~n")
    ;   forall(member(Plan, Plans), format("       plan: ~w~n", [Plan]))
    ).
