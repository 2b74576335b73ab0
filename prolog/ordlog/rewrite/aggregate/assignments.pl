:- module(ordlog_assignments,
          [ assignments/5
          ]).
:- use_module(library(apply), [maplist/3, maplist/4]).
:- use_module(library(lists), [append/3]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module('../../analyse/variables').

/** <module> The assignments of an aggregate's body, as rows

An aggregate ranges over the distinct assignments of all the variables of its body. For those to be
the rows of one relation, each variable needs a ground value in every solution. So a branch of a
disjunction gives a mark to the variables that only the other branches have, and what a Prolog goal
leaves unbound is numbered.
*/

%!  assignments(+Body:list, @Bound, @Needed, -Padded:list, -Columns:list) is det.
%
%   Padded is the scoped Body, with one value of Columns for each of its assignments. Columns
%   include the variables of Bound. Those of Needed are left as they are.

assignments(Body, Bound0, Needed, Padded, Columns) :-
    padded(Needed, Bound0, Body, Padded, Bound),
    term_variables(Bound, Columns).

padded(_, Bound0, [], Padded, Bound) =>
    Padded-Bound = []-Bound0.
padded(Needed, Bound0, [Literal0|Later], Padded, Bound) =>
    literal_padded(Literal0, Needed-Later, Bound0, Literal, Binds),
    Padded = [Literal|Literals],
    padded(Needed, Bound0-Binds, Later, Literals, Bound).

literal_padded(or(Branches0), Needed, Bound, Literal, Binds) =>
    maplist(padded(Needed, Bound), Branches0, Branches1, Binds),
    maplist(marked(Binds), Binds, Branches1, Branches),
    Literal = or(Branches).
literal_padded(call(Module:Goal), Needed, Bound, Literal, Binds) =>
    Binds = Goal,
    variables_outside(Goal, Bound-Needed, Unused),
    (   Unused == []
    ->  Literal = call(Module:Goal)
    ;   Literal = call(Module:(Goal, ordlog_assignments:numbered(Unused)))
    ).
literal_padded(Other, _, _, Literal, Binds) =>
    Literal = Other,
    binds(Other, Binds).

binds(aggregate(_, _, Result, Witnesses), Binds) =>
    pairs_values(Witnesses, Outside),
    Binds = Outside-Result.
binds(not(_), Binds) => Binds = [].
binds(test(_), Binds) => Binds = [].
binds(arith(Goal, _), Binds) => Binds = Goal.
binds(Literal, Binds) => Binds = Literal.

marked(All, Own, Branch0, Branch) :-
    variables_outside(All, Own, Missing),
    maplist(mark, Missing, Marks),
    append(Branch0, Marks, Branch).

mark(Variable, unify(Variable, '$unassigned')).

:- public numbered/1.

numbered(Term) :-
    numbervars(Term, 0, _, [functor_name('$unassigned'), attvar(bind)]).
