:- module(ordlog_split, [split_rules/3]).
:- use_module(library(apply), [include/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(assemble, [head_relation/2, rule_schedule/3]).
:- use_module(operations, [is_among/2]).
:- use_module(relation, [relation_about/4, relation_new/4]).

/** <module> Keeping rules with Prolog goals semi-naive

A plan starts from the new rows of a recursive atom, but a Prolog goal must not see the bindings of
an atom to its right. So such a rule is cut behind the goal, and a link relation holds what the left
part binds. The goal then runs once for each of its inputs, not once in each round.

If the left part leaves a variable unbound, the run ends with `ordlog_partial_link`.
*/

%!  split_rules(+Rules:list, -Split:list, -Links:list) is semidet.
%
%   Fails if no rule has a Prolog goal.

split_rules(Rules, Split, Links) :-
    once(( member(rule(_, Body, _), Rules), memberchk(call(_), Body) )),
    findall(Relation,
            ( member(Wrapped, Rules),
              rule_schedule(Wrapped, rule(Head, _, _), _),
              head_relation(Head, Relation)
            ),
            Heads),
    sort(Heads, Own),
    split_each(Rules, Own, Split, Links).

split_each([], _, [], []).
split_each([Rule|Rules], Own, [First|Split], Links0) :-
    (   cut_rule(Rule, Own, First, Second, Link)
    ->  Links0 = [Link|Links],
        split_each([Second|Rules], [Link|Own], Split, Links)
    ;   First = Rule,
        split_each(Rules, Own, Split, Links0)
    ).

cut_rule(rule(atom(Relation, Args), Body, Source), Own, First, Second, Link) :-
    append(Left, [atom(Recursive, Terms)|Right], Body),
    memberchk(Recursive, Own),
    memberchk(call(_), Left),
    !,
    Rest = [atom(Recursive, Terms)|Right],
    term_variables(Left, Bound),
    term_variables(Args-Rest, Wanted),
    include(is_among(Wanted), Bound, Shared),
    length(Shared, Arity),
    Arity =< 255,
    relation_about(Relation, Label, _, _),
    relation_new(link(Label), Arity, [], Link),
    First = rule(atom(Link, Shared), Left, Source),
    Second = rule(atom(Relation, Args), [atom(Link, Shared)|Rest], Source).
