:- module(ordlog_souffle_sieve_rules,
          [ with_derived/5
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module('../../../engine/relation',
              [relation_clear/1, relation_free/1, relation_new/4, relation_size/2]).
:- use_module('../../../engine/stratum', [stratum_free/1, stratum_new/3, stratum_run/2]).

/** <module> The rules that a sieve runs in every round

Compiling them costs many times what a small round does, so they are kept for as long as the sieve's
relation of candidates exists.
*/

:- meta_predicate with_derived(+, +, 1, -, 0).

%   prepared(Candidates, Step, Stratum, Rows)
:- dynamic prepared/4.
:- volatile prepared/4.

%!  with_derived(+Candidates, +Step:atom, :Derivations, -Rows, :Goal) is semidet.
%
%   Runs Goal once, with the relation Rows holding what the rules of Step derive now. The first time,
%   call(Derivations, List) gives those rules, at least one, each as `Row-Body-Source`.

with_derived(Candidates, Step, Derivations, Rows, Goal) :-
    (   prepared(Candidates, Step, Stratum, Rows)
    ->  true
    ;   drop_abandoned,
        prepare(Derivations, Stratum, Rows),
        assertz(prepared(Candidates, Step, Stratum, Rows))
    ),
    call_cleanup(once(( stratum_run(Stratum, []), Goal )), relation_clear(Rows)).

prepare(Derivations, Stratum, Rows) :-
    call(Derivations, List),
    List = [Row-_-_|_],
    length(Row, Arity),
    relation_new(sieve, Arity, [], Rows),
    maplist(derivation_rule(Rows), List, Rules),
    stratum_new(Rules, [], Stratum).

derivation_rule(Rows, Row-Body-Source, rule(atom(Rows, Row), Body, Source)).

drop_abandoned :-
    forall(( prepared(Candidates, Step, _, _),
             catch(( relation_size(Candidates, _), fail ), error(existence_error(_, _), _), true),
             retract(prepared(Candidates, Step, Stratum, Rows))
           ),
           ( stratum_free(Stratum), relation_free(Rows) )).
