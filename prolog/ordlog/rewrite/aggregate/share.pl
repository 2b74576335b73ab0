:- module(ordlog_share,
          [ shared_bodies/2,
            repeated_bodies/2,
            is_shared/2,
            merged_siblings/2
          ]).
:- use_module(library(apply), [convlist/3, maplist/3]).
:- use_module(library(assoc), [get_assoc/3, ord_list_to_assoc/2]).
:- use_module(library(lists), [append/3, member/2, nextto/3, nth1/3]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module('../../analyse/safety', [sub_literal/2]).
:- use_module('../../analyse/scope', [scoped_rule/2]).
:- use_module('../../analyse/variables').
:- use_module('../lower/context', [atoms_first/3]).

/** <module> Aggregates over the same body

Neighbours in one body become one aggregate, with the form several(Forms) and a list of results,
which is folded in one pass. Any other body that occurs twice is stored as a relation, unless it is
a single atom.
*/

%!  shared_bodies(+NormalRules:list, -Shared) is det.
%!  repeated_bodies(+MergedRules:list, -Shared) is det.
%
%   Shared is the set of the bodies that several aggregates of the rules have, for the option
%   shared/1 of lower_rules/3.

shared_bodies(NormalRules, Shared) :-
    convlist(aggregating_rule, NormalRules, Rules),
    repeated_bodies(Rules, Shared).

aggregating_rule(Normal, Merged) :-
    arg(4, Normal, Body),
    \+ \+ sub_literal(Body, aggregate(_, _, _)),
    scoped_rule(Normal, Scoped),
    merged_siblings(Scoped, Merged).

repeated_bodies(Rules, Shared) :-
    findall(Key-Use, body_use(Rules, Key, Use), Uses),
    sort(Uses, Distinct),
    findall(Key-true, nextto(Key-_, Key-_, Distinct), Repeated),
    sort(Repeated, Pairs),
    ord_list_to_assoc(Pairs, Shared).

% An if-then-else has its condition twice, which is one use.
body_use(Rules, Key, Number-Use) :-
    nth1(Number, Rules, rule(_, _, _, RuleBody, _)),
    sub_literal(RuleBody, aggregate(Form, Body, _, _)),
    body_key(Body, Key),
    variant_sha1(Form-Body, Use).

body_key(Body, Key) :-
    Body \= [atom(_, _)],
    atoms_first([], Body, Ordered),
    variant_sha1(Ordered, Key).

%!  is_shared(+Body:list, +Job) is semidet.

is_shared(Body, job(_, Options)) :-
    body_key(Body, Key),
    member(shared(Shared), Options),
    get_assoc(Key, Shared, _),
    !.

%!  merged_siblings(+ScopedRule, -MergedRule) is det.

merged_siblings(rule(Id, Args, Order, Body0, Source), rule(Id, Args, Order, Body, Source)) :-
    merged([], Body0, Body).

merged(_, [], Body) =>
    Body = [].
merged(Left, [First, Second|Later], Body), siblings(Left, First, Second, Both) =>
    merged(Left, [Both|Later], Body).
merged(Left, [Literal0|Later], Body) =>
    merged_inside(Literal0, Left, Literal),
    Body = [Literal|Literals],
    merged([Literal|Left], Later, Literals).

merged_inside(not(Body0), Left, Literal) =>
    merged(Left, Body0, Body),
    Literal = not(Body).
merged_inside(or(Branches0), Left, Literal) =>
    maplist(merged(Left), Branches0, Branches),
    Literal = or(Branches).
merged_inside(aggregate(Form, Body0, Result, Witnesses), Left, Literal) =>
    merged(Left, Body0, Body),
    Literal = aggregate(Form, Body, Result, Witnesses).
merged_inside(Flat, _, Literal) =>
    Literal = Flat.

% The first results must be free, or they could keep the second aggregate from raising an error.
siblings(Left, First, aggregate(Form, Body2, Result, Witnesses2), Both) :-
    First = aggregate(Form1, Body, Result1, Witnesses),
    (   Form1 = several(Forms0)
    ->  Results0 = Result1
    ;   Forms0-Results0 = [Form1]-[Result1]
    ),
    append(Forms0, [Form], Forms),
    \+ ( member(One, Forms), needs_own_pass(One, Witnesses) ),
    variables_outside(Results0, Left-Form-Body2, Free),
    Free == Results0,
    pairs_values(Witnesses, Outside),
    Left-Outside-Body-Witnesses =@= Left-Outside-Body2-Witnesses2,
    Body-Witnesses = Body2-Witnesses2,
    append(Results0, [Result], Results),
    Both = aggregate(several(Forms), Body, Results, Witnesses).

needs_own_pass(custom(_, _), _).
needs_own_pass(min(_), [_|_]).
needs_own_pass(max(_), [_|_]).
