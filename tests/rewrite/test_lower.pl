:- use_module('../analyse/rule_text').
:- use_module(library(ordlog/rewrite/lower)).
:- use_module(library(ordlog/rewrite/aggregate/share)).

lowered(Texts, Definitions) :-
    text_rules(Texts, Rules),
    lower_rules(Rules, [], Definitions).

helpers(Texts, Kinds) :-
    lowered(Texts, Definitions),
    findall(Kind, ( member(relation(Id, _, _), Definitions), functor(Id, Kind, _) ), Kinds).

repeated(Format, Count, Text) :-
    findall(Part, ( between(1, Count, I), format(string(Part), Format, [I, I]) ), Parts),
    atomic_list_concat(Parts, Goals),
    format(string(Text), "r(X) :- a(X)~w", [Goals]).

:- begin_tests(lower).

needs("r(X) :- a(X), \\+ e(X, _)", []).
needs("r(X) :- a(X), \\+ s(X, Y, Y)", [denied]).
needs("r(X) :- a(X) ; b(X)", []).
needs("r(X, S) :- a(X), (X > 0, X < 5 -> S = in ; S = out)", []).
needs("r(X) :- a(X), \\+ (goal(X, Y), Y > 1)", []).
needs("r(X) :- a(X), \\+ (e(X, Y), b(Y))", [denied]).
needs("r(X) :- e(X, _), \\+ (b(Y), Y > X)", [context, denied]).
needs("p(Y) :- p(X), e(X, Y), \\+ (b(Z), Z > Y)", [context, denied, settled]).
needs("r(N, S) :- N = count : {e(_, _)}, S = sum(Y) : {e(_, Y)}", [scalar]).
needs("r(N, S) :- N = count : {a(_)}, S = sum(Y) : {e(_, Y)}", [scalar, scalar]).
needs("r(X, S) :- a(X), S = sum(Z) : {e(X, Y), f(Y, Z)}", [fold]).
needs("p(Y) :- p(X), count : {e(X, _)} < 3, e(X, Y)", [fold]).
needs("r(X) :- _ = max(Y) : {e(X, Y)}", [fold, witness]).
needs("r(N) :- N = count : {a(X) ; b(X)}", [body, scalar]).
needs("r(N) :- N = count : {goal(_)}", [body, scalar]).
needs("r(M) :- M = max(X) : {goal(X)}", [fold]).

test(only_the_helpers_needed, [forall(needs(Text, Expected)), true(Kinds == Expected)]) :-
    helpers([Text], Kinds).

many(", (X > ~d ; X < -~d)").
many(", (e(X, Y~d) ; f(X, Z~d))").
many(", (X > ~d, X < 99 -> b(X) ; e(X, ~d))").
many(", \\+ (X > ~d, X < 9~d)").
many(", (e(X, ~d) ; goal(X)), count : {f(X, _)} < ~d").

test(no_exponential_growth, [forall(many(Format)), true(Size < 400)]) :-
    repeated(Format, 30, Text),
    lowered([Text], Definitions),
    length(Definitions, Size).

test(a_body_is_shared_in_a_stratum, Kinds == [body, fold, fold]) :-
    helpers([ "r(X, S) :- a(X), S = sum(Z) : {e(X, Y), f(Y, Z)}",
              "r(X, S) :- b(X), S = max(C) : {e(X, B), f(B, C)}"
            ], Kinds).
test(a_body_is_shared_between_strata, Second == First) :-
    text_rules([ "q(X, S) :- S = sum(Y) : {e(X, Y), \\+ b(Y)}",
                 "r(X, S) :- S = max(Y) : {e(X, Y), \\+ b(Y)}"
               ], [Q, R]),
    shared_bodies([Q, R], Shared),
    lower_rules([Q], [shared(Shared)], [relation(body(First), _, _)|_]),
    lower_rules([R], [shared(Shared)], [relation(body(Second), _, _)|_]).
test(inner_constructs_are_released_first, Levels == [0, 1]) :-
    lowered(["p(Y) :- p(X), e(X, Y), count : {f(Y, Z), \\+ (b(W), W > Z)} < 2"], Definitions),
    findall(Level, member(relation(_, _, [hold(Level)]), Definitions), Levels).

:- end_tests(lower).
