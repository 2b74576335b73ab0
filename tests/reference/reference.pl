:- module(reference,
          [ reference_answers/3
          ]).
:- use_module(library(apply), [foldl/5, include/3, maplist/2, maplist/3, partition/4]).
:- use_module(library(lists), [member/2, nth1/3]).
:- use_module(library(modules), [in_temporary_module/3]).
:- use_module(literals, [body_branches/3]).
:- use_module(order, [key_elements/2, numbered_entries/2]).
:- use_module(patterns, [without_patterns/2]).
:- use_module(program).
:- use_module(round, [next_entries/6]).
:- use_module(solve, [assignments/4, branch_goal/5]).
:- use_module(syntax).

/** <module> A naive evaluator of the language, to test the product against

It follows the language's description and shares no code with the product. Each round fires every rule
on all facts, which are plain dynamic clauses in a temporary module. It takes the program to be
stratified, and raises `error(unspecified(Why), _)` where the language leaves the result open.
*/

%!  reference_answers(+Clauses:list, +Goals:list, -Answers:list(list)) is det.
%
%   For each of Goals, the list of its solutions in the program Clauses: in their own order if the
%   predicate is ordered, else in standard order.

reference_answers(Written, Goals, Answers) :-
    without_patterns(Written, Clauses),
    in_temporary_module(Module, true, model_answers(Module, Clauses, Goals, Answers)).

model_answers(Module, Clauses, Goals, Answers) :-
    forward_predicates(Clauses, Forward),
    forall(( member(Indicator, ['$row'/3|Forward]) ; declared(Clauses, dynamic(Indicator)) ),
           dynamic(Module:Indicator)),
    partition(is_plain_prolog(Forward), Clauses, Prolog, Rest),
    forall(member(Clause, Prolog), assertz(Module:Clause)),
    program_names(Clauses, Module, Names),
    strata(Clauses, Strata),
    maplist(evaluate(program(Module, Rest, Names)), Strata),
    maplist(goal_answers(Module), Goals, Answers).

is_plain_prolog(Forward, Clause) :-
    clause_parts(Clause, _, Head, _),
    indicator(Head, Indicator),
    \+ memberchk(Indicator, Forward).

goal_answers(Module, Goal, Answers) :-
    findall(Goal, Module:Goal, Answers).

evaluate(Program, stratum(Indicators, Kind)) :-
    findall(Rule, ( member(Indicator, Indicators), rule(Program, Indicator, Rule) ), Rules),
    fixpoint(Program, Indicators, Kind, Rules, [], Entries),
    maplist(store_numbered(Program, Entries), Indicators).

fixpoint(Program, Indicators, Kind, Rules, Known, Final) :-
    Program = program(Module, Clauses, _),
    findall(Entry, ( member(Rule, Rules), derivation(Rule, Entry) ), Derived),
    next_entries(Clauses, Module, Indicators, Known, Derived, Next),
    (   ( Next == Known ; Kind == flat )
    ->  Final = Next
    ;   maplist(store_unfinished(Program, Next), Indicators),
        fixpoint(Program, Indicators, Kind, Rules, Next, Final)
    ).

derivation(rule(Variables, entry(Partition, Parts, Fact), Goal), entry(Partition, Key, Fact)) :-
    assignments(Variables, Partition-Parts-Fact, Goal, Instances),
    member(Partition-Parts-Fact, Instances),
    phrase(spliced(Parts), Key).

spliced([]) --> [].
spliced([each([])|Parts]) --> !, spliced(Parts).
spliced([each([Value|Values])|Parts]) --> !, [asc(Value)], spliced([each(Values)|Parts]).
spliced([Element|Parts]) --> [Element], spliced(Parts).

% There is a rule for each branch of each clause.
rule(program(Module, Clauses, Names), Indicator, rule(Variables, entry(Partition, Key, Fact), Goal)) :-
    include(defines(Indicator), Clauses, Own),
    nth1(Number, Own, Clause),
    clause_parts(Clause, _, Head, Body),
    term_variables(Clause, Variables),
    head_parts(Head, Fact, Partition, Written),
    body_branches(Body, Names, Branches),
    member(Branch, Branches),
    keyed(Clauses, Indicator, Number, Written, Branch, Key, Literals),
    branch_goal(Module, [], Partition-Key-Fact, Literals, Goal).

defines(Indicator, Clause) :-
    clause_parts(Clause, _, Head, _),
    indicator(Head, Indicator).

keyed(Clauses, Indicator, _, _, Literals, [], Literals) :-
    \+ is_ordered(Clauses, Indicator),
    !.
keyed(Clauses, _, Number, default, Branch, [asc(Number)|Key], Literals) :-
    !,
    foldl(default_key(Clauses), Branch, Literals, Key, []).
keyed(_, _, Number, Written, Literals, Key, Literals) :-
    maplist(with_clause_number(Number), Written, Elements),
    key_elements(Elements, Key).

with_clause_number(Number, Written, Element) :-
    (   Written == (@)
    ->  Element = Number
    ;   Written == desc(@)
    ->  Element = desc(Number)
    ;   Element = Written
    ).

default_key(Clauses, atom(Goal), Literal) -->
    { indicator(Goal, Indicator), is_ordered(Clauses, Indicator) },
    !,
    default_key(Clauses, row(Goal, _, at(_, _, _, _, _)), Literal).
default_key(_, Literal, Literal) -->
    (   { Literal = row(_, Partition, At) ; Literal = ranked(_, Partition, At) }
    ->  { arg(1, At, Number) },
        [each(Partition), asc(Number)]
    ;   []
    ).

% Until its stratum is finished, an entry stands in for its own number.
store_unfinished(Program, Entries, Indicator) :-
    findall(row(Fact, Partition, at('$number_of'(Entry), none, none, none, none)),
            ( entry_of(Entries, Indicator, Entry), Entry = entry(Partition, _, Fact) ),
            Rows),
    store(Program, Indicator, Rows).

store_numbered(Program, Entries, Indicator) :-
    Program = program(_, Clauses, _),
    is_ordered(Clauses, Indicator),
    !,
    findall(Entry, entry_of(Entries, Indicator, Entry), Own),
    numbered_entries(Own, Rows),
    store(Program, Indicator, Rows).
store_numbered(Program, Entries, Indicator) :-
    store_unfinished(Program, Entries, Indicator).

entry_of(Entries, Name/Arity, entry(Partition, Key, Fact)) :-
    functor(Fact, Name, Arity),
    member(entry(Partition, Key, Fact), Entries).

store(program(Module, Clauses, _), Name/Arity, Rows) :-
    functor(Fact, Name, Arity),
    retractall(Module:Fact),
    retractall(Module:'$row'(Fact, _, _)),
    forall(member(row(Fact, _, _), Rows), assertz(Module:Fact)),
    (   is_ordered(Clauses, Name/Arity)
    ->  forall(member(row(Fact, Partition, At), Rows), assertz(Module:'$row'(Fact, Partition, At)))
    ;   true
    ).
