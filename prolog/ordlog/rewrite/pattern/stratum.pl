:- module(ordlog_pattern_stratum,
          [ stratum_patterns//2
          ]).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(assoc), [get_assoc/3]).
:- use_module(library(lists), [member/2]).
:- use_module('../../analyse/safety', [sub_literal/2]).
:- use_module('../../program/source', [predicate_name//1]).
:- use_module('../../program/store', [ordered_predicate/1]).
:- use_module('../order/entries', [constant//2]).
:- use_module(nodes, [document_items//4, has_template/1, reached_nodes/4, table_items//1]).
:- use_module(plan, [has_pattern/1, pattern_plan/3, pattern_predicate/1]).

/** <module> The relations that a pattern defines

A pattern `p` is a site of its own (see nodes.pl), so that printing it again compiles nothing. If that
would need the caller's arguments, or the document would be long, `document(p)` holds the pattern's kind
instead, and call.pl compiles a query. `contents(p)` has no rows, but changes with all that the pieces
depend on: a rule whose Prolog goal reaches `p` depends on it.
*/

% Each pattern of a chain would otherwise plan all those below it.
longest_own_document(12).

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
      computed(contents(Pred), [document(Pred)|Reads], ordlog_pattern_stratum:no_rows)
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
    { Plan = plan(Pred, Kind, _, _),
      longest_own_document(Most)
    },
    ( { Kind == closed } -> table_items(node(Plan, Pred, inserted)) ; [] ),
    (   { reached_nodes(Plan, Pred, Most, Nodes) },
        own_seed(Plan, Nodes)
    ->  document_items(Pred, Nodes, Nodes, _)
    ;   constant(document(Pred), [[Kind]])
    ).

% Fails if only a caller can tell with which arguments the templates among Nodes are wanted.
own_seed(plan(Pred, Kind, _, instances([clause(Args, _, _, _, Source)|_], _, _, _)), Nodes) -->
    (   { Kind == closed ; \+ has_template(Nodes) }
    ->  []
    ;   { Args == [] },
        [rule(wanted(Pred, Pred), [], none, [], Source)]
    ).

:- multifile prolog:error_message//1.

prolog:error_message(ordlog(pattern_recursion(Pred))) -->
    [ 'This rule reads ' ],
    predicate_name(Pred),
    [ ', which in turn depends on the rule, by way of a pattern.', nl,
      'A cycle that has a pattern on it must consist of <#...> insertions alone.'
    ].
