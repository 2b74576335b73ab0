:- module(ordlog_why_heights, [with_heights/4]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/2, maplist/3, maplist/4, partition/4]).
:- use_module(library(lists), [append/3, member/2, nth1/3]).
:- use_module(library(ordsets), [ord_intersection/3]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module('../../analyse/variables', [variables_meet/2, variables_within/2]).
:- use_module('../../engine/relation', [relation_add_solutions/3, relation_free/1, relation_new/4]).
:- use_module('../../engine/stratum', [run_rules/2]).
:- use_module('../../run/call', [with_relations/3]).
:- use_module(step, []).

/** <module> The heights of a recursive stratum's facts

The height of a fact is the depth of its shallowest proof within its stratum. The engine computes
it, by running the rules again with one more column, of which it keeps the minimum.

Only the facts that a proof might use get a height. Some columns of each predicate are **traced**:
given their values in a head, the lower atoms give their possible values in the recursive atoms. A
first fixpoint follows those down from the facts to be proved. For `path(a, z)` under a linear rule
that leaves one row of the closure, and with no traced column it leaves the whole relation.
*/

:- meta_predicate with_heights(+, +, -, 0).

%!  with_heights(+Ways, +Facts:list(pair), -Heights:list(pair), :Goal) is semidet.
%
%   Calls Goal once. Heights pairs each predicate with a relation of its arguments and their height,
%   which covers Facts and all that their shallowest proofs use.

with_heights(Ways, Facts, Heights, Goal) :-
    Ways = ways(Preds, List, _),
    maplist(all_columns, Preds, All),
    traced_columns(List, All, Traced),
    findall(Id, read_id(Ways, Id), Found),
    sort(Found, Ids),
    pairs_keys_values(Finished, Ids, Relations),
    setup_call_cleanup(
        maplist(new_relations, Traced, Needs, Heights),
        with_relations(Ids, Relations,
                       ( compute(Ways, Facts, tables(Finished, Needs, Heights)), Goal )),
        maplist(free_relations, Needs, Heights)).

% A stratum that runs as written makes no relation of its predicates' own facts.
read_id(ways(_, Ways, _), Id) :-
    member(way(_, _, Items, _), Ways),
    member(lower(Id, _, _), Items),
    Id \= facts(_).
read_id(ways(Preds, _, false), Pred) :-
    member(Pred, Preds).

new_relations(Pred-Columns, Pred-need(Columns, Need), Pred-Height) :-
    Pred = _:_/Arity,
    length(Columns, Width),
    relation_new(Pred, Width, [], Need),
    findall(key, between(1, Arity, _), Keys),
    append(Keys, [min], Modes),
    Wider is Arity + 1,
    relation_new(Pred, Wider, [keep(Modes)], Height).

free_relations(_-need(_, Need), _-Height) :-
    maplist(relation_free, [Need, Height]).

compute(ways(Preds, Ways, Closed), Facts, Tables) :-
    forall(member(Pred, Preds), seed(Tables, Facts, Pred)),
    findall(Rule, ( member(Way, Ways), need_rule(Tables, Way, Rule) ), NeedRules),
    run_rules(NeedRules, []),
    maplist(height_rule(Tables, Closed), Ways, HeightRules),
    run_rules(HeightRules, []).

seed(Tables, Facts, Pred) :-
    Pred = _:_/Arity,
    length(Args, Arity),
    need_atom(Tables, Pred, Args, atom(Need, Values)),
    Row =.. [row|Values],
    relation_add_solutions(Need, Row, member(Pred-Args, Facts)).

                 /*******************************
                 *        TRACED COLUMNS        *
                 *******************************/

all_columns(Pred, Pred-Columns) :-
    Pred = _:_/Arity,
    findall(Column, between(1, Arity, Column), Columns).

traced_columns(Ways, Traced0, Traced) :-
    findall(Pred-Columns, ( member(Way, Ways), passed_on(Way, Traced0, Pred, Columns) ), Limits),
    maplist(limited(Limits), Traced0, Traced1),
    (   Traced1 == Traced0
    ->  Traced = Traced0
    ;   traced_columns(Ways, Traced1, Traced)
    ).

limited(Limits, Pred-Columns0, Pred-Columns) :-
    findall(Limit, member(Pred-Limit, Limits), Own),
    foldl(ord_intersection, Own, Columns0, Columns).

% A column that builds a term is not traced, since its needs could grow without end.
passed_on(way(Head, HeadArgs, Items, _), Traced, Pred, Columns) :-
    memberchk(Head-HeadColumns, Traced),
    maplist(column_value(HeadArgs), HeadColumns, Given),
    linked_atoms(Items, Given, Links),
    member(own(Pred, Args), Items),
    findall(Column,
            ( nth1(Column, Args, Arg),
              ( ground(Arg) -> true ; var(Arg), variables_within(Arg, Given-Links) )
            ),
            Columns).

column_value(Args, Column, Value) :-
    nth1(Column, Args, Value).

% The lower atoms that a chain of shared variables joins to Given.
linked_atoms(Items, Given, Links) :-
    partition(linked_to(Given), Items, Near, Far),
    (   Near == []
    ->  Links = []
    ;   append(Near, Further, Links),
        linked_atoms(Far, Near, Further)
    ).

linked_to(Given, lower(_, Args, _)) :-
    variables_meet(Args, Given).

                 /*******************************
                 *          CORE RULES          *
                 *******************************/

need_rule(Tables, way(Head, HeadArgs, Items, Source), rule(Needed, [Asked|Atoms], Source)) :-
    need_atom(Tables, Head, HeadArgs, Asked),
    member(own(Pred, Args), Items),
    need_atom(Tables, Pred, Args, Needed),
    linked_atoms(Items, Asked, Links),
    foldl(core_literal(Tables), Links, Atoms, [], _).

need_atom(tables(_, Needs, _), Pred, Args, atom(Need, Values)) :-
    memberchk(Pred-need(Columns, Need), Needs),
    maplist(column_value(Args), Columns, Values).

height_rule(Tables, Closed, Way, rule(Head, Body, Source)) :-
    copy_term(Way, way(Pred, Args, Items, Source)),
    height_atom(Tables, Pred, Args, Height, Head),
    need_atom(Tables, Pred, Args, Asked),
    (   Closed == true
    ->  Guards = [Asked]
    ;   core_literal(Tables, lower(Pred, Args, _), Kept, [], _),
        Guards = [Asked, Kept]
    ),
    foldl(core_literal(Tables), Items, Literals, [], Below),
    (   Below = [First|Rest]
    ->  foldl(greater, Rest, First, Greatest),
        Last = [arith(Height is Greatest + 1)]
    ;   Height = 0,
        Last = []
    ),
    append(Literals, Last, Tail),
    append(Guards, Tail, Body).

greater(A, B, max(A, B)).

height_atom(tables(_, _, Heights), Pred, Args, Height, atom(Relation, Columns)) :-
    memberchk(Pred-Relation, Heights),
    append(Args, [Height], Columns).

% Collects the heights of the recursive atoms.
core_literal(Tables, own(Pred, Args), Literal, Below0, Below) =>
    height_atom(Tables, Pred, Args, Height, Literal),
    Below = [Height|Below0].
core_literal(tables(Finished, _, _), Item, Literal, Below0, Below) =>
    plain_literal(Item, Finished, Literal),
    Below = Below0.

plain_literal(lower(Id, Args, _), Finished, Literal), memberchk(Id-Relation, Finished) =>
    Literal = atom(Relation, Args).
plain_literal(skipped(_), _, Literal) =>
    Literal = test(true == true).
plain_literal(run(Core, _), _, Literal),
        functor(Core, Tag, _), memberchk(Tag, [unify, test, arith]) =>
    Literal = Core.
plain_literal(Item, _, Literal) =>
    Literal = call(ordlog_why_step:solve([Item], none)).
