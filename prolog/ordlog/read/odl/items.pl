:- module(ordlog_odl_items,
          [ clause_items/4,
            items_before/5,
            without_gaps/2,
            neck//1
          ]).
:- encoding(utf8).
:- use_module(library(apply), [exclude/3]).
:- use_module(library(lists), [member/2, reverse/2]).
:- use_module(tokens).
:- autoload(pattern, [pattern_parts/4]).

/** <module> A clause as a tree of items

An item is a token, or has the same form `t(Kind, From, To)` with one of these kinds:

  | `group(Bracket, Items)` | what stands between matching brackets |
  | `pattern(Parts)`        | `(# ... #)`, with the parts that pattern.pl finds |
*/

%!  clause_items(+Text:atom, +From:nonneg, -Items:list, -To:nonneg) is det.
%
%   Items are those from From up to and including the next full stop, or up to the end of Text.

clause_items(Text, From, Items, To) :-
    clause_items(Text, From, [], Items, To).

clause_items(Text, At, Before, Items, To) :-
    (   opens_pattern(Text, At, Before)
    ->  pattern_parts(Text, At, Parts, Next),
        clause_items(Text, Next, [t(pattern(Parts), At, Next)|Before], Items, To)
    ;   token(Text, At, Token)
    ->  item(Token, Text, Item),
        Item = t(Kind, _, Next),
        (   Kind == end
        ->  reverse([Item|Before], Items),
            To = Next
        ;   clause_items(Text, Next, [Item|Before], Items, To)
        )
    ;   reverse(Before, Items),
        To = At
    ).

item(t(char(Char), From, Inside), Text, Item) :-
    brackets(Char, Closing),
    !,
    (   items_before(Closing, Text, Inside, Items, To)
    ->  Item = t(group(Char, Items), From, To)
    ;   fault(unclosed_bracket(Char), From)
    ).
item(t(char(Char), From, _), _, _) :-
    (   brackets(_, Char)
    ->  fault(stray_bracket(Char), From)
    ;   sub_atom('‘’“”„‚', _, 1, _, Char)
    ->  fault(curly_quote(Char), From)
    ).
item(Token, _, Token).

brackets('(', ')').
brackets('[', ']').
brackets('{', '}').

%!  items_before(+Closing:char, +Text:atom, +From:nonneg, -Items:list, -To:nonneg) is semidet.
%
%   Items reach from From to the next Closing outside brackets, and To is the place after that. Fails
%   if the clause ends first.

items_before(Closing, Text, From, Items, To) :-
    token(Text, From, Token),
    Token = t(Kind, _, End),
    Kind \== end,
    (   Kind == char(Closing)
    ->  Items = [],
        To = End
    ;   item(Token, Text, Item),
        Item = t(_, _, Next),
        Items = [Item|More],
        items_before(Closing, Text, Next, More, To)
    ).

% Only a head opens a pattern, so `maplist(#=(X), L)` in a body is plain Prolog. Before holds the
% items so far, the last one first.
opens_pattern(Text, At, [t(Last, _, _)|Before]) :-
    text_at(Text, At, "(#"),
    reverse(Before, Head),
    \+ has_neck(Head),
    (   Last = group('(', _)
    ->  true
    ;   memberchk(Last, [name(_), quoted('\''), char(>)]),
        \+ is_argument_list(Text, At)
    ).

has_neck([Item|Items]) :-
    (   phrase(neck(_), [Item|Items], _)
    ->  true
    ;   has_neck(Items)
    ).

% As in `symbol(#).` and `relation(#=, X, Y) :- X #= Y.`
is_argument_list(Text, At) :-
    Inside is At + 1,
    After is At + 2,
    \+ text_at(Text, After, "\n"),
    catch(( items_before(')', Text, Inside, _, To), ends_head(Text, To) ), odl_fault(_, _), fail),
    text_between(Text, After, To, Arguments),
    \+ sub_string(Arguments, _, _, _, "#)").

ends_head(Text, At) :-
    token(Text, At, t(Kind, _, Next)),
    (   Kind == gap
    ->  ends_head(Text, Next)
    ;   memberchk(Kind, [end, name(order_by), name(partition_by)])
    ->  true
    ;   once(( member(Neck, ["←", "<-", ":-", "=>", "-->"]), text_at(Text, At, Neck) ))
    ).

%!  neck(-Neck:atom)// is semidet.
%
%   The operator between a head and its body, over items.

neck(<-)  --> [t(char(←), _, _)], !.
neck(<-)  --> [t(char(<), _, _), t(char(-), _, _)], !.
neck(:-)  --> [t(char(:), _, _), t(char(-), _, _)], !.
neck(?-)  --> [t(char(?), _, _), t(char(-), _, _)], !.
neck(=>)  --> [t(char(=), _, _), t(char(>), _, _)], !.
neck(-->) --> [t(char(-), _, _), t(char(-), _, _), t(char(>), _, _)].

%!  without_gaps(+Items:list, -Solid:list) is det.

without_gaps(Items, Solid) :-
    exclude(is_gap, Items, Solid).

is_gap(t(gap, _, _)).
