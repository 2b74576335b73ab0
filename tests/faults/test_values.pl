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
             make(N, A, T) :-
                 atom_concat(only_here_, N, A), atom_concat('\\x65E5\\', N, F), T =.. [F, A].").

intact(N, Atom, Term) :-
    format(string(Text), "~w ~w", [Atom, Term]),
    format(string(Text), "only_here_~d \x65E5\~d(only_here_~d)", [N, N, N]).

huge(list, List) :- numlist(1, 200000, List).
huge(last_argument, Term) :- nested(200000, last, Term).
huge(first_argument, Term) :- nested(200000, first, Term).
huge(middle_argument, Term) :- nested(200000, middle, Term).
huge(wide, Term) :- numlist(1, 100000, List), Term =.. [wide|List].
huge(atom, Atom) :- format(atom(Atom), "~`xt~1000000|", []).
huge(integer, Integer) :- Integer is 7 ** 200000.

nested(Depth, Place, Term) :-
    numlist(1, Depth, Levels),
    foldl(wrapped(Place), Levels, leaf, Term).

wrapped(last, _, Inner, s(Inner)).
wrapped(first, _, Inner, Inner-x).
wrapped(middle, _, Inner, t(a, Inner, b)).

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
test(huge_values, forall(clause(huge(Kind, _), _))) :-
    huge(Kind, Value),
    b_setval(huge, Value),
    with_program("given(V, Tag) :- b_getval(huge, V), between(1, 2, Tag).
                  both(V-Tag) <- given(V, Tag).
                  less(A, B) <- both(A), both(B), A @< B.
                  sorted(V) order_by [desc(V)] <- both(V).
                  greatest(G) <- G = max(V) : {both(V)}.", M,
                 ( findall(A/B, M:less(A, B), Less),
                   findall(V, M:sorted(V), Sorted),
                   M:greatest(Value-2)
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
                 Module:dl_query(1 = count : {again(_)})).

test(cyclic_term_is_refused) :-
    with_program("loop(X) :- X = f(X). holds(X) <- loop(X).", Module,
                 catch(( call_with_time_limit(20, Module:holds(_)), fail ), error(_, _), true)).

:- end_tests(values).
