:- module(ordlog_pattern_site,
          [ stratum_patterns//2,
            site_items//4,
            select_bound/3
          ]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/2, maplist/3]).
:- use_module(library(assoc), [empty_assoc/1, get_assoc/3, put_assoc/4]).
:- use_module(library(lists), [member/2]).
:- use_module('../../analyse/safety', [body_binds/2, sub_literal/2]).
:- use_module('../../analyse/variables', [variables_within/2]).
:- use_module('../../program/source', [predicate_name//1]).
:- use_module('../../program/store', [ordered_predicate/1]).
:- use_module('../order/entries', [constant//2, derived//4, plain_source/2]).
:- use_module('../order/shape', [open_row/4, table_columns/2]).
:- use_module(plan, [has_pattern/1, pattern_plan/3, pattern_predicate/1, predicate_plan/2]).
:- use_module(walk, []).

/** <module> The relations behind a use of a pattern

A site is a place that asks for a pattern: its own definition, a body literal, or a call from Prolog.
Its document lists that pattern and all that it inserts, directly or not. A closed pattern has one table
for all sites. A template has one for each site, with the arguments that are wanted there, which flow
down from the instances that insert it.

| relation                 | holds                                                              |
| ------------------------ | ------------------------------------------------------------------ |
| `instances(p)`           | the instances of a closed pattern                                  |
| `table(p)`               | the same, sorted                                                   |
| `contents(p)`            | no rows, but it changes with all that the pieces depend on         |
| `seed(Site)`             | the arguments that the site binds                                  |
| `wanted(p, Site)`        | the arguments with which a template is inserted                    |
| `instances(p, Site)`     | its instances for those                                            |
| `table(p, Site)`         | the same, sorted                                                   |
| `document(Site)`         | one term: the document, or `template` if that needs arguments      |

The nonterminals describe items, as in `order/stratum.pl`. A node is `node(Plan, Site, Guard)`. The
instances of a template are for `wanted` if Guard is `inserted`, and for the seed if it is `seed(Modes)`.
*/

%!  stratum_patterns(+Groups:list, +Own)// is det.
%
%   The items for a stratum of patterns, which are pairs `Pred-NormalRules` and the keys of Own.
%
%   @error ordlog(pattern_recursion(Pred)) if the stratum is recursive other than through insertions.

stratum_patterns(Groups, Own) -->
    { maplist(own_plan(Own), Groups, Plans),
      findall(Id, ( member(_-Rules, Groups), member(Rule, Rules), lower_read(Own, Rule, Id) ), Found),
      sort(Found, Reads)
    },
    foldl(own_items, Plans),
    foldl(contents(Reads), Groups).

lower_read(Own, rule(_, _, _, Body, _), Id) :-
    sub_literal(Body, Literal),
    read_predicate(Literal, Read),
    \+ memberchk(Read, [callers, inserted(_)]),
    \+ get_assoc(Read, Own, _),
    (   pattern_predicate(Read)
    ->  Id = contents(Read)
    ;   ordered_predicate(Read)
    ->  Id = entries(Read)
    ;   Id = Read
    ).

read_predicate(atom(Id, _), Id).
read_predicate(position(Id, _, _), Id).
read_predicate(ranked(Id, _, _, _), Id).

% As a bag it is never found to be unchanged.
contents(Reads, Pred-_) -->
    [ relation(contents(Pred), 0, [bag]),
      computed(contents(Pred), [document(Pred)|Reads], ordlog_pattern_site:no_rows)
    ].

:- public no_rows/2.

no_rows(_, _).

own_plan(Own, Pred-Rules, Plan) :-
    (   has_pattern(Rules)
    ->  pattern_plan(Pred, Rules, Plan),
        Plan = plan(_, _, _, instances(Clauses, _, _, _)),
        forall(member(clause(_, _, _, Body, Source), Clauses), reads_lower(Own, Body, Source))
    ;   forall(member(rule(_, _, _, Body, Source), Rules), reads_lower(Own, Body, Source)),
        Rules = [rule(_, _, _, _, Source)|_],
        throw(error(ordlog(pattern_recursion(Pred)), Source))
    ).

reads_lower(Own, Body, Source) :-
    (   sub_literal(Body, Literal),
        read_predicate(Literal, Pred),
        get_assoc(Pred, Own, _)
    ->  throw(error(ordlog(pattern_recursion(Pred)), Source))
    ;   true
    ).

own_items(Plan) -->
    { Plan = plan(Pred, Kind, _, instances([clause(Args, _, _, _, Source)|_], _, _, _)),
      reached(Plan, Plans)
    },
    (   { Kind == closed }
    ->  table_items(node(Plan, Pred, inserted))
    ;   []
    ),
    (   { Kind \== closed,
          Args \== [],
          memberchk(plan(_, template, _, _), Plans)
        }
    ->  constant(document(Pred), [[template]])
    ;   { maplist(inserted_node(Pred), Plans, Nodes) },
        (   { Kind \== closed,
              memberchk(plan(_, template, _, _), Plans)
            }
        ->  [rule(wanted(Pred, Pred), [], none, [], Source)]
        ;   []
        ),
        document_items(Pred, Nodes, Nodes, _)
    ).

% Plans are Root and then all that it reaches.
reached(Root, Plans) :-
    empty_assoc(Empty),
    visit(Root, Empty-Plans, _-[]).

visit(Plan, Seen0-[Plan|Plans], State) :-
    Plan = plan(Pred, _, Code, _),
    put_assoc(Pred, Seen0, true, Seen),
    foldl(visit_inserted, Code, Seen-Plans, State).

visit_inserted(Directive, Seen-Plans, State) :-
    (   Directive = do(insert, _, Pred, _),
        \+ get_assoc(Pred, Seen, _)
    ->  predicate_plan(Pred, Plan),
        visit(Plan, Seen-Plans, State)
    ;   State = Seen-Plans
    ).

inserted_node(Site, Plan, node(Plan, Site, inserted)).

%!  site_items(+Site, +Pred, +Modes:list(oneof([b,f])), +Source)// is det.
%
%   Defines pieces(Site), the pieces of Pred for the arguments in seed(Site), which are those marked
%   `b`. A row has the entry's number, the row number, the next and the previous one, and the arguments
%   of Pred.
%
%   @error ordlog(unbound_template(Pred)) if an argument that is marked `f` has to be bound.

site_items(Site, Pred, Modes, Source) -->
    { predicate_plan(Pred, Plan),
      reached(Plan, Plans),
      maplist(inserted_node(Site), Plans, Inserted),
      length(Modes, Arity),
      length(Args, Arity),
      select_bound(Modes, Args, Bound),
      Width is Arity + 5
    },
    root(Plan, Site, Modes, Source, Inserted, Nodes),
    { Nodes = [Root|_],
      root_body(Root, Modes, Args, Reading)
    },
    [ relation(roots(Site), Arity, []),
      rule(roots(Site), Args, none, [atom(seed(Site), Bound)|Reading], Source)
    ],
    document_items(Site, Nodes, Inserted, Document),
    { findall(Table, ( member(_-pattern(_, _, Table, _), Document), Table \== none ), Tables) },
    [ relation(pieces(Site), Width, []),
      computed(pieces(Site), [roots(Site)|Tables], ordlog_pattern_walk:pieces(Document))
    ].

%!  select_bound(+Modes:list, +Args:list, -Bound:list) is det.

select_bound(Modes, Args, Bound) :-
    foldl(if_bound, Modes, Args, Bound, []).

if_bound(b, Arg) --> [Arg].
if_bound(f, _) --> [].

% A template that the site leaves an argument open for has a node of its own, before the others.
root(Plan, Site, Modes, Source, Inserted, Nodes) -->
    { Plan = plan(Pred, Kind, _, instances(Clauses, _, _, _)) },
    (   { Kind == closed }
    ->  { Nodes = Inserted }
    ;   { \+ memberchk(f, Modes) }
    ->  { Nodes = Inserted,
          length(Modes, Arity),
          length(Args, Arity)
        },
        (   { memberchk(node(plan(_, template, _, _), _, _), Nodes) }
        ->  [rule(wanted(Pred, Site), Args, none, [atom(seed(Site), Args)], Source)]
        ;   []
        )
    ;   { maplist(binds_the_rest(Modes), Clauses) }
    ->  { Nodes = [node(Plan, first(Site), seed(Modes))|Inserted] }
    ;   { throw(error(ordlog(unbound_template(Pred)), Source)) }
    ).

binds_the_rest(Modes, clause(Args, _, _, Body, _)) :-
    select_bound(Modes, Args, Given),
    body_binds([atom(seed, Given)|Body], Bound),
    variables_within(Args, Bound).

root_body(Node, Modes, Args, Body) :-
    (   memberchk(f, Modes)
    ->  Node = node(plan(_, _, _, instances(_, [Row|_], Shape, _)), _, _),
        node_id(Node, instances, Instances),
        length(Row, Width),
        open_row(Shape, Width, Columns, Args),
        Body = [atom(Instances, Columns)]
    ;   Body = []
    ).

node_id(node(plan(Pred, Kind, _, _), Site, _), Name, Id) :-
    (   memberchk(Kind, [closed, listed])
    ->  Id =.. [Name, Pred]
    ;   Id =.. [Name, Pred, Site]
    ).

%   document_items(+Site, +Nodes, +Inserted, -Document)//
%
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
    (   { memberchk(node(plan(_, template, _, _), _, _), Nodes) }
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

:- multifile prolog:error_message//1.

prolog:error_message(ordlog(pattern_recursion(Pred))) -->
    [ 'This rule reads ' ],
    predicate_name(Pred),
    [ ', which in turn depends on the rule, by way of a pattern.', nl,
      'A cycle that has a pattern on it must consist of <#...> insertions alone.'
    ].
prolog:error_message(ordlog(unbound_template(Pred))) -->
    predicate_name(Pred),
    [ ' is a template, so its callers must bind the arguments that its body does not.', nl,
      'In a rule, goals outside the rule\'s own recursion have to bind them.'
    ].
