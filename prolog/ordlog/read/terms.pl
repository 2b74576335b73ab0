:- module(ordlog_terms,
          [ load_terms/4,
            next_term/2
          ]).
:- use_module(library(lists), [member/2]).

/** <module> Loading terms that another reader has made

Prolog's loader reads one placeholder for each term, which clause.pl expands to that term. So the
terms belong to their file, and each directive runs before the next term is looked at.
*/

%!  load_terms(+File, +Module, +Pairs:list, +Options:list) is det.
%
%   Loads Pairs, each `Term-Source`, as the content of File. Options are those of load_files/2.

load_terms(File, Module, Pairs, Options) :-
    with_output_to(string(Text), forall(member(_, Pairs), write('ordlog:next. '))),
    Terms =.. [terms|Pairs],
    (   nb_current(ordlog_terms, Outer)
    ->  true
    ;   Outer = none
    ),
    b_setval(ordlog_terms, cursor(0, Terms)),
    setup_call_cleanup(open_string(Text, In),
                       ( set_stream(In, file_name(File)),
                         load_files(Module:File, [stream(In)|Options])
                       ),
                       close(In)),
    b_setval(ordlog_terms, Outer).

%!  next_term(-Term, -Source) is semidet.

next_term(Term, Source) :-
    nb_current(ordlog_terms, Cursor),
    Cursor = cursor(Last, Terms),
    Next is Last + 1,
    nb_setarg(1, Cursor, Next),
    arg(Next, Terms, Term-Source).
