:- module(ordlog_print,
          [ dl_print/1
          ]).
:- use_module(library(error), [must_be/2]).
:- use_module(library(lists), [append/3]).
:- use_module('../program/kind', [predicate_kind/2]).
:- use_module('../program/store', [ordered_predicate/1]).
:- use_module('../rewrite/pattern/call', [with_document/5]).
:- use_module('../rewrite/pattern/plan', [pattern_predicate/1, predicate_plan/2]).
:- use_module('../rewrite/pattern/walk', [print_document/4]).
:- use_module('../run/call', [with_relation/3]).

/** <module> Printing pieces
*/

%!  dl_print(:Closure) is det.
%
%   Writes each Piece of call(Closure, Piece) to the current output, as write/1 would. If Closure is a
%   pattern or an ordered predicate with ground arguments, the text streams from C, and any error in
%   the program or its data is raised before the first character is written. Outside the main thread,
%   text that does not go to a file is first gathered in memory.

:- meta_predicate dl_print(1).

dl_print(Qualified) :-
    strip_module(Qualified, Module, Closure),
    must_be(callable, Closure),
    (   ground(Closure),
        Closure =.. [Name|Args],
        append(Args, [_], Extended),
        Goal =.. [Name|Extended],
        predicate_kind(Module:Goal, forward(Pred)),
        ordered_predicate(Pred)
    ->  print_ordered(Pred, Args)
    ;   forall(call(Module:Closure, Piece), write(Piece))
    ).

% Printing holds the engine's lock. The slow client of a server's thread must not keep others waiting.
print_ordered(Pred, Args) :-
    current_output(Stream),
    (   ( thread_self(main) ; is_regular_file(Stream) )
    ->  print_pieces(Pred, Args, Stream)
    ;   print_pieces(Pred, Args, Text),
        write(Text)
    ).

is_regular_file(Stream) :-
    stream_property(Stream, file_name(File)),
    atom(File),
    exists_file(File).

print_pieces(Pred, Args, Output) :-
    (   pattern_predicate(Pred)
    ->  with_document(Pred, Args, Document, Tables, print_document(Document, Tables, Args, Output))
    ;   predicate_plan(Pred, plan(_, listed, Code, _)),
        length(Args, Arity),
        Document = [Pred-pattern(one_clause, Arity, table(Pred), Code)],
        with_relation(table(Pred), Table, print_document(Document, [Table], Args, Output))
    ).
