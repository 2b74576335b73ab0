:- module(random_bodies,
          [ random_body/5
          ]).
:- use_module(library(apply), [exclude/3, foldl/5, include/3, maplist/3]).
:- use_module(library(lists), [append/2, append/3, member/2]).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module(library(random), [maybe/1, random_between/3, random_member/2, random_permutation/2]).
:- use_module('../reference/syntax').
:- use_module(choice).
:- use_module(prolog_goals).
:- use_module(terms).
:- use_module(values).

/** <module> Random rule bodies

A body is made from left to right, so that it is safe, and then perhaps shuffled. Its setting is a
dict:

  | `domain`    | the program's values                                                            |
  | `features`  | the kinds of literal that the program uses                                      |
  | `lower`     | the relations of lower strata, each `relation(Name, Types, plain or ordered)`   |
  | `own`       | those of the rule's stratum that it may read                                    |
  | `shuffled`  | whether goals are shuffled; if so, none depends on its place                    |
  | `inherits`  | whether the rule has a default key                                              |
  | `depth`     | how much deeper constructs may nest                                             |

In a scope, a witness has the type `witness(Type)`. Only heads and tests use it: a relation that bound
it would make it injected.
*/

%!  random_body(+Setting:dict, +First:list, -Body, +Scope0, -Scope) is det.
%
%   Body starts with an atom over each relation of First, and has up to three more literals.

random_body(Setting, First, Body, Scope0, Scope) :-
    foldl(relation_atom(Setting), First, Atoms, Scope0, Scope1),
    get_dict(depth, Setting, Depth),
    (   First == []
    ->  random_between(1, 2, Count)
    ;   Most is Depth + 1,
        random_between(0, Most, Count)
    ),
    length(Lists, Count),
    foldl(literal(Setting), Lists, Scope1, Scope),
    append([Atoms|Lists], Goals),
    conjunction(Setting, Goals, Body).

conjunction(Setting, Goals, Body) :-
    (   get_dict(shuffled, Setting, true)
    ->  random_permutation(Goals, Arranged)
    ;   Arranged = Goals
    ),
    comma_list(Body, Arranged).

literal(Setting, Goals, Scope0, Scope) :-
    weighted([ 8-atom, 3-test, 2-unify, 3-comparison, 3-arithmetic, 1-between, 1-division,
               4-negation, 3-disjunction, 2-conditional, 6-aggregate, 6-position, 2-ranking,
               3-prolog, 5-hidden
             ], Kind),
    ( Kind == atom ; uses(Setting, Kind) ),
    literal(Kind, Setting, Goals, Scope0, Scope),
    !.

uses(Setting, Feature) :-
    get_dict(features, Setting, Features),
    memberchk(Feature, Features).

literal(atom, Setting, [Atom], Scope0, Scope) :-
    readable(Setting, Relations),
    random_member(Relation, Relations),
    relation_atom(Setting, Relation, Atom, Scope0, Scope).
literal(test, Setting, [Test], Scope, Scope) :-
    maplist(plain_type, Scope, Plain),
    random_member(A-Type, Plain),
    exclude(holds(A), Plain, Others),
    operand(Setting.domain, Others, Type, B),
    random_member(Kind, [atom, atomic, compound, float, integer, number, string, is_list]),
    TypeTest =.. [Kind, A],
    once(weighted([4-(A \== B), 3-(A \= B), 1-(A == B), 2-(A @< B), 2-(A @> B), 2-(A @=< B),
                   2-(A @>= B), 1-TypeTest, 2-(\+ TypeTest)], Test)).
literal(unify, Setting, [Goal], Scope0, Scope) :-
    random_member(Type, [node, int, pair, pair]),
    built_term(Setting.domain, Scope0, Type, Known),
    matching_term(Setting.domain, Type, Matched, Scope0, Scope),
    \+ ( nonvar(Known), nonvar(Matched) ),
    random_member(Goal, [Known = Matched, Matched = Known]).
