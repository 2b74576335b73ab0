:- use_module('../support/support').

diagnosis(Files, Typed, Result) :-
    findall(Path,
            ( member(File, Files), atom_concat('examples/diagnosis/', File, Relative), project_path(Relative, Path) ),
            Paths),
    ordlog(Paths, [input(Typed)], Result).

occurrences(Text, Part, Count) :-
    aggregate_all(count, sub_string(Text, _, _, _, Part), Count).

:- begin_tests(diagnosis).

test(answers_from_a_file, Result == result(0, Expected, "")) :-
    Expected = "flat_battery\t50\testablished\nalternator\t10\tsuspected\nstarter_motor\t5\tunlikely\n",
    diagnosis(['car.pl', 'replies.pl'], "", Result).

test(each_question_is_asked_once, Counts == [1, 1, 1, 1, 1, 0]) :-
    diagnosis(['car.pl'], "clicks\noff\n\nno\nyes\n", result(0, Scores, Dialog)),
    Scores == "alternator\t50\testablished\nflat_battery\t50\testablished\nstarter_motor\t5\tunlikely\n",
    maplist(occurrences(Dialog), ["starter", "headlights", "years", "left on", "charge lamp", "gauge"], Counts).

test(a_wrong_answer_is_asked_again, Scores-Count == "no_fuel\t50\testablished\n"-2) :-
    diagnosis(['car.pl'], "Turns\nhalf\nempty\n", result(0, Scores, Dialog)),
    occurrences(Dialog, "gauge", Count).

test(no_answers_give_no_diagnosis, Scores == "") :-
    diagnosis(['car.pl'], "", result(0, Scores, _)).

:- end_tests(diagnosis).
