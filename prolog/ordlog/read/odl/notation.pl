:- module(ordlog_odl_notation,
          [ clause_pieces//1,
            query_pieces//2
          ]).
:- encoding(utf8).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/3, last/2]).
:- use_module(items, [neck//1, without_gaps/2]).
:- use_module(tokens, [fault/2]).

/** <module> Brass's notation in standard syntax

Turns the items of one clause into pieces of text, as pieces.pl describes them. Whatever is ordinary
Prolog is copied. Patterns and queries need their terms, so they become the terms that load.pl expands.
*/

%!  clause_pieces(+Items:list)// is det.

clause_pieces([t(gap, From, To)|Items]) -->
    !,
    [copy(From, To)],
    clause_pieces(Items).
clause_pieces([t(name(Word), From, _), t(gap, Gap, Next)|Items]) -->
    { declaration(Word, Directive),
      without_gaps(Items, [Name, t(Kind, _, _)|_]),
      is_name(Name),
      memberchk(Kind, [char(/), char(:), end]),
      ending(Items, Inside, End)
    },
    !,
    [text(From, Directive), copy(Gap, Next)], body_pieces(Inside), closed("))", End).
clause_pieces(Items) -->
    { phrase(neck(<-), Items, Rest),
      Items = [t(_, From, _)|_],
      ending(Rest, Body, End)
    },
    !,
    [text(From, "'$odl_query'("), term(From, From), text(From, ",")],
    query_pieces(Body, From), closed(")", End).
clause_pieces(Items) -->
    { phrase(head(Head), Items, Rest),
      Head = head(_, Key, _, Pattern),
      Key-Pattern \== none-none
    },
    !,
    { check_head(Head, Rest) },
    head_clause(Head, Rest).
clause_pieces(Items) -->
    { check_no_position(Items) },
    body_pieces(Items).

declaration(ordered, ":- dl_ordered((").
declaration(ordered_set, ":- dl_ordered_set((").

ending(Items, Inside, End) :-
    last(Items, End),
    (   End = t(end, _, _)
    ->  once(append(Inside, [End], Items))
    ;   without_gaps(Items, Solid),
        last(Solid, t(_, _, At))
    ->  fault(no_full_stop, At)
    ).

closed(Brackets, t(end, From, To)) -->
    [text(From, Brackets), copy(From, To)].

%!  query_pieces(+Items:list, +At:nonneg)// is det.
%
%   The term `Variables-Body`. Keys and positions move behind their literal, so Variables is there to
%   make the reader meet the variables in the order in which they were written.

query_pieces(Items, At) -->
    { phrase(variable_names(Items), Names),
      atomic_list_concat(Names, ',', Variables),
      last([t(gap, At, At)|Items], t(_, _, To))
    },
    [text(At, "["), text(At, Variables), text(At, "]-(")], body_pieces(Items), [text(To, ")")].

variable_names([]) --> [].
variable_names([t(Kind, _, _)|Items]) -->
    (   { Kind = var(Name), \+ sub_atom(Name, 0, _, _, '_') }
    ->  [Name]
    ;   { Kind = group(_, Inner) }
    ->  variable_names(Inner)
    ;   []
    ),
    variable_names(Items).

                 /*******************************
                 *             HEADS            *
                 *******************************/

% head(Name, Key, Arguments, Pattern): Name and Arguments are lists of items.
head(head(Name, Key, Arguments, Pattern)) -->
    qualified_name(Name),
    (   key(Key)
    ->  []
    ;   { Key = none }
    ),
    arguments(Arguments),
    (   [Pattern],
        { Pattern = t(pattern(_), _, _) }
    ->  []
    ;   { Pattern = none }
    ).

qualified_name([Name|Items]) -->
    [Name],
    { is_name(Name) },
    (   [t(char(:), From, To)],
        qualified_name(More)
    ->  { Items = [t(char(:), From, To)|More] }
    ;   { Items = [] }
    ).

is_name(t(name(_), _, _)).
is_name(t(quoted('\''), _, _)).

arguments([Group]) -->
    [Group],
    { Group = t(group('(', _), _, _) },
    !.
arguments([]) --> [].

check_head(head(_, Key, _, Pattern), Rest) :-
    without_gaps(Rest, Solid),
    (   Solid = [First|_],
        append(_, [First|After], Rest),
        phrase(neck(Neck), [First|After], _)
    ->  check_neck(Neck, Key, Solid)
    ;   Solid = [t(group('[', _), At, _)|_]
    ->  fault(position_in_head, At)
    ;   Pattern = t(_, _, At),
        Solid \= [t(end, _, _)]
    ->  fault(after_pattern, At)
    ;   true
    ),
    (   Pattern \== none,
        Key = key(At, [_|_], _)
    ->  fault(partitioned_pattern, At)
    ;   true
    ).

check_neck(<-, _, _) :-
    !.
check_neck(Neck, key(At, _, _), _) :-
    !,
    fault(backward(key, Neck), At).
check_neck(Neck, none, [t(_, At, _)|_]) :-
    fault(backward(pattern, Neck), At).

check_no_position(Items) :-
    (   Items = [Name, t(group('[', _), At, _), t(group('(', _), _, _)|_],
        is_name(Name)
    ->  fault(position_in_head, At)
    ;   true
    ).

head_clause(head(Name, Key, Arguments, none), Rest) -->
    !,
    body_pieces(Name), body_pieces(Arguments), key_pieces(Key), body_pieces(Rest).
head_clause(head(Name, Key, Arguments, t(pattern(Parts), From, To)), Rest) -->
    { Name = [t(_, Start, _)|_],
      ending(Rest, Tail, End)
    },
    [text(Start, "'$odl_pattern'(")], body_pieces(Name), body_pieces(Arguments),
    [text(From, ",")], pattern_key(Key, From),
    [text(From, ",[")], separated(part_pieces(From), Parts, From), [text(To, "],(")],
    [line_ends(From, To)], pattern_body(Tail, To), closed("))", End).

pattern_key(none, At) -->
    [text(At, "default")].
pattern_key(key(At, _, Elements), _) -->
    element_list(Elements, At).

pattern_body([t(gap, From, To)|Items], At) -->
    !,
    [copy(From, To)],
    pattern_body(Items, At).
pattern_body([], At) -->
    !,
    [text(At, "true")].
pattern_body(Items, _) -->
    { phrase(neck(_), Items, Body) },
    body_pieces(Body).

part_pieces(At, text(Atom)) -->
    [term(At, text(Atom))].
part_pieces(_, value(t(_, From, To), Converters, Filter)) -->
    [text(From, "value("), copy(From, To), text(To, ","), term(To, Converters-Filter), text(To, ")")].
part_pieces(At, insert(Items)) -->
    { maplist(on_one_line, Items, Flat) },
    [text(At, "insert(")], body_pieces(Flat), [text(At, ")")].

% The pattern as a whole accounts for its line ends.
on_one_line(t(gap, From, To), t(blank, From, To)) :-
    !.
on_one_line(t(group(Bracket, Items), From, To), t(group(Bracket, Flat), From, To)) :-
    !,
    maplist(on_one_line, Items, Flat).
on_one_line(Item, Item).

separated(_, [], _) --> [].
separated(Each, [First|Others], At) -->
    call(Each, First),
    (   { Others == [] }
    ->  []
    ;   [text(At, ",")],
        separated(Each, Others, At)
    ).

                 /*******************************
                 *             KEYS             *
                 *******************************/

% key(At, Partition, Elements): both are lists of lists of items. `p<-q` is a rule and `a<b, c>d` two
% comparisons, so a key is known by how it starts and by what follows it.
key(key(At, Partition, Elements)) -->
    [t(char(<), At, _)],
    key_items(Items),
    \+ \+ after_key,
    { starts_key(Items),
      split_items('|', Items, Sections),
      key_sections(Sections, At, Partition, Elements)
    }.

key_items([]) -->
    [t(char(>), _, _)],
    !.
key_items([Item|Items]) -->
    [Item],
    { Item \= t(end, _, _),
      Item \= t(char(←), _, _)
    },
    key_items(Items).

after_key --> [t(group(_, _), _, _)], !.
after_key --> [t(pattern(_), _, _)], !.
after_key --> [t(gap, _, _)], !, after_bare_key.
after_key --> after_bare_key.

after_bare_key --> [t(end, _, _)], !.
after_bare_key --> neck(_).

starts_key([t(char(-), _, _)|Items]) :-
    !,
    Items = [t(literal, _, _)|_].
starts_key([t(char(Char), _, _)|_]) :-
    !,
    memberchk(Char, [^, ~, @, '|']).
starts_key([_|_]).

key_sections([Order], _, [], Elements) :-
    !,
    key_elements(Order, Elements).
key_sections([Part, Order], _, Partition, Elements) :-
    !,
    key_elements(Part, Partition),
    key_elements(Order, Elements).
key_sections(_, At, _, _) :-
    fault(two_bars, At).

key_elements(Items, Elements) :-
    (   without_gaps(Items, [])
    ->  Elements = []
    ;   split_items(',', Items, Elements)
    ).

split_items(Char, Items, [Run|Runs]) :-
    (   append(Run, [t(char(Char), _, _)|Rest], Items)
    ->  split_items(Char, Rest, Runs)
    ;   Run = Items,
        Runs = []
    ).

key_pieces(key(At, Partition, Elements)) -->
    key_part(Partition, " partition_by ", At),
    key_part(Elements, " order_by ", At).

key_part([], _, _) -->
    !.
key_part(Elements, Operator, At) -->
    [text(At, Operator)],
    element_list(Elements, At).

element_list(Elements, At) -->
    [text(At, "[")], separated(element_pieces, Elements, At), [text(At, "]")].

element_pieces([t(gap, From, To)|Items]) -->
    !,
    [copy(From, To)],
    element_pieces(Items).
element_pieces([t(char(Mark), At, _)|Items]) -->
    { memberchk(Mark, [^, ~]) },
    !,
    [text(At, "desc(")], body_pieces(Items), [text(At, ")")].
element_pieces(Items) -->
    body_pieces(Items).

                 /*******************************
                 *            BODIES            *
                 *******************************/

body_pieces([]) --> [].
body_pieces([Item|Items0]) -->
    (   { is_name(Item),
          phrase(ordered_literal(Key, Positions, Arguments), Items0, Items)
        }
    ->  body_pieces([Item|Arguments]), literal_key(Key), literal_positions(Positions)
    ;   { Item = t(Kind, From, To),
          Items = Items0
        },
        item_pieces(Kind, From, To)
    ),
    body_pieces(Items).

% Each of these forms is a syntax error in Prolog, so none takes a meaning away.
ordered_literal(Key, Positions, Arguments) -->
    key(Key),
    !,
    (   positions(Positions)
    ->  arguments(Arguments)
    ;   arguments(Arguments),
        { Arguments \== [], Positions = none, \+ reads_as_comparisons(Key) }
    ).
ordered_literal(none, Positions, Arguments) -->
    positions(Positions),
    arguments(Arguments),
    { Arguments \== [] }.

positions(Group) -->
    [Group],
    { Group = t(group('[', _), _, _) }.

% As in `pi<X, Y>(Z + 1)`.
reads_as_comparisons(key(_, Partition, Elements)) :-
    append(Partition, Elements, [[First|Items]|Others]),
    First \= t(char(^), _, _),
    First \= t(char(~), _, _),
    (   Others \== []
    ->  true
    ;   append(_, [t(char(Char), _, _)|_], Items),
        memberchk(Char, [;, ∧, ∨, -])
    ).

literal_key(none) --> !.
literal_key(Key) --> key_pieces(Key).

literal_positions(none) --> !.
literal_positions(t(Kind, From, To)) -->
    [text(From, " @ ")],
    item_pieces(Kind, From, To).

item_pieces(group(_, Items), From, To) -->
    !,
    { Inside is From + 1, Closing is To - 1 },
    [copy(From, Inside)], body_pieces(Items), [copy(Closing, To)].
item_pieces(char(Char), From, _) -->
    { symbol(Char, Standard) },
    !,
    [text(From, Standard)].
item_pieces(blank, From, _) -->
    !,
    [text(From, " ")].
item_pieces(pattern(_), From, _) -->
    !,
    { fault(misplaced_pattern, From) }.
item_pieces(_, From, To) -->
    [copy(From, To)].

symbol(←, " <- ").
symbol(∧, " , ").
symbol(∨, " ; ").
symbol(¬, " \\+ ").
symbol(≤, " =< ").
symbol(≥, " >= ").
symbol(≠, " \\== ").
