% Programs that do not end by themselves. After each, the same module must still give right answers.
:- use_module('../support/support').
:- use_module(library(ordlog)).
:- use_module(library(ordlog/engine/relation), [memory_used/1]).

endless(rounds, "grows(0). grows(M) <- grows(N), M is N + 1.").
endless(terms, "grows(z). grows(s(N)) <- grows(N).").
endless(big_integers, "grows(1). grows(M) <- grows(N), M is N * 3.").
endless(breadth, "grows([]). grows([B|L]) <- grows(L), between(0, 1, B).").
endless(prolog_goal, "grows(0). grows(M) <- grows(N), succ(N, M).").
endless(side_effect, "grows(0). grows(M) <- grows(N), nb_setval(last, N), M is N + 1.").
endless(keep, ":- dl_keep(grows(max)). grows(0). grows(M) <- grows(N), M is N + 1.").
endless(plugin, ":- dl_plugin([grows/1], newest). newest(_, Derived, Derived).
                 grows(0). grows(M) <- grows(N), M is N + 1.").

vast(product, "n(N) <- between(1, 100000, N). grows(A-B) <- n(A), n(B).").
vast(generator, "grows(N) <- between(1, inf, N).").
vast(prolog_generator, "from(N, N). from(N, K) :- M is N + 1, from(M, K). grows(N) <- from(0, N).").

barren(join, "n(N) <- between(1, 100000, N). grows(A) <- n(A), n(B), n(C), A + B + C < 0.").
barren(count, "n(N) <- between(1, 100000, N). grows(S) <- S = count : {n(A), n(B), n(C), A + B > C}.").
barren(generator, "grows(N) <- between(1, inf, N), N < 0.").

% Goal raises Error, and the module works afterwards.
stopped(Rules, Module, Goal, Error) :-
    string_concat(Rules, "\nsmall(X) <- between(1, 3, X).", Text),
    with_program(Text, Module,
                 ( catch(( Goal, fail ), Error, true),
                   solutions(X, Module:small(X), [1, 2, 3])
                 )).

with_flag(Flag, Value, Goal) :-
    current_prolog_flag(Flag, Old),
    setup_call_cleanup(set_prolog_flag(Flag, Value), Goal, set_prolog_flag(Flag, Old)).

stopped_at(Flag, Value, Rules) :-
    stopped(Rules, Module, with_flag(Flag, Value, Module:grows(_)), Error),
    assertion(Error = error(resource_error(Flag), _)),
    error_text(throw(Error), Text),
    assertion(contains_all(Text, ["grows/1"])).

:- begin_tests(limits).

test(rounds, forall(endless(_, Rules))) :-
    stopped_at(ordlog_max_rounds, 12, Rules).

test(memory, forall(( member(Name, [rounds, terms, big_integers, breadth, prolog_goal]),
                      endless(Name, Rules)
                    ; vast(_, Rules)
                    ))) :-
    memory_used(Before),
    Limit is Before + 2_000_000,
    stopped_at(ordlog_max_memory, Limit, Rules).

test(time, [ forall(( endless(_, Rules) ; vast(_, Rules) ; barren(_, Rules) )),
             true(Error == time_limit_exceeded)
           ]) :-
    stopped(Rules, Module, call_with_time_limit(0.1, Module:grows(_)), Error).

test(signal_from_another_thread, Status == exception(stop)) :-
    barren(join, Rules),
    with_program(Rules, Module,
                 ( thread_create(Module:grows(_), Thread),
                   sleep(0.2),
                   thread_signal(Thread, throw(stop)),
                   thread_join(Thread, Status)
                 )).

test(command, forall(member(Limit, [['--max-rounds', 100], ['--max-memory', '4M']]))) :-
    endless(terms, Rules),
    ordlog_on(['p.odl'-Rules], ['p.odl', '-q', 'grows(X)'|Limit], result(1, "", Errors)),
    contains_all(Errors, ["grows/1"]).

:- end_tests(limits).
