:- module(random_layers,
          [ random_layer/4
          ]).
:- use_module(library(apply), [exclude/3, foldl/5, maplist/2, maplist/3]).
:- use_module(library(lists), [append/2, append/3, member/2]).
:- use_module(library(occurs), [occurrences_of_var/3]).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module(library(random), [maybe/1, random_member/2, random_permutation/2]).
:- use_module('../reference/syntax').
:- use_module(bodies, [random_body/5]).
:- use_module(choice).
:- use_module(terms).
:- use_module(values).

/** <module> A random stratum on top of others
*/

%!  random_layer(+Program:dict, +Number:positive_integer, -Relations:list, -Clauses:list) is det.
%
%   Program has the keys `domain`, `features` and `lower` of a body's setting.

random_layer(Program, Number, Relations, Clauses) :-
    weighted([6-plain, 5-order, 1-ordered_set, 1-keep, 1-plugin], Kind),
    ( Kind == plain ; memberchk(Kind, Program.features) ),
    !,
    (   Kind \== keep, memberchk(recursion, Program.features), maybe(0.5)
    ->  random_member(Suffixes, [[''], [''], [a, b], [a, b, c]]), Own = Relations
    ;   Suffixes = [''], Own = []
    ),
    maplist(new_relation(Program, Kind, Number), Suffixes, Relations),
    maplist(definition(Program, Kind, Own), Relations, Definitions),
    declarations(Kind, Relations, Declarations),
    append([Declarations|Definitions], Clauses).

% Its columns are some of those below, so that most heads find variables.
new_relation(Program, Kind, Number, Suffix, relation(Name, Types, Order)) :-
    atomic_list_concat([p, Number, Suffix], Name),
    findall(Type, ( member(relation(_, Columns, _), Program.lower), member(Type, Columns) ), Below),
    once(weighted([1-0, 5-1, 10-2, 5-3, 2-4, 1-6], Arity)),
    random_list(Arity, Arity, one_of([node, int|Below]), Types),
    (   memberchk(Kind, [order, ordered_set])
    ->  Order = ordered
    ;   Order = plain
    ).

one_of(List, Member) :-
    random_member(Member, List).

declarations(Kind, Relations, Declarations) :-
    findall(Name/Arity, ( member(relation(Name, Types, _), Relations), length(Types, Arity) ),
            Indicators),
    findall((:- Directive), directive(Kind, Relations, Indicators, Directive), Declarations).

directive(order, _, Indicators, dl_ordered(Indicator)) :-
    member(Indicator, Indicators).
directive(ordered_set, _, Indicators, dl_ordered_set(Indicator)) :-
    member(Indicator, Indicators).
directive(plugin, _, Indicators, dl_plugin(Indicators, Plugin)) :-
    random_member(Plugin, [declines, unites, keeps_least, keeps_least]).
directive(keep, [relation(Name, Types, _)], _, dl_keep(Spec)) :-
    maplist(keep_mode, Types, Modes),
    \+ maplist(var, Modes),
    Spec =.. [Name|Modes].

keep_mode(Type, Mode) :-
    (   Type == int
    ->  random_member(Mode, [_, min, max, lattice(bit_union/3)])
    ;   random_member(Mode, [_, _, min, max])
    ).

% The first rule reads no relation of its own stratum, so that recursion has something to start from.
definition(Program, Kind, Own, Relation, Clauses) :-
    random_member(Width, [0, 0, 1, 1, 2]),
    random_member(Lead, [[], [], [@]]),
    Head = head(Kind, Relation, Width, Lead),
    random_rule(Program, Head, [], First),
    (   Own == []
    ->  random_list(0, 2, further_clause(Program, Head, []), Others)
    ;   random_list(1, 2, further_clause(Program, Head, Own), Others)
    ),
    random_permutation([First|Others], Clauses).

further_clause(Program, Head, Own, Clause) :-
    (   maybe(0.15)
    ->  random_head(Program.domain, Head, _, [], Clause)
    ;   random_rule(Program, Head, Own, (Left <- Body)),
        (   Head = head(plain, _, _, _), maybe(0.1)
        ->  Clause = (Left :- Body)
        ;   Clause = (Left <- Body)
        )
    ).

