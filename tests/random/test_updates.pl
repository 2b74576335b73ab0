:- use_module(campaign).

:- begin_tests(random_updates).

test(agree_with_the_reference, Faults == 0) :-
    campaign([kind(live), count(40), faults(1)], tally(Agreed, Skipped, Faults)),
    assertion(Skipped =< Agreed + Faults).

:- end_tests(random_updates).
