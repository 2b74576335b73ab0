:- module(ordlog_listed_graph,
          [ listed_marks/3,
            listed_goal_marks/3,
            listed_strata/3
          ]).
:- use_module(library(apply), [convlist/3, foldl/6, include/3, maplist/3]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(lists), [append/3, member/2, nth1/3]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module('../analyse/call_graph', [call_graph/2, goal_marks/4, node_predicate/2, predicate_trust/2]).
:- use_module('../analyse/strata', [graph_strata/2]).

/** <module> The call graph of a list of rules

The meta-interpreter's rules are in no program. To the call graph, their bodies are Prolog goals and
their heads are Prolog predicates.
*/

%!  listed_marks(+Goals:list, +Module:atom, -Marks:ordset) is det.
%
%   Marks are those of all nodes that Goals reach, with calls(Pred) for every predicate.

listed_marks(Goals, Module, Marks) :-
    goals_graph(Goals, Module, Graph),
    findall(Mark,
            (   arg(_, Graph, Node),
                (   arg(3, Node, Own),
                    member(Mark, Own)
                ;   node_predicate(Node, Pred),
                    Mark = calls(Pred)
                )
            ),
            All),
    sort(All, Marks).

%!  listed_goal_marks(+Goals:list, +Module:atom, -Marks:list(ordset)) is det.
%
%   Marks has those of goal_marks/4 for each of Goals.

listed_goal_marks(Goals, Module, Marks) :-
    goals_graph(Goals, Module, Graph),
    compound_name_arity(Graph, _, Size),
    compound_name_arity(Cache, cache, Size),
    findall(Vertex, nth1(Vertex, Goals, _), Vertices),
    maplist(vertex_marks(Graph, Cache), Vertices, Marks).

vertex_marks(Graph, Cache, Vertex, Marks) :-
    goal_marks(Vertex, Graph, Cache, Marks).

goals_graph(Goals, Module, Graph) :-
    findall(goal(Module:Goal, [], checked, listed), member(Goal, Goals), Roots),
    call_graph(Roots, Graph).

%!  listed_strata(+Clauses:list, +Module:atom, -Strata:list(ordset)) is det.
%
%   Strata hold the positions in Clauses, which are clause(Pred, Head, Body) terms, lowest first.
%
%   The first nodes of the graph are the bodies. Each head's predicate gets a further node, as a
%   forward predicate, to which the nodes that the bodies reach for it pass on.

listed_strata(Clauses, Module, Strata) :-
    maplist(body_root(Module), Clauses, Roots),
    call_graph(Roots, Graph0),
    compound_name_arguments(Graph0, Name, Nodes0),
    findall(Pred-Number, nth1(Number, Clauses, clause(Pred, _, _)), Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    length(Nodes0, Size),
    foldl(head_node, Groups, Heads, Vertices, Size, _),
    list_to_assoc(Vertices, Table),
    maplist(passing_on(Table), Nodes0, Nodes1),
    append(Nodes1, Heads, Nodes),
    compound_name_arguments(Graph, Name, Nodes),
    graph_strata(Graph, All),
    convlist(stratum_numbers, All, Strata).

body_root(Module, clause(Pred, _, Body), goal(Module:Body, [], Trust, listed)) :-
    predicate_trust(Pred, Trust).

head_node(Pred-Numbers, node(forward(Pred, Numbers), Edges, []), Pred-Vertex, Last, Vertex) :-
    Vertex is Last + 1,
    findall(edge(Number, positive, listed), member(Number, Numbers), Edges).

passing_on(Table, node(What, Edges0, Marks), node(What, Edges, Marks)) :-
    (   node_predicate(node(What, Edges0, Marks), Pred),
        get_assoc(Pred, Table, Vertex)
    ->  Edges = [edge(Vertex, positive, same)|Edges0]
    ;   Edges = Edges0
    ).

stratum_numbers(stratum(_, Rules, _), Numbers) :-
    include(integer, Rules, Unsorted),
    sort(Unsorted, Numbers),
    Numbers \== [].
