:- module(random_shapes,
          [ random_shape/4
          ]).
:- use_module(library(apply), [maplist/3, maplist/4]).
:- use_module(library(lists), [member/2, numlist/3]).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module(library(random), [maybe/1, random_member/2, random_permutation/2]).
:- use_module(library(terms), [mapsubterms/3]).
:- use_module('../reference/syntax').

/** <module> The classic programs, in disguise

Chance seldom makes a closure, a cyclic join or a shortest path, and those are what the fast paths are
for. These programs read the graphs `e1/2` and `e2/2` and the weighted graph `e3/3`. Each use permutes
the columns of the derived relations and shuffles the bodies.
*/

%!  random_shape(+Features:list, +Number:positive_integer, -Relations:list, -Clauses:list) is det.

random_shape(Features, Number, Relations, Clauses) :-
    findall(Signatures-Template,
            ( shape(Feature, Signatures, Template), memberchk(Feature, [join|Features]) ),
            Shapes),
    random_member(Signatures-Template, Shapes),
    maplist(disguise(Number), Signatures, Disguises, Relations),
    maplist(disguised_clause(Disguises), Template, Clauses).

disguise(Number, Signature, disguise(Name/Arity, New, Columns), relation(New, Types, Order)) :-
    (   Signature = ordered(Typed)
    ->  Order = ordered
    ;   Typed = Signature, Order = plain
    ),
    functor(Typed, Name, Arity),
    atomic_list_concat([Name, Number], New),
    numlist(1, Arity, Straight),
    (   maybe(0.5)
    ->  random_permutation(Straight, Columns)
    ;   Columns = Straight
    ),
    maplist(column(Typed), Columns, Types).

column(Term, Column, Value) :-
    arg(Column, Term, Value).

disguised_clause(Disguises, Clause, Disguised) :-
    mapsubterms(renamed(Disguises), Clause, Renamed),
    (   Renamed = (Head <- Body), maybe(0.7)
    ->  comma_list(Body, Goals),
        random_permutation(Goals, Shuffled),
        comma_list(Mixed, Shuffled),
        Disguised = (Head <- Mixed)
    ;   Disguised = Renamed
    ).

renamed(Disguises, Term, Renamed) :-
    compound(Term),
    (   Term = Name/Arity, ground(Term), memberchk(disguise(Name/Arity, New, _), Disguises)
    ->  Renamed = New/Arity
    ;   functor(Term, Name, Arity),
        memberchk(disguise(Name/Arity, New, Columns), Disguises),
        maplist(column(Term), Columns, Arguments),
        Renamed =.. [New|Arguments]
    ).

shape(recursion, [path(node, node)], [(path(X, Y) <- e1(X, Y))|Rules]) :-
    Left = (path(A, C) <- path(A, B), e1(B, C)),
    Right = (path(D, F) <- e2(D, E), path(E, F)),
    Same = (path(G, I) <- e1(G, H), path(H, I)),
    Double = (path(J, L) <- path(J, K), path(K, L)),
    Mirror = (path(M, N) <- path(N, M)),
    member(Rules, [[Left], [Right], [Same], [Double], [Left, Right], [Double, Mirror]]).
shape(recursion, [reached(node), missed(node)],
      [ (reached(X) <- e2(X, X) ; e3(X, _, 0)),
        (reached(Z) <- reached(Y), e1(Y, Z)),
        (missed(W) <- e1(W, _), \+ reached(W))
      ]).
shape(recursion, [peer(node, node)],
      [ (peer(X, Y) <- e1(X, P), e1(Y, P), X \== Y),
        (peer(U, V) <- e1(U, A), peer(A, B), e1(V, B))
      ]).
shape(recursion, [odd(node, node), even(node, node)],
      [ (odd(X, Y) <- e1(X, Y)),
        (even(A, C) <- odd(A, B), e1(B, C)),
        (odd(D, F) <- e2(D, E), even(E, F))
      ]).
shape(recursion, [points(node, node)],
      [ (points(P, O) <- e3(P, O, 1)),
        (points(A, C) <- e3(A, B, 2), points(B, C)),
        (points(D, G) <- e2(D, E), points(E, F), points(F, G)),
        (points(J, K) <- e3(H, I, 3), points(H, J), points(I, K))
      ]).
shape(recursion, [flow(node, node), alias(node, node), value(node, node)],
      [ (flow(X, Y) <- e3(X, Y, 1)),
        (flow(A, C) <- e3(A, B, 2), alias(B, C)),
        (flow(D, F) <- flow(D, E), flow(E, F)),
        (alias(G, J) <- e2(H, G), value(H, I), e2(I, J)),
        (value(L, M) <- flow(K, L), flow(K, M))
      ]).
shape(recursion, [trail(node, node, node, small, small)],
      [ (trail(X, X, Y, W, W) <- e3(X, Y, W)),
        (trail(B, C, D, V, T) <- trail(_, B, C, V, T), e2(C, D)),
        (trail(E, F, G, S, U) <- trail(E, F, G, _, U), e3(G, _, S))
      ]).
