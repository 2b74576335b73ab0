:- module(random_steps,
          [ random_trial/4
          ]).
:- use_module(library(apply), [exclude/3, include/3, maplist/3]).
:- use_module(library(lists), [append/2, append/3, member/2, same_length/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module(library(random), [maybe/1, random_between/3, random_member/2, random_permutation/2]).
:- use_module('../../prolog/ordlog/engine/relation', [tuning/3]).
:- use_module('../reference/syntax').
:- use_module(bodies, [random_body/5]).
:- use_module(choice).
:- use_module(patterns, [random_patterns/3]).
:- use_module(programs, [random_program/3]).
:- use_module(prolog_goals, [with_helpers/2]).
:- use_module(values).

/** <module> What a trial does with its program

See trial.pl for the steps.
*/

%!  random_trial(+Kind:oneof([static,live,threaded]), +Features:list, +Seed:integer, -Trial) is det.
%
%   A `static` trial reads each relation afresh under several settings. A `live` one changes facts
%   between calls, and a `threaded` one during them.

random_trial(Kind, Features, Seed, trial(Clauses, Steps)) :-
    set_random(seed(Seed)),
    sizes(Kind, Sizes),
    once(weighted(Sizes, Size)),
    random_program(Features, Size, Program),
    once(steps(Kind, Program, Added, Steps)),
    findall((query <- Body), ( sub_term(Step, Steps), nonvar(Step), Step = query(_, Body) ), Queries),
    append([Added, Program.clauses, Queries], Mentioning),
    with_helpers(Mentioning, Completed),
    exclude(subsumes_term((query <- _)), Completed, Clauses).

% With updates, the reference evaluates a program many times.
sizes(static, Sizes) => Sizes = [3-small, 1-medium, 1-large].
sizes(_, Sizes) => Sizes = [12-small, 3-medium, 1-large].

steps(static, Program, Clauses, Steps) :-
    patterns(Program, Patterns, Prints),
    findall((:- from_file(Name/Arity)), from_file(Program, Name/Arity), Files),
    append(Files, Patterns, Clauses),
    maplist(whole_call, Program.derived, Whole),
    append(Whole, Prints, Calls),
    random_list(3, 3, fresh_reading(Program, Calls), Readings),
    append([[settings(1, [])|Calls]|Readings], Steps).
steps(live, Program, Clauses, [Settings|Steps]) :-
    patterns(Program, Patterns, Prints),
    changing(Program.put(prints, Prints), Changing, Directives),
    append(Directives, Patterns, Clauses),
    random_settings(Settings),
    random_between(5, 12, Length),
    live_steps(Changing, 2, Length, Steps).
steps(threaded, Program, Directives, [Settings, race(Updates, Goals)|Calls]) :-
    changing(Program, Changing, Directives),
    random_settings(Settings),
    random_list(4, 10, atomic_update(Changing), Updates),
    maplist(whole_call, Program.derived, Calls),
    random_list(1, 3, random_call(Program), Bound),
    append(Bound, Calls, All),
    findall(Goal, member(call(Goal), All), Goals).

patterns(Program, Clauses, Prints) :-
    (   memberchk(pattern, Program.features), maybe(0.4)
    ->  append(Program.derived, Program.inputs, Lower),
        random_patterns(Program.put(lower, Lower), Heads, Clauses),
        findall(call(printed(Head, _)), member(Head, Heads), Prints)
    ;   Clauses = [], Prints = []
    ).

from_file(Program, Name/Arity) :-
    memberchk(file, Program.features),
    member(relation(Name, Types, _), Program.inputs),
    length(Types, Arity),
    \+ memberchk((:- dynamic(Name/Arity)), Program.clauses),
    maybe(0.7).

% The inputs that some rule reads are the ones worth changing.
changing(Program, Changing, Directives) :-
    exclude(stays_fixed, Program.derived, Open),
    some_of(1, Open, Forward),
    include(is_read(Program.clauses), Program.inputs, Read),
    append([Read, Read, Program.inputs, Forward], Relations),
    Changing = Program.put(changing, Relations),
    setof((:- dynamic(Name/Arity)),
          Types^Order^( member(relation(Name, Types, Order), Relations), length(Types, Arity) ),
          Directives).

is_read(Clauses, relation(Name, _, _)) :-
    member((_ <- Body), Clauses),
    sub_term(Term, Body),
    compound(Term),
    functor(Term, Name, _),
    !.

atomic_update(Program, Update) :-
    random_update(Program, Single),
    (   Single \= retractall(_), maybe(0.8)
    ->  Update = Single
    ;   random_list(1, 3, random_update(Program), Others),
        random_member(Update, [transaction([Single|Others]), snapshot([Single|Others])])
    ).

% Asserts would renumber the clauses of an ordered predicate.
stays_fixed(relation(_, _, ordered)).

fresh_reading(Program, Calls, [Settings, refresh|Steps]) :-
    random_settings(Settings),
    random_list(0, 4, random_read(Program), First),
    random_permutation(Calls, Shuffled),
    random_list(0, 2, random_read(Program), Last),
    append([First, Shuffled, Last], Steps).

whole_call(relation(Name, Types, _), call(Goal)) :-
    same_length(Types, Arguments),
    Goal =.. [Name|Arguments].

% A hidden literal may leave variables unbound, and in a query those would be answer variables.
random_read(Program, query(Variables, Body)) :-
    maybe(0.15),
    !,
    append(Program.derived, Program.inputs, Lower),
    random_member(First, Program.derived),
    exclude(==(hidden), Program.features, Features),
    Setting = Program.put(_{features: Features, lower: Lower, own: [], shuffled: false,
                            inherits: true, depth: 0}),
    random_body(Setting, [First], Body, [], Scope),
    pairs_keys(Scope, Variables).
random_read(Program, Call) :-
    random_call(Program, Call).

random_call(Program, call(Goal)) :-
    skewed_member(2, Program.derived, relation(Name, Types, _)),
    maplist(call_argument(Program.domain, _Repeated), Types, Arguments),
    Goal =.. [Name|Arguments].

call_argument(Domain, Repeated, Type, Argument) :-
    random_value(Domain, Type, Value),
    stray_value(Stray),
    (   compound(Value)
    ->  functor(Value, Name, Arity), functor(Partial, Name, Arity)
    ;   true
    ),
    once(weighted([20-_, 16-Value, 1-Stray, 2-Repeated, 3-Partial], Argument)).

random_settings(settings(Threads, Tunings)) :-
    random_member(Threads, [1, 2, 2, 3, 8]),
    random_member(Share, [0.3, 0.7, 1]),
    findall(Name, tuning(Name, _, _), Names),
    findall(Name=Value, ( member(Name, Names), maybe(Share), threshold(Name, Value) ), Tunings).

% A slack is memory that may be spent on each value, so it cannot go to its end.
threshold(Name, Value) :-
    random_between(2, 40, Small),
    (   sub_atom(Name, _, _, 0, '_slack')
    ->  Largest = 10000
    ;   Largest is (1 << 64) - 1
    ),
    once(weighted([3-0, 2-1, 4-Small, 2-Largest], Value)).

live_steps(Program, Depth, Length, Steps) :-
    random_list(Length, Length, live_round(Program, Depth), Rounds),
    append(Rounds, Steps).

live_round(Program, Depth, [Step]) :-
    Depth > 0,
    maybe(0.12),
    !,
    Less is Depth - 1,
    live_steps(Program, Less, 2, Steps),
    random_member(Step, [transaction(Steps), failed_transaction(Steps), snapshot(Steps)]).
live_round(Program, _, Steps) :-
    random_member(Most, [1, 1, 1, 3, 8]),
    random_list(1, Most, random_update(Program), Updates),
    random_list(0, 2, random_read(Program), Reads),
    maplist(whole_call, Program.derived, Whole),
    append(Whole, Program.prints, Calls),
    random_member(Count, [0, 1, 1, 9]),
    some_of(Count, Calls, Some),
    append([Updates, Reads, Some], Steps).

random_update(Program, Update) :-
    random_member(Relation, Program.changing),
    random_fact(Program.domain, Relation, New),
    functor(New, Name, Arity),
    functor(Any, Name, Arity),
    findall(Any, member(Any, Program.clauses), Written),
    random_member(Old, [New|Written]),
    findall(Any, ( Arity > 0 -> arg(1, Old, First), arg(1, Any, First) ; true ), [Pattern]),
    (   memberchk(Relation, Program.inputs)
    ->  Sweep = retractall(Pattern)
    ;   Sweep = retract(Old)
    ),
    once(weighted([5-assertz(New), 1-asserta(New), 1-assertz(Old), 5-retract(Old), 1-retract(New),
                   1-Sweep], Update)).
