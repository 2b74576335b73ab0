:- module(reference_patterns,
          [ without_patterns/2,
            printed/3
          ]).
:- use_module(library(apply), [convlist/3, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module(syntax).

/** <module> Output patterns

A pattern is the clause `pattern(Head, Key, Parts) <- Body`. Key is a list or `default`, and a part is
`text(Text)`, `value(Variable, html|raw)` or `insert(Goal)`. One whose body is `true` is a template.
The goal `printed(Head, Text)` gives what dl_print/1 writes.
*/

%!  without_patterns(+Clauses:list, -Plain:list) is det.
%
%   A pattern becomes a rule for its instances, and a clause of `'$parts'/2` that lists them.

without_patterns(Clauses, [Printer|Plain]) :-
    Printer = (printed(Head, Text) :-
                   context_module(Module), reference_patterns:printed(Module, Head, Text)),
    maplist(instance_clause, Clauses, Instances),
    convlist(parts_clause, Clauses, Listers),
    sort(1, @<, Listers, OnePerPattern),
    pairs_values(OnePerPattern, Lists),
    append(Instances, Lists, Plain).

instance_clause((pattern(Head, _, Parts) <- true), Clause) =>
    Clause = ('$parts'(Head, Parts) :- true).
instance_clause((pattern(Head, Key, Parts) <- Body), Clause) =>
    Head =.. [_|Arguments],
    convlist(inserted, Parts, Values),
    instance(Head, Values, Parts, Instance),
    (   Key == default
    ->  Clause = (Instance partition_by Arguments <- Body)
    ;   Clause = (Instance partition_by Arguments order_by Key <- Body)
    ).
instance_clause(Other, Clause) =>
    Clause = Other.

inserted(value(Value, _), Value).
inserted(insert(Goal), Goal).

instance(Head, Values, Parts, Instance) :-
    Head =.. [Name|Arguments],
    atom_concat('instance of ', Name, Own),
    Instance =.. [Own, Arguments, Values, Parts].

parts_clause((pattern(Head, _, _) <- Body), Name-('$parts'(Any, Parts) :- Instance)) :-
    Body \== true,
    functor(Head, Name, Arity),
    functor(Any, Name, Arity),
    instance(Any, _, Parts, Instance).

%!  printed(+Module, +Head, -Text:string) is det.

printed(Module, Head, Text) :-
    with_output_to(string(Text), write_part(Module, insert(Head))).

write_part(Module, insert(Head)) =>
    (   \+ clause(Module:'$parts'(Head, _), _)
    ->  unspecified(no_pattern(Head))
    ;   forall(Module:'$parts'(Head, Parts), maplist(write_part(Module), Parts))
    ).
write_part(_, text(Text)) =>
    write(Text).
write_part(_, value(Value, raw)) =>
    write(Value).
write_part(_, value(Value, html)) =>
    format(chars(Characters), "~w", [Value]),
    maplist(write_escaped, Characters).

write_escaped(Character) :-
    (   memberchk(Character-Entity, [(&)-amp, (<)-lt, (>)-gt, '"'-quot, '\''-'#39'])
    ->  format("&~w;", [Entity])
    ;   write(Character)
    ).
