:- module(ordlog_save,
          [ dl_save/2,
            dl_save/3
          ]).
:- use_module(library(apply), [foldl/5, maplist/2, maplist/3]).
:- use_module(library(error), [domain_error/2, must_be/2]).
:- use_module(library(lists), [append/3, nth1/3, same_length/2]).
:- use_module(library(option), [option/3]).
:- use_module('../program/kind', [predicate_kind/2]).
:- use_module('../program/store', [ordered_predicate/1]).
:- use_module(data_file, [file_format/2]).
:- use_module(input_spec, [separator_text/2]).
:- use_module(names, [column_names/3]).
:- use_module(output, [with_output_file/4, write_rows/4]).
:- autoload('../run/call', [with_relation/3]).
:- autoload('../run/query', [query_answers/4, query_columns/3]).

/** <module> Saving answers in a file
*/

:- meta_predicate
    dl_save(:, +),
    dl_save(:, +, +).

%!  dl_save(:Goal, +File) is det.
%!  dl_save(:Goal, +File, +Options:list) is det.
%
%   Writes a row for each answer of Goal, whole or not at all. The columns are the arguments of a
%   goal or of a Name/Arity, and the answer variables of any other rule body. The extension of File
%   is `csv`, `tsv`, `facts`, `json`, `jsonl` or `pl`, perhaps followed by `gz`. Options:
%
%     - header(Names)
%       The columns' names, or `false` for none. Without names, a JSON row is an array.
%     - separator(Text)
%     - formulas(true)
%       Leaves alone the text that a spreadsheet would run, such as `=A1`.
%     - format(Extension)
%       Overrules File's own.

dl_save(Goal, File) :-
    dl_save(Goal, File, []).

dl_save(Qualified, File, Given) :-
    strip_module(Qualified, Module, Goal),
    must_be(callable, Goal),
    must_be(list, Given),
    maplist(save_option, Given, Options),
    absolute_file_name(File, Path),
    saved_format(Path, Options, Format),
    goal_table(Module:Goal, Name, Usual, Table),
    header_options(Options, Format, Usual, Header),
    append([typed(true)|Header], Options, All),
    with_output_file(Path, [], Stream, write_table(Format, Name, Table, Stream, All)).

save_option(Given, Option) :-
    must_be(ground, Given),
    (   known_option(Given, Known)
    ->  Option = Known
    ;   domain_error(dl_save_option, Given)
    ).

known_option(header(Flag), header(Flag)) :- memberchk(Flag, [true, false]).
known_option(header(Names), header(Names)) :- is_list(Names), maplist(atomic, Names).
known_option(formulas(Flag), formulas(Flag)) :- memberchk(Flag, [true, false]).
known_option(format(Format), format(Format)).
known_option(separator(Given), separator(Text)) :-
    separator_text(Given, Text),
    \+ sub_atom(Text, _, _, _, '"').

saved_format(Path, Options, Format) :-
    file_format(Path, Extension),
    option(format(Format), Options, Extension),
    (   memberchk(Format, [csv, tsv, facts, json, jsonl, pl])
    ->  true
    ;   throw(error(ordlog(save_format(Path, Format)), _))
    ).

header_options(Options, Format, Usual, Header) :-
    ( Format == facts -> Default = false ; Default = true ),
    option(header(Wanted), Options, Default),
    (   Wanted == false
    ->  Header = []
    ;   Wanted == true
    ->  Header = [names(Usual)]
    ;   same_length(Wanted, Usual)
    ->  Header = [names(Wanted)]
    ;   length(Usual, Width),
        throw(error(ordlog(save_header(Wanted, Width)), _))
    ).

% Table is table(Extent, Row, Goal), where Extent is whole(Pred) if the rows are all of a relation,
% and else `part`. Name is that of the facts in a .pl file.
goal_table(Module:Name/Arity, Name, Names, Table) :-
    atom(Name),
    integer(Arity),
    !,
    functor(Head, Name, Arity),
    goal_table(Module:Head, _, Names, Table).
goal_table(Module:Goal, Name, Names, table(Extent, Goal, Module:Goal)) :-
    predicate_kind(Module:Goal, Kind),
    is_table(Kind),
    !,
    functor(Goal, Name, Arity),
    functor(Head, Name, Arity),
    column_names(Kind, Head, Names),
    (   Kind = forward(Pred),
        \+ ordered_predicate(Pred),
        Goal =@= Head
    ->  Extent = whole(Pred)
    ;   Extent = part
    ).
goal_table(Body, answer, Names, table(part, Row, query_answers(Body, Source, _, Row))) :-
    term_variables(Body, Variables),
    foldl(variable_name, Variables, Bindings, 1, _),
    Source = source(none, 0, 0, Bindings),
    query_columns(Body, Source, Answers),
    findall(Name, ( nth1(Number, Answers, _), atom_concat(column, Number, Name) ), Names).

variable_name(Variable, Name = Variable, Number, Next) :-
    atom_concat('V', Number, Name),
    Next is Number + 1.

is_table(forward(_)).
is_table(facts(_)).
is_table(prolog(Module:_)) :-
    module_property(Module, class(Class)),
    \+ memberchk(Class, [system, library]).

write_table(pl, Name, table(_, Row, Goal), Stream, _) :-
    !,
    format(Stream, ":- encoding(utf8).~n~n", []),
    forall(Goal, write_fact(Stream, Name, Row)).
write_table(tsv, Name, Table, Stream, Options) :-
    !,
    append(Options, [separator('\t')], Tabbed),
    write_table(csv, Name, Table, Stream, Tabbed).
write_table(Format, _, table(whole(Pred), _, _), Stream, Options) :-
    with_relation(Pred, Relation, write_rows(Stream, relation(Relation), Format, Options)).
write_table(Format, _, table(part, Row, Goal), Stream, Options) :-
    write_rows(Stream, solutions(Row, Goal), Format, Options).

write_fact(Stream, Name, Row) :-
    Row =.. [_|Arguments],
    Fact =.. [Name|Arguments],
    write_term(Stream, Fact,
               [quoted(true), module(system), spacing(next_argument), fullstop(true), nl(true)]).

:- multifile prolog:error_message//1.

prolog:error_message(ordlog(save_format(Path, Format))) -->
    [ 'dl_save: cannot write ~w as ~q. '-[Path, Format],
      'The formats are csv, tsv, facts, json, jsonl and pl.' ].
prolog:error_message(ordlog(save_header(Names, Width))) -->
    [ 'dl_save: header(~q) does not name the ~d columns of the goal.'-[Names, Width] ].
