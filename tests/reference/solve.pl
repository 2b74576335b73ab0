:- module(reference_solve,
          [ branch_goal/5,
            assignments/4
          ]).
:- use_module(library(apply), [exclude/3, foldl/4, include/3, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, member/2, same_length/2, select/3]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module(fold, [fold/5]).
:- use_module(order, [numbered_entries/2]).
:- use_module(syntax, [unspecified/1]).

/** <module> From literals to a Prolog goal

Scopes are settled first. Then the literals run in written order, except that one whose inputs are
not yet bound waits for them. A set of variables is any term that holds them.
*/

%!  branch_goal(+Module, +Bound, +Outputs, +Literals:list, -Goal) is det.
%
%   Goal solves Literals over the facts in Module. Bound is bound before, and Outputs must be after.

branch_goal(Module, Bound, Outputs, Literals, Goal) :-
    scoped_aggregates(Literals, [], Bound-Outputs, Scoped),
    closure(Scoped, Bound, Final),
    (   within(Final, Outputs)
    ->  schedule(Scoped, Module, Bound, Final, Goal)
    ;   unspecified(unsafe(Outputs))
    ).

% Each aggregate becomes scoped(Injected, Witnesses, Aggregate).
scoped_aggregates([], _, _, []).
scoped_aggregates([Literal|Right], Left, Around, [Scoped|More]) :-
    scoped(Literal, Left, Right, Around, Scoped),
    scoped_aggregates(Right, [Literal|Left], Around, More).

scoped(Aggregate, Left, Right, Bound-Outputs, scoped(Injected, Witnesses, Aggregate)) :-
    Aggregate = aggregate(_, Term, Body, _, _),
    !,
    exclude(is_call, Right, Relational),
    append(Left, Relational, Binders),
    closure(Binders, Bound, Injectable),
    term_variables(Term-Body, Variables),
    include(within(Injectable), Variables, Injected),
    maplist(outside_aggregates, Left, UsedLeft),
    maplist(outside_aggregates, Right, UsedRight),
    exclude(within(Injectable), Variables, Free),
    include(within(Outputs-UsedLeft-UsedRight), Free, Witnesses).
scoped(Literal, _, _, _, Literal).

is_call(call(_)).

outside_aggregates(aggregate(_, _, _, _, Result), Used) => Used = Result.
outside_aggregates(not(Branches), Used) => maplist(maplist(outside_aggregates), Branches, Used).
outside_aggregates(Literal, Used) => Used = Literal.

within(Set, Term) :-
    term_variables(Set, Variables),
    term_variables(Set-Term, Variables1),
    Variables == Variables1.

% All that Literals can bind, given Bound0.
closure(Literals, Bound0, Bound) :-
    foldl(binds, Literals, Bound0, Bound1),
    (   within(Bound0, Bound1)
    ->  Bound = Bound0
    ;   term_variables(Bound1, Variables),
        closure(Literals, Variables, Bound)
    ).

binds(not(_), Bound0, Bound) => Bound = Bound0.
binds(aggregate(_, _, _, _, Result), Bound0, Bound) => Bound = Bound0-Result.
binds(scoped(_, Witnesses, Aggregate), Bound0, Bound) => binds(Aggregate, Bound0-Witnesses, Bound).
binds(Literal, Bound0, Bound), ready(Literal, Bound0, _) => Bound = Bound0-Literal.
binds(_, Bound0, Bound) => Bound = Bound0.

ready(builtin(_, Alternatives), Bound, _) =>
    member(Inputs, Alternatives),
    within(Bound, Inputs).
ready(scoped(Injected, _, _), Bound, _) =>
    within(Bound, Injected).
ready(not(Branches), Bound, Final) =>
    term_variables(Branches, Variables),
    include(within(Final), Variables, Shared),
    within(Bound, Shared).
ready(_, _, _) =>
    true.

schedule([], _, _, _, Goal) =>
    Goal = true.
schedule(Literals, Module, Bound, Final, Goal),
        select(Next, Literals, Rest), ready(Next, Bound, Final) =>
    Goal = (First, More),
    literal_goal(Next, Module, Bound, First),
    binds(Next, Bound, Bound1),
    schedule(Rest, Module, Bound1, Final, More).
schedule(Literals, _, _, _, _) =>
    unspecified(unbound(Literals)).

literal_goal(atom(Goal), Module, _, Module:Goal).
literal_goal(call(Goal), Module, _, Module:Goal).
literal_goal(builtin(Goal, _), _, _, Goal).
literal_goal(row(Fact, Partition, At), Module, _, Module:'$row'(Fact, Partition, At)).
literal_goal(ranked(Entry, Partition, At), Module, _,
             reference_solve:ranked(Module, AsWritten, row(Fact, Partition, At))) :-
    Entry = entry(_, _, Fact),
    copy_term(Entry, AsWritten).
literal_goal(not(Branches), Module, Bound, \+ Goal) :-
    branches_goal(Module, Bound, [], Branches, Goal).
literal_goal(scoped(Injected, Witnesses, Aggregate), Module, _,
             reference_solve:aggregated(Function, Kind, Variables, Own-Term, Goal, Witnesses-Result)) :-
    arg(5, Aggregate, Result),
    copy_term(Injected-Witnesses-Aggregate, Injected-Own-aggregate(Function, Term, Body, Branches, _)),
    term_variables(Body, Variables),
    (   var(Term)
    ->  Kind = value
    ;   Kind = expression
    ),
    branches_goal(Module, Injected, Own-Term, Branches, Goal).

branches_goal(Module, Bound, Outputs, Branches, Goal) :-
    maplist(branch_goal(Module, Bound, Outputs), Branches, Goals),
    foldl(either, Goals, fail, Goal).

either(Goal, Others, (Others ; Goal)).

:- public ranked/3, aggregated/6.

ranked(Module, Entry, Row) :-
    Entry = entry(_, _, Fact),
    findall(Entry, Module:Fact, Entries),
    numbered_entries(Entries, Rows),
    member(Row, Rows).

aggregated(Function, Kind, Variables, Row, Goal, Witnesses-Result) :-
    assignments(Variables, Row, Goal, Rows),
    same_length(Witnesses, Fresh),
    fold(Function, Kind, Rows, Fresh, Result),
    Witnesses = Fresh.

%!  assignments(+Variables:list, +Template, +Goal, -Instances:list) is det.
%
%   One instance of Template for each distinct way in which Goal binds some of Variables.

assignments(Variables, Template, Goal, Instances) :-
    findall(Variables-Template, ( Goal, mark_unbound(Variables) ), Found),
    sort(Found, Distinct),
    pairs_values(Distinct, Instances).

mark_unbound(Term) :-
    term_variables(Term, Unbound),
    maplist(=('$unbound'), Unbound).
