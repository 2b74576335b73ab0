:- use_module('../support/support').

load_error(Program, Parts) :-
    load_program_messages(pl, Program, _, [error-Text]),
    assertion(contains_all(Text, Parts)).

:- begin_tests(at_load).

test(unsafe_rule_has_line_and_column) :-
    load_error("q(1).\n  p(Loose, Loose) <- q(_).", ["program.pl:2:3", "Loose"]).

test(cycle_through_negation) :-
    load_error("q(1).\np(X) <- q(X), \\+ r(X).\nr(X) <- p(X).", ["p/1", "r/1", "program.pl:2"]).

test(cut) :-
    load_error("q(1).\np(X) <- q(X), !.", ["program.pl:2", "cut"]).

test(bad_head, forall(member(Head, ["1", "_", "\"p\"", "[a]", "(p(_) @ [1])"]))) :-
    string_concat(Head, " <- true.", Program),
    load_error(Program, ["program.pl:1", "head"]).

test(built_in_head) :-
    load_error("length(a, b) <- true.", ["program.pl:1", "length/2"]).

test(key_is_no_list) :-
    load_error("q(1). p(X) order_by X <- q(X).", ["order_by takes a list", "X"]).

test(key_on_a_backward_rule) :-
    load_program_messages(pl, "p(X) order_by [X] :- q(X).", _, [warning-Text]),
    contains_all(Text, ["<-"]).

test(bad_directive, forall(member(Directive-Part,
                                  [ "dl_ordered(p)"-"Name/Arity", "dl_keep(p(_, best))"-"best",
                                    "dl_keep(p(_))"-"min", "dl_aggregate(sum, f)"-"new aggregate",
                                    "dl_escape(xml)"-"latex", "dl_plugin([p/1], 3)"-"predicate"
                                  ]))) :-
    format(string(Program), ":- ~w.", [Directive]),
    load_error(Program, ["program.pl:1", Part]).

test(wrong_arity_is_a_warning) :-
    load_program_messages(pl, "q(1, 2).\np(X) <- q(X).", _, [warning-Text]),
    contains_all(Text, ["program.pl:2", "q/1", "q/2"]).

test(other_rules_still_work, Xs == [1]) :-
    load_program_messages(pl, "q(1). bad(X) <- \\+ bad(X), q(X). p(X) <- q(X).", M, [error-_]),
    findall(X, M:p(X), Xs).

:- end_tests(at_load).

:- begin_tests(at_the_call).

test(undefined_until_it_is_asserted, Xs == [1]) :-
    load_program("\np(X) <- later(X).", M),
    error_text(M:p(_), Text),
    assertion(contains_all(Text, ["program.pl:2", "later/1"])),
    assertz(M:later(1)),
    findall(X, M:p(X), Xs).

test(ball_is_unchanged, Ball == stop(2)) :-
    load_program("n(1). n(2). p(X) <- n(X), ( X > 1 -> throw(stop(X)) ; true ).", M),
    catch(M:p(_), Ball, true).

test(message_names_the_rule) :-
    load_program("n(0).\np(Y) <- n(X), Y is 1 // X.\nq(Y) <- p(Y).", M),
    catch(M:q(_), error(Formal, _), true),
    assertion(Formal == evaluation_error(zero_divisor)),
    error_text(M:q(_), Text),
    contains_all(Text, ["program.pl:2", "zero_divisor"]).

test(nothing_half_computed_remains, Xs == [1, 2, 3, 4, 5]) :-
    load_program(":- dynamic bad/1. bad(3). ok(X) :- ( bad(X) -> throw(bad) ; true ).
                  n(1). n(Y) <- n(X), X < 5, Y is X + 1, ok(Y).", M),
    forall(between(1, 2, _), catch(( M:n(_), fail ), bad, true)),
    retract(M:bad(3)),
    findall(X, M:n(X), Xs).

test(bound_names_the_growing_predicate) :-
    load_program("nat(0). nat(Y) <- nat(X), Y is X + 1.", M),
    setup_call_cleanup(set_prolog_flag(ordlog_max_rounds, 50),
                       error_text(M:nat(_), Text),
                       set_prolog_flag(ordlog_max_rounds, 0)),
    contains_all(Text, ["nat/1", "ordlog_max_rounds", "50"]).

test(fact_that_is_not_ground) :-
    load_program("open(f(_)).\np(X) <- open(X).", M),
    error_text(M:p(_), Text),
    contains_all(Text, ["program.pl:2", "p(f(_))", "not ground"]).

test(time_limit, N == 10) :-
    load_program(":- dynamic last/1. last(inf).
                  n(1). n(Y) <- n(X), last(L), X < L, Y is X + 1.", M),
    catch(call_with_time_limit(0.1, M:n(_)), time_limit_exceeded, true),
    retract(M:last(inf)),
    assertz(M:last(10)),
    aggregate_all(count, M:n(_), N).

:- end_tests(at_the_call).