literal(comparison, Setting, [Goal], Scope, Scope) :-
    bound_variable(Scope, num, A),
    random_member(Type, [int, num]),
    random_between(0, 1, Depth),
    expression(Setting.domain, Scope, Depth, Type, B),
    comparison(A, B, Goal).
literal(arithmetic, Setting, [Result is Expression], Scope, [Result-Type|Scope]) :-
    bound_variable(Scope, num, _),
    (   Setting.own == []
    ->  random_member(Type, [int, int, num]),
        expression(Setting.domain, Scope, 2, Type, Expression)
    ;   Type = small,
        expression(Setting.domain, Scope, 1, int, Unbounded),
        Expression = Unbounded mod 4
    ).
literal(between, Setting, [between(Low, High, Value)], Scope0, Scope) :-
    random_between(-1, 1, Low),
    operand(Setting.domain, Scope0, small, High),
    matching_term(Setting.domain, small, Value, Scope0, Scope).
literal(division, Setting, [Guard, Result is 12 // Divisor], Scope, [Result-int|Scope]) :-
    Setting.shuffled == false,
    bound_variable(Scope, int, Divisor),
    random_member(Guard, [Divisor =\= 0, Divisor \== 0, \+ Divisor = 0,
                          nonzero(Divisor), \+ zero(Divisor)]).
literal(negation, Setting, [Goal], Scope, Scope) :-
    lower_body(Setting, Body, Scope, _),
    random_member(Goal, [\+ Body, \+ Body, not(Body)]).
literal(disjunction, Setting, [(Left ; Right)], Scope0, Scope) :-
    exported(Exported),
    branch(Setting, Exported, Scope0, Left),
    branch(Setting, Exported, Scope0, Right),
    append(Exported, Scope0, Scope).
literal(conditional, Setting, [(If -> Then ; Else)], Scope0, Scope) :-
    exported(Exported),
    without_order(Setting, Unordered),
    (   maybe(0.4), literal(test, Setting, [If], Scope0, Inside)
    ->  true
    ;   lower_body(Unordered, If, Scope0, Inside)
    ),
    branch(Setting, Exported, Inside, Then),
    branch(Setting, Exported, Scope0, Else),
    append(Exported, Scope0, Scope).
literal(aggregate, Setting, [Goal], Scope0, Scope) :-
    lower_body(Setting, Body, Scope0, Inside),
    append(Locals0, Outside, Inside),
    exclude(is_witness, Scope0, Visible),
    Outside == Visible,
    maplist(plain_type, Locals0, Locals),
    aggregate_form(Setting, Locals, Visible, Form, Type),
    witnesses(Setting, Locals, Form, Scope0, Scope1),
    aggregate_goal(Setting, Form:{Body}, Type, Goal, Scope1, Scope).
literal(position, Setting, [Atom @ Positions|Limits], Scope0, Scope) :-
    include(is_ordered, Setting.lower, Ordered),
    random_member(Relation, Ordered),
    relation_atom(Setting, Relation, Atom, Scope0, Scope1),
    positions(Positions, Limits, Scope1, Scope).
literal(ranking, Setting, [Ranked order_by Key @ Positions|Limits], Scope0, Scope) :-
    exclude(is_ordered, Setting.lower, Plain),
    random_member(Relation, Plain),
    relation_atom(Setting, Relation, Atom, Scope0, Scope1),
    term_variables(Atom, Variables),
    include(among(Variables), Scope1, Own),
    random_key(Own, [], Key),
    (   maybe(0.3), random_member(Variable, Variables)
    ->  Ranked = (Atom partition_by [Variable])
    ;   Ranked = Atom
    ),
    positions(Positions, Limits, Scope1, Scope).
literal(prolog, Setting, [Goal], Scope0, Scope) :-
    Setting.shuffled == false,
    prolog_goal(Setting.domain, Goal, Scope0, Scope).
literal(hidden, Setting, [Goal], Scope0, Scope) :-
    Setting.shuffled == false,
    (   maybe(0.6)
    ->  readable(Setting, Relations),
        plain_atom(Setting, Relations, Atom, Scope0, Scope),
        hidden_atom(Atom, Goal)
    ;   plain_atom(Setting, Setting.lower, Atom, Scope0, _),
        hidden_summary(Atom, Goal, Scope0, Scope)
    ).

readable(Setting, Relations) :-
    append(Setting.own, Setting.lower, Relations).

plain_atom(Setting, Relations, Atom, Scope0, Scope) :-
    exclude(is_ordered, Relations, Plain),
    random_member(Relation, Plain),
    relation_atom(Setting, Relation, Atom, Scope0, Scope).

relation_atom(Setting, relation(Name, Types, _), Atom, Scope0, Scope) :-
    foldl(argument(Setting.domain, Scope0), Types, Arguments, Scope0, Scope),
    Atom =.. [Name|Arguments].

% A variable repeated within one atom selects few rows, so most joins look only to the left.
argument(Domain, Left, Type, Argument, Scope0, Scope) :-
    (   maybe(0.9)
    ->  matching_term(Domain, Type, Argument, Left, Grown),
        once(( append(New, Old, Grown), Old == Left )),
        append(New, Scope0, Scope)
    ;   matching_term(Domain, Type, Argument, Scope0, Scope)
    ).

is_ordered(relation(_, _, ordered)).
is_witness(_-witness(_)).
holds(Variable, Other-_) :- Variable == Other.
among(Variables, Entry) :- member(Variable, Variables), holds(Variable, Entry), !.

plain_type(Variable-witness(Type), Variable-Type) :- !.
plain_type(Entry, Entry).

comparison(A, B, Goal) :-
    once(weighted([3-(A < B), 3-(A =< B), 3-(A > B), 3-(A >= B), 1-(A =:= B), 3-(A =\= B)], Goal)).

deeper(Setting, Inner) :-
    Depth is Setting.depth - 1,
    Depth >= 0,
    Inner = Setting.put(depth, Depth).

% The body of a negation or an aggregate reads only lower strata.
lower_body(Setting, Body, Scope0, Scope) :-
    deeper(Setting, Inner),
    exclude(is_witness, Scope0, Visible),
    (   maybe(0.85)
    ->  random_member(Relation, Setting.lower),
        First = [Relation]
    ;   First = []
    ),
    random_body(Inner.put(_{own: [], inherits: false}), First, Body, Visible, Scope).

% What an ordered literal in one branch adds to a default key is left open by the language.
without_order(Setting, Unordered) :-
    (   Setting.inherits == true
    ->  exclude(is_ordered, Setting.lower, Lower),
        exclude(is_ordered, Setting.own, Own),
        exclude(==(ranking), Setting.features, Features),
        Unordered = Setting.put(_{lower: Lower, own: Own, features: Features})
    ;   Unordered = Setting
    ).

exported(Exported) :-
    random_list(0, 2, new_variable, Exported).

new_variable(_-Type) :-
    random_member(Type, [node, node, int]).

% A branch binds each of Exported, as one of its own variables or by `=`.
branch(Setting, Exported, Scope0, Branch) :-
    deeper(Setting, Deeper),
    without_order(Deeper, Inner),
    exclude(is_witness, Scope0, Visible),
    random_body(Inner, [], Body, Visible, Scope),
    once(( append(New, Old, Scope), Old == Visible )),
    export(Exported, Setting.domain, New, Scope, Bindings),
    conjunction(Setting, [Body|Bindings], Branch).

export([], _, _, _, []).
export([Variable-Type|Exported], Domain, New, Scope, Bindings) :-
    (   append(Before, [Own-Type|After], New)
    ->  Own = Variable,
        append(Before, After, Left),
        Bindings = More
    ;   operand(Domain, Scope, Type, Value),
        Left = New,
        Bindings = [Variable = Value|More]
    ),
    export(Exported, Domain, Left, Scope, More).

aggregate_form(Setting, Locals, Outside, Form, Type) :-
    weighted([4-count, 4-sum, 3-min, 3-max, 1-mean, 1-list, 1-set, 1-middle], Name),
    form(Name, Setting, Locals, Outside, Form, Type),
    !.

form(count, _, _, _, count, int).
form(Name, Setting, Locals, Outside, Form, Type) :-
    memberchk(Name, [sum, min, max]),
    random_member(Type, [int, int, int, num, node]),
    \+ Name-Type == sum-node,
    bound_variable(Locals, Type, Variable),
    (   Type \== node, maybe(0.25)
    ->  append(Locals, Outside, Scope),
        operand(Setting.domain, Scope, Type, Other),
        random_member(Term, [Variable + Other, Variable * 2, Other - Variable, 1])
    ;   Term = Variable
    ),
    Form =.. [Name, Term].
form(mean, _, Locals, _, mean(Variable), num) :-
    bound_variable(Locals, num, Variable).
form(Name, _, Locals, _, Form, any) :-
    memberchk(Name, [list, set, middle]),
    random_member(A-_, Locals),
    random_member(B-_, Locals),
    random_member(Term, [A, A, A-B]),
    Form =.. [Name, Term].

% A new witness may take the name of a sibling's, which joins the two.
witnesses(Setting, Locals, Form, Scope0, Scope) :-
    (   uses(Setting, witness), maybe(0.5), term_variables(Form, Folded),
        exclude(among(Folded), Locals, Candidates),
        random_member(Variable-Type, Candidates)
    ->  (   maybe(0.5), member(Sibling-witness(Type), Scope0)
        ->  Variable = Sibling, Scope = Scope0
        ;   Scope = [Variable-witness(Type)|Scope0]
        )
    ;   Scope = Scope0
    ).

aggregate_goal(Setting, Aggregate, Type, Goal, Scope0, Scope) :-
    (   fits(Type, num), maybe(0.2)
    ->  operand(Setting.domain, Scope0, small, Bound),
        random_member(A-B, [Aggregate-Bound, Bound-Aggregate]),
        comparison(A, B, Goal),
        Scope = Scope0
    ;   maybe(0.08), bound_variable(Scope0, Type, Result)
    ->  Goal = (Result = Aggregate),
        Scope = Scope0
    ;   random_member(Goal, [Result = Aggregate, Result = Aggregate, Aggregate = Result]),
        Scope = [Result-Type|Scope0]
    ).

positions(Positions, Limits, Scope0, Scope) :-
    random_between(1, 3, Count),
    findall(Name, weighted([6-number, 2-rank, 2-dense_rank, 2-next, 1-prev, 1-last], Name), Names0),
    length(Names, Count),
    append(Names, _, Names0),
    foldl(position, Names, Positions, Scope0, Scope),
    (   maybe(0.4), Scope = [Newest-int|_], Scope \== Scope0
    ->  random_between(0, 3, Limit),
        random_member(Test, [Newest =< Limit, Newest < Limit, Limit >= Newest, Newest > Limit]),
        Limits = [Test]
    ;   Limits = []
    ).

position(last, last, Scope, Scope) :- !.
position(Name, Position, Scope0, Scope) :-
    (   maybe(0.15)
    ->  random_between(1, 3, Value), Scope = Scope0
    ;   maybe(0.2), bound_variable(Scope0, int, Value)
    ->  Scope = Scope0
    ;   memberchk(Name, [next, prev])
    ->  Scope = [Value-any|Scope0]
    ;   Scope = [Value-int|Scope0]
    ),
    (   Name == number
    ->  Position = Value
    ;   Position = Name:Value
    ).
