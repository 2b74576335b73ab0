:- module(ordlog_odl_translate, [odl_translation/2]).
:- encoding(utf8).
:- use_module(library(lists), [append/3, last/2]).
:- use_module(items, [clause_items/4, neck//1, without_gaps/2]).
:- use_module(notation, [clause_pieces//1]).
:- use_module(tokens).
:- autoload(diagnose, [clause_fault/6]).

/** <module> A whole .odl text in standard syntax

Goes through the text clause by clause. SWI-Prolog's reader skips the clauses that plainly hold none of
Brass's notation, which keeps files of many facts fast. A clause with a fault becomes a directive that
reports it, so that all faults are reported, and in their order.
*/

%!  odl_translation(+Text:atom, -Pieces:list) is det.
%
%   Pieces are as pieces.pl describes them.

odl_translation(Text, Pieces) :-
    setup_call_cleanup(open_string(Text, In), phrase(file(Text, In), Pieces), close(In)).

file(Text, In) -->
    (   { text_at(Text, 0, "#") }
    ->  { skip(In, 0'\n), character_count(In, From) },
        [copy(0, From)]
    ;   []
    ),
    clauses(Text, In).

clauses(Text, In) -->
    { character_count(In, From),
      stream_property(In, position(Start))
    },
    !,
    (   { plain_clause(Text, In, From, Term, To) }
    ->  (   { Term == end_of_file }
        ->  [text(From, "\n'$odl_end'.\n")]
        ;   [copy(From, To)],
            clauses(Text, In)
        )
    ;   { translated_clause(Text, From, Pieces, To),
          set_stream_position(In, Start),
          Length is To - From,
          read_string(In, Length, _)
        },
        [clause(From)],
        list(Pieces),
        column(Text, In, To),
        clauses(Text, In)
    ).

list(Pieces, List, Rest) :-
    append(Pieces, Rest, List).

% Whatever is both valid Prolog and Brass's notation holds one of these characters.
plain_clause(Text, In, From, Term, To) :-
    catch(read_term(In, Term, [module(ordlog), syntax_errors(quiet), quasi_quotations(_)]),
          error(_, _),
          fail),
    \+ subsumes_term(:-(_), Term),
    character_count(In, To),
    text_between(Text, From, To, Clause),
    split_string(Clause, ">#←∧∨¬≤≥≠", "", [_]).

% A clause that follows on the same line is to keep its column.
column(Text, In, At) -->
    (   { code_at(Text, At, Code), Code \== 0'\n }
    ->  { line_position(In, Position) },
        [directive(At, resume_at(Position))]
    ;   []
    ).

translated_clause(Text, From, Pieces, To) :-
    catch(( clause_items(Text, From, Items, To),
            once(phrase(items_pieces(Items), Pieces))
          ),
          odl_fault(Cause, At),
          faulty_clause(Text, From, Cause-At, Pieces, To)).

faulty_clause(Text, From, Found, [directive(At, report(Cause, At)), line_ends(From, To)], To) :-
    clause_fault(Text, From, Found, Cause, At, To).

items_pieces(Items) -->
    { without_gaps(Items, Solid),
      phrase(directive(Name, Arguments), Solid),
      Solid = [t(_, Start, _)|_],
      last(Solid, t(_, _, To)),
      Items = [t(_, From, _)|_]
    },
    [copy(From, Start)],
    directive_pieces(Name, Arguments, Start, To),
    !.
items_pieces(Items) -->
    { without_gaps(Items, Solid),
      last(Solid, t(Kind, _, At)),
      Kind \== end
    },
    !,
    { fault(no_full_stop, At) }.
items_pieces(Items) -->
    clause_pieces(Items).

directive(Name, t(Kind, From, To)) -->
    neck(:-),
    [t(name(Name), _, _), t(Kind, From, To), t(end, _, _)],
    { Kind = group('(', _) }.

% The directives that concern the reader itself.
directive_pieces(module, _, From, To) -->
    [copy(From, To), directive(To, import_library)].
directive_pieces(encoding, t(group(_, Items), At, _), From, To) -->
    (   { without_gaps(Items, [t(name(utf8), _, _)]) }
    ->  [line_ends(From, To)]
    ;   { fault(other_encoding, At) }
    ).
directive_pieces(dl_escape, t(_, Open, _), From, To) -->
    { Inside is Open + 1 },
    [ text(From, ":- ordlog_odl_load:default_filter("), term(From, Inside), text(From, ","),
      line_ends(From, Inside), copy(Inside, To)
    ].
