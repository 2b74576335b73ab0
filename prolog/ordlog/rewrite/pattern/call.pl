:- module(ordlog_pattern_call,
          [ pattern_call/2,
            with_document/5
          ]).
:- use_module(library(apply), [maplist/4]).
:- use_module(library(lists), [append/3, same_length/2]).
:- use_module('../../engine/relation',
              [relation_about/4, relation_free/1, relation_new/4, relation_row/2]).
:- use_module('../../run/call', [with_relation/3, with_relations/3]).
:- use_module(walk, [document_pieces/4, document_tables/2]).
:- autoload(library(sort), [predsort/3]).
:- autoload('../../run/query', [with_rules/4]).
:- autoload('../order/keys', [key_compare/3]).
:- autoload(literal, [site_name/5]).
:- autoload(nodes, [select_bound/3]).

/** <module> Calling a pattern from Prolog

A call walks the pattern's own document if it has one. Otherwise it walks that of a query. The arguments
of a template are its seed, so only what depends on them is computed anew.
*/

:- meta_predicate with_document(+, +, -, -, 0).

%!  with_document(+Pred, +Args:list, -Document:list, -Tables:list, :Goal) is semidet.
%
%   Calls once(Goal) while Tables are the relations of a Document that covers the pattern Pred for
%   Args, which lack the piece.

with_document(Pred, Args, Document, Tables, Goal) :-
    with_relation(document(Pred), Relation,
                  ( once(relation_row(Relation, row(Own))),
                    (   covers(Own, Args)
                    ->  with_tables(Own, Document, Tables, Goal)
                    ;   seed_arguments(Own, Args, Seed),
                        with_query(Pred, Seed, Document, Tables, Goal)
                    )
                  )).

covers([_-pattern(Form, _, _, _)|_], Args) :-
    ( Form == passing -> ground(Args) ; true ).

% One query serves all calls of a closed pattern.
seed_arguments(closed, Args, Seed) => same_length(Args, Seed).
seed_arguments(_, Args, Seed) => Seed = Args.

:- meta_predicate with_tables(+, -, -, 0), with_query(+, +, -, -, 0).

with_tables(Document, Document, Tables, Goal) :-
    document_tables(Document, Ids),
    with_relations(Ids, Tables, Goal).

with_query(Pred, Args, Document, Tables, Goal) :-
    maplist(given, Args, Modes, Given),
    select_bound(Modes, Given, Bound),
    site_name(Pred, Modes, Bound, [], Site),
    Site = site(Hash),
    Pred = Module:_,
    append(Given, [Piece], Columns),
    Rule = rule(Module:Hash/1, [Piece], none, [atom(Pred, Columns)], source(none, 0, 0, [])),
    with_rules([Rule], [document(Site)], [Relation],
               ( once(relation_row(Relation, row(Found))),
                 with_tables(Found, Document, Tables, Goal)
               )).

given(Arg, Mode, Given) :-
    (   ground(Arg)
    ->  Mode-Given = b-Arg
    ;   Mode = f
    ).

%!  pattern_call(+Pred, ?Args:list) is nondet.
%
%   Args are those of an entry of the pattern Pred, in order.

pattern_call(Pred, Args) :-
    once(append(Passed, [_], Args)),
    Row =.. [row, _, _, _, _|Args],
    functor(Row, _, Width),
    setup_call_cleanup(relation_new(Pred, Width, [], Pieces),
                       ( with_document(Pred, Passed, Document, Tables,
                                       fill(Document, Tables, Passed, Pieces)),
                         relation_row(Pieces, Row)
                       ),
                       relation_free(Pieces)).

fill(Document, Tables, Args, Pieces) :-
    Root =.. [row|Args],
    (   ground(Args)
    ->  Roots = [Root]
    ;   Tables = [Table|_],
        relation_about(Table, _, Width, _),
        length(Columns, Width),
        once(append(Args, _, Columns)),
        Row =.. [row|Columns],
        findall(Root, relation_row(Table, Row), All),
        sort(All, Distinct),
        predsort(partition_order, Distinct, Roots)
    ),
    document_pieces(Document, Tables, Roots, Pieces).

partition_order(Order, A, B) :-
    (   arg(Place, A, X),
        arg(Place, B, Y),
        key_compare(Order, X, Y),
        Order \== (=)
    ->  true
    ;   compare(Order, A, B)
    ).
