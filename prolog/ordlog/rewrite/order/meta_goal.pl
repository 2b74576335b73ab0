:- module(ordlog_order_meta_goal,
          [ query_positions/3
          ]).
:- use_module(library(apply), [maplist/4]).

/** <module> Positions inside the Prolog goals of a rule

In `findall(X, p(X) @ [_], List)` it is Prolog that calls `@/2`, and would take the list for a module.
*/

%!  query_positions(+Module, +Goal0, -Goal) is det.
%
%   Goal is Goal0 with dl_query/1 around each literal with positions that a meta-predicate calls.

query_positions(_, Goal0, Goal), \+ compound(Goal0) =>
    Goal = Goal0.
query_positions(_, dl_query(Body), Goal) =>
    Goal = dl_query(Body).
query_positions(_, Module:Goal0, Qualified), atom(Module) =>
    Qualified = Module:Goal,
    query_positions(Module, Goal0, Goal).
query_positions(Module, @(Literal, Positions), Goal), is_list(Positions) =>
    Goal = ordlog:dl_query(Module: @(Literal, Positions)).
query_positions(Module, Goal0, Goal),
        Goal0 \= _:_,
        predicate_property(Module:Goal0, meta_predicate(Declaration)) =>
    Declaration =.. [Name|Kinds],
    Goal0 =.. [Name|Args0],
    maplist(argument(Module), Kinds, Args0, Args),
    Goal =.. [Name|Args].
query_positions(_, Goal0, Goal) =>
    Goal = Goal0.

argument(Module, ^, Variable^Goal0, Arg) =>
    Arg = Variable^Goal,
    argument(Module, ^, Goal0, Goal).
argument(Module, Kind, Goal0, Goal), memberchk(Kind, [0, ^]) =>
    query_positions(Module, Goal0, Goal).
argument(_, _, Arg0, Arg) =>
    Arg = Arg0.
