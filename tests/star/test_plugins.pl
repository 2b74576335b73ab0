:- use_module('../support/support').

:- dynamic round/2.

% A plugin that notes its arguments and fails.
spy(Known, Derived, _) :-
    assertz(round(Known, Derived)),
    fail.

rounds(Text, Rounds) :-
    load_program(Text, M),
    forall(M:p(_), true),
    findall(Known-Derived, retract(round(Known, Derived)), Rounds).

:- begin_tests(plugins).

test(one_round_with_repeats, Rounds == [[]-[p(a), p(a), p(b), p(b)]]) :-
    rounds(":- dl_plugin([p/1], spy). q(a, 1). q(a, 2). p(X) <- q(X, _). p(b) <- q(a, 1) ; q(a, 2).", Rounds).

test(old_facts_come_again,
     Rounds == [[]-[p(1)], [p(1)]-[p(1), p(2)], [p(1), p(2)]-[p(1), p(2)]]) :-
    rounds(":- dl_plugin([p/1], spy). p(1). p(2) <- p(1).", Rounds).

test(once_holds_them_back, Rounds == [[]-[p(1)], [p(1)]-[p(2)], [p(1), p(2)]-[]]) :-
    rounds(":- dl_plugin([p/1], spy). :- dl_once(p/1). p(1). p(2) <- p(1).", Rounds).

test(several_predicates_share_a_stratum, Rounds == [[]-[r(2, 3), p(1)]]) :-
    rounds(":- dl_plugin([p/1, r/2], spy). r(2, 3) <- true. p(1) <- true.", Rounds).

test(dropped_facts_are_gone, Xs-Ys == [4]-[4]) :-
    load_program(":- dl_plugin([p/1], largest). largest(K, D, [L]) :- append(K, D, A), max_member(L, A).
                  p(0). p(Y) <- p(X), X < 4, Y is X + 1. above(X) <- p(X).", M),
    solutions(X, M:p(X), Xs),
    solutions(Y, M:above(Y), Ys).

test(order_in_the_body, Rounds == [[]-[p(b)]]) :-
    rounds(":- dl_plugin([p/1], spy). q(a). q(b). p(X) <- q(X) order_by [desc(X)] @ [1].", Rounds).

test(predicate_that_only_the_plugin_fills, Xs == [2]) :-
    load_program(":- dl_plugin([p/1, total/1], add). add(_, D, [total(N)|D]) :- length(D, N). p(a). p(b) <- true.", M),
    solutions(X, M:total(X), Xs).

test(lambda_for_two_predicates, Xs == [1]) :-
    load_program(":- dl_plugin([p/1, r/1], [_, D, [r(N)]]>>length(D, N)). p(a) <- true.", M),
    solutions(X, M:r(X), Xs).

test(template_in_the_body, Pieces == ['(', ')', a]) :-
    load_program(odl, ":- dl_plugin([p/1], fails). fails(_, _, _) :- fail. r(a).
                       cell(X)(#(<$X>)#). p(A) <- r(X), cell(X, P), atom_string(A, P).", M),
    solutions(Piece, M:p(Piece), Pieces).

test(bound_call_sees_the_whole, Xs == []) :-
    load_program(":- dl_plugin([p/1], largest). largest(_, D, [L]) :- max_member(L, D). p(X) <- between(1, 3, X).", M),
    solutions(1, M:p(1), Xs).

test(vouched_meta_call_makes_no_second_round, Xs == [1]) :-
    load_program(":- dl_plugin([p/1], total). total(K, D, [p(N)]) :- append(K, D, A), length(A, N).
                  :- dynamic goal/1. goal(true). :- dl_monotonic(h/0). h :- goal(G), G. p(a) <- h.", M),
    solutions(X, M:p(X), Xs).

test(plugin_input_stays_fresh, Before-After == [1]-[2]) :-
    load_program(":- dl_plugin([p/1], set). :- dynamic v/1. v(1). set(_, _, [p(X)]) :- v(X). p(0) <- true.", M),
    solutions(X, M:p(X), Before),
    retract(M:v(1)),
    assertz(M:v(2)),
    solutions(X, M:p(X), After).

test(exception_reaches_the_caller, Error == oops) :-
    load_program(":- dl_plugin([p/1], bad). bad(_, _, _) :- throw(oops). p(0) <- true.", M),
    catch(M:p(_), Error, true).

test(bad_result, forall(member(Result-Words, ["x"-"not a list", "[p(_)]"-"not a ground fact", "[r(1)]"-"declared for"]))) :-
    format(string(Text), ":- dl_plugin([p/1], bad). bad(_, _, ~w). p(0) <- true.", [Result]),
    load_program(Text, M),
    error_text(M:p(_), Message),
    contains_all(Message, [Words, "bad", "program.pl:1"]).

test(ordered_predicate_is_refused) :-
    load_program_messages(pl, ":- dl_plugin([p/1], spy). p(0) order_by [1] <- true.", M, _),
    error_text(M:p(_), Message),
    contains_all(Message, ["p/1", "ordered"]).

:- end_tests(plugins).
