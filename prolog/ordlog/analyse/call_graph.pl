:- module(ordlog_call_graph,
          [ call_graph/2,
            call_graph/3,
            node_predicate/2,
            predicate_trust/2,
            graph_components/3,
            goal_marks/4
          ]).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(lists), [append/2, member/2]).
:- use_module('../program/store', [declaration/3, forward_predicate/1, predicate_rules/2]).
:- use_module(components, [component_numbers/3, components/2]).
:- use_module(normal, [normal_rule/2]).
:- autoload(prolog_nodes, [prolog_node/4]).

/** <module> The extended call graph

A graph is a compound whose Nth argument is `node(What, Edges, Marks)`.

| What                        | stands for                                        |
| --------------------------- | ------------------------------------------------- |
| forward(Pred, NormalRules)  | a forward predicate                               |
| known(Pred)                 | a forward predicate that was not looked into      |
| table(Pred)                 | ground facts that a rule reads                    |
| goal(Goal, Place)           | one Prolog goal of a rule or of a declaration     |
| prolog(Pred)                | a Prolog predicate, or one way to call it         |

An edge is `edge(To, Sign, Place)`. Sign is `positive`, negative(Why), or `plugin` from a predicate to
its plugin and to the others that share it. Place is literal(Rule, Literal), a source, clause(Reference),
or `described` for an entry of ordlog:calls/3. Until the nodes have numbers an edge is a `link/3` to an
item.

The marks of a node are effect(Kind), calls(Pred) for a Prolog predicate that it reads, and
unknown(Where) for a meta-call that cannot be followed. Where is a Place, `vouched` or `described`.
*/

:- meta_predicate call_graph(+, 1, -).

%!  call_graph(+Roots:list, -Graph:compound) is det.
%!  call_graph(+Roots:list, :Known, -Graph:compound) is det.
%
%   Graph holds all that Roots reach, but for what lies behind a forward predicate for which Known
%   holds. Its first nodes are the distinct Roots, each forward(Pred), rules(NormalRules)
%   for a predicate outside the program, or a goal/4 item of prolog_node/4.

call_graph(Roots, Graph) :-
    call_graph(Roots, none_known, Graph).

none_known(_) :-
    fail.

call_graph(Roots, Known, Graph) :-
    trie_new(Open),
    built(Roots, context(Known, Open, general), General),
    (   arg(_, General, node(_, _, Marks)),
        memberchk(unknown(_), Marks)
    ->  open_predicates(General, Open),
        built(Roots, context(Known, Open, specific), Graph)
    ;   Graph = General
    ).

% The items that wait for their node form a queue, in the order of their numbers.

built(Roots, Context, Graph) :-
    trie_new(Numbers),
    foldl(root_queued(Numbers), Roots, queue(0, Items), Queue),
    nodes(Items, Queue, Numbers, Context, Nodes),
    trie_destroy(Numbers),
    compound_name_arguments(Graph, graph, Nodes).

root_queued(Numbers, Root, Queue0, Queue) :-
    item_number(Root, Numbers, _, Queue0, Queue).

nodes(Items, _, _, _, []) :-
    var(Items),
    !.
nodes([Item|Items], Queue0, Numbers, Context, [node(What, Edges, Marks)|Nodes]) :-
    item_node(Item, Context, What, Links, Marks),
    edges(Links, Numbers, Edges, Queue0, Queue),
    nodes(Items, Queue, Numbers, Context, Nodes).

edges([], _, [], Queue, Queue).
edges([link(Item, Sign, Place)|Links], Numbers, [edge(To, Sign, Place)|Edges], Queue0, Queue) :-
    item_number(Item, Numbers, To, Queue0, Queue1),
    edges(Links, Numbers, Edges, Queue1, Queue).

item_number(Item, Numbers, Number, Queue0, Queue) :-
    (   item_key(Item, Key)
    ->  (   trie_lookup(Numbers, Key, Number)
        ->  Queue = Queue0
        ;   queued(Item, Number, Queue0, Queue),
            trie_insert(Numbers, Key, Number)
        )
    ;   queued(Item, Number, Queue0, Queue)
    ).

queued(Item, Number, queue(Count, [Item|Tail]), queue(Number, Tail)) :-
    Number is Count + 1.

item_key(forward(Pred), forward(Pred)).
item_key(rules([rule(Pred, _, _, _, _)|_]), forward(Pred)).
item_key(table(Pred), table(Pred)).
item_key(prolog(Goal, Trust, _), prolog(Goal, Trust)).

