:- module(ordlog_split, [split_rules/3]).
:- use_module(library(apply), [exclude/3, include/3, maplist/2]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2, put_assoc/4]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../analyse/variables', [is_among/2]).
:- use_module(assemble, [head_relation/2, rule_schedule/3]).
:- use_module(relation, [relation_about/4, relation_new/4, tuning/3]).
:- use_module(runnable, [binds_alone/2]).

/** <module> Cutting recursive rules where that saves repeated work

A part of a body moves to a rule of its own, whose head, the link, holds what the rest needs of it.
The link is recursive too, so the rest sees each of its rows once in the whole run. That pays for

  - all up to a recursive atom that has a Prolog goal to its left. A plan starts from that atom's new
    rows, but the goal must not see their bindings, so it would run afresh in each round. If the goal
    leaves a variable unbound, the run ends with `ordlog_partial_link`;
  - a recursive atom with columns that nothing reads, if it is joined with another atom;
  - two neighbours in a chain of three atoms, of which two or all are recursive. Each round would
    otherwise find the same paths through them again.

A link never forgets, and delays its rows by a round. So this is not for a stratum that removes rows,
or whose rounds are watched.
*/

%!  split_rules(+Rules:list, -Split:list, -Links:list) is det.

split_rules(Rules, Split, Links) :-
    findall(Relation-own,
            ( member(Wrapped, Rules),
              rule_schedule(Wrapped, rule(Head, _, _), _),
              head_relation(Head, Relation)
            ),
            Heads),
    sort(Heads, Pairs),
    (   member(Relation-_, Pairs),
        relation_about(Relation, _, _, [_|_])
    ->  Split-Links = Rules-[]
    ;   list_to_assoc(Pairs, Own),
        split_each(Rules, Own, Split, Links)
    ).

split_each([], _, [], []).
split_each([Rule|Rules], Own0, [First|Split], Links0) :-
    (   Rule = rule(atom(Relation, Args), Body, Source),
        cut(Body, Args, Own0, Part, Link, Rest),
        link(Relation, Part, Args-Rest, Link)
    ->  First = rule(Link, Part, Source),
        Link = atom(New, _),
        Links0 = [New|Links],
        put_assoc(New, Own0, own, Own),
        split_each([rule(atom(Relation, Args), Rest, Source)|Rules], Own, Split, Links)
    ;   First = Rule,
        split_each(Rules, Own0, Split, Links0)
    ).

%   Later has Link in it, still unbound.

link(Head, Part, Later, atom(Link, Shared)) :-
    shared_variables(Part, Later, Shared),
    length(Shared, Arity),
    Arity =< 255,
    relation_about(Head, Label, _, _),
    relation_new(link(Label), Arity, [], Link).

shared_variables(Part, Later, Shared) :-
    term_variables(Part, Bound),
    term_variables(Later, Wanted),
    include(is_among(Wanted), Bound, Shared).

%!  cut(+Body, +Args, +Own, -Part, ?Link, -Rest) is nondet.
%
%   Rest is Body with Link in the place of Part.

cut(Body, Args, Own, Part, Link, Rest) :-
    (   memberchk(call(_), Body)
    ->  append(Part, [Atom|Right], Body),
        is_recursive(Own, Atom),
        memberchk(call(_), Part),
        shared_variables(Part, Args-Atom-Right, Shared),
        binds_alone(Part, Shared),
        Rest = [Link, Atom|Right]
    ;   include(is_atom, Body, Atoms),
        Atoms = [_, _|_],
        include(is_recursive(Own), Atoms, Recursive),
        Recursive \== [],
        narrowing(Atoms, Recursive, Part),
        replace(Body, Part, Link, Rest),
        narrows(Part, Args-Rest),
        \+ tuning(linked_joins, 0, _)
    ).

is_atom(atom(_, _)).

is_recursive(Own, atom(Relation, _)) :-
    get_assoc(Relation, Own, _).

narrowing(_, Recursive, [Atom]) :-
    member(Atom, Recursive).
narrowing([A, B, C], Recursive, [First, Second]) :-
    Recursive = [_, _|_],
    maplist(has_two_columns, [A, B, C]),
    member([First, Second, Third], [[A, B, C], [B, C, A], [A, C, B]]),
    is_among(Recursive, Third),
    shared_variables(First, Second, [_]),
    shared_variables([First, Second], Third, [_]).

has_two_columns(atom(_, [_, _])).

%   The link is no wider than the part's first atom, and lacks one of the part's variables.

narrows(Part, Later) :-
    shared_variables(Part, Later, Shared),
    term_variables(Part, All),
    Shared \== All,
    Part = [atom(_, Args)|_],
    length(Args, Widest),
    length(Shared, Width),
    Width =< Widest.

replace([], _, _, []).
replace([Literal|Literals], Part, Link, Rest0) :-
    (   Part = [First|Others],
        Literal == First
    ->  Rest0 = [Link|Rest],
        exclude(is_among(Others), Literals, Rest)
    ;   Rest0 = [Literal|Rest],
        replace(Literals, Part, Link, Rest)
    ).
