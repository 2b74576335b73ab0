:- module(ordlog_odl_pattern, [pattern_parts/4]).
:- use_module(items, [items_before/5, without_gaps/2]).
:- use_module(layout, [laid_out/2]).
:- use_module(tokens).
:- use_module('../../rewrite/pattern/clause', [output_filter/1]).

/** <module> The text of a pattern

Splits `(# ... #)` into parts, with its layout done:

  | `text(Atom)`                            | |
  | `value(Token, Converters, Filter)`      | `<$Var|...>`; Filter is `default` if none is written |
  | `insert(Items)`                         | `<#name(Args)>` |

A converter is `format(Directive)` or `call(Name, At)`.
*/

%!  pattern_parts(+Text:atom, +From:nonneg, -Parts:list, -To:nonneg) is det.
%
%   The pattern's `(#` is at From, and To is the place after its `#)`.

pattern_parts(Text, From, Parts, To) :-
    Inside is From + 2,
    (   elements(Text, Inside, Written, To)
    ->  laid_out(Written, Elements),
        parts(Elements, Parts)
    ;   fault(unclosed_pattern, From)
    ).

elements(Text, At, Elements, To) :-
    code_at(Text, At, Code),
    Next is At + 1,
    (   code_at(Text, Next, Following),
        marker(Code, Following, Marker)
    ->  After is At + 2,
        marked(Marker, Text, At, After, Elements, To)
    ;   \+ ( Code == 0'\n, starts_pattern(Text, Next) ),
        Elements = [Code|More],
        elements(Text, Next, More, To)
    ).

marker(0'#, 0'), close).
marker(0'<, 0'$, value).
marker(0'<, 0'#, insert).
marker(0'\\, 0'<, literal(0'<)).
marker(0'\\, 0'#, literal(0'#)).

marked(close, _, _, To, [], To).
marked(literal(Code), Text, _, After, [Code|Elements], To) :-
    elements(Text, After, Elements, To).
marked(value, Text, At, After, [Value|Elements], To) :-
    (   value(Text, After, Value, Next)
    ->  elements(Text, Next, Elements, To)
    ;   fault(bad_value, At)
    ).
marked(insert, Text, At, After, [insert(Items)|Elements], To) :-
    (   catch(items_before(>, Text, After, Items, Next), odl_fault(_, _), fail),
        without_gaps(Items, Solid),
        phrase(inserted_goal, Solid)
    ->  elements(Text, Next, Elements, To)
    ;   fault(bad_insert, At)
    ).

% A pattern that is never closed must not swallow the next one, and pass as text.
starts_pattern(Text, At) :-
    code_at(Text, At, First),
    code_type(First, prolog_atom_start),
    skip_while(\==(0'\n), Text, At, End),
    text_between(Text, At, End, Line),
    sub_string(Line, Before, _, After, "(#"),
    sub_string(Line, 0, Before, _, Head),
    split_string(Head, "(<", "", [Name|_]),
    \+ sub_string(Name, _, _, _, " "),
    \+ sub_string(Head, _, _, 0, " "),
    sub_string(Line, _, After, 0, Rest),
    (   split_string(Rest, "", " \t", [""])
    ->  true
    ;   sub_string(Rest, _, _, _, "#)")
    ),
    !.

inserted_goal -->
    name,
    (   [t(char(:), _, _)]
    ->  inserted_goal
    ;   [t(group('(', _), _, _)]
    ->  []
    ;   []
    ).

name --> [t(name(_), _, _)], !.
name --> [t(quoted('\''), _, _)].

value(Text, From, value(Variable, Converters, Filter), To) :-
    blanks_end(Text, From, Start),
    code_at(Text, Start, First),
    code_type(First, prolog_var_start),
    token(Text, Start, Variable),
    Variable = t(_, _, End),
    blanks_end(Text, End, Next),
    steps(Text, Next, Steps, To),
    converters_filter(Steps, Converters, Filter).

blanks_end(Text, From, To) :-
    skip_while(==(0'\s), Text, From, To).

steps(Text, At, Steps, To) :-
    code_at(Text, At, Code),
    Next is At + 1,
    (   Code == 0'>
    ->  Steps = [],
        To = Next
    ;   Code == 0'|,
        step_end(Text, Next, End),
        step(Text, Next, End, Step),
        Steps = [Step|More],
        steps(Text, End, More, To)
    ).

% The `|` of a column stop, as in `~t~w~8|`, is part of its directive.
step_end(Text, At, End) :-
    code_at(Text, At, Code),
    Code \== 0'\n,
    Next is At + 1,
    (   memberchk(Code, `|>`)
    ->  End = At
    ;   Code == 0'~
    ->  directive_end(Text, Next, After),
        step_end(Text, After, End)
    ;   step_end(Text, Next, End)
    ).

directive_end(Text, At, End) :-
    (   text_at(Text, At, "`")
    ->  End is At + 3
    ;   skip_while(between(0'0, 0'9), Text, At, Letter),
        End is Letter + 1
    ).

step(Text, From, To, Step) :-
    text_between(Text, From, To, Written),
    split_string(Written, "", " ", [Trimmed]),
    Trimmed \== "",
    atom_string(Atom, Trimmed),
    (   sub_atom(Atom, _, _, _, ~)
    ->  Step = format(Atom)
    ;   blanks_end(Text, From, At),
        Step = call(Atom, At)
    ).

converters_filter([], [], default).
converters_filter([Step|Steps], Converters, Filter) :-
    (   Step = call(Name, At),
        output_filter(Name)
    ->  (   Steps == []
        ->  Converters = [],
            Filter = Name
        ;   fault(filter_not_last(Name), At)
        )
    ;   Converters = [Step|More],
        converters_filter(Steps, More, Filter)
    ).

parts([], []).
parts([Element|Elements0], [Part|Parts]) :-
    (   integer(Element)
    ->  leading_codes(Elements0, Codes, Elements),
        atom_codes(Atom, [Element|Codes]),
        Part = text(Atom)
    ;   Part = Element,
        Elements = Elements0
    ),
    parts(Elements, Parts).

leading_codes([Code|Elements0], [Code|Codes], Elements) :-
    integer(Code),
    !,
    leading_codes(Elements0, Codes, Elements).
leading_codes(Elements, [], Elements).
