:- module(ordlog_order_meta_goal,
          [ query_positions/3,
            position_query/4
          ]).
:- use_module(library(apply), [maplist/4]).

/** <module> Positions in goals that Prolog calls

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
    position_query(Module, Literal, Positions, Goal).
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

%!  position_query(+Module, +Literal, +Positions:list, -Goal) is det.
%
%   Goal runs `Literal @ Positions` as a query. A literal with a key gets variables of its own, because
%   what Prolog has bound by the time of the call must select after the numbering.

position_query(Module, Literal, Positions, ordlog:dl_query(Module:Body)) :-
    (   ( subsumes_term(order_by(_, _), Literal) ; subsumes_term(partition_by(_, _), Literal) )
    ->  term_variables(Literal, Variables),
        copy_term_nat(Variables-Literal, Own-Copy),
        Body = (@(Copy, Positions), Own = Variables)
    ;   Body = @(Literal, Positions)
    ).
