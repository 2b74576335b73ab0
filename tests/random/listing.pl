:- module(random_listing,
          [ program_text/2,
            write_clause/1
          ]).
:- use_module(library(apply), [foldl/5, maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module('../reference/syntax').

/** <module> Clauses as source text

Text that holds a pattern is for an `.odl` file.
*/

%!  program_text(+Clauses:list, -Text:string) is det.

program_text(Clauses, Text) :-
    with_output_to(string(Text),
                   forall(member(Clause, [(:- style_check(-singleton))|Clauses]), write_clause(Clause))).

%!  write_clause(+Clause) is det.

write_clause(Clause) :-
    term_variables(Clause, Variables),
    term_singletons(Clause, Singletons),
    foldl(variable_name(Singletons), Variables, Names, 0, _),
    Options = [quoted(true), variable_names(Names), module(reference_syntax), spacing(next_argument)],
    (   Clause = (pattern(Head, Key, Parts) <- Body)
    ->  write_pattern(Head, Key, Parts, Options),
        (   Body == true
        ->  format(".~n")
        ;   format(" <- ~W", [Body, [fullstop(true), nl(true)|Options]])
        )
    ;   write_term(Clause, [fullstop(true), nl(true)|Options])
    ).

write_pattern(Head, Key, Parts, Options) :-
    Head =.. [Name|Arguments],
    write(Name),
    (   Key == default
    ->  true
    ;   write_enclosed('<', Key, '>', Options)
    ),
    (   Arguments == []
    ->  true
    ;   write_enclosed('(', Arguments, ')', Options)
    ),
    write('(#'),
    forall(member(Part, Parts), write_part(Part, Options)),
    write('#)').

write_enclosed(Open, Terms, Close, Options) :-
    maplist(element_text([priority(999)|Options]), Terms, Texts),
    atomic_list_concat(Texts, ', ', Inside),
    format("~w~w~w", [Open, Inside, Close]).

element_text(Options, desc(Term), Text) => format(string(Text), "^~W", [Term, Options]).
element_text(_, @, Text) => Text = "@".
element_text(Options, Term, Text) => format(string(Text), "~W", [Term, Options]).

write_part(text(Text), _) => write(Text).
write_part(value(Value, html), Options) => format("<$~W>", [Value, Options]).
write_part(value(Value, Filter), Options) => format("<$~W|~w>", [Value, Options, Filter]).
write_part(insert(Goal), Options) => format("<#~W>", [Goal, Options]).

variable_name(Singletons, Variable, Name=Variable, Number0, Number) :-
    (   member(Singleton, Singletons), Singleton == Variable
    ->  Name = '_', Number = Number0
    ;   format(atom(Name), "~W", ['$VAR'(Number0), [numbervars(true)]]),
        Number is Number0 + 1
    ).
