:- module(ordlog_odl_query,
          [ answer_rule/4,
            text_query/4
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/3]).
:- use_module(items, [clause_items/4, neck//1, without_gaps/2]).
:- use_module(notation, [query_pieces//2]).
:- use_module(pieces, [pieces_text/3]).
:- use_module(tokens, [fault/2]).
:- autoload(diagnose, [clause_fault/6, reader_fault/6]).
:- autoload(errors, [syntax_fault/5]).
:- autoload('../../run/query', [query_columns/3]).

/** <module> Queries in Brass's notation
*/

%!  answer_rule(+Query, +Source, -Declaration, -Rule) is det.
%
%   Declaration and Rule define the ordered `answer/N` that the query `<- Body.` stands for. Query is
%   `Module:Body`.

answer_rule(Module:Body, Source, (:- dl_ordered(answer/Arity)), '<-'(Head, Body)) :-
    Source = source(_, _, _, Bindings),
    query_columns(Module:Body, Source, Names),
    maplist(named_variable(Bindings), Names, Variables),
    Head =.. [answer|Variables],
    length(Variables, Arity).

named_variable(Bindings, Name, Variable) :-
    memberchk(Name=Variable, Bindings).

%!  text_query(+Text:atom, +Module:atom, -Body, -Bindings:list) is det.
%
%   Body is the rule body that Text holds, in either syntax and with Module's operators. The full stop
%   is optional, and so is a leading arrow.
%
%   @error syntax_error(Cause)

text_query(Text, Module, Body, Bindings) :-
    catch(text_pieces(Text, Pieces), odl_fault(Found, Place), translation_fault(Text, Found-Place)),
    pieces_text(Pieces, Text, Standard),
    catch(setup_call_cleanup(
              open_string(Standard, In),
              read_term(In, _-Body, [module(Module), variable_names(Bindings)]),
              close(In)),
          error(syntax_error(What), stream(_, _, _, Offset)),
          ( reader_fault(Text, Pieces, What, Offset, Cause, At), query_fault(Text, Cause, At) )).

text_pieces(Text, Pieces) :-
    clause_items(Text, 0, Items0, To),
    (   append(Items1, [t(end, _, _)], Items0)
    ->  check_nothing_follows(Text, To)
    ;   Items1 = Items0
    ),
    without_arrow(Items1, Items),
    (   without_gaps(Items, [])
    ->  fault(empty_query, 0)
    ;   without_trailing_gap(Items, Trimmed),
        once(phrase(query_pieces(Trimmed, 0), Pieces, [text(To, ".")]))
    ).

% It may be a comment with no line end, which would swallow what the translation adds.
without_trailing_gap(Items, Trimmed) :-
    (   append(Trimmed, [t(gap, _, _)], Items)
    ->  true
    ;   Trimmed = Items
    ).

check_nothing_follows(Text, From) :-
    clause_items(Text, From, Items, _),
    (   without_gaps(Items, [t(_, At, _)|_])
    ->  fault(after_query, At)
    ;   true
    ).

without_arrow(Items0, Items) :-
    (   ( Items0 = [t(gap, _, _)|Start] ; Start = Items0 ),
        phrase(neck(Neck), Start, Rest),
        memberchk(Neck, [<-, ?-])
    ->  Items = Rest
    ;   Items = Items0
    ).

translation_fault(Text, Found) :-
    clause_fault(Text, 0, Found, Cause, At, _),
    query_fault(Text, Cause, At).

query_fault(Text, Cause, At) :-
    syntax_fault(none, Text, Cause, At, Error),
    throw(Error).
