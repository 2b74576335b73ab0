:- module(ordlog_pattern_site,
          [ site_items//4
          ]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [same_length/2]).
:- use_module('../../analyse/safety', [body_binds/2]).
:- use_module('../../analyse/variables', [variables_within/2]).
:- use_module('../../program/source', [predicate_name//1]).
:- use_module('../order/shape', [open_row/4]).
:- use_module(nodes, [document_items//4, has_template/1, node_id/3, reached_nodes/3, select_bound/3]).
:- use_module(plan, [predicate_plan/2]).
:- use_module(walk, [document_tables/2]).

/** <module> The pieces of a pattern for a set of arguments

`roots(Site)` has the arguments of each partition that the seed asks for. nodes.pl has the rest.
*/

%!  site_items(+Site, +Pred, +Modes:list(oneof([b,f])), +Source)// is det.
%
%   Defines pieces(Site), the pieces of Pred for the arguments in seed(Site), which are those marked
%   `b`. A row has the entry's number, the row number, the next and the previous one, and the arguments
%   of Pred.
%
%   @error ordlog(unbound_template(Pred)) if an argument that is marked `f` has to be bound.

site_items(Site, Pred, Modes, Source) -->
    { predicate_plan(Pred, Plan),
      reached_nodes(Plan, Site, Inserted),
      length(Modes, Arity),
      Width is Arity + 5
    },
    seeded(Plan, Site, Modes, Source, Inserted, [Root|Others]),
    document_items(Site, [Root|Others], Inserted, Document),
    { roots_rule(Root, Site, Modes, Source, Rule),
      document_tables(Document, Tables)
    },
    [ relation(roots(Site), Arity, []),
      Rule,
      relation(pieces(Site), Width, []),
      computed(pieces(Site), [roots(Site)|Tables], ordlog_pattern_walk:pieces(Document))
    ].

% A template that the site leaves an argument open for has a node of its own, before the others.
seeded(Plan, Site, Modes, Source, Inserted, Nodes) -->
    { Plan = plan(Pred, Kind, _, instances(Clauses, _, _, _)) },
    (   { Kind \== closed, memberchk(f, Modes) }
    ->  {   maplist(binds_the_rest(Modes), Clauses)
        ->  Nodes = [node(Plan, first(Site), seed(Modes))|Inserted]
        ;   throw(error(ordlog(unbound_template(Pred)), Source))
        }
    ;   { Kind \== closed, has_template(Inserted) }
    ->  { Nodes = Inserted, same_length(Modes, Args) },
        [rule(wanted(Pred, Site), Args, none, [atom(seed(Site), Args)], Source)]
    ;   { Nodes = Inserted }
    ).

binds_the_rest(Modes, clause(Args, _, _, Body, _)) :-
    select_bound(Modes, Args, Given),
    body_binds([atom(seed, Given)|Body], Bound),
    variables_within(Args, Bound).

roots_rule(Node, Site, Modes, Source, rule(roots(Site), Args, none, [Seed|Body], Source)) :-
    same_length(Modes, Args),
    select_bound(Modes, Args, Bound),
    Seed = atom(seed(Site), Bound),
    (   memberchk(f, Modes)
    ->  Node = node(plan(_, _, _, instances(_, [Row|_], Shape, _)), _, _),
        node_id(Node, instances, Instances),
        length(Row, Width),
        open_row(Shape, Width, Columns, Args),
        Body = [atom(Instances, Columns)]
    ;   Body = []
    ).

:- multifile prolog:error_message//1.

prolog:error_message(ordlog(unbound_template(Pred))) -->
    predicate_name(Pred),
    [ ' is a template, so its callers must bind the arguments that its body does not.', nl,
      'In a rule, goals outside the rule\'s own recursion have to bind them.'
    ].
