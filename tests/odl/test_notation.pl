:- encoding(utf8).
:- use_module('../support/support').
:- use_module(library(ordlog)).
:- use_module('../../prolog/ordlog/read/odl/pieces').
:- use_module('../../prolog/ordlog/read/odl/translate').

standard_text(Written, Standard) :-
    atom_string(Text, Written),
    odl_translation(Text, Pieces),
    pieces_text(Pieces, Text, Whole),
    string_concat(Standard, "\n'$odl_end'.\n", Whole).

same_term(Written, Expected) :-
    standard_text(Written, Standard),
    term_string(Term, Standard),
    assertion(Term =@= Expected).

% Brass's notation, and the term that it stands for.
means("ordered p/1.", (:- dl_ordered(p/1))).
means("ordered p/1, q/2.", (:- dl_ordered((p/1, q/2)))).
means("ordered_set 'P'/1.", (:- dl_ordered_set('P'/1))).
means("p<^S, E>(E) <- q(S, E).", (p(E) order_by [desc(S), E] <- q(S, E))).
means("p<~S>(E) ← q(S, E).", (p(E) order_by [desc(S)] <- q(S, E))).
means("p<J | ^S>(J) ← q(S, J).", (p(J) partition_by [J] order_by [desc(S)] <- q(S, J))).
means("p<J|>(J) ← q(J).", (p(J) partition_by [J] <- q(J))).
means("p<@>(a).", p(a) order_by [@]).
means("p<1,@>(a).", p(a) order_by [1, @]).
means("p<-1>(a).", p(a) order_by [-1]).
means("p<f(a, [b|c]), 'x>y'>(a).", p(a) order_by [f(a, [b|c]), 'x>y']).
means("p< 1, % why\n  2 >(a).", p(a) order_by [1, 2]).
means("p<1>.", p order_by [1]).
means("p<X> ← q(X).", (p order_by [X] <- q(X))).
means("m:'P'<1>(a).", m:'P'(a) order_by [1]).
means("p<-q.", (p <- q)).
means("p(X)<-X>(1).", (p(X) <- X > 1)).
means("a(N) ← p[N, rank:R, last](R).", (a(N) <- p(R) @ [N, rank:R, last])).
means("a(N) ← p<^S>[N](S).", (a(N) <- p(S) order_by [desc(S)] @ [N])).
means("a(N) ← p<J|S>[N](J, S).", (a(N) <- p(J, S) partition_by [J] order_by [S] @ [N])).
means("a(N) ← N = count : {p[1](_)}.", (a(N) <- N = count : {p(_) @ [1]})).
means("a(X) :- dl_query(p[1](X)).", (a(X) :- dl_query(p(X) @ [1]))).
means("a(X)←b(X)∧¬c(X)∨X≤-1∧X≥2∧X≠3.", (a(X) <- b(X), \+ c(X) ; X =< -1, X >= 2, X \== 3)).
means("a ← ¬(b ∧ c) ∧ ¬¬p[1](d).", (a <- \+ (b, c), \+ \+ p(d) @ [1])).
means("a('←', \"∧\", 0'¬) ← b.", (a('←', "∧", 0'¬) <- b)).

% Ordinary Prolog that looks like it.
stays("a(X, Y) :- X<Y, Y>(X).").
stays("a(X, Y) :- pi<X, Y>(X + 1).").
stays("a(X) :- ( e<X->(b) ; c ).").
stays("a(X) :- X is[1], X > 0.").
stays(":- dynamic[a/1].").
stays("ordered(x) :- ordered > 1.").
stays(":- dynamic ordered/1.").
stays("symbol(#).").
stays("symbol(#, x) :- symbol(#).").
stays("relation(#=, X, Y) :- X #= Y.").
stays("a(L) :- maplist(#<(0), L), b(#, #).").
stays("a(0'#, 0'(, 0'', 0''', 0'\\', 0'%, 0'\", 0'., 16'FF) :- b > c.").
stays("a('\\x41\\', '\\101\\', 'it''s', '\\'', \"p<1>(x). (#\", `←`) :- b > c.").
stays("a :- /* p<1>(x). /* it's */ ← */ b, % (# it's\n c > d.").
stays("a(X) :- X =.. [f], 1.5e3 > 1.0Inf, Y = _{k:1}.k, Y > 0.").
stays("a({|string(X)||it's > (# ←|}).").
stays("x<y ==> y>x.").
stays("a --> b, { c > d }.").
stays("#!/usr/bin/env ordlog it's\na.").

:- begin_tests(odl_notation).

test(translates, forall(means(Written, Term))) :-
    same_term(Written, Term).

test(leaves_prolog_alone, [forall(stays(Written)), Standard == Written]) :-
    standard_text(Written, Standard).

test(work_is_not_exponential, Result == !) :-
    findall("output(#<#heading>#)", between(1, 40, _), Patterns),
    atomic_list_concat(Patterns, Text),
    call_with_inference_limit(once(odl_translation(Text, _)), 1_000_000, Result).

:- end_tests(odl_notation).