shape(recursion, [hops(node, small)],
      [ (hops(X, 0) <- e2(X, _)),
        (hops(Z, M) <- hops(Y, N), N < 6, e3(Y, Z, W), M is N + W + 1)
      ]).
shape(recursion, [walk(node, any)],
      [ (walk(X, [X]) <- e3(X, _, 0)),
        (walk(Z, [Z, Y|Path]) <- walk(Y, [Y|Path]), e2(Y, Z), Y @< Z)
      ]).
shape(recursion, [closed(node, node)],
      [ (closed(X, Y) <- e1(X, Y)),
        (closed(A, D) <- closed(A, B), closed(B, C), closed(A, C), e2(C, D))
      ]).
shape(join, [triangle(node, node, node)], [(triangle(A, B, C) <- e1(A, B), e1(B, C), Third)]) :-
    member(Third, [e1(A, C), e1(C, A), e2(A, C), e3(A, C, _), \+ e1(A, C)]).
shape(join, [corner(node, node)], [(corner(A, C) <- e1(A, B), e1(B, C), e2(C, D), e1(D, A))]).
shape(join, [clique(node, node, node, node)],
      [(clique(A, B, C, D) <- e1(A, B), e1(A, C), e1(A, D), e1(B, C), e1(B, D), e1(C, D))]).
shape(aggregate, [total(node, int, int), best(node, node)],
      [ (total(X, N, S) <- N = count : {e3(X, _, _)}, S = sum(W) : {e3(X, Y, W), e1(Y, _)}),
        (best(A, B) <- total(A, _, _), _ = max(V) : {e3(A, B, V)})
      ]).
shape(aggregate, [unbeaten(node, int), beaten(node, node)],
      [ (unbeaten(X, W) <- e3(X, _, W), \+ (e3(Group, _, V), Test)),
        (beaten(A, B) <- e3(A, B, S), e3(_, B, T), S + 1 < T)
      ]) :-
    member(Group, [X, _]),
    member(Test, [V > W, V < W, W >= V + 0, W - 1 >= V, W + 1 =< V]).
shape(keep, [dist(node, node, int)],
      [ (:- dl_keep(dist(_, _, min))),
        (dist(X, Y, W) <- e3(X, Y, W)),
        (dist(A, C, D) <- dist(A, B, D1), Step, D is D1 + D2)
      ]) :-
    member(Step, [e3(B, C, D2), dist(B, C, D2)]).
shape(keep, [width(node, int)],
      [ (:- dl_keep(width(_, max))),
        (width(X, 9) <- e2(X, X) ; e3(X, _, 0)),
        (width(Z, N) <- width(Y, M), e3(Y, Z, W), N is min(M, W))
      ]).
shape(keep, [component(node, node)],
      [ (:- dl_keep(component(_, Mode))),
        (component(X, X) <- e2(X, _) ; e2(_, X)),
        (component(Z, C) <- component(Y, C), ( e2(Y, Z) ; e2(Z, Y) ))
      ]) :-
    member(Mode, [min, max]).
shape(keep, [sources(node, any)],
      [ (:- dl_keep(sources(_, lattice(set_union/3)))),
        (sources(Y, [X]) <- e2(X, Y)),
        (sources(B, Set) <- sources(A, Set), e1(A, B))
      ]).
shape(order, [ordered(tree(node))],
      [ (:- dl_ordered(tree/1)),
        (tree(X) order_by [@, X] <- e3(X, _, 0)),
        Rule
      ]) :-
    member(Rule, [ (tree(Z) <- tree(Y), e2(Y, Z), Y @< Z),
                   (tree(Z) order_by [@, N, desc(Z)] <- tree(Y) @ [N], e2(Y, Z), Y @< Z),
                   (tree(Z) order_by [@, W, desc(N)] <- tree(Y) @ [N], e3(Y, Z, W), Y @< Z)
                 ]).
shape(order, [ordered(item(node, small)), running(any, int)],
      [ (item(X, W) order_by [desc(W), Y] <- e3(X, Y, W)),
        running(1, 0),
        (running(Next, T) <- running(N, S), item(_, V) @ [N, next:Next], T is S + V)
      ]).
shape(order, [ordered(out(node, node)), top(node, node, int)],
      [ (out(X, Y) partition_by [X] order_by [desc(W)] <- e3(X, Y, W)),
        (top(A, B, N) <- out(A, B) @ [Position], N =< 2)
      ]) :-
    member(Position, [N, rank:N, dense_rank:N]).
shape(ordered_set, [ordered(link(node, node)), ordered(visit(node))],
      [ (:- dl_ordered_set(visit/1)),
        (link(X, Y) order_by [desc(Y)] <- e1(X, Y)),
        (visit(S) <- link(S, _) @ [1]),
        (visit(B) <- visit(A), link(A, B))
      ]).
shape(plugin, [twice(node, node)],
      [ (:- dl_plugin([twice/2], keeps_repeated)),
        (twice(X, Z) <- e1(X, Y), e1(Y, Z)),
        (twice(A, B) <- e3(A, B, _))
      ]).