item_node(forward(Pred), Context, What, Links, []) :-
    Context = context(Known, _, _),
    (   call(Known, Pred)
    ->  What = known(Pred),
        Links = []
    ;   predicate_rules(Pred, Rules),
        maplist(normal_rule, Rules, Normal),
        What = forward(Pred, Normal),
        forward_links(Pred, Normal, Links)
    ).
item_node(rules(Rules), _, forward(Pred, Rules), Links, []) :-
    Rules = [rule(Pred, _, _, _, _)|_],
    forward_links(Pred, Rules, Links).
item_node(table(Pred), _, table(Pred), [], []).
item_node(goal(Goal, Before, Trust, Place), context(_, Open, Pass), goal(Goal, Place), Links, Marks) :-
    left_goals(Before, Pass, Goals, Marks, Own),
    prolog_node(goal(Goal, Goals, Trust, Place), Open, Links, Own).
item_node(prolog(Module:Goal, Trust, Callers), context(_, Open, _), prolog(Pred), Links,
          [calls(Pred)|Marks]) :-
    functor(Goal, Name, Arity, _),
    Pred = Module:Name/Arity,
    prolog_node(prolog(Module:Goal, Trust, Callers), Open, Links, Marks).

% left_goals(+Literals, +Pass, -Goals)//: the goals that may tell what a meta-call calls. Tables count
% only in the second pass, and the analysis then depends on their facts.

left_goals([], _, []) -->
    [].
left_goals([Literal|Literals], Pass, [Goal|Goals]) -->
    left_goal(Literal, Pass, Goal),
    left_goals(Literals, Pass, Goals).

left_goal(call(Goal), _, Goal) -->
    !.
left_goal(unify(A, B), _, system:(A = B)) -->
    !.
left_goal(or([Branch|Branches]), Pass, system:Goal) -->
    !,
    left_goals(Branch, Pass, Goals),
    { foldl(conjoined, Goals, true, Either) },
    (   { Branches == [] }
    ->  { Goal = Either }
    ;   { Goal = (Either ; Or) },
        left_goal(or(Branches), Pass, Or)
    ).
left_goal(atom(Pred, Args), specific, Module:Goal) -->
    { Pred = Module:Name/_,
      \+ forward_predicate(Pred),
      Goal =.. [Name|Args],
      \+ predicate_property(Module:Goal, dynamic)
    },
    !,
    [calls(Pred)].
left_goal(_, _, system:true) -->
    [].

conjoined(Goal, Left, (Left, Goal)).

% The links of a forward predicate

forward_links(Pred, Rules, Links) :-
    predicate_trust(Pred, Trust),
    foldl(rule_links(Trust), Rules, Links, Declared),
    findall(Link, declared_link(Pred, Link), Declared).

rule_links(Trust, Rule) -->
    { arg(4, Rule, Body) },
    body_links(Body, in(Rule, Trust), positive, []).

body_links([], _, _, _) -->
    [].
body_links([Literal|Literals], In, Sign, Before) -->
    literal_links(Literal, In, Sign, Before),
    body_links(Literals, In, Sign, [Literal|Before]).

literal_links(Literal, in(Rule, _), Sign0, _, Links, Rest), relation_literal(Literal, Id, Sign0, Sign) =>
    (   Id = _:_/_
    ->  ( forward_predicate(Id) -> Item = forward(Id) ; Item = table(Id) ),
        Links = [link(Item, Sign, literal(Rule, Literal))|Rest]
    ;   Links = Rest
    ).
literal_links(Literal, in(Rule, Trust), Sign, Before, Links, Rest), goal_literal(Literal, Goal) =>
    Place = literal(Rule, Literal),
    Links = [link(goal(Goal, Before, Trust, Place), Sign, Place)|Rest].
literal_links(or(Branches), In, Sign, Before, Links, Rest) =>
    foldl(branch_links(In, Sign, Before), Branches, Links, Rest).
literal_links(not(Body), In, Sign0, Before, Links, Rest) =>
    negated(negation, In, Sign0, Sign),
    body_links(Body, In, Sign, Before, Links, Rest).
literal_links(aggregate(Form, Body, _), In, Sign0, Before, Links, Rest) =>
    negated(aggregate, In, Sign0, Sign),
    body_links(Body, In, Sign, Before, Links, Middle),
    (   Form = custom(Module:Closure, _)
    ->  literal_links(call(Module:call(Closure, _, _)), In, Sign, [], Middle, Rest)
    ;   Middle = Rest
    ).
literal_links(_, _, _, _, Links, Rest) =>
    Links = Rest.

