:- module(ordlog_odl_load, [odl_load/3]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(pieces, [pieces_text/3]).
:- use_module(text, [file_text/2]).
:- use_module(translate, [odl_translation/2]).
:- use_module('../clause', [source_clauses/3]).
:- use_module('../../program/source', [load_source/1]).
:- use_module('../../rewrite/pattern/clause', [output_filter/1, pattern_clause/5]).
:- autoload(diagnose, [reader_fault/6]).
:- autoload(errors, [syntax_fault/5]).
:- autoload(query, [answer_rule/4]).

/** <module> Loading an .odl file

The file is translated to standard syntax, and SWI-Prolog's loader reads that in the file's name. The
translation holds directives that call back into this module, and three terms that are expanded here:
a pattern, a query, and the mark of the end.
*/

% What is known about a file while it loads.
:- thread_local
    loading/3,                          % File, Text, Pieces
    default_filter_of/2,                % File, Filter
    waiting_query/3.                    % File, Module:Body, Source

%!  odl_load(+File:atom, +Module:atom, +Options:list) is det.
%
%   Loads File into Module, with the options of load_files/2.

odl_load(File, Module, Options) :-
    file_text(File, Text),
    odl_translation(Text, Pieces),
    pieces_text(Pieces, Text, Standard),
    (   memberchk(directive(_, import_library), Pieces)
    ->  true
    ;   import_library(Module)
    ),
    setup_call_cleanup(
        ( open_string(Standard, In), asserta(loading(File, Text, Pieces)) ),
        load_files(Module:File, [stream(In), encoding(default)|Options]),
        ( close(In), forget(File) )).

forget(File) :-
    retractall(loading(File, _, _)),
    retractall(default_filter_of(File, _)),
    retractall(waiting_query(File, _, _)).

import_library(Module) :-
    module_property(ordlog, file(Library)),
    use_module(Module:Library).

                 /*******************************
                 *          DIRECTIVES          *
                 *******************************/

:- public import_library/0, resume_at/1, report/2, default_filter/2, check_converter/3.

import_library :-
    prolog_load_context(module, Module),
    import_library(Module).

% The reader has stopped at the directive's full stop, and one blank of ours follows that.
resume_at(Position) :-
    prolog_load_context(stream, In),
    get_char(In, _),
    set_stream(In, line_position(Position)).

report(Cause, At) :-
    prolog_load_context(source, File),
    report(File, Cause, At).

report(File, Cause, At) :-
    once(loading(File, Text, _)),
    syntax_fault(File, Text, Cause, At, Error),
    print_message(error, Error).

default_filter(At, Filter) :-
    prolog_load_context(source, File),
    (   atom(Filter),
        output_filter(Filter)
    ->  asserta(default_filter_of(File, Filter))
    ;   report(File, unknown_filter(Filter), At)
    ).

check_converter(File, Module:Name, At) :-
    functor(Head, Name, 2),
    (   predicate_property(Module:Head, defined)
    ->  true
    ;   report(File, unknown_converter(Name), At)
    ).

                 /*******************************
                 *           EXPANSION          *
                 *******************************/

:- multifile system:term_expansion/2.

system:term_expansion('$odl_pattern'(Head, Key, Parts, Body), Clauses) :-
    pattern_clauses(Head, Key, Parts, Body, Clauses).
system:term_expansion('$odl_query'(At, _Variables-Body), []) :-
    hold_query(At, Body).
system:term_expansion('$odl_end', Clauses) :-
    query_clauses(Clauses).

pattern_clauses(Head, Key, Written, Body, Clauses) :-
    prolog_load_context(source, File),
    prolog_load_context(module, Module),
    load_source(Source),
    maplist(pattern_part(File), Written, Parts),
    pattern_clause(Head, Key, Parts, Module:Body, Clause),
    source_clauses(Clause, Source, Stored),
    findall((:- initialization(ordlog_odl_load:check_converter(File, Module:Name, At))),
            ( member(value(_, Converters-_), Written), member(call(Name, At), Converters) ),
            Checks),
    append(Stored, Checks, Clauses).

pattern_part(File, value(Term, Written-Given), value(Term, Converters, Filter)) :-
    !,
    maplist(converter, Written, Converters),
    (   Given \== default
    ->  Filter = Given
    ;   default_filter_of(File, Filter)
    ->  true
    ;   Filter = html
    ).
pattern_part(_, Part, Part).

converter(call(Name, _), call(Name)).
converter(format(Directive), format(Directive)).

% A query waits for the end of the file, where the predicates that it mentions are known.
hold_query(At, Body) :-
    prolog_load_context(source, File),
    prolog_load_context(module, Module),
    load_source(Source),
    (   waiting_query(File, _, _)
    ->  report(File, second_query, At)
    ;   assertz(waiting_query(File, Module:Body, Source))
    ).

query_clauses(Clauses) :-
    prolog_load_context(source, File),
    (   waiting_query(File, Query, Source)
    ->  answer_rule(Query, Source, Declaration, Rule),
        source_clauses(Declaration, Source, Declared),
        source_clauses(Rule, Source, Defined),
        append(Declared, Defined, Clauses)
    ;   Clauses = []
    ).

                 /*******************************
                 *     THE READER'S ERRORS      *
                 *******************************/

:- multifile prolog:message//1.

prolog:message(error(syntax_error(What), Context)) -->
    { nonvar(Context),
      Context = file(File, _, _, Offset),
      loading(File, Text, Pieces),
      reader_fault(Text, Pieces, What, Offset, Cause, At),
      syntax_fault(File, Text, Cause, At, Error)
    },
    prolog:translate_message(Error).
