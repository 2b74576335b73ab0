:- module(ordlog_why,
          [ dl_why/1,
            dl_why/2
          ]).
:- use_module(library(apply), [foldl/5, maplist/2]).
:- use_module(library(error), [existence_error/2, must_be/2]).
:- use_module(library(hashtable), [ht_get/3, ht_new/1, ht_put/3, ht_put/5]).
:- use_module(library(lists), [member/2, reverse/2]).
:- use_module('../analyse/normal', [normal_body/3]).
:- use_module('../analyse/scope_visible', [answer_variables/2]).
:- use_module('../analyse/strata', [rules_stratum/3, strata/3]).
:- use_module('../program/kind', [predicate_kind/2]).
:- use_module('../program/source', [source_term//2]).
:- use_module('../program/store', [ordered_predicate/1]).
:- use_module('../run/query', [query/1]).
:- use_module(why/heights, [with_heights/4]).
:- use_module(why/print, [print_proof/1]).
:- use_module(why/rules, [is_recursive/1, stratum_ways/3]).
:- use_module(why/step, [stated_fact/3, step/5]).
:- use_module(literals, [pred_term/3]).
:- autoload('../rewrite/pattern/plan', [pattern_predicate/1]).

/** <module> Why a fact holds

An evaluation records nothing. A proof is found afterwards, from the top down: for each fact, a rule
whose body holds in the finished relations. Within a recursive stratum that could go round in
circles, so there each step must lead to facts of a lesser height (why/heights.pl).

Heights are computed once for each stratum. So the facts of a recursive stratum wait until the
strata above it are done, and their proofs are variables until then.
*/

:- meta_predicate
    dl_why(:),
    dl_why(:, -).

%!  dl_why(:Fact) is semidet.
%
%   Prints a proof of the first answer of Fact. If there is none, it says so and fails.

dl_why(Module:Fact) :-
    (   dl_why(Module:Fact, Proof)
    ->  print_proof(Proof)
    ;   print_message(warning, ordlog(no_proof(Fact))),
        fail
    ).

%!  dl_why(:Fact, -Proof) is nondet.
%
%   Proof is a proof of least depth within each stratum, for each answer of Fact, which may be any
%   rule body. docs/inspecting.md describes the term.
%   A fact that it uses twice has one shared subterm.

dl_why(Qualified, Proof) :-
    strip_module(Qualified, Module, Fact),
    must_be(callable, Fact),
    predicate_kind(Module:Fact, Kind),
    goal_proof(Kind, Module, Fact, Found),
    Proof = Found.

goal_proof(forward(Pred), Module, Fact, Proof) =>
    answer(Module:Fact, Args),
    strata([Pred], none_known, Strata),
    search(Strata, Pred-Args, Proof).
goal_proof(facts(Pred), Module, Fact, Proof) =>
    answer(Module:Fact, Args),
    stated_fact(Pred, Args, Proof).
goal_proof(undefined(Pred), _, _, _), Pred \= _:(@)/2 =>
    ( Pred = user:Indicator -> true ; Indicator = Pred ),
    existence_error(procedure, Indicator).
goal_proof(_, Module, Body, Proof) =>
    Source = source(none, 0, 0, []),
    normal_body(Module:Body, Source, Literals),
    (   Literals = [call(Goal)]
    ->  answer(Goal, _),
        Proof = prolog(Body)
    ;   answer_variables(Literals, Args),
        length(Args, Arity),
        Pred = Module:'$query'/Arity,
        copy_term_nat(rule(Pred, Args, none, Literals, Source), Rule),
        rules_stratum([Rule], none_known, Strata),
        query(Module:Body),
        search(Strata, Pred-Args, Found),
        ( Found = rule(_, _, Reasons) -> true ; Reasons = [] ),
        Proof = query(Body, Reasons)
    ).

answer(Module:Goal, Args) :-
    ( ground(Goal) -> once(Module:Goal) ; call(Module:Goal) ),
    Goal =.. [_|Args].

none_known(_) :-
    fail.

%   The state of a search is the cache of stratum_ways/3, and three tables:
%
%     - Homes gives for each forward predicate home(Number, Stratum, Ways), with Ways made late.
%     - Proofs gives the proof of each fact met so far.
%     - Waiting gives for the number of a stratum its list of Fact-Proof.

search(Strata, Fact, Proof) :-
    setup_call_cleanup(trie_new(Cache),
                       once(search(Strata, Cache, Fact, Proof)),
                       trie_destroy(Cache)).

search(Strata, Cache, Fact, Proof) :-
    maplist(ht_new, [Homes, Proofs, Waiting]),
    foldl(add_home(Homes), Strata, Numbered, 1, _),
    Search = search(Homes, Proofs, Waiting, Cache),
    prove(Search, outside, Fact-Proof),
    reverse(Numbered, Downwards),
    maplist(prove_waiting(Search), Downwards).

add_home(Homes, Stratum, Home, Number, Next) :-
    Next is Number + 1,
    Home = home(Number, Stratum, _),
    arg(1, Stratum, Preds),
    maplist(put_home(Homes, Home), Preds).

put_home(Homes, Home, Pred) :-
    ht_put(Homes, Pred, Home).

% Within is inside(Number, Heights) while the waiting facts of that stratum are proved.
prove(Search, Within, Fact-Proof) :-
    Search = search(Homes, Proofs, _, _),
    Fact = Pred-Args,
    (   ht_get(Proofs, Fact, Known)
    ->  Proof = Known
    ;   ht_put(Proofs, Fact, Proof),
        (   ordered_predicate(Pred),
            pattern_predicate(Pred)
        ->  pred_term(Pred, Args, Piece),
            Proof = piece(Piece)
        ;   ht_get(Homes, Pred, Home)
        ->  prove_at(Home, Search, Within, Fact-Proof)
        ;   stated_fact(Pred, Args, Proof)
        )
    ).

prove_at(home(Number, Stratum, Ways), Search, Within, Task) :-
    Search = search(_, _, Waiting, Cache),
    (   var(Ways)
    ->  stratum_ways(Stratum, Cache, Ways)
    ;   true
    ),
    (   Within = inside(Number, Heights)
    ->  take_step(Search, Within, Ways, Heights, Task)
    ;   is_recursive(Ways)
    ->  ht_put(Waiting, Number, [Task|Tasks], [], Tasks)
    ;   take_step(Search, Within, Ways, [], Task)
    ).

take_step(Search, Within, Ways, Heights, Fact-Proof) :-
    step(Ways, Heights, Fact, Proof, Tasks),
    maplist(prove(Search, Within), Tasks).

prove_waiting(Search, home(Number, _, Ways)) :-
    Search = search(_, _, Waiting, _),
    (   ht_get(Waiting, Number, Tasks)
    ->  findall(Fact, member(Fact-_, Tasks), Facts),
        with_heights(Ways, Facts, Heights,
                     maplist(take_step(Search, inside(Number, Heights), Ways, Heights), Tasks))
    ;   true
    ).

:- multifile prolog:message//1.

prolog:message(ordlog(no_proof(Fact))) -->
    source_term(Fact, source(none, 0, 0, [])),
    [ ' does not hold, so it has no proof.' ].
