:- module(ordlog_strata,
          [ strata/3,
            rules_stratum/3,
            graph_strata/2,
            forbidden_edge/5
          ]).
:- use_module(library(apply), [foldl/4, maplist/3, maplist/4]).
:- use_module(library(lists), [append/2, member/2]).
:- use_module(call_graph, [call_graph/3, goal_marks/4, graph_components/3]).
:- use_module('../program/kind', [predicate_kind/2]).
:- use_module('../program/store', [declaration/3]).
:- autoload(cycle, [cycle_error/5]).
:- autoload('../rewrite/order/recursion', [relaxed_literal/3]).
:- autoload(stratum_traits, [prolog_traits/4]).

/** <module> Strata

A stratum holds the forward predicates of one strongly connected component of the call graph. It is
`stratum(Preds, NormalRules, Traits)`. A stratum of plain Datalog has no traits. The others may have:

  - reads(Preds)
    The forward predicates of lower strata that its Prolog goals may call.
  - calls(Preds)
    The user's Prolog predicates that its goals may call or inspect, be they defined or not.
  - unknown
    A meta-call could not be followed, so the goals may read anything.
  - effects
    A goal has side effects.
  - whole
    Its rounds can be observed, so it is computed all at once, by star/whole.pl. It then also has
    goals(Goals), and `recursive` if it reads itself. Each of Goals is goal(Goal, Place, Marks), with
    the marks of goal_marks/4, except that one of the stratum's own predicates is own(Pred).
*/

:- meta_predicate
    strata(+, 1, -),
    rules_stratum(+, 1, -).

%!  strata(+Preds:list, :Known, -Strata:list) is det.
%
%   Strata are those of the forward predicates Preds and of all that they depend on, lowest first.
%   Left out is each predicate for which Known holds, and what only such predicates need.
%
%   @error ordlog(unstratified(Steps)) for a cycle through a negative edge.
%   @error existence_error(procedure, Indicator) if there is none, but a rule has an undefined goal.

strata(Preds, Known, Strata) :-
    findall(forward(Pred), member(Pred, Preds), Roots),
    roots_strata(Roots, Known, Strata).

%!  rules_stratum(+NormalRules:list, :Known, -Strata:list) is det.
%
%   Like strata/3, for the rules of one predicate that is in no program. Its stratum is the last.

rules_stratum(Rules, Known, Strata) :-
    roots_strata([rules(Rules)], Known, Strata).

roots_strata(Roots, Known, Strata) :-
    call_graph(Roots, Known, Graph),
    graph_strata(Graph, Strata),
    forall(arg(_, Graph, node(goal(Goal, literal(Rule, _)), _, _)), require_defined(Goal, Rule)).

require_defined(Goal, rule(_, _, _, _, Source)) :-
    (   predicate_kind(Goal, undefined(Module:Indicator)),
        current_prolog_flag(Module:unknown, error)
    ->  ( Module == user -> Culprit = Indicator ; Culprit = Module:Indicator ),
        throw(error(existence_error(procedure, Culprit), Source))
    ;   true
    ).

%!  graph_strata(+Graph:compound, -Strata:list) is det.
%
%   Strata are those of a call graph, lowest first.

graph_strata(Graph, Strata) :-
    graph_components(Graph, Components, Numbers),
    compound_name_arity(Graph, _, Size),
    compound_name_arity(Cache, cache, Size),
    foldl(component_stratum(Graph, Numbers, Cache), Components, Strata, []).

component_stratum(Graph, Numbers, Cache, Component) -->
    { foldl(forward_node(Graph), Component, Nodes, []) },
    (   { Nodes == [] }
    ->  []
    ;   { check_cycles(Component, Graph, Numbers),
          maplist(node_rules, Nodes, Preds, RuleLists),
          append(RuleLists, Rules),
          traits(Nodes, Component, Preds, analysis(Graph, Numbers, Cache), Traits)
        },
        [stratum(Preds, Rules, Traits)]
    ).

forward_node(Graph, Vertex) -->
    { arg(Vertex, Graph, Node) },
    (   { Node = node(forward(_, _), _, _) }
    ->  [Node]
    ;   []
    ).

node_rules(node(forward(Pred, Rules), _, _), Pred, Rules).

check_cycles(Component, Graph, Numbers) :-
    (   forbidden_edge(Component, Graph, Numbers, From, Edge)
    ->  cycle_error(From, Edge, Graph, Numbers, Error),
        throw(Error)
    ;   true
    ).

%!  forbidden_edge(+Component:list, +Graph:compound, +Numbers:compound, -From, -Edge) is nondet.
%
%   The negative Edge from the vertex From stays within Component, which therefore is no stratum.

forbidden_edge(Component, Graph, Numbers, From, Edge) :-
    member(From, Component),
    arg(From, Graph, node(What, Edges, _)),
    member(Edge, Edges),
    Edge = edge(To, negative(Why), Place),
    arg(From, Numbers, Number),
    arg(To, Numbers, Number),
    \+ relaxed(Why, What, Place).

relaxed(position, forward(_, Rules), literal(Rule, Literal)) :-
    Literal = position(_, _, _),
    relaxed_literal(Rules, Rule, Literal).

traits(Nodes, [Vertex|_], Preds, analysis(Graph, Numbers, Cache), Traits) :-
    maplist(arg(2), Nodes, EdgeLists),
    append(EdgeLists, Edges),
    foldl(edge_goal(Graph, Cache), Edges, Goals, []),
    (   Goals == [],
        \+ ( member(Pred, Preds), declaration(Pred, monotonic, _) )
    ->  Traits = []
    ;   arg(Vertex, Numbers, Number),
        (   member(edge(To, Sign, _), Edges),
            Sign \== plugin,
            arg(To, Numbers, Number)
        ->  Recursive = [recursive]
        ;   Recursive = []
        ),
        prolog_traits(Preds, Goals, Recursive, Traits)
    ).

edge_goal(Graph, Cache, edge(To, _, _)) -->
    (   { arg(To, Graph, node(goal(Goal, Place), _, _)) }
    ->  { goal_marks(To, Graph, Cache, Marks) },
        [goal(Goal, Place, Marks)]
    ;   []
    ).
