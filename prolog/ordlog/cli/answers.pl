:- module(ordlog_answers,
          [ print_query/4,
            print_predicate/3
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(library(option), [option/2]).
:- autoload(table, [write_table/3]).
:- autoload('../io/names', [column_names/3]).
:- autoload('../io/output', [write_rows/4]).
:- autoload('../program/kind', [predicate_kind/2]).
:- autoload('../program/store', [ordered_predicate/1]).
:- autoload('../run/call', [with_relation/3]).
:- autoload('../run/query', [query_answers/4, query_columns/3]).

/** <module> Printing answers

Picks the format, and hands the rows to its writer. All rows are known before the first is written.
*/

:- meta_predicate
    print_query(:, +, +, +),
    print_predicate(:, +, +).

%!  print_query(:Body, +Source, +Stream, +Options:list) is det.

print_query(Body, Source, Stream, Options) :-
    query_columns(Body, Source, Names),
    print_solutions(Row, query_answers(Body, Source, _, Row), Names, Stream, Options).

%!  print_predicate(:Head, +Stream, +Options:list) is det.
%
%   Head is a most general goal, of a predicate of any kind.

print_predicate(Module:Head, Stream, Options) :-
    predicate_kind(Module:Head, Kind),
    column_names(Kind, Head, Names),
    output_format(Stream, Options, Format),
    (   Kind \= forward(_)
    ->  findall(Head, Module:Head, Found),
        sort(Found, Rows),
        print_solutions(Row, member(Row, Rows), Names, Stream, Options)
    ;   Kind = forward(Pred),
        \+ ordered_predicate(Pred),
        Format \== (table),
        Names \== []
    ->  with_relation(Pred, Relation, write_formatted(relation(Relation), Format, Names, Stream))
    ;   print_solutions(Head, Module:Head, Names, Stream, Options)
    ).

:- meta_predicate print_solutions(?, 0, +, +, +).

print_solutions(Row, Goal, Names, Stream, Options) :-
    output_format(Stream, Options, Format),
    (   Names == []
    ->  ( Goal -> Truth = true ; Truth = false ),
        format(Stream, "~w~n", [Truth])
    ;   Format == (table)
    ->  findall(Row, Goal, Rows),
        write_table(Stream, Names, Rows)
    ;   write_formatted(solutions(Row, Goal), Format, Names, Stream)
    ).

write_formatted(Rows, tsv, _, Stream) :-
    !,
    write_rows(Stream, Rows, tsv, []).
write_formatted(Rows, Format, Names, Stream) :-
    write_rows(Stream, Rows, Format, [names(Names)]).

output_format(_, Options, Format) :-
    option(format(Format), Options),
    !.
output_format(_, Options, Format) :-
    option(output(File), Options),
    member(Format, [csv, json]),
    member(Packing, ['', '.gz']),
    atomic_list_concat(['.', Format, Packing], Ending),
    sub_atom(File, _, _, 0, Ending),
    !.
output_format(Stream, _, table) :-
    stream_property(Stream, tty(true)),
    !.
output_format(_, _, tsv).
