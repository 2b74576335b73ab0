% Seconds for the closure of a random graph: by tp_iteration/3, and by a plain meta-interpreter,
% which is stopped at 200 times that.
:- use_module(library(time), [call_with_time_limit/2]).
:- use_module(library(ordlog)).
:- use_module('../../star/plain_interpreter').
:- use_module(probe).
:- initialization(main, main).

main([Argument]) :-
    atom_number(Argument, Nodes),
    set_random(seed(1)),
    Edges is 3 * Nodes,
    forall(between(1, Edges, _),
           ( random_between(1, Nodes, X), random_between(1, Nodes, Y),
             assertz(engine:arc(X, Y)), assertz(plain:arc(X, Y))
           )),
    Rules = [(tc(A, B) :- arc(A, B)), (tc(A, C) :- arc(A, B), tc(B, C))],
    dynamic([warm:arc/2, plain:tc/2]),
    tp_iteration(Rules, warm, []),
    seconds(tp_iteration(Rules, engine, Facts), Engine),
    Limit is max(5, 200 * Engine),
    seconds(plain_agrees(Limit, Rules, Facts), Plain),
    figures([Engine, Plain]).

plain_agrees(Limit, Rules, Facts) :-
    catch(( call_with_time_limit(Limit, plain_iteration(Rules, plain, Same)), Facts == Same ),
          time_limit_exceeded,
          true).
