:- module(ordlog_odl_errors, [syntax_fault/5]).
:- encoding(utf8).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [last/2]).
:- use_module(tokens, [skip_while/4, text_between/4]).
:- use_module('../../program/source', [source_place//1]).
:- use_module('../../rewrite/pattern/clause', [output_filter/1]).

/** <module> Syntax errors in .odl text

An error names its place and its cause, and shows the user's line with a mark under the place.
*/

%!  syntax_fault(+File:atom, +Text:atom, +Cause, +At:nonneg, -Error) is det.
%
%   Error is the exception or message for Cause at the offset At of Text. Cause is one of those below,
%   or one of SWI-Prolog's own.

syntax_fault(File, Text, Cause, At, error(syntax_error(Cause), odl_line(Source, Before, After))) :-
    Source = source(File, Line, Column, []),
    text_between(Text, 0, At, Start),
    split_string(Start, "\n", "", Lines),
    length(Lines, Line),
    last(Lines, Before),
    string_length(Before, Length),
    Column is Length + 1,
    skip_while(\==(0'\n), Text, At, End),
    text_between(Text, At, End, After).

:- multifile prolog:message//1.

prolog:message(error(syntax_error(Cause), Context)) -->
    { nonvar(Context),
      Context = odl_line(Source, Before, After)
    },
    source_place(Source),
    (   { cause(Cause, Format, Arguments) }
    ->  [ 'Syntax error: ', Format-Arguments ]
    ;   prolog:translate_message(error(syntax_error(Cause), _))
    ),
    marked_line(Before, After).

marked_line(Before0, After0) -->
    { shortened(Before0, start, Before),
      shortened(After0, end, After),
      string_codes(Before, Codes),
      maplist(blanked, Codes, Blanks)
    },
    [ nl, '    ~w~w'-[Before, After], nl, '    ~s^'-[Blanks] ].

shortened(Text, Side, Short) :-
    (   Side == start, sub_string(Text, Cut, 100, 0, Kept), Cut > 0
    ->  string_concat("...", Kept, Short)
    ;   Side == end, sub_string(Text, 0, 100, Cut, Kept), Cut > 0
    ->  string_concat(Kept, "...", Short)
    ;   Short = Text
    ).

blanked(0'\t, 0'\t) :- !.
blanked(_, 0'\s).

cause(not_utf8, 'this is not UTF-8 text; save the file as UTF-8', []).
cause(other_encoding, 'the encoding of an .odl file is always utf8', []).
cause(unclosed_quote(Quote), 'unclosed quote: this ~w has no partner', [Quote]).
cause(unclosed_comment, 'unclosed comment: this /* has no */', []).
cause(unclosed_bracket(Bracket), 'unclosed bracket: the clause ends inside this ~w', [Bracket]).
cause(stray_bracket(Bracket), 'this ~w matches no open bracket', [Bracket]).
cause(curly_quote(Quote), 'curly quote ~w, as pasted from a PDF; use a straight \' or "', [Quote]).
cause(look_alike(Written, Meant), '~w is not an operator here; write ~w', [Written, Meant]).
cause(no_full_stop, 'the last clause has no full stop', []).
cause(missing_separator, 'a full stop or a comma is missing at the end of this line', []).
cause(second_query, 'a file may hold only one query; define answer by rules, or use -q', []).
cause(empty_query, 'the query is empty', []).
cause(after_query, 'the query has ended before this; join goals with a comma', []).
cause(unclosed_key, 'unclosed key: this < has no >', []).
cause(minus_in_key, '<- is the arrow of a rule; write a descending key as <^X>', []).
cause(two_bars, 'a key has at most one |, after its partition', []).
cause(position_in_head, 'a position [...] belongs in a body; a head gives a key <...>', []).
cause(backward(What, Neck), 'a ~w on a ~w clause; write <- to make it a forward rule', [What, Neck]).
cause(unclosed_pattern, 'unclosed pattern: this (# has no #)', []).
cause(after_pattern, 'expected a full stop or <- after the pattern; as text, write \\#)', []).
cause(misplaced_pattern, 'a pattern belongs right after a head, as in name<Key>(Args)(# ... #)', []).
cause(partitioned_pattern, 'a pattern is partitioned by its arguments, so its key has no |', []).
cause(bad_value, 'expected <$Variable> or <$Variable|filter>; as text, write \\<$', []).
cause(bad_insert, 'expected <#name> or <#name(Args)>; as text, write \\<#', []).
cause(filter_not_last(Name), 'the filter ~w must come last, and there can be only one', [Name]).
cause(unknown_filter(Name), 'unknown filter ~q; the filters are ~w', [Name, Filters]) :-
    filter_names(Filters).
cause(unknown_converter(Name), 'unknown filter ~q: it is none of ~w, and there is no predicate ~q',
      [Name, Filters, Name/2]) :-
    filter_names(Filters).

filter_names(Text) :-
    findall(Name, output_filter(Name), Names),
    atomic_list_concat(Names, ', ', Text).
