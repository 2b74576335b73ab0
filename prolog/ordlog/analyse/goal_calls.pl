:- module(ordlog_goal_calls,
          [ goal_call/3,
            described_goal/3
          ]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(bindings, [resolved/2, resolved_list/2]).
:- use_module(library_goals,
              [inspects/2, library_goal/2, maps_lists/1, positive_argument/2, side_effect/3]).

/** <module> What the text of a goal calls

Looks through control constructs, library meta-predicates, closures, lambdas and DCG bodies, down to
the user's own predicates. A Sign is `positive`, or `negative(Why)` if a further solution of the
callee may take one from the caller. Why is `cut`, or the Name/Arity that does so.
*/

:- multifile ordlog:calls/3.

%!  goal_call(+Goal, +Before:list, -Call) is nondet.
%
%   Goal is qualified, and Before lists the goals to its left as resolved/2 takes them. Call is
%
%     - call(Module:Callee, Sign, Before)
%       Callee, which may be undefined, is called in Module after the goals of Before.
%     - inspects(Module:Head)
%     - effect(Kind)
%     - unknown
%       A meta-call whose goal cannot be told.
%
%   Solutions may bind variables of Goal.

goal_call(Goal, Before, Call) :-
    closure_call(Goal, [], at(user, positive, Before), Call).

%!  described_goal(+Goal, -Callee, -Polarity) is nondet.
%
%   ordlog:calls/3 has an entry for Goal, with or without its module. An entry that needs more of
%   Goal than is bound leaves Callee unbound.

described_goal(Module:Goal, Callee, Polarity) :-
    catch(( ordlog:calls(Goal, Callee, Polarity)
          ; ordlog:calls(Module:Goal, Callee, Polarity)
          ),
          error(instantiation_error, _),
          Polarity = negative).

closure_call(Closure, Extra, At, Call) :-
    At = at(_, Sign, Before),
    resolved(Closure, Before),
    (   var(Closure)
    ->  Call = unknown
    ;   Closure = Module:Plain
    ->  resolved(Module, Before),
        (   atom(Module)
        ->  closure_call(Plain, Extra, at(Module, Sign, Before), Call)
        ;   Call = unknown
        )
    ;   callable(Closure),
        extended(Closure, Extra, Goal),
        plain_call(Goal, At, Call)
    ).

extended(Closure, [], Closure) :-
    !.
extended(Closure, Extra, Goal) :-
    name_arguments(Closure, Name, Args0),
    append(Args0, Extra, Args),
    compound_name_arguments(Goal, Name, Args).

name_arguments(Goal, Name, Args) :-
    (   compound(Goal)
    ->  compound_name_arguments(Goal, Name, Args)
    ;   Name = Goal,
        Args = []
    ).

plain_call(Goal, At, Call) :-
    control(Goal, Parts),
    !,
    member(Part, Parts),
    part_call(Part, At, Call).
plain_call(Goal, At, Call) :-
    name_arguments(Goal, Name, Args),
    application(Name, Args, Closure, Extra),
    At = at(Module, _, Before),
    ( Name == apply -> library_goal(Module:Goal, _) ; true ),
    !,
    resolved_list(Extra, Before),
    (   is_list(Extra)
    ->  closure_call(Closure, Extra, At, Call)
    ;   Call = unknown
    ).
plain_call(Goal, At, Call) :-
    At = at(Module, Sign, Before),
    (   library_goal(Module:Goal, Home),
        \+ described_goal(Home:Goal, _, _)
    ->  library_call(Goal, Home, At, Call)
    ;   Call = call(Module:Goal, Sign, Before)
    ).

% control(+Goal, -Parts): Goal is a control construct over Parts.

control((A, B), [First, after(A, B)]) :-
    (   cuts(B)
    ->  First = negative(cut, A)
    ;   First = plain(A)
    ).
control((Left ; Else), Parts) :-
    (   nonvar(Left),
        Left = (If *-> Then)
    ->  Parts = [negative((*->)/2, If), after(If, Then), plain(Else)]
    ;   Parts = [plain(Left), plain(Else)]
    ).
control('|'(A, B), [plain((A ; B))]).
control((If -> Then), [negative((->)/2, If), after(If, Then)]).
control((If *-> Then), [plain((If, Then))]).
control(forall(If, Then), [negative(forall/2, (If, Then))]).
control(@(Goal, Context), [plain(Goal)|Parts]) :-
    ( atom(Context) -> Parts = [plain(Context:Goal)] ; Parts = [] ).
control(true, []).
control(!, []).

cuts(Goal) :-
    nonvar(Goal),
    (   Goal == !
    ->  true
    ;   transparent_part(Goal, Part),
        cuts(Part)
    ->  true
    ).

transparent_part((A, B), Part) :-
    ( Part = A ; Part = B ).
transparent_part((A ; B), Part) :-
    ( Part = A ; Part = B ).
transparent_part((_ -> Then), Then).
transparent_part((_ *-> Then), Then).
transparent_part(_:Goal, Goal).

part_call(plain(Goal), At, Call) :-
    closure_call(Goal, [], At, Call).
part_call(after(Left, Goal), at(Module, Sign, Before), Call) :-
    closure_call(Goal, [], at(Module, Sign, [Module:Left|Before]), Call).
part_call(negative(Why, Goal), At0, Call) :-
    negated(Why, At0, At),
    closure_call(Goal, [], At, Call).

negated(Why, at(Module, Sign0, Before), at(Module, Sign, Before)) :-
    (   Sign0 == positive
    ->  Sign = negative(Why)
    ;   Sign = Sign0
    ).

% application(+Name, +Args, -Closure, -Extra): the goal just calls Closure with Extra added.

application(call, [Closure|Extra], Closure, Extra).
application(apply, [Closure, Extra], Closure, Extra).
application(>>, [Parameters, Body|Args], Body, Extra) :-
    (   nonvar(Parameters),
        ( Parameters = _/List -> true ; List = Parameters ),
        is_list(List)
    ->  ignore(parameters_bound(List, Args, Extra))
    ;   true
    ).
application(/, [_, Body|Extra], Body, Extra).
application(\, [Body|Extra], Body, Extra).
application(^, [Parameter, Body|Args], Body, Extra) :-
    ignore(parameters_bound([Parameter], Args, Extra)).

parameters_bound([Parameter|Parameters], [Arg|Args], Extra) :-
    !,
    unify_with_occurs_check(Parameter, Arg),
    parameters_bound(Parameters, Args, Extra).
parameters_bound(_, Extra, Extra).

% library_call(+Goal, +Home, +At, -Call): Goal is defined in the library module Home.

library_call(Goal, Home, _, effect(Kind)) :-
    side_effect(Goal, Home, Kind).
library_call(Goal, _, at(Module, _, Before), Call) :-
    inspects(Goal, Clause),
    resolved(Clause, Before),
    strip_module(Module:Clause, ClauseModule, Plain),
    (   nonvar(Plain),
        Plain = (Head :- _)
    ->  true
    ;   Head = Plain
    ),
    (   callable(Head),
        Head \= _:_
    ->  Call = inspects(ClauseModule:Head)
    ;   Call = unknown
    ).
library_call(Goal, Home, At0, Call) :-
    functor(Goal, Name, Arity, _),
    goal_argument(Goal, Home, Number, Kind, Argument),
    (   positive_argument(Name, Number)
    ->  At = At0
    ;   negated(Name/Arity, At0, At)
    ),
    argument_call(Kind, Argument, At, Call),
    \+ ( Name == with_output_to, Call == effect(output) ).

goal_argument(Goal, _, 0, Kind, Argument) :-
    undeclared_argument(Goal, Kind, Argument),
    !.
goal_argument(Goal, Home, Number, Kind, Argument) :-
    predicate_property(Home:Goal, meta_predicate(Declaration)),
    arg(Number, Declaration, Mode),
    arg(Number, Goal, Argument),
    (   Number == 1,
        integer(Mode),
        compound_name_arguments(Goal, Name, [_, List|_]),
        maps_lists(Name)
    ->  Kind = over(List, Mode)
    ;   Kind = Mode
    ).

% undeclared_argument(+Goal, -Kind, -Argument): a goal that no meta_predicate declaration shows.

undeclared_argument(format(Format, Args), goals, Args) :-
    calls_arguments(Format).
undeclared_argument(format(_, Format, Args), goals, Args) :-
    calls_arguments(Format).
undeclared_argument(concurrent(_, Goals, _), goals, Goals).
undeclared_argument(first_solution(_, Goals, _), goals, Goals).
undeclared_argument(tp_operator(_, _, _), 0, _).
undeclared_argument(tp_iteration(_, _, _), 0, _).
undeclared_argument(tp_iteration(_, _, _, _), 0, _).
undeclared_argument(dl_query(Body), query, Body).
undeclared_argument(dl_print(Closure), 1, Closure).
undeclared_argument(dl_save(Body, _), query, Body).
undeclared_argument(dl_save(Body, _, _), query, Body).
undeclared_argument(dl_why(Fact), 0, Fact).
undeclared_argument(dl_why(Fact, _), 0, Fact).

calls_arguments(Format) :-
    atomic(Format),
    sub_atom(Format, _, _, _, '~@'),
    !.

argument_call(Count, Closure, At, Call) :-
    integer(Count),
    !,
    length(Extra, Count),
    closure_call(Closure, Extra, At, Call).
argument_call(over(List, Count), Closure, at(Module, Sign, Before), Call) :-
    length([Element|Others], Count),
    closure_call(Closure, [Element|Others], at(Module, Sign, [Module:member(Element, List)|Before]), Call).
argument_call(goals, Goals, At, Call) :-
    (   is_list(Goals)
    ->  member(Goal, Goals)
    ;   Goal = Goals
    ),
    closure_call(Goal, [], At, Call).
argument_call(^, Goal, At, Call) :-
    closure_call(Goal, [], At, Call).
argument_call(//, Body, At, Call) :-
    At = at(_, _, Before),
    resolved(Body, Before),
    strip_module(Body, _, Plain),
    (   nonvar(Plain),
        Plain \= _:_,
        catch(dcg_translate_rule((body --> Body), (_ :- Goal)), error(_, _), fail)
    ->  closure_call(Goal, [], At, Call)
    ;   Call = unknown
    ).
argument_call(query, Body, At, Call) :-
    At = at(_, _, Before),
    resolved(Body, Before),
    query_goal(Body, Goal),
    closure_call(Goal, [], At, Call).

% query_goal(+Body, -Goal): Goal calls what the rule body does, without positions and aggregates.

query_goal(Body, Body) :-
    var(Body),
    !.
query_goal(Body, Goal) :-
    query_parts(Body, Parts),
    !,
    member(Part, Parts),
    query_goal(Part, Goal).
query_goal(Module:Body, Module:Goal) :-
    !,
    query_goal(Body, Goal).
query_goal(Comparison, Goal) :-
    compound(Comparison),
    arg(_, Comparison, Side),
    subsumes_term(_:{_}, Side),
    Side = _:{Body},
    query_goal(Body, Goal).
query_goal(Goal, Goal).

query_parts((A, B), [A, B]).
query_parts((A ; B), [A, B]).
query_parts((A -> B), [A, B]).
query_parts(\+ A, [A]).
query_parts(not(A), [A]).
query_parts(@(A, _), [A]).
query_parts(order_by(A, _), [A]) :-
    \+ is_list(A).
query_parts(partition_by(A, _), [A]).