branch_links(In, Sign, Before, Branch) -->
    body_links(Branch, In, Sign, Before).

relation_literal(atom(Id, _), Id, Sign, Sign).
relation_literal(position(Id, _, _), Id, Sign0, Sign) :-
    ( Sign0 == positive -> Sign = negative(position) ; Sign = Sign0 ).
relation_literal(ranked(Id, _, _, _), Id, _, negative(position)).

goal_literal(call(Goal), Goal).
goal_literal(function(_, Goal), Goal).

negated(Why, in(_, Trust), Sign0, Sign) :-
    (   Sign0 == positive,
        Trust == checked
    ->  Sign = negative(Why)
    ;   Sign = Sign0
    ).

declared_link(Pred, link(Item, plugin, Source)) :-
    declaration(Pred, plugin(Preds, Closure), Source),
    (   member(Other, Preds),
        Other \== Pred,
        Item = forward(Other)
    ;   Preds = [Pred|_],
        Item = goal(system:call(Closure, _, _, _), [], vouched, Source)
    ).
declared_link(Pred, link(Item, negative(aggregate), Source)) :-
    declaration(Pred, keep(Modes), Source),
    member(lattice(Closure), Modes),
    Item = goal(system:call(Closure, _, _, _), [], checked, Source).

%!  predicate_trust(+Pred, -Trust:oneof([vouched,checked])) is det.
%
%   Trust is `vouched` if Pred is declared monotonic.

predicate_trust(Pred, Trust) :-
    ( declaration(Pred, monotonic, _) -> Trust = vouched ; Trust = checked ).

%!  node_predicate(+Node, -Pred) is semidet.
%
%   Node stands for Pred. Fails for a goal.

node_predicate(node(What, _, _), Pred) :-
    What \= goal(_, _),
    arg(1, What, Pred).

%!  graph_components(+Graph, -Components:list(list(positive_integer)), -Numbers:compound) is det.
%
%   Components and Numbers are as components.pl gives them.

graph_components(Graph, Components, Numbers) :-
    compound_name_arguments(Graph, _, Nodes),
    maplist(node_successors, Nodes, Lists),
    compound_name_arguments(Successors, successors, Lists),
    components(Successors, Components),
    length(Nodes, Size),
    component_numbers(Components, Size, Numbers).

node_successors(node(_, Edges, _), Successors) :-
    maplist(arg(1), Edges, Successors).

% A Prolog predicate is open if it leads to a meta-call that cannot be followed.

open_predicates(Graph, Open) :-
    graph_components(Graph, Components, _),
    forall(( member(Component, Components),
             once(( member(Vertex, Component), leads_to_unknown(Vertex, Graph, Open) )),
             member(Member, Component),
             arg(Member, Graph, node(prolog(Pred), _, _))
           ),
           trie_update(Open, Pred, 0)).

leads_to_unknown(Vertex, Graph, Open) :-
    arg(Vertex, Graph, node(prolog(_), Edges, Marks)),
    (   memberchk(unknown(_), Marks)
    ;   member(edge(To, _, _), Edges),
        arg(To, Graph, node(prolog(Pred), _, _)),
        trie_lookup(Open, Pred, _)
    ).

%!  goal_marks(+Vertex, +Graph, +Cache:compound, -Marks:ordset) is det.
%
%   Marks are those of the goal node Vertex and of the Prolog nodes behind it, with reads(Pred) for each
%   forward predicate that they call. Cache has an argument for each node, unbound at first.

goal_marks(Vertex, Graph, Cache, Marks) :-
    arg(Vertex, Graph, node(_, Edges, Own)),
    maplist(callee_marks(Graph, Cache), Edges, Lists),
    append([Own|Lists], All),
    sort(All, Marks).

callee_marks(Graph, Cache, edge(Vertex, _, _), Marks) :-
    arg(Vertex, Cache, Marks),
    (   nonvar(Marks)
    ->  true
    ;   trie_new(Seen),
        findall(Mark, reached_mark(Vertex, Graph, Seen, Mark), All),
        trie_destroy(Seen),
        sort(All, Marks)
    ).

reached_mark(Vertex, Graph, Seen, Mark) :-
    trie_insert(Seen, Vertex, true),
    arg(Vertex, Graph, node(What, Edges, Marks)),
    (   What = prolog(_)
    ->  (   member(Mark, Marks)
        ;   member(edge(To, _, _), Edges),
            reached_mark(To, Graph, Seen, Mark)
        )
    ;   arg(1, What, Pred),
        Mark = reads(Pred)
    ).
