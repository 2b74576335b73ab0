:- module(ordlog_prolog_nodes,
          [ prolog_node/4
          ]).
:- use_module(library(apply), [foldl/4, maplist/4]).
:- use_module(library(lists), [member/2]).
:- use_module('../program/store', [declaration/3, forward_predicate/1]).
:- use_module(bindings, [resolved_arguments/2]).
:- use_module(goal_calls, [described_goal/3, goal_call/3]).
:- use_module(library_goals, [library_module/1]).

/** <module> The Prolog side of the call graph

A Prolog predicate is one node, unless it is *open*: it leads to a meta-call that its own text does
not settle. Then each way to call it is a node, so that goals are followed through its arguments.
*/

%!  prolog_node(+Item, +Open:trie, -Links:list, -Marks:list) is det.
%
%   Links and Marks are those of the node for Item, as call_graph.pl describes them. Item is
%
%     - goal(Goal, Before, Trust, Place)
%       A goal of a forward rule, after the goals of Before.
%     - prolog(Goal, Trust, Callers)
%       A call of a Prolog predicate. Callers has a Pred-Size pair for each open call above it.
%
%   Trust is `vouched` at and below a predicate that is declared monotonic, `described` at and
%   below one to which ordlog:calls/3 gives a positive edge, and else `checked`.

prolog_node(Item, Open, Links, Marks) :-
    findall(Finding, item_finding(Item, Open, Finding), Findings),
    findall(link(To, Sign, Place), member(link(To, Sign, Place), Findings), Links),
    findall(Mark, member(mark(Mark), Findings), AllMarks),
    sort(AllMarks, Marks).

item_finding(goal(Goal, Before, Trust, Place), Open, Finding) :-
    goal_call(Goal, Before, Call),
    call_finding(Call, from(Place, Trust, [], Open), Finding).
item_finding(prolog(Goal, Trust, Callers), Open, Finding) :-
    predicate_call(Goal, Place, Call),
    call_finding(Call, from(Place, Trust, Callers, Open), Finding).

predicate_call(Module:Goal, described, Call) :-
    described_goal(Module:Goal, Callee, Polarity),
    goal_call(Module:Callee, [], Call0),
    (   Polarity == positive
    ->  Call = Call0
    ;   negated(described, Call0, Call)
    ).
predicate_call(Module:Goal, clause(Clause), Call) :-
    current_predicate(_, Module:Goal),
    \+ library_module(Module),
    predicate_property(Module:Goal, number_of_rules(Rules)),
    Rules > 0,
    catch(clause(Module:Goal, Body, Clause), error(permission_error(_, _, _), _), true),
    Body \== true,
    (   acyclic_term(Goal)
    ->  goal_call(Module:Body, [], Call0)
    ;   Call0 = unknown
    ),
    (   predicate_property(Module:Goal, tabled)
    ->  negated(table, Call0, Call)
    ;   Call = Call0
    ).

negated(Why, Call0, Call) :-
    (   Call0 = call(Goal, positive, Before)
    ->  Call = call(Goal, negative(Why), Before)
    ;   Call = Call0
    ).

call_finding(effect(Kind), _, mark(effect(Kind))).
call_finding(unknown, from(Place, Trust, _, _), mark(Mark)) :-
    (   Trust == checked
    ->  Mark = unknown(Place)
    ;   Mark = unknown(Trust)
    ).
call_finding(inspects(Goal), _, mark(calls(Pred))) :-
    goal_predicate(Goal, Pred).
call_finding(call(Goal, Sign0, Before), From, link(Item, Sign, Place)) :-
    From = from(Place, Trust, _, _),
    ( Trust == vouched -> Sign = positive ; Sign = Sign0 ),
    goal_predicate(Goal, Pred),
    (   forward_predicate(Pred)
    ->  Item = forward(Pred)
    ;   callee_item(Pred, Goal, Before, From, Item)
    ).

goal_predicate(Module:Goal, Home:Name/Arity) :-
    functor(Goal, Name, Arity, _),
    (   predicate_property(Module:Goal, implementation_module(Defining))
    ->  Home = Defining
    ;   Home = Module
    ).

callee_item(Pred, Module:Goal, Before, from(_, Trust0, Callers0, Open), Item) :-
    Item = prolog(Home:Callee, Trust, Callers),
    Pred = Home:Name/Arity,
    callee_trust(Pred, Goal, Trust0, Trust),
    (   specific_call(Pred, Module:Goal, Before, Callers0, Open, Callee, Size)
    *-> Callers = [Pred-Size|Callers0]
    ;   functor(Callee, Name, Arity),
        Callers = []
    ).

% A recursive call keeps its arguments only while they do not grow. Open counts the calls that kept
% theirs, since even so there may be too many.

specific_call(Pred, Module:Goal, Before, Callers, Open, Specific, Size) :-
    trie_lookup(Open, Pred, Count),
    Count < 20_000,
    \+ runs_in_caller(Pred, Module:Goal),
    (   memberchk(Pred-Largest, Callers)
    ->  true
    ;   Largest = inf,
        resolved_arguments(Goal, Before)
    ),
    with_modules(Module:Goal, Specific),
    symbol_count(Specific, Size),
    Size =< Largest,
    trie_lookup(Open, Pred, Latest),
    Next is Latest + 1,
    trie_update(Open, Pred, Next).

% A transparent predicate calls its arguments in Module, but nothing says which of them are goals.
runs_in_caller(Home:_, Module:Goal) :-
    \+ default_module(Home, Module),
    predicate_property(Module:Goal, transparent),
    \+ predicate_property(Module:Goal, meta_predicate(_)).

callee_trust(Pred, Goal, Trust0, Trust) :-
    Pred = Home:_,
    (   declaration(Pred, monotonic, _)
    ->  Trust = vouched
    ;   Trust0 == checked,
        \+ \+ described_goal(Home:Goal, _, positive)
    ->  Trust = described
    ;   Trust = Trust0
    ).

symbol_count(Term, Size) :-
    (   compound(Term)
    ->  compound_name_arguments(Term, _, Args),
        foldl(add_symbols, Args, 1, Size)
    ;   Size = 1
    ).

add_symbols(Term, Size0, Size) :-
    symbol_count(Term, Part),
    Size is Size0 + Part.

with_modules(Module:Goal, Qualified) :-
    (   predicate_property(Module:Goal, meta_predicate(Declaration))
    ->  Goal =.. [Name|Args],
        Declaration =.. [_|Modes],
        maplist(with_module(Module), Modes, Args, QualifiedArgs),
        Qualified =.. [Name|QualifiedArgs]
    ;   Qualified = Goal
    ).

with_module(Module, Mode, Arg, Qualified) :-
    (   ( integer(Mode) ; memberchk(Mode, [:, ^, //]) ),
        \+ subsumes_term(_:_, Arg)
    ->  Qualified = Module:Arg
    ;   Qualified = Arg
    ).
