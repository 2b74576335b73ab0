:- module(ordlog_pattern_nodes,
          [ reached_nodes/3,
            reached_nodes/4,
            has_template/1,
            node_id/3,
            document_items//4,
            table_items//1,
            select_bound/3
          ]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/3]).
:- use_module(library(assoc), [empty_assoc/1, get_assoc/3, put_assoc/4]).
:- use_module('../order/entries', [constant//2, derived//4, plain_source/2]).
:- use_module('../order/shape', [table_columns/2]).
:- use_module(plan, [predicate_plan/2]).

/** <module> The relations behind a document

A site is a place that asks for a pattern: its own definition, a body literal, or a call from Prolog.
Its document lists that pattern and all that it inserts, directly or not. A closed pattern has one table
for all sites. A template has one for each site, with the arguments that are wanted there, which flow
down from the instances that insert it.

| relation             | holds                                           |
| -------------------- | ----------------------------------------------- |
| `instances(p)`       | the instances of a closed pattern               |
| `table(p)`           | the same, sorted                                |
| `seed(Site)`         | the arguments that the site binds               |
| `wanted(p, Site)`    | the arguments with which a template is inserted |
| `instances(p, Site)` | its instances for those                         |
| `table(p, Site)`     | the same, sorted                                |
| `document(Site)`     | one term: the document, as in walk.pl           |

The nonterminals describe items, as in `order/stratum.pl`. A node is `node(Plan, Site, Guard)`. The
instances of a template are for `wanted` if Guard is `inserted`. They are for the seed if it is
`seed(Modes)`, and the node's site is then `first(Site)`.
*/

%!  reached_nodes(+Plan, +Site, -Nodes:list) is det.
%!  reached_nodes(+Plan, +Site, +Most:number, -Nodes:list) is semidet.
%
%   Nodes are that of Plan, and then those of all that it reaches by insertions. Fails as soon as there
%   are more than Most.

reached_nodes(Plan, Site, Nodes) :-
    reached_nodes(Plan, Site, inf, Nodes).

reached_nodes(Plan, Site, Most, Nodes) :-
    empty_assoc(Empty),
    visit(Most, Plan, visit(0, Empty, Plans), visit(_, _, [])),
    maplist(inserted_node(Site), Plans, Nodes).

visit(Most, Plan, visit(Count0, Seen0, [Plan|Plans]), State) :-
    Count is Count0 + 1,
    Count =< Most,
    Plan = plan(Pred, _, Code, _),
    put_assoc(Pred, Seen0, true, Seen),
    foldl(visit_inserted(Most), Code, visit(Count, Seen, Plans), State).

visit_inserted(Most, Directive, State0, State) :-
    (   Directive = do(insert, _, Pred, _),
        State0 = visit(_, Seen, _),
        \+ get_assoc(Pred, Seen, _)
    ->  predicate_plan(Pred, Plan),
        visit(Most, Plan, State0, State)
    ;   State = State0
    ).

inserted_node(Site, Plan, node(Plan, Site, inserted)).

%!  has_template(+Nodes:list) is semidet.

has_template(Nodes) :-
    memberchk(node(plan(_, template, _, _), _, _), Nodes).

%!  select_bound(+Modes:list, +Args:list, -Bound:list) is det.

select_bound(Modes, Args, Bound) :-
    foldl(if_bound, Modes, Args, Bound, []).

if_bound(b, Arg) --> [Arg].
if_bound(f, _) --> [].

%!  node_id(+Node, +Name:oneof([instances,table]), -Id) is det.

node_id(node(plan(Pred, Kind, _, _), Site, _), Name, Id) :-
    (   memberchk(Kind, [closed, listed])
    ->  Id =.. [Name, Pred]
    ;   Id =.. [Name, Pred, Site]
    ).

%!  document_items(+Site, +Nodes:list, +Inserted:list, -Document:list)// is det.
%
%   Defines the document of Nodes, and the tables of its templates.
%   Inserted are the last of Nodes: those that insertions refer to.

document_items(Site, Nodes, Inserted, Document) -->
    { length(Nodes, Count),
      length(Inserted, InsertedCount),
      First is Count - InsertedCount,
      empty_assoc(Empty),
      foldl(numbered_node, Inserted, First-Empty, _-Targets),
      maplist(node_pattern(Targets), Nodes, Document)
    },
    constant(document(Site), [[Document]]),
    foldl(copied, Inserted),
    (   { has_template(Nodes) }
    ->  foldl(node_items(Targets), Nodes)
    ;   []
    ).

numbered_node(Node, Number-Targets0, Next-Targets) :-
    Node = node(plan(Pred, _, _, _), _, _),
    put_assoc(Pred, Targets0, Number-Node, Targets),
    Next is Number + 1.

copied(node(plan(Pred, _, _, _), _, _)) -->
    [copies(Pred)].

node_pattern(Targets, Node, Pred-pattern(Form, Arity, Table, Code)) :-
    Node = node(plan(Pred, Kind, Named, Instances), _, _),
    Pred = _:_/PredArity,
    Arity is PredArity - 1,
    maplist(numbered_directive(Targets), Named, Code),
    (   Kind == passing
    ->  Form-Table = passing-none
    ;   node_id(Node, table, Table),
        ( Instances = instances([_, _|_], _, _, _) -> Form = many_clauses ; Form = one_clause )
    ).

numbered_directive(Targets, do(insert, Source, Pred, Filter), Directive) =>
    get_assoc(Pred, Targets, Number-_),
    Directive = do(insert, Source, Number, Filter).
numbered_directive(_, Other, Directive) =>
    Directive = Other.

node_items(Targets, Node) -->
    { Node = node(plan(Pred, Kind, _, Instances), Site, Guard) },
    (   { Kind == listed }
    ->  []
    ;   { Instances = instances(Clauses, _, _, Inserts),
          Clauses = [clause(Args, _, _, _, Source)|_],
          length(Args, Arity)
        },
        (   { Kind \== closed, Guard == inserted }
        ->  [relation(wanted(Pred, Site), Arity, [])]
        ;   []
        ),
        ( { Kind == template } -> table_items(Node) ; [] ),
        foldl(wanted_rule(Targets, Node, Source), Inserts)
    ).

wanted_rule(Targets, Node, Source, insert(Row, Pred, Args)) -->
    (   { get_assoc(Pred, Targets, _-node(plan(_, Kind, _, _), Site, _)),
          memberchk(Kind, [template, passing])
        }
    ->  { instance_atom(Node, Row, Atom),
          copy_term(rule(wanted(Pred, Site), Args, none, [Atom], Source), Rule)
        },
        [Rule]
    ;   []
    ).

instance_atom(Node, Row, Atom) :-
    (   Node = node(plan(_, passing, _, instances([Clause], _, _, _)), _, _)
    ->  guard(Node, Clause, Atom)
    ;   node_id(Node, instances, Id),
        Atom = atom(Id, Row)
    ).

guard(node(plan(Pred, _, _, _), Site, inserted), clause(Args, _, _, _, _), Atom) =>
    Atom = atom(wanted(Pred, Site), Args).
guard(node(_, first(Site), seed(Modes)), clause(Args, _, _, _, _), Atom) =>
    select_bound(Modes, Args, Bound),
    Atom = atom(seed(Site), Bound).

%!  table_items(+Node)// is det.
%
%   Defines the instances and the table of Node.

table_items(Node) -->
    { Node = node(plan(Pred, _, _, Instances0), _, _),
      copy_term(Instances0, instances(Clauses0, Rows, Shape, _)),
      maplist(guarded(Node), Clauses0, Clauses),
      maplist(node_id(Node), [instances, table], [Instances, Table]),
      Rows = [Row|_],
      length(Row, Width),
      table_columns(Shape, Columns),
      length(Columns, TableWidth),
      Clauses = [clause(_, _, _, _, Source)|_],
      plain_source(Source, Place)
    },
    derived(Instances, Clauses, Rows, Width),
    [ relation(Table, TableWidth, [bag]),
      computed(Table, [Instances], ordlog_order_compute:instance_table(Shape, Pred, Place))
    ].

guarded(Node, Clause0, Clause) :-
    (   Node = node(plan(_, closed, _, _), _, _)
    ->  Clause = Clause0
    ;   guard(Node, Clause0, Guard),
        Clause0 = clause(Args, Partition, Key, Body, Source),
        Clause = clause(Args, Partition, Key, [Guard|Body], Source)
    ).
