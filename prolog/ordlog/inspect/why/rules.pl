:- module(ordlog_why_rules,
          [ stratum_ways/3,
            is_recursive/1
          ]).
:- use_module(library(apply), [foldl/5, maplist/4]).
:- use_module(library(lists), [append/3, member/2, same_length/2]).
:- use_module(library(pairs), [pairs_keys_values/3, pairs_values/2]).
:- use_module('../../analyse/safety', [sub_literal/2]).
:- use_module('../../analyse/scope', [scoped_rule/2]).
:- use_module('../../analyse/variables', [renamed/3, variables_meet/2, variables_outside/3]).
:- use_module('../../engine/relation', [relation_row/2]).
:- use_module('../../program/store', [declaration/3]).
:- use_module('../../run/call', [with_relation/3]).
:- autoload('../../run/query', [with_rules/4]).
:- autoload('../../star/rule_marks', [literal_marks/3, rule_info/3, rule_table/3]).
:- autoload('../../star/written', [written_goal/5]).

/** <module> Rules, ready to be run backwards

A way is `way(Pred, Args, Items, Source)`: a scoped rule, or for a recursive one, a choice of
branches in its disjunctions. With the head bound, its items give the same solutions as they did
with the head open:

| item                              | stands for                                                   |
| --------------------------------- | ------------------------------------------------------------ |
| own(Pred, Args)                   | an atom of the same stratum                                  |
| lower(Id, Args, Goal)             | any other atom                                               |
| run(Literal, Goal)                | a test, a negation, a position or a Prolog goal              |
| either(Branches, Taken)           | a disjunction; Taken becomes the items of the branch         |
| folded(Literal, Goal, Items)      | an aggregate, with the items of its body                     |
| skipped(Literal)                  | what has side effects, or needs such a literal's outputs     |
*/

%!  stratum_ways(+Stratum, +Cache, -Ways) is det.
%
%   Ways is `ways(Preds, List, Closed)`, with those that skip nothing first. Closed is `false` if
%   the rules may derive more than the relations hold. Cache is a trie that outlives the use of
%   Ways.

stratum_ways(stratum(Preds, Rules, Traits), Cache, ways(Preds, Ways, Closed)) :-
    ( memberchk(goals(Goals), Traits) -> rule_table(Rules, Goals, Table) ; Table = none ),
    findall(Skips-Way,
            ( member(Rule, Rules), rule_way(Rule, Preds, Table, Cache, Way), skips(Way, Skips) ),
            Keyed),
    keysort(Keyed, Sorted),
    pairs_values(Sorted, Ways),
    (   ( memberchk(whole, Traits) ; member(Pred, Preds), drops_facts(Pred) )
    ->  Closed = false
    ;   Closed = true
    ).

drops_facts(Pred) :-
    member(Declaration, [keep(_), sieve(_, _)]),
    declaration(Pred, Declaration, _).

skips(way(_, _, Items, _), Skips) :-
    ( memberchk(skipped(_), Items) -> Skips = true ; Skips = false ).

%!  is_recursive(+Ways) is semidet.

is_recursive(ways(_, Ways, _)) :-
    member(way(_, _, Items, _), Ways),
    memberchk(own(_, _), Items),
    !.

rule_way(Rule, Preds, Table, Cache, way(Pred, Args, Items, Source)) :-
    ( Table == none -> Info = none ; rule_info(Table, Rule, Info) ),
    scoped_rule(Rule, rule(Pred, Args, _, Body, Source)),
    ( reads_any(Body, Preds) -> most_copies(Copies) ; Copies = 0 ),
    unfolded(Body, Preds, Copies, Flat),
    items(in(Preds, Info, Cache, Args), Flat, Items, seen([], []), _).

% The engine is faster on the branches of a disjunction, so a recursive rule is split into this
% many.
most_copies(32).

% A rule that recurses through a row number uses it only in its key, which is no part of the fact.
unfolded([], _, _, []).
unfolded([Literal|Literals], Preds, Copies, Flat) :-
    (   Literal = or(Branches),
        length(Branches, Count),
        ( Count =< Copies -> true ; reads_any([Literal], Preds) )
    ->  member(Branch, Branches),
        append(Branch, Literals, Body),
        Share is Copies // Count,
        unfolded(Body, Preds, Share, Flat)
    ;   Literal = position(Pred, Args, _),
        memberchk(Pred, Preds)
    ->  unfolded([atom(Pred, Args)|Literals], Preds, Copies, Flat)
    ;   Flat = [Literal|Rest],
        unfolded(Literals, Preds, Copies, Rest)
    ).

reads_any(Body, Preds) :-
    \+ \+ ( member(Literal, [atom(Pred, _), position(Pred, _, _)]),
            sub_literal(Body, Literal),
            memberchk(Pred, Preds)
          ).

%   The state is seen(Left, Unknown): the literals so far, and the variables that only skipped ones
%   bind.

items(In, Body, Items, Seen0, Seen) :-
    foldl(item(In), Body, Items, Seen0, Seen).

