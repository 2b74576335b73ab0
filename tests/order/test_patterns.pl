:- use_module('../support/support').
:- use_module(library(ordlog)).

/* What patterns print, and patterns as predicates. */

printed(Program, Closure, Text) :-
    with_program(odl, Program, M, print_text(M:Closure, Text)).

print_text(Closure, Text) :-
    with_output_to(string(Text), dl_print(Closure)).

answers(Program, Template, Goal, Answers) :-
    with_program(odl, Program, M, findall(Template, M:Goal, Answers)).

fault(Program, Closure, Parts) :-
    with_output_to(string(Output),
                   error_text(with_program(odl, Program, M, dl_print(M:Closure)), Text)),
    assertion(Output == ""),
    assertion(contains_all(Text, Parts)).

:- begin_tests(instances).

test(tied_instances_stay_whole, Text == "(a,2)(b,1)(b,3)") :-
    printed("r(b, 3). r(a, 2). r(b, 1).  p<0>(#(<$X>,<$Y>)#) <- r(X, Y).", p, Text).

test(one_heading_for_many_rows, Text == "a;b;") :-
    printed("r(b, 3). r(a, 2). r(b, 1).  p(#<$X>;#) <- r(X, _).", p, Text).

test(clauses_interleave_by_key, Text == "[1]<2>[3]x") :-
    printed("p<N>(#[<$N>]#) <- member(N, [3, 1]).  p<2>(#<2>#).  p<9>(x).", p, Text).

test(default_key, Text == "head z a ") :-
    printed("ordered q/1. q(z). q(a).  p(#head #).  p(#<$X> #) <- q(X).", p, Text).

test(ordered_predicate_is_not_escaped, Text == "<b><a>|") :-
    printed("ordered q/2. q(1, '<b>'). q(2, no). q(1, '<a>').  p(#<#q(1)>|<#q(3)>#).", p, Text).

test(ties_follow_the_unconverted_value, Text == "9.0 10.0 ") :-
    printed("p(#<$X|~1f> #) <- member(X, [10, 9]).", p, Text).

test(converters, Text == "&lt;B&gt; <B>") :-
    printed("p(#<$X|upcase_atom> <$X|upcase_atom|raw>#) <- X = '<b>'.", p, Text).

test(body_runs_once, Count == 3) :-
    flag(pattern_body, _, 0),
    printed("p(#<$X>,<$X>,<$X>#) <- between(1, 3, X), flag(pattern_body, N, N + 1).", p, _),
    flag(pattern_body, Count, Count).

test(fresh_after_an_update, Before-After == "<1>"-"<1><2>") :-
    with_program(odl, ":- dynamic r/1. r(1).  c(X)(#<<$Y>>#) <- Y is X.  p(#<#c(X)>#) <- r(X).", M,
                 ( print_text(M:p, Before),
                   assertz(M:r(2)),
                   print_text(M:p, After)
                 )).

:- end_tests(instances).

:- begin_tests(templates).

test(from_prolog, Text == "<td>a&amp;b</td>") :-
    printed("cell(X)(#<td><$X></td>#).", cell('a&b'), Text).

test(nested_with_built_terms, Text == "[f(1)][k]") :-
    printed("box(X)(#[<$X>]#).  two(X)(#<#box(f(X))><#box(k)>#).", two(1), Text).

