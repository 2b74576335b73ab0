:- use_module('../analyse/rule_text').
:- use_module(library(ordlog/analyse/safety), [sub_literal/2]).
:- use_module(library(ordlog/analyse/scope), [scoped_rule/2]).
:- use_module(library(ordlog/rewrite/aggregate/extreme)).

folds(Text, Names) :-
    text_rule(Text, Normal),
    scoped_rule(Normal, Scoped),
    with_extremes([Scoped], [rule(_, _, _, Body, _)]),
    findall(Name, ( sub_literal(Body, aggregate(Form, _, _, _)), functor(Form, Name, _) ), Names).

:- begin_tests(extreme).

needs("r(X) :- a(X), \\+ (b(Y), Y > X)", [max]).
needs("r(X) :- a(X), e(_, Y), X + 1 >= Y", [min]).
needs("r(K) :- e(K, X), \\+ (e(K, Y), Y < X)", [min]).
needs("r(K) :- e(K, X), f(K, Y), Y < X", []).
needs("r(X, Y) :- a(X), b(Y), Y > X", []).
needs("r(X) :- a(X), e(K, Y), Y > X, b(K)", []).
needs("r(X) :- a(X), b(Y), Y > 3", []).
needs("r(X) :- a(X), b(Y), Y > X * Y", []).
needs("r(X) :- goal(X), b(Y), Y > X", []).
needs("p(X) :- a(X), p(Y), Y > X", []).
needs("r(X, N) :- a(X), N = count : {b(Y), Y > X}", [count]).

test(only_where_one_value_decides, [forall(needs(Text, Expected)), true(Names == Expected)]) :-
    folds(Text, Names).

:- end_tests(extreme).