item(In, Literal, Item, seen(Left, Unknown0), seen([Literal|Left], Unknown)) :-
    In = in(Preds, _, _, Head),
    (   Literal = atom(Id, Args)
    ->  variables_outside(Unknown0, Args, Unknown),
        (   memberchk(Id, Preds)
        ->  Item = own(Id, Args)
        ;   leaf_goal(In, Literal, Goal),
            Item = lower(Id, Args, Goal)
        )
    ;   Literal = or(Branches)
    ->  maplist(branch_items(In, seen(Left, Unknown0)), Branches, Choices, Unknown),
        Item = either(Choices, _)
    ;   ( variables_meet(Literal, Unknown0) ; has_effects(In, Literal) )
    ->  variables_outside(Literal, Head-Left, New),
        Unknown = Unknown0-New,
        Item = skipped(Literal)
    ;   Unknown = Unknown0,
        runnable(Literal, In, Left, Item)
    ).

branch_items(In, Seen, Branch, Items, Unknown) :-
    items(In, Branch, Items, Seen, seen(_, Unknown)).

has_effects(in(_, Info, _, _), Literal) :-
    Info \== none,
    \+ \+ ( sub_literal([Literal], Inner),
            literal_marks(Inner, Info, Marks),
            ( memberchk(effect(_), Marks) ; memberchk(unknown(_), Marks) )
          ).

runnable(Literal, In, Left, Item), Literal = aggregate(_, Body, _, _) =>
    In = in(Preds, _, Cache, _),
    aggregate_goal(Literal, In, Left, Goal),
    ( reads_any(Body, Preds) -> Items = unknown ; items(In, Body, Items, seen(Left, []), _) ),
    Item = folded(Literal, ordlog_why_rules:remembered(Cache, Goal), Items).
runnable(Literal, _, Left, Item), prolog_goal(Literal, Goal) =>
    variables_outside(Goal, Left, Outputs),
    renamed(Outputs, Outputs-Goal, Fresh-Open),
    Item = run(Literal, (Open, Fresh = Outputs)).
runnable(arith(between(Low, High, X)), _, _, Item) =>
    Item = run(arith(between(Low, High, X)), (( var(X) ; integer(X) ) -> between(Low, High, X))).
runnable(Literal, In, Left, Item) =>
    literal_goal(Literal, In, Left, Goal),
    Item = run(Literal, Goal).

% A Prolog goal is called with its outputs open, as it was in the evaluation.
prolog_goal(call(Goal), Goal).
prolog_goal(function(_, Goal), Goal).

literal_goal(Literal, In, Left, Goal) :-
    written_goal([Literal], Left, leaf_goal(In), leaf_goal(In), Goal).

aggregate_goal(aggregate(Form, Body, Result, Witnesses), In, Left,
               fold(Key, Open-Value, Fold, Outside-Result)) :-
    pairs_keys_values(Witnesses, Inside, Outside),
    same_length(Outside, Open),
    pairs_keys_values(Opened, Inside, Open),
    literal_goal(aggregate(Form, Body, Value, Opened), In, Left, Fold),
    Key = Form-Body-Inside.

:- public remembered/2, id_row/2, numbered_row/2.

% An aggregate is folded once for each value of its injected variables.
remembered(Cache, fold(Key, Template, Fold, Witnesses-Result)) :-
    variant_sha1(Key, Hash),
    (   trie_lookup(Cache, Hash, _)
    ->  true
    ;   findall(Template, Fold, Results),
        forall(member(Group-Value, Results), trie_update(Cache, row(Hash, Group, Value), true)),
        trie_insert(Cache, Hash, true)
    ),
    findall(Witnesses-Result, trie_gen(Cache, row(Hash, Witnesses, Result)), Found),
    sort(Found, Sorted),
    member(Witnesses-Result, Sorted).

leaf_goal(_, call(Goal), Goal) :-
    !.
leaf_goal(_, atom(facts(Module:Name/_), Args), ( clause(Module:Head, true), ground(Head) )) :-
    !,
    Head =.. [Name|Args].
leaf_goal(_, atom(Id, Args), Goal) :-
    !,
    (   Id = Module:Name/_
    ->  Head =.. [Name|Args],
        Goal = Module:Head
    ;   Row =.. [row|Args],
        Goal = ordlog_why_rules:id_row(Id, Row)
    ).
leaf_goal(in([Module:_|_], _, _, _), Numbered, ordlog_why_rules:numbered_row(Rule, Row)) :-
    term_variables(Numbered, Variables),
    Row =.. [row|Variables],
    length(Variables, Arity),
    variant_sha1(Numbered, Hash),
    atom_concat(positions_, Hash, Name),
    copy_term(rule(Module:Name/Arity, Variables, none, [Numbered], source(none, 0, 0, [])), Rule).

id_row(Id, Row) :-
    with_relation(Id, Relation, findall(Row, relation_row(Relation, Row), Rows)),
    member(Row, Rows).

numbered_row(Rule, Row) :-
    arg(1, Rule, Pred),
    with_rules([Rule], [Pred], [Relation], findall(Row, relation_row(Relation, Row), Rows)),
    member(Row, Rows).
