:- use_module('../support/support').
:- use_module(library(ordlog)).
:- use_module(library(ordlog/analyse/components)).
:- use_module(library(ordlog/analyse/strata)).
:- use_module(library(ugraphs)).

nothing(_) :- fail.

% How p/1 depends on itself if its rule has Goal, beside the clauses of Helpers.
dependence(Goal, Helpers, Dependence) :-
    format(string(Text), "q(1). ~w~np(X) <- q(X), ~w.", [Helpers, Goal]),
    load_program_messages(pl, Text, M, _),
    catch(( strata([M:p/1], nothing, Strata),
            last(Strata, stratum(_, _, Traits)),
            once(( member(Dependence, [unknown, recursive]), memberchk(Dependence, Traits) ; Dependence = none ))
          ),
          error(ordlog(unstratified(_)), _),
          Dependence = negative),
    unload_program(M).

goal(recursive, "h(X)", "h(X) :- g(X). g(X) :- p(X).").
goal(recursive, "call(p, X)", "").
goal(recursive, "maplist(p, [X])", "").
goal(recursive, "foldl([Y, A, A]>>p(Y), [X], 0, _)", "").
goal(recursive, "maplist({X}/[Y]>>(p(Y), Y > X), [X])", "").
goal(recursive, "distinct(p(X))", "").
goal(recursive, "apply(p, [X])", "").
goal(recursive, "phrase(ps, [X])", "ps --> [X], { p(X) }.").
goal(recursive, "phrase(([Y], {p(Y)}), [X])", "").
goal(recursive, "catch(p(X), _, fail)", "").
goal(recursive, "G =.. [p, X], G", "").
goal(recursive, "functor(G, p, 1), arg(1, G, X), call(G)", "").
goal(recursive, "(G = q(X) ; G = p(X)), G", "").
goal(recursive, "member(N, [q, p]), call(N, X)", "").
goal(recursive, "name(N), call(N, X)", "name(q). name(p).").
goal(recursive, "holds(p(X))", "holds(G) :- again(G). again(G) :- G.").
goal(recursive, "holds(p, X)", ":- meta_predicate holds(1, ?). holds(P, X) :- call(P, X).").
goal(recursive, "rel(p, X)", "rel(N, X) :- G =.. [N, X], G.").
goal(recursive, "all([q(X), p(X)])", "all([]). all([G|Gs]) :- G, all(Gs).").
goal(recursive, "maplist(holds, [q(X), p(X)])", "holds(G) :- G.").
goal(recursive, "h(X)", "h(X) :- q(X), !, p(X).").
goal(recursive, "h(X)", "h(X) :- ( q(X) -> p(X) ; p(X) ).").
goal(recursive, "h(X)", "h(X) :- ( q(X), ! ; p(X) ).").
goal(recursive, "h(X)", ":- dl_monotonic(h/1). h(X) :- g(X). g(X) :- once(p(X)).").
goal(recursive, "h(X)", "h(_). :- multifile ordlog:calls/3. ordlog:calls(h(X), p(X), positive).").
goal(negative, "h(X)", "h(_). :- multifile ordlog:calls/3. ordlog:calls(h(X), p(X), negative).").
goal(negative, "h(X)", "h(X) :- \\+ p(X).").
goal(negative, "h(X)", "h(X) :- p(X), !.").
goal(negative, "h(X)", "h(X) :- p(X), ( q(X) -> ! ; true ).").
goal(negative, "h(X)", "h(X), p(X) => true.").
goal(negative, "h(X)", "h(X) :- ( p(X) -> true ; true ).").
goal(negative, "h(X)", "h(X) :- ( p(X) *-> true ; true ).").
goal(negative, "h(X)", ":- table h/1. h(X) :- p(X).").
goal(negative, "h(X)", "h(X) :- dl_query(X = count : {p(_)}).").
goal(negative, "\\+ h(X)", "h(X) :- p(X).").
goal(negative, "findall(Y, p(Y), _)", "").
goal(negative, "setof(Y, Z^(p(Y), q(Z)), _)", "").
goal(negative, "distinct(X, (q(X), p(_)))", "").
goal(negative, "bagof(Y, p(Y), _)", "").
goal(negative, "forall(q(Y), p(Y))", "").
goal(negative, "aggregate_all(count, p(_), _)", "").
goal(negative, "include(p, [X], _)", "").
goal(negative, "exclude(p, [X], _)", "").
goal(negative, "with_output_to(atom(_), dl_print(p))", "").
goal(negative, "once(p(X))", "").
goal(negative, "format(atom(_), '~@', [p(X)])", "").
goal(negative, "holds(\\+ p(X))", "holds(G) :- G.").
goal(negative, "lacks(p(X))", "lacks(G) :- \\+ G.").
goal(none, "lacks(q(X))", "lacks(G) :- \\+ G.").
goal(none, "h(X)", "h(X) :- \\+ g(X). g(X) :- X > 0, Y is X - 1, h(Y).").
goal(none, "memberchk(p(X), [p(1)])", "").
goal(none, "apply(p, [X])", "apply(_, _) :- succ(1, _).").
goal(none, "walk(succ, X)", "walk(G, S) :- call(G, S, _), e(S, T), walk(G, T). e(1, 2). e(2, 1).").
goal(unknown, "h(p(X))", ":- module_transparent(elsewhere:h/1), export(elsewhere:h/1), import(elsewhere:h/1).
                          elsewhere:(h(G) :- G).").
goal(unknown, "h(X)", "h(X) :- name(N), call(N, X). name(q). name(p) <- true.").
goal(unknown, "h(_)", Helper) :-
    findall("( X = f(_) ; X = X ), ", between(1, 40, _), Choices),
    atomic_list_concat(["h(X) :- "|Choices], Start),
    string_concat(Start, "call(X).", Helper).
goal(unknown, "nb_current(goal, G), G", "").
goal(unknown, "grow(q(X))", "grow(G) :- G ; grow((G, G)).").

traits(Text, M, Traits) :-
    load_program(Text, M),
    strata([M:p/1], nothing, Strata),
    last(Strata, stratum(_, _, Traits)).

rejection(Text, Message) :-
    load_program_messages(pl, Text, _, [error-Message]).

:- begin_tests(call_graph).

test(polarity, [forall(goal(Expected, Goal, Helpers)), Found == Expected]) :-
    dependence(Goal, Helpers, Found).

test(plain_datalog_has_no_traits, Traits == []) :-
    traits("q(1). p(X) <- q(X), X > 0, \\+ q(2).", _, Traits).

test(what_goals_read, Reads-Calls == [M:r/1]-[M:d/1, M:h/1, M:later/0, M:seen/1]) :-
    traits(":- dynamic d/1, seen/1. r(1) <- true. h(X) :- r(X), ( d(X) ; clause(seen(X), true) ; later ).
            p(X) <- h(X).", M, Traits),
    memberchk(reads(Reads), Traits),
    memberchk(calls(Calls), Traits).

test(effects, [forall(member(Goal-Expected,
                             [ "print(X)"-true, "h(X)"-true, "forall(q(Y), assertz(s(Y)))"-true,
                               "format(user_error, '~w', [X])"-true, "format(atom(_), '~w', [X])"-false,
                               "with_output_to(atom(_), write(X))"-false, "succ(X, _)"-false ])),
               Found == Expected]) :-
    format(string(Text), "q(1). h(X) :- nb_setval(k, X). p(X) <- q(X), ~w.", [Goal]),
    traits(Text, _, Traits),
    ( memberchk(effects, Traits) -> Found = true ; Found = false ).

test(strata_come_lowest_first, Preds == [[M:a/1], [M:b/1, M:c/1], [M:p/1]]) :-
    load_program("a(1) <- true. b(X) <- c(X) ; a(X). c(X) <- b(X), \\+ a(2). p(N) <- N = count : {b(_)}.", M),
    strata([M:p/1], nothing, Strata),
    findall(Set, ( member(stratum(Own, _, _), Strata), sort(Own, Set) ), Preds).

test(through_another_module) :-
    with_files(['tools.pl'-":- module(star_tools, [lacks/1]). :- meta_predicate lacks(0). lacks(G) :- inner(G). inner(G) :- \\+ G.",
                'p.pl'-":- use_module(library(ordlog)). :- use_module(tools). p(1) <- lacks(p(2))."],
               Folder, ordlog(['p.pl'], [cwd(Folder)], result(1, "", Message))),
    contains_all(Message, ["p/1 uses star_tools:lacks/1", "star_tools:inner/1 uses p/1 through negation"]).

test(undefined_goal_is_found_without_being_reached) :-
    load_program("q(1). p(X) <- q(X), X > 1, nowhere(X).", M),
    error_text(M:p(_), Message),
    contains_all(Message, ["nowhere/1", "program.pl:1"]).

test(rejection_shows_each_step) :-
    rejection("q(1).\np(X) <- q(X), h(X).\nh(X) :- g(X).\ng(X) :- findall(Y, r(Y), [X]).\nr(X) <- p(X).", Message),
    contains_all(Message, ["program.pl:2", "p/1 uses", "program.pl:3", "h/1 uses", "program.pl:4", "g/1 uses",
                           "through findall/3", "program.pl:5", "r/1 uses", "dl_monotonic"]).

test(aggregate_cycle_points_to_keep) :-
    rejection("p(0). p(N) <- N = max(X) : {p(X)}.", Message),
    contains_all(Message, ["aggregate", "dl_keep"]).

test(components_agree_with_reachability, forall(between(1, 40, Seed))) :-
    set_random(seed(Seed)),
    numlist(1, 12, Vertices),
    findall(A-B, ( member(A, Vertices), member(B, Vertices), maybe(0.12) ), Edges),
    vertices_edges_to_ugraph(Vertices, Edges, UGraph),
    pairs_values(UGraph, Lists),
    Graph =.. [graph|Lists],
    components(Graph, Components),
    component_numbers(Components, 12, Numbers),
    forall(( member(A, Vertices), reachable(A, UGraph, FromA), member(B, FromA) ),
           ( arg(A, Numbers, NA), arg(B, Numbers, NB), reachable(B, UGraph, FromB),
             ( memberchk(A, FromB) -> NA =:= NB ; NA > NB ) )).

:- end_tests(call_graph).