random_rule(Program, Head, Own, (Left <- Body)) :-
    inherits(Head, Own, Inherits),
    random_member(Shuffled, [true, false]),
    random_member(Depth, [1, 1, 2, 2, 3]),
    Setting = Program.put(_{own: Own, shuffled: Shuffled, inherits: Inherits, depth: Depth}),
    first_relations(Program.lower, Own, First),
    random_body(Setting, First, Body, [], Scope0),
    maplist(as_bound, Scope0, Scope),
    random_head(Program.domain, Head, Inherits, Scope, Left),
    reuse_local_name(Left, Body).

% A default key in recursion needs all clauses to lead with `@`, and grows without end on cyclic data
% except in an ordered set.
inherits(head(Kind, relation(_, _, Order), _, Lead), Own, Inherits) :-
    (   ( Order == ordered, Own == [] ; Kind == ordered_set, Lead == [@] ), maybe(0.5)
    ->  Inherits = true
    ;   Inherits = false
    ).

first_relations(Lower, Own, First) :-
    skewed_member(2, Lower, Below),
    (   random_member(A, Own)
    ->  random_member(B, Own),
        random_member(First, [[A], [A, Below], [A, Below], [Below, A], [A, B]])
    ;   random_member(First, [[], [Below], [Below], [Below], [Below]])
    ).

as_bound(Variable-witness(Type), Variable-Type) :- !.
as_bound(Entry, Entry).

random_head(Domain, head(Kind, relation(Name, Types, Order), Width, Lead), Inherits, Scope, Head) :-
    foldl(head_argument(Domain, Scope), Types, Arguments, Scope, _),
    Atom =.. [Name|Arguments],
    (   Order == ordered
    ->  partitioned(Kind, Domain, Scope, Width, Atom, Partitioned),
        keyed(Inherits, Lead, Scope, Partitioned, Head)
    ;   Head = Atom
    ).

head_argument(Domain, Scope, Type, Argument, Unused0, Unused) :-
    (   maybe(0.85), bound_variable(Unused0, Type, Argument)
    ->  exclude(holds(Argument), Unused0, Unused)
    ;   built_term(Domain, Scope, Type, Argument),
        Unused = Unused0
    ).

holds(Variable, Other-_) :-
    Variable == Other.

partitioned(Kind, Domain, Scope, Width, Atom, Head) :-
    (   Kind == order, Width > 0
    ->  random_list(Width, Width, operand(Domain, Scope, any), Partition),
        Head = (Atom partition_by Partition)
    ;   Head = Atom
    ).

keyed(Inherits, Lead, Scope, Head, Keyed) :-
    (   ( Inherits == true ; var(Inherits), maybe(0.5) )
    ->  Keyed = Head
    ;   random_key(Scope, [@, @, 1, desc(2), k], Elements),
        append(Lead, Elements, Key),
        Keyed = (Head order_by Key)
    ).

% Two sibling aggregates or negations get a local variable of the same name, which changes nothing.
reuse_local_name(Head, Body) :-
    comma_list(Body, Goals),
    (   append(_, [First|Later], Goals),
        member(Second, Later),
        local_variable(First, Head-Body, Construct, Variable),
        local_variable(Second, Head-Body, Construct, Other)
    ->  Variable = Other
    ;   true
    ).

local_variable(Goal, Rule, Construct, Variable) :-
    construct_body(Goal, Construct, Body),
    comma_list(Body, Goals),
    member(Atom, Goals),
    Atom =.. [Name|Arguments],
    sub_atom(Name, 0, 1, _, e),
    member(Variable, Arguments),
    var(Variable),
    occurrences_of_var(Variable, Goal, Count),
    occurrences_of_var(Variable, Rule, Count).

construct_body(\+ Body, Construct, Inner) => Construct = negation, Inner = Body.
construct_body(_ = _:{Body}, Construct, Inner) => Construct = aggregate, Inner = Body.
construct_body(_, _, _) => fail.
