% Seconds to consult a file of facts, `with` or `without` the library.
:- use_module(probe).
:- initialization(main, main).

main([File, Library]) :-
    (   Library == with
    ->  use_module(library(ordlog))
    ;   true
    ),
    least_seconds(unload_file(File), consult(File), Seconds),
    current_predicate(fact/2),
    figures([Seconds]).
