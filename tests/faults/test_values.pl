% Values that are hard to keep: those that only C still holds, and very long or deep ones.
:- use_module('../support/support').
:- use_module('../support/settings').
:- use_module(library(ordlog)).

churn_atoms :-
    garbage_collect,
    garbage_collect_clauses,
    garbage_collect_atoms,
    forall(between(1, 20000, N), atom_concat(churn, N, _)),
    garbage_collect_atoms.

made_values("made(N, A, T) <- between(1, 500, N), make(N, A, T).
             make(N, A, T) :- atom_concat(only_here_, N, A), atom_concat('\\x65E5\\', N, F), T =.. [F, A].").

intact(N, Atom, Term) :-
    format(string(Text), "~w ~w", [Atom, Term]),
    format(string(Text), "only_here_~d \x65E5\~d(only_here_~d)", [N, N, N]).

huge(list, List) :- numlist(1, 200000, List).
huge(last_argument, Term) :- nested(200000, [Inner, s(Inner)]>>true, Term).
huge(first_argument, Term) :- nested(200000, [Inner, Inner-x]>>true, Term).
huge(middle_argument, Term) :- nested(200000, [Inner, t(a, Inner, b)]>>true, Term).
huge(wide, Term) :- numlist(1, 100000, List), Term =.. [wide|List].
huge(atom, Atom) :- length(Codes, 1000000), maplist(=(0'x), Codes), atom_codes(Atom, Codes).
huge(integer, Integer) :- Integer is 7 ** 200000.

nested(Depth, Wrap, Term) :-
    numlist(1, Depth, Levels),
    foldl([_, Inner, Outer]>>call(Wrap, Inner, Outer), Levels, leaf, Term).

:- begin_tests(values).

test(survive_atom_collection) :-
    made_values(Rules),
    with_program(Rules, M,
                 ( \+ \+ M:made(_, _, _),
                   churn_atoms,
                   aggregate_all(count, ( M:made(N, Atom, Term), intact(N, Atom, Term) ), 500)
                 )).

test(open_call_survives_refresh_and_collection) :-
    made_values(Rules),
    with_settings(1, [sweep_values=0],
                  with_program(Rules, M,
                               aggregate_all(count,
                                             ( M:made(N, Atom, Term),
                                               (   N mod 200 =:= 1
                                               ->  dl_refresh,
                                                   dl_query(( between(1, 500, K), _ = other(K) )),
                                                   K =:= 500,
                                                   churn_atoms
                                               ;   true
                                               ),
                                               intact(N, Atom, Term)
                                             ),
                                             500))).

% Two values that differ only at their far end are stored, joined, compared, sorted and returned.
test(huge_values, forall(member(Kind, [list, last_argument, first_argument, middle_argument, wide, atom, integer]))) :-
    huge(Kind, Value),
    with_program(":- dynamic given/2.
                  both(V-Tag) <- given(V, Tag).
                  less(A, B) <- both(A), both(B), A @< B.
                  sorted(V) order_by [desc(V)] <- both(V).
                  greatest(G) <- G = max(V) : {both(V)}.", M,
                 ( assertz(M:given(Value, 1)),
                   assertz(M:given(Value, 2)),
                   findall(A/B, M:less(A, B), Less),
                   findall(V, M:sorted(V), Sorted),
                   M:greatest(Value-2),
                   retractall(M:given(_, _))
                 )),
    Less == [(Value-1)/(Value-2)],
    Sorted == [Value-2, Value-1].

test(deep_term_built_by_rules, Length == 100000) :-
    with_program("chain(0, []).
                  chain(M, [M|L]) <- chain(N, L), N < 100000, M is N + 1.
                  longest(L) <- chain(100000, L).", Module,
                 Module:longest(List)),
    length(List, Length).

test(shared_subterms_are_not_unfolded) :-
    with_program("tree(0, leaf).
                  tree(M, node(T, T)) <- tree(N, T), N < 100, M is N + 1.
                  again(T) <- tree(100, T), nonvar(T).", Module,
                 call_with_time_limit(20, ( Module:tree(100, Tree), Module:again(Tree) ))).

test(cyclic_term_is_refused) :-
    with_program("loop(X) :- X = f(X). holds(X) <- loop(X).", Module,
                 catch(( call_with_time_limit(20, Module:holds(_)), fail ), error(_, _), true)).

:- end_tests(values).
