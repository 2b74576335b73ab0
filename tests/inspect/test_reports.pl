:- use_module('../support/support').
:- use_module(library(ordlog), [dl_explain/1, dl_profile/1]).
:- use_module('../../prolog/ordlog/inspect/progress').

program(":- dynamic edge/2.
edge(a, b). edge(b, c). edge(c, d).
path(X, Y) <- edge(X, Y).
path(X, Z) <- path(X, Y), edge(Y, Z).
loud(U) <- path(_, X), upcase_atom(X, U), format(\"ran\").
many(X) <- N = count : {edge(X, Y), edge(Y, _)}, N > 1.
few(X) <- N = count : {edge(X, Y), edge(Y, _)}, N < 2.
broken(X) <- path(X, _), X > 0.").

:- meta_predicate error_output(0, -).

error_output(Goal, Text) :-
    stream_property(Before, alias(user_error)),
    with_output_to(string(Text),
                   setup_call_cleanup(( current_output(Out), set_stream(Out, alias(user_error)) ),
                                      once(Goal),
                                      set_stream(Before, alias(user_error)))).

% The derived and new facts in the profile's row for a line of the program.
profile_row(Text, Line, Derived, New) :-
    format(string(Place), "program.pl:~d", [Line]),
    split_string(Text, "\n", "", Rows),
    member(Row, Rows),
    split_string(Row, " ", " ", Parts),
    exclude(==(""), Parts, [_, D, N, Place|_]),
    maplist(number_string, [Derived, New], [D, N]),
    !.

:- begin_tests(reports).

test(explain_shows_strata_plans_and_calls) :-
    program(Program),
    with_program(Program, M, with_output_to(string(Text), dl_explain(M:loud/1))),
    contains_all(Text, [ "path/2 (recursive)", "path(X, Z) <- path(X, Y), edge(Y, Z)", "program.pl:4",
                         "plan: scan new path(X, Y)", "loud/1 (calls Prolog)" ]),
    \+ sub_string(Text, _, _, _, "many"),
    \+ sub_string(Text, 0, _, _, "ran").

test(explain_shows_a_shared_body) :-
    program(Program),
    with_program(Program, M, with_output_to(string(Text), dl_explain(M:[many/1, few/1]))),
    contains_all(Text, ["computed once, shared by program.pl:6, program.pl:7"]).

test(explain_lists_a_copy_after_its_original, true(Original < Copy)) :-
    with_program("e(1). z(X) <- e(X). m(X) <- z(X). a(X) <- m(X).", M,
                 with_output_to(string(Text), dl_explain(M:a/1))),
    once(sub_string(Text, Original, _, _, "m/1\n   the rows of")),
    once(sub_string(Text, Copy, _, _, "a/1\n")).

test(explain_shows_all_parts_of_a_rule_that_is_cut) :-
    with_program("e(0, 1). g(_). g(X) :- var(X).
                  p(0) <- true. p(Y) <- e(X, Y), g(Y), p(X). q(X) <- p(X), X > 0.",
                 M, with_output_to(string(Text), dl_explain(M:q/1))),
    contains_all(Text, ["plan: scan e(X, Y); call Prolog", "plan: scan new p(X)", "q(X) <- "]).

test(explain_unknown, error(existence_error(procedure, nothing/3))) :-
    dl_explain(nothing/3).

test(profile_counts_facts, First-Second == 3-3) :-
    program(Program),
    with_program(Program, M, error_output(dl_profile(M:path(_, _)), Text)),
    profile_row(Text, 3, _, First),
    profile_row(Text, 4, _, Second).

test(profile_of_kept_results) :-
    program(Program),
    with_program(Program, M, ( once(M:path(_, _)), error_output(dl_profile(M:path(_, _)), Text) )),
    contains_all(Text, ["No rule ran"]).

test(profile_leaves_out_earlier_runs, New == 1) :-
    with_program(":- dynamic e/1. e(1).\np(X) <- e(X), succ(X, _), nb_setval(seen, X).", M,
                 (   once(M:p(_)),
                     retract(M:e(1)),
                     assertz(M:e(2)),
                     error_output(dl_profile(M:p(_)), Text)
                 )),
    profile_row(Text, 2, _, New).

test(profile_after_an_error) :-
    program(Program),
    with_program(Program, M, error_output(catch(dl_profile(M:broken(_)), error(_, _), true), Text)),
    profile_row(Text, 4, _, _).

test(progress_line_is_shown_and_wiped) :-
    with_program("nat(0). nat(X) <- nat(Y), unseen, X is Y + 1.
                  unseen :- character_count(user_error, 0).", M,
                 error_output(with_progress(M:nat(_)), Text)),
    contains_all(Text, ["\r\e[?7l", "round", "facts of", "nat/1", "\e[?7h"]),
    sub_string(Text, _, _, 0, "\r\e[K").

:- end_tests(reports).