test(argument_in_a_test, Text == "1:b c |2:c |") :-
    printed("r(a, 1). r(b, 2). r(c, 3).
             above(L)(#<$X> #) <- r(X, N), N > L.
             p(#<$L>:<#above(L)>|#) <- between(1, 2, L).", p, Text).

test(argument_in_a_negation, Text == "a:,b:none,") :-
    printed("r(a).  none(X)(#none#) <- \\+ r(X).  p(#<$X>:<#none(X)>,#) <- member(X, [a, b]).", p, Text).

test(argument_for_a_prolog_goal, Text == "AB") :-
    printed("loud(X)(#<$Y>#) <- upcase_atom(X, Y).  p(#<#loud(a)><#loud(b)>#).", p, Text).

test(clauses_by_argument, Text == "one,2") :-
    printed("n(1)(#one#).  n(X)(#<$X>#) <- X > 1.  p(#<#n(1)>,<#n(2)>#).", p, Text).

test(depth_is_passed_down, Text == "a0 b1 c2 ") :-
    printed("kid(r, a). kid(a, b). kid(b, c).
             t(P, D)(#<$C><$D> <#t(C, E)>#) <- kid(P, C), E is D + 1.", t(r, 0), Text).

test(recursion_on_a_list, Text == "a, b, c") :-
    printed("l([X])(#<$X>#).  l([X, Y|Z])(#<$X>, <#l([Y|Z])>#).", l([a, b, c]), Text).

test(goal_on_changing_facts, Before-After == "1"-"2") :-
    with_program(odl, ":- dynamic v/2. v(a, 1).  look(K, V) :- v(K, V).
                       c(K)(#<$V>#) <- look(K, V).  p(#<#c(a)>#).", M,
                 ( print_text(M:p, Before),
                   retract(M:v(a, 1)),
                   assertz(M:v(a, 2)),
                   print_text(M:p, After)
                 )).

test(text_changes_on_reload, Before-After == "(a)"-"[a]") :-
    with_program(odl, "c(X)(#(<$X>)#).  p(#<#c(a)>#).", M,
                 ( print_text(M:p, Before),
                   reload_program(M, "c(X)(#[<$X>]#).  p(#<#c(a)>#)."),
                   print_text(M:p, After)
                 )).

:- end_tests(templates).

:- begin_tests(trees).

test(deep, Length == 60000) :-
    printed("kid(P, C) <- between(1, 30000, C), P is C - 1.  n(P)(#(<#n(C)>)#) <- kid(P, C).", n(0), Text),
    string_length(Text, Length).

test(shared_subtree_is_no_cycle, Text == "a(c())b(c())") :-
    printed("kid(r, a). kid(r, b). kid(a, c). kid(b, c).  n(P)(#<$C>(<#n(C)>)#) <- kid(P, C).", n(r), Text).

test(cycle) :-
    fault("kid(r, a). kid(a, b). kid(b, c). kid(c, a).
           n(P)(#<$C><#n(C)>#) <- kid(P, C).", n(r),
          ["program.odl:2", "n(a) -> n(b) -> n(c) -> n(a)"]).

test(cycle_without_data) :-
    fault("a(#x<#b>#).  b(#y<#a>#).", a, ["a -> b -> a"]).

:- end_tests(trees).

:- begin_tests(as_predicates).

test(pieces, Answers == ['[', 1, ']', '[', 'a&amp;', ']']) :-
    answers("p(#[<$X>]#) <- member(X, [1, 'a&']).", P, p(P), Answers).

test(partitions_in_key_order, Answers == [1-x, a-z, "b"-y]) :-
    answers("r(1, x). r(\"b\", y). r(a, z).  p(K)(#<$V>#) <- r(K, V).", K-P, p(K, P), Answers).

test(no_choice_point) :-
    load_program(odl, "p(#a<$X>#) <- X = 1.", M),
    M:p(1),
    unload_program(M).

test(open_argument_bound_by_a_goal, Answers == [a-'A', b-'B']) :-
    answers("p(X)(#<$Y>#) <- member(X, [b, a]), upcase_atom(X, Y).", X-P, p(X, P), Answers).

test(fresh_behind_a_prolog_goal, Before-After == ["1"]-["12"]) :-
    with_program(odl, ":- dynamic r/2. r(a, 1).  c(K)(#<$Y>#) <- r(a, X), Y is X * K.  row(#<#c(1)>#).
                       p(S) <- with_output_to(string(S), dl_print(row)).", M,
                 ( findall(S, M:p(S), Before),
                   assertz(M:r(a, 2)),
                   findall(S, M:p(S), After)
                 )).

test(under_a_plugin, Answers == [2]) :-
    answers(":- dl_plugin([p/1], decline).  decline(_, _, _) :- fail.
             r(1).  c(X)(#<$Y>#) <- Y is X + 1.  p(P) <- r(X), c(X, P).", P, p(P), Answers).

test(default_key_in_a_rule, Text == "<z>;<a>;") :-
    printed("ordered q/1. q(z). q(a).  c(X)(#<<$X>>;#).
             ordered p/1.  p(P) <- q(X), c(X, P).", p, Text).

test(positions, Answers == [a-a, b-b]) :-
    answers("r(a). r(b).  c(X)(#[<$X>]#).  p(X-P) <- c[2, next:3, prev:1](X, P), r(X).", A, p(A), Answers).

test(set_of_pieces, Answers == [2]) :-
    answers("c(#-<$X>#) <- member(X, [a, '-']).  p(N) <- N = count : {c(_)}.", N, p(N), Answers).

test(argument_from_a_goal_or_an_aggregate, Answers == [2, 4, 6]) :-
    answers("r(a). r(b). r(c).  c(X)(#<$Y>#) <- Y is 2 * X.
             p(P) <- member(X, [1, 2]), c(X, P).
             p(P) <- N = count : {r(_)}, c(N, P).", P, p(P), Answers).

:- end_tests(as_predicates).

:- begin_tests(long_chains).

% The patterns p1 to p30 each insert the next. That is too many for p1 to have a document of its own.
chain(Format, Rest, Program) :-
    with_output_to(string(Program),
                   ( forall(( between(1, 30, N), Next is N + 1 ), format(Format, [N, Next])),
                     write(Rest)
                   )).

test(closed, Texts == ["[a]", "[b]", "", "[c]"]) :-
    chain("p~d(X)(#<#p~d(X)>#) <- r(X).~n", ":- dynamic r/1.  r(a). r(b).  p31(X)(#[<$X>]#).", Program),
    with_program(odl, Program, M,
                 ( maplist(print_text, [M:p1(a), M:p1(b), M:p1(c)], Before),
                   assertz(M:r(c)),
                   print_text(M:p1(c), After),
                   append(Before, [After], Texts)
                 )).

test(cycle_for_other_arguments, Text == "a") :-
    chain("p~d(X)(#<#p~d(X)>#) <- member(X, [a, b]), r(X).~n",
          "r(a). r(b).  p31(a)(#a#).  p31(b)(#<#p1(b)>#).", Program),
    printed(Program, p1(a), Text).

test(passing, Text == "[a]") :-
    chain("p~d(X)(#<#p~d(X)>#).~n", "p31(X)(#[<$X>]#).", Program),
    printed(Program, p1(a), Text).

test(open_call, Answers == [a-a, b-b]) :-
    chain("p~d(X)(#<#p~d(X)>#) <- r(X).~n", "r(b). r(a).  p31(X)(#<$X>#).", Program),
    answers(Program, X-Piece, p1(X, Piece), Answers).

test(read_by_a_prolog_goal, Texts == ["a", "ab"]) :-
    chain("p~d(#<#p~d>#).~n",
          ":- dynamic r/1.  r(a).  p31(#<$X>#) <- r(X).
           text(T) <- with_output_to(string(T), dl_print(p1)).", Program),
    with_program(odl, Program, M,
                 ( M:text(Before), assertz(M:r(b)), M:text(After), Texts = [Before, After] )).

:- end_tests(long_chains).

:- begin_tests(faults).

test(unbound_template) :-
    fault("c(X)(#<$X>#).", c(_), ["c/2 is a template"]).

test(unknown_pattern) :-
    fault("p(#<#nosuch(1)>#).", p, ["program.odl:1", "nosuch"]).

test(unordered_insert) :-
    fault("q(a).  p(#<#q>#).", p, ["q/1", "dl_ordered"]).

test(failing_converter) :-
    fault("half(2, 1).  p(#<$X|half>#) <- member(X, [2, 3]).", p, ["half/2 failed for 3"]).

test(body_reads_its_own_pieces) :-
    fault("p(#a#).  p(#<$X>#) <- p(X).", p, ["p/1", "insertions alone"]).

:- end_tests(faults).
