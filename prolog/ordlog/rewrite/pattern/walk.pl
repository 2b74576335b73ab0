:- module(ordlog_pattern_walk,
          [ document_tables/2,
            print_document/4,
            document_pieces/4,
            pieces/3
          ]).
:- use_module(library(apply), [foldl/5]).
:- use_module(library(lists), [append/3, member/2, nth0/3]).
:- use_module('../../engine/relation', [relation_row/2]).
:- use_module('../../program/store', [predicate_rules/2]).
:- use_module('../order/compute', [cycle_lines//2]).
:- use_module(plan, [has_pattern/1]).

/** <module> Walking a document

A document is a list of `Pred-pattern(Form, Arity, Table, Code)`, of which the first is the root. Form is
`one_clause`, `many_clauses` or `passing`, and Table is an Id or `none`. Code is a list of
`do(Action, constant|column, Operand, Filter)`; `c/text/document.h` explains forms and actions.

The foreign predicates take the patterns with relations for their tables. A root is a term with the
arguments of the first pattern. Cycle is `[]`, or else nothing has been written, and it lists the number
and then the arguments of each pattern on a cycle.

  - print_patterns(+Patterns, +Root, ?Output, -Cycle)
  - list_pieces(+Patterns, +Roots, +Relation, -Cycle)
*/

%!  document_tables(+Document:list, -Ids:list) is det.

document_tables(Document, Ids) :-
    findall(Id, ( member(_-pattern(_, _, Id, _), Document), Id \== none ), Ids).

%!  print_document(+Document:list, +Tables:list, +Args:list, ?Output) is det.
%
%   Writes the pieces for Args to the stream Output, or gives them as one string if it is unbound.
%   Tables are the relations of Document, in its order.
%
%   @error ordlog(pattern_cycle(Calls)) if a pattern comes to insert itself.

print_document(Document, Tables, Args, Output) :-
    foldl(with_table, Document, Patterns, Tables, []),
    Root =.. [row|Args],
    print_patterns(Patterns, Root, Output, Cycle),
    no_cycle(Cycle, Document).

%!  document_pieces(+Document:list, +Tables:list, +Roots:list, +Relation) is det.
%
%   Fills Relation with the pieces for each of Roots in turn. A row has the entry's number, the row
%   number, the next and the previous one, the arguments and the piece.

document_pieces(Document, Tables, Roots, Relation) :-
    foldl(with_table, Document, Patterns, Tables, []),
    list_pieces(Patterns, Roots, Relation, Cycle),
    no_cycle(Cycle, Document).

%!  pieces(+Document:list, +Inputs:list, +Relation) is det.
%
%   document_pieces/4 as the closure of a computed/3 definition. The first of Inputs has the roots.

pieces(Document, [RootRelation|Tables], Relation) :-
    Document = [_-pattern(_, Arity, _, _)|_],
    functor(Root, row, Arity),
    findall(Root, relation_row(RootRelation, Root), Roots),
    document_pieces(Document, Tables, Roots, Relation).

with_table(_-pattern(Form, Arity, Id, Code), pattern(Form, Arity, Table, Code), Tables0, Tables) :-
    (   Id == none
    ->  Table-Tables = none-Tables0
    ;   Tables0 = [Table|Tables]
    ).

no_cycle(Cycle, Document) :-
    (   Cycle == []
    ->  true
    ;   cycle_calls(Cycle, Document, Calls),
        Cycle = [Number|_],
        nth0(Number, Document, Pred-_),
        pattern_source(Pred, Source),
        throw(error(ordlog(pattern_cycle(Calls)), Source))
    ).

pattern_source(Pred, Source) :-
    predicate_rules(Pred, Rules),
    once(( member(Rule, Rules), has_pattern([Rule]) )),
    arg(5, Rule, Source).

cycle_calls([], _, []).
cycle_calls([Number|Values], Document, [Call|Calls]) :-
    nth0(Number, Document, (_:Name/_)-pattern(_, Arity, _, _)),
    length(Args, Arity),
    append(Args, Rest, Values),
    Call =.. [Name|Args],
    cycle_calls(Rest, Document, Calls).

:- multifile prolog:error_message//1.

prolog:error_message(ordlog(pattern_cycle(Calls))) -->
    [ 'A pattern inserts itself, so its output would never end. The cycle:', nl, '    ' ],
    cycle_lines(Calls, ' -> ').
