:- use_module('../support/support').
:- use_module(library(ordlog)).

/* Recursion through order, and ordered sets. */

entries(Text, Entries) :-
    with_program(Text, M, findall(X, M:p(X), Entries)).

fault(Text, Parts) :-
    error_text(entries(Text, _), Message),
    assertion(contains_all(Message, Parts)).

:- begin_tests(recursion).

test(depth_first, Entries == [r, b, d, c, a]) :-
    entries(":- dl_ordered(kid/2).  kid(r, b). kid(r, a). kid(b, d). kid(b, c).
             node(r). node(X) <- kid(_, X).
             below(X, X) partition_by [X] order_by [1] <- node(X).
             below(X, Z) partition_by [X] order_by [2, K, N] <- kid(X, Y) @ [K], below(Y, Z) @ [N].
             :- dl_ordered(p/1).  p(X) <- below(r, X).", Entries).

test(an_entry_for_each_path, Entries == [s, a, b, t, t]) :-
    entries(":- dl_ordered(p/1).  e(s, a). e(s, b). e(a, t). e(b, t).
             p(s).  p(Y) <- p(X), e(X, Y).", Entries).

test(descending_link, Entries == [s, a, b, d, c]) :-
    entries("e(a, c). e(b, d).
             p(s) order_by [0].  p(a) order_by [1].  p(b) order_by [1].
             p(Y) order_by [2, desc(N)] <- p(X) @ [N], e(X, Y).", Entries).

test(two_links, Entries == [a, b, f(a, a), f(a, b), f(b, a), f(b, b)]) :-
    entries(":- dl_ordered(p/1).  p(a). p(b).  p(f(X, Y)) <- p(X), p(Y), atom(X), atom(Y).", Entries).

test(link_in_a_disjunction, Entries == [1, 3, 2]) :-
    entries(":- dl_ordered(p/1).  p(1).
             p(Y) <- ( p(X), X == 1, Y = 3 ; p(X), X == 1, Y = 2 ).", Entries).

test(mutual, Entries == [0, 2, 4]) :-
    entries(":- dl_ordered([p/1, q/1]).  p(0).
             p(Y) <- q(X), Y is X + 1.  q(Y) <- p(X), X < 4, Y is X + 1.", Entries).

test(deep_chain, Entries == Expected) :-
    numlist(0, 20000, Ascending),
    reverse(Ascending, Expected),
    entries(":- dl_ordered(p/1).  p(Y) <- p(X), X < 20000, Y is X + 1.  p(0).", Entries).

test(endless_keys) :-
    fault(":- dl_ordered(p/1).  e(s, a). e(a, b). e(b, c). e(c, a).
           p(s).
           p(Y) <- p(X), e(X, Y).",
          ["program.pl:3", "without end", "p(a) <- p(c) <- p(b) <- p(a)", "dl_ordered_set"]).

test(number_used_in_the_body) :-
    fault("p(a) order_by [@].  p(b) order_by [@, N] <- p(a) @ [N], N > 0.", ["p/1"]).

test(keys_not_set_apart) :-
    fault("p(a) order_by [5].  p(b) order_by [N] <- p(a) @ [N].", ["p/1"]).

test(default_key_not_set_apart) :-
    fault("p(a) order_by [2, 1].  p(b) <- p(a).", ["default key", "p/1"]).

test(set_keeps_the_least_key, Entries == [b, a]) :-
    entries(":- dl_ordered_set(p/1).  p(X) order_by [K] <- member(X-K, [a-3, b-9, a-2, b-1]).", Entries).

test(set_prefers_the_earliest_round, Entries == [s, a, b]) :-
    entries(":- dl_ordered_set(p/1).  e(s, a, 5). e(s, b, 9). e(a, b, 1). e(b, s, -1).
             p(s) order_by [0].  p(Y) order_by [K] <- p(X), e(X, Y, K).", Entries).

test(rounds_count_unordered_predicates, Entries == [t, s, a]) :-
    entries(":- dl_ordered_set(p/1).
             p(s) order_by [1].  q(a) <- p(s).  p(a) order_by [2] <- p(s).
             p(t) order_by [9] <- p(a).  p(t) order_by [0] <- q(a).", Entries).

test(set_ends_a_cycle_through_a_list, Entries == [s, z, m]) :-
    entries(":- dl_ordered_set(p/1).  :- dl_ordered([step/1, e/2]).  e(s, z). e(z, s). e(z, m). e(m, z).
             p(s).  p(Y) <- step(Y).  step(Y) <- p(X), e(X, Y).", Entries).

test(breadth_first_on_a_grid, Entries == Expected) :-
    findall(Sum-(X-Y), ( between(0, 60, X), between(0, 60, Y), Sum is X + Y ), Pairs),
    msort(Pairs, Sorted),
    pairs_values(Sorted, Expected),
    entries(":- dl_ordered_set(p/1).  :- dl_ordered(move/2).  move(0, 1). move(1, 0). move(-1, 0).
             p(0-0).
             p(X1-Y1) <- p(X-Y), move(A, B), X1 is X + A, Y1 is Y + B, between(0, 60, X1), Y1 =< 60.",
            Entries).

:- end_tests(recursion).
