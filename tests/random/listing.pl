:- module(random_listing,
          [ program_text/2,
            write_clause/1
          ]).
:- use_module(library(apply), [foldl/5]).
:- use_module(library(lists), [member/2]).
:- use_module('../reference/syntax').

/** <module> Clauses as source text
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
    write_term(Clause, [ quoted(true), variable_names(Names), module(reference_syntax),
                         spacing(next_argument), fullstop(true), nl(true)
                       ]).

variable_name(Singletons, Variable, Name=Variable, Number0, Number) :-
    (   member(Singleton, Singletons), Singleton == Variable
    ->  Name = '_', Number = Number0
    ;   format(atom(Name), "~W", ['$VAR'(Number0), [numbervars(true)]]),
        Number is Number0 + 1
    ).
