:- use_module('../support/support').
:- use_module(library(ordlog)).

/* Keys, partitions, positions, default keys and order in the body. */

staff("emp(ann, 4, boss). emp(cy, 3, dev). emp(bo, 3, dev). emp(di, 2, clerk). emp(fay, 1, dev).
       by_pay(E) order_by [desc(S)] <- emp(E, S, _).
       in_job(J, E) partition_by [J] order_by [desc(S)] <- emp(E, S, J).\n").

% The entries of p/1, in a program that also has the staff.
entries(Rules, Entries) :-
    staff(Staff),
    string_concat(Staff, Rules, Text),
    with_program(Text, M, findall(X, M:p(X), Entries)).

fault(Rules, Parts) :-
    error_text(entries(Rules, _), Text),
    assertion(contains_all(Text, Parts)).

:- begin_tests(keys).

test(lengths_and_directions, Entries == [a, b, c, d, e, f]) :-
    entries("p(f) order_by [1, desc(1)]. p(e) order_by [1, desc(2)]. p(d) order_by [1, 3].
             p(c) order_by [1, 2, 0]. p(b) order_by [1, 2]. p(a) order_by [1].", Entries).

test(prefix_before_descending, Entries == [a, b, c]) :-
    entries("p(c) order_by [0, desc(1)]. p(b) order_by [0, desc(2)]. p(a) order_by [0].", Entries).

test(direction_as_data, Entries == [ann, bo, cy, di, fay]) :-
    entries("p(E) order_by [K] <- emp(E, S, _), K = desc(S).", Entries).

test(clause_number, Entries == [z, b, a]) :-
    entries("p(a) order_by [1, desc(@)]. p(b) order_by [1, desc(@)]. p(z) order_by [0].", Entries).

test(entries_of_one_fact, Entries == [a, a, b, a]) :-
    entries("p(a) order_by [1]. p(a) order_by [1.0]. p(b) order_by [2].
             p(X) order_by [N] <- member(X-N, [a-1, a-3, a-3]).", Entries).

test(set_of_facts, Entries == [3]) :-
    entries("job(J) order_by [S] <- emp(_, S, J).  p(N) <- N = count : {job(_)}.", Entries).

test(equal_numbers_are_different_partitions, Entries == [b-1, a-1, c-2]) :-
    entries("q(X) partition_by [P] order_by [X] <- member(P-X, [1-a, 1.0-b, 1-c]).
             :- dl_ordered(p/1).  p(X-N) <- q(X) @ [N].", Entries).

test(same_number_in_two_partitions, Entries == [1]) :-
    entries("q(x) partition_by [1]. q(x) partition_by [2].  p(N) <- N = count : {q(_) @ [_]}.", Entries).

test(same_rank_under_tied_keys, Entries == [1]) :-
    entries("q(x) order_by [1]. q(x) order_by [1.0].  p(N) <- N = count : {q(_) @ [rank:_]}.", Entries).

test(constant_positions, Entries == [[bo, di, fay, ann, cy]]) :-
    entries("p([A, B, C, D, E]) <- by_pay(A) @ [2], by_pay(B) @ [rank:4], by_pay(C) @ [last],
                 by_pay(D) @ [prev:nil], by_pay(E) @ [dense_rank:2, next:4].", Entries).

test(next_beyond_the_limit, Entries == [5]) :-
    entries("q(X) order_by [X] <- between(1, 3000, X).  p(M) <- q(_) @ [4, next:M].", Entries).

test(goal_sees_rows_before_the_test, error(ordlog_test(fay))) :-
    entries("p(E) <- by_pay(E) @ [N], stop(E), N =< 1.
             stop(E) :- ( E == fay -> throw(error(ordlog_test(E), _)) ; true ).", _).

test(position_under_negation, Entries == [cy, fay]) :-
    entries("p(E) <- emp(E, _, _), \\+ in_job(_, E) @ [1].", Entries).

test(default_key_follows_partitions, Entries == [first, ann, di, bo, cy, fay, last]) :-
    entries(":- dl_ordered(p/1).  p(first).  p(E) <- in_job(_, E).  p(last).", Entries).

test(default_key_meets_a_written_one, Entries == [ann, di, bo, here, cy, fay]) :-
    entries("p(E) <- in_job(_, E).  p(here) order_by [1, dev, 1.5].", Entries).

test(default_key_of_a_disjunction, Entries == [z, y, m, b, a]) :-
    entries(":- dl_ordered([p/1, q/1, r/1]).  q(z). q(y). r(b). r(a).
             p(X) <- ( q(X) ; X = m ; r(X) ).", Entries).

test(many_facts_keep_their_order, Entries == Numbers) :-
    findall(N, ( between(1, 100, I), N is I * 37 mod 101 ), Numbers),
    with_output_to(string(Facts), forall(member(N, Numbers), format("q(~d). k(~d) order_by [@].~n", [N, N]))),
    format(string(Rules), ":- dl_ordered([p/1, q/1]).~n~wp(X) <- q(X) @ [I], k(X) @ [I].", [Facts]),
    entries(Rules, Entries).

test(data_file_keeps_its_order, Lines == Expected) :-
    findall(N, ( between(1, 2000, I), N is I * 37 mod 2003 ), Expected),
    append(Expected, [37], Written),
    atomic_list_concat(Written, '\n', Data),
    with_files(['p.facts'-Data], Folder,
               ( format(string(Text), ":- dl_ordered(p/1). :- dl_input(p/1, '~w/p.facts').", [Folder]),
                 with_program(Text, M, findall(N, M:p(N), Lines))
               )).

test(asserted_facts, Before-After == [b, a]-[c, b, a, d]) :-
    with_program(":- dl_ordered(p/1). :- dynamic p/1. p(b). p(a).", M,
                 ( findall(X, M:p(X), Before),
                   asserta(M:p(c)),
                   assertz(M:p(d)),
                   findall(X, M:p(X), After)
                 )).

test(ordered_query, Answers == [ann-4, bo-3, cy-3, di-2, fay-1]) :-
    staff(Staff),
    with_program(Staff, M, findall(E-S, dl_query(M:(emp(E, S, _), by_pay(E))), Answers)).

test(body_order_with_partitions, Entries == [ann, bo, di]) :-
    entries("p(E) <- emp(E, S, J) partition_by [J] order_by [desc(S)] @ [1].", Entries).

test(body_order_in_an_aggregate, Entries == [6]) :-
    entries("p(T) <- T = sum(S) : {emp(_, S, _) order_by [S] @ [N], N < 4}.", Entries).

test(body_order_beside_a_side_effect, Entries == [fay]) :-
    entries("p(E) <- emp(E, S, _) order_by [S] @ [1], nb_setval(seen, E).", Entries).

test(only_kept_facts_have_entries, Entries == [b-1, a-2]) :-
    entries(":- dl_keep(best(_, min)).
             best(X, C) order_by [C] <- member(X-C, [a-5, a-2, b-1, b-9]).
             :- dl_ordered(p/1).  p(X-C) <- best(X, C).", Entries).

test(no_arguments, Entries == [1, 2]) :-
    entries(":- dl_ordered(q/0). q. q.  p(N) <- q @ [N].", Entries).

test(no_clauses, Entries == []) :-
    entries(":- dl_ordered(q/1).  p(X) <- q(X) @ [1].", Entries).

test(mixed_column_warns_once) :-
    printed_messages(entries("q(X) order_by [X] <- member(X, [10, a, 9]).
                              p(X) <- q(X) @ [1] ; q(X) @ [last].", _), [warning-Text]),
    assertion(contains_all(Text, ["program.pl:4", "q/1", "10 and a"])).

test(columns_that_never_meet_do_not_warn, Messages == []) :-
    printed_messages(entries("p(a) order_by [1, 5]. p(b) order_by [2, x]. p(c) order_by [2].", _), Messages).

test(unordered) :-
    fault("p(E) <- emp(E, _, _) @ [1].", ["program.pl:4", "emp/3 is not ordered"]).

test(unknown_position) :-
    fault("p(E) <- by_pay(E) @ [rnak:R], R > 1.", ["rnak:R is not a position"]).

test(position_outside_a_query) :-
    fault("p(E) :- Goal = (by_pay(E) @ [1]), call(Goal).", ["positions [1]", "dl_query/1"]).

test(key_of_another_literal) :-
    fault("p(E) <- emp(_, K, _), by_pay(E) order_by [K] @ [1].", ["K is not one"]).

:- end_tests(keys).
