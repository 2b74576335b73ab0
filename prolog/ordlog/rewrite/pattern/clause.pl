:- module(ordlog_pattern_clause,
          [ pattern_clause/5,
            output_filter/1
          ]).
:- use_module(library(lists), [append/3]).
:- use_module(convert, []).

/** <module> A pattern as a clause in standard syntax

The pattern `item<Name>(P)(#<$Name>: <#item(Name)>#) <- child(P, Name)` is read as

```
item(P, '$pattern'([value(Name, Name, html), text(': '), insert(3, [Name])]))
    partition_by [P] order_by [Name] <-
    ordlog:core(atom(callers, [P])),
    ( true ; ordlog:core(atom(inserted(3), [])), item(Name, _) ),
    child(P, Name).
```

The analysis takes that for an ordinary rule. The first goal stands for the callers, who may bind the
arguments. Each disjunction binds nothing, but makes the rule depend on what it inserts.
parts.pl takes them out again.
*/

%!  pattern_clause(+Head:callable, +Key, +Parts:list, :Body, -Clause) is det.
%
%   Clause stands for the pattern `Name<Key>(Args)(# Parts #) <- Body`. Head is `Name(Args)` or
%   `Name`. Key is a list of key elements, or `default`. Parts has its layout done, and holds
%
%     - text(Text)
%     - value(Term, Converters, Filter)
%       Each converter is `format(Directive)` or `call(Name)`, and they apply from left to right.
%     - insert(Goal)
%       Goal lacks its last argument.

:- meta_predicate pattern_clause(+, +, +, :, -).

pattern_clause(Head, Key, Parts, Module:Body, '<-'(Keyed, Conjunction)) :-
    Head =.. [_|Args],
    term_variables(Args, Variables),
    parts(Parts, Module, 1, Stored, Inserts, Conversions),
    extended(Head, '$pattern'(Stored), Extended),
    keyed(Key, partition_by(Extended, Args), Keyed),
    append(Inserts, [Body|Conversions], Goals),
    conjunction(Goals, ordlog:core(atom(callers, Variables)), Conjunction).

keyed(default, Head, Head) :- !.
keyed(Key, Head, order_by(Head, Key)).

conjunction([], Goal, Goal).
conjunction([Next|Goals], Goal, (Goal, Rest)) :-
    conjunction(Goals, Next, Rest).

extended(Module:Goal, Last, Module:Extended) :-
    !,
    extended(Goal, Last, Extended).
extended(Goal, Last, Extended) :-
    Goal =.. List,
    append(List, [Last], Longer),
    Extended =.. Longer.

parts([], _, _, [], [], []).
parts([Part|Parts], Module, Number, [Stored|More], Inserts, Conversions) :-
    part(Part, Module, Number, Stored, Inserts-Inserts1, Conversions-Conversions1),
    Next is Number + 1,
    parts(Parts, Module, Next, More, Inserts1, Conversions1).

part(text(Text), _, _, text(Atom), Inserts-Inserts, Goals-Goals) :-
    atom_string(Atom, Text).
part(value(Term, Converters, Filter), Module, _, value(Term, Shown, Filter), Inserts-Inserts,
     Goals-Rest) :-
    conversions(Converters, Module, Term, Shown, Goals, Rest).
part(insert(Goal), _, Number, insert(Number, Args), [Mention|Inserts]-Inserts, Goals-Goals) :-
    strip_module(Goal, _, Plain),
    Plain =.. [_|Args],
    extended(Goal, _, Extended),
    Mention = (true ; ordlog:core(atom(inserted(Number), [])), Extended).

conversions([], _, Value, Value) --> [].
conversions([Converter|Converters], Module, Value, Shown) -->
    conversion(Converter, Module, Value, Next),
    conversions(Converters, Module, Next, Shown).

conversion(format(Directive), _, Value, Text) -->
    [ordlog:core(function([Value], ordlog_convert:formatted(Directive, Value, Text)))].
conversion(call(Name), Module, Value, Converted) -->
    [ordlog_convert:converted(Module:Name, Value, Converted)].

%!  output_filter(?Name:atom) is nondet.

output_filter(raw).
output_filter(html).
output_filter(url).
output_filter(json).
output_filter(csv).
output_filter(sql).
output_filter(shell).
output_filter(latex).
