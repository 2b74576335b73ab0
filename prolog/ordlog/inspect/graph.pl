:- module(ordlog_graph,
          [ write_graph/1
          ]).
:- use_module(library(apply), [foldl/4, include/3]).
:- use_module(library(lists), [member/2, nth1/3]).
:- use_module('../analyse/call_graph', [call_graph/2, node_predicate/2, graph_components/3]).
:- use_module('../analyse/strata', [forbidden_edge/5]).
:- use_module('../program/kind', [predicate_head/2, predicate_kind/2]).
:- use_module('../program/store', [declaration/3, forward_predicate/1]).

/** <module> The call graph as Graphviz

An arrow leads from a predicate to one that it uses, so the lowest stratum is at the bottom.
*/

%!  write_graph(+Out:stream) is det.
%
%   Writes the call graph of all forward predicates in the language of `dot`, with strata as clusters.
%   One that cannot be stratified is red.

write_graph(Out) :-
    findall(forward(Pred), forward_predicate(Pred), Roots),
    call_graph(Roots, Graph),
    graph_components(Graph, Components, Numbers),
    include(is_stratum(Graph), Components, Strata),
    format(Out, 'digraph ordlog {~n', []),
    forall(member(Part, [graph, node, edge]),
           format(Out, '  ~w [fontname="Helvetica", fontsize=11];~n', [Part])),
    trie_new(Written),
    forall(nth1(Number, Strata, Stratum),
           ( cluster_look(Stratum, Graph, Numbers, Number, Look),
             write_stratum(Out, Graph, Written, Number-Look, Stratum)
           )),
    forall(arg(Vertex, Graph, _), write_node(Out, Graph, Written, '  ', Vertex)),
    forall(( arrow(Graph, Arrow), trie_insert(Written, Arrow, true) ), write_arrow(Out, Arrow)),
    format(Out, '}~n', []).

is_stratum(Graph, Component) :-
    member(Vertex, Component),
    arg(Vertex, Graph, node(forward(_, _), _, _)),
    !.

cluster_look(Component, Graph, Numbers, Number, Look) :-
    (   forbidden_edge(Component, Graph, Numbers, _, _)
    ->  Look = 'label="cannot be stratified"; fontcolor="#c0392b"; color="#c0392b"; fillcolor="#fdecea"'
    ;   format(atom(Look), 'label="stratum ~d"; fontcolor="#555555"; color="#bbbbbb"; fillcolor="#f6f6f6"',
               [Number])
    ).

write_stratum(Out, Graph, Written, Number-Look, Component) :-
    format(Out, '  subgraph cluster_~d {~n', [Number]),
    format(Out, '    ~w;~n    style="rounded,filled"; labeljust=l; fontsize=9;~n', [Look]),
    forall(member(Vertex, Component), write_node(Out, Graph, Written, '    ', Vertex)),
    format(Out, '  }~n', []).

% A predicate may have several nodes, and is drawn once. A goal is drawn as part of its rule's head.

write_node(Out, Graph, Written, Indent, Vertex) :-
    arg(Vertex, Graph, Node),
    (   node_predicate(Node, Pred),
        trie_insert(Written, Pred, true)
    ->  findall(Note, note(Graph, Node, Pred, Note), Notes),
        label(Pred, Label),
        atomic_list_concat([Label|Notes], '\\n', Text),
        predicate_head(Pred, Head),
        predicate_kind(Head, Kind),
        kind_style(Kind, Style),
        format(Out, '~w"~w" [label="~w", ~w];~n', [Indent, Label, Text, Style])
    ;   true
    ).

kind_style(forward(_), 'shape=box, style=filled, fillcolor="#cfe2f7"').
kind_style(prolog(_), 'shape=ellipse, style=filled, fillcolor="#fdf0cd"').
kind_style(facts(_), 'shape=cylinder, style=filled, fillcolor=white').
kind_style(undefined(_), 'shape=ellipse, style=dashed').

note(_, _, Pred, Note) :-
    member(Note, [monotonic, once]),
    once(declaration(Pred, Note, _)).
note(_, _, Pred, undefined) :-
    predicate_head(Pred, Head),
    predicate_kind(Head, undefined(_)).
note(Graph, Node, _, Note) :-
    member(Mark-Note, [effect(_)-'side effects', unknown(_)-'unknown meta-call']),
    once(( part(Graph, Node, node(_, _, Marks), _), memberchk(Mark, Marks) )).

% part(+Graph, +Node, -Part, -Sign): Part is Node, or one of its goals, which it reaches with Sign.

part(_, Node, Node, positive).
part(Graph, node(_, Edges, _), Part, Sign) :-
    member(edge(To, Sign, _), Edges),
    Part = node(goal(_, _), _, _),
    arg(To, Graph, Part).

arrow(Graph, arrow(Caller, Sign, Callee)) :-
    arg(_, Graph, Node),
    node_predicate(Node, Caller),
    part(Graph, Node, node(_, Edges, _), Outer),
    member(edge(To, Inner, _), Edges),
    arg(To, Graph, Target),
    node_predicate(Target, Callee),
    ( Outer == positive -> Sign = Inner ; Sign = Outer ).

write_arrow(Out, arrow(Caller, Sign, Callee)) :-
    label(Caller, From),
    label(Callee, To),
    format(Out, '  "~w" -> "~w"', [From, To]),
    write_sign(Sign, Out),
    format(Out, ';~n', []).

write_sign(positive, _).
write_sign(plugin, Out) :-
    format(Out, ' [style=dotted, label=" plugin"]', []).
write_sign(negative(Why), Out) :-
    ( Why = Name/_ -> true ; Name = Why ),
    escaped(Name, Text),
    format(Out, ' [style=dashed, color="#c0392b", fontcolor="#c0392b", label=" ~w"]', [Text]).

label(Pred, Label) :-
    ( Pred = user:Indicator -> true ; Indicator = Pred ),
    format(atom(Text), '~q', [Indicator]),
    escaped(Text, Label).

escaped(Text, Escaped) :-
    foldl(with_backslash, ['\\', '"'], Text, Escaped).

with_backslash(Char, Text, Escaped) :-
    atomic_list_concat(Parts, Char, Text),
    atom_concat('\\', Char, Separator),
    atomic_list_concat(Parts, Separator, Escaped).
