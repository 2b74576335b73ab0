:- use_module(campaign).

:- begin_tests(random_programs).

test(agree_with_the_reference, Faults == 0) :-
    campaign([kind(static), count(80), faults(1)], tally(Agreed, Skipped, Faults)),
    assertion(Skipped =< Agreed + Faults).

:- end_tests(random_programs).
