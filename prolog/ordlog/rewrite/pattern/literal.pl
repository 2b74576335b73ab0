:- module(ordlog_pattern_literal,
          [ pattern_literals//5,
            site_name/5
          ]).
:- use_module(library(apply), [exclude/3, foldl/4, include/3, maplist/3]).
:- use_module(library(assoc), [get_assoc/3]).
:- use_module(library(lists), [append/3, member/2, reverse/2]).
:- use_module('../../analyse/safety', [bindable/4, holds_call/1, literal_flow/3, sub_literal/2]).
:- use_module('../../analyse/variables', [variables_shared/3, variables_within/2]).
:- use_module('../order/entries', [hashed_id/3]).
:- use_module(nodes, [select_bound/3]).
:- use_module(plan, [pattern_predicate/1, predicate_plan/2]).
:- use_module(site, [site_items//4]).

/** <module> A pattern as a body literal

Only the pieces that the rule can use are listed. The literals around the pattern's, as far as they
can run without it, give the seed of its site: a superset of the arguments that it will meet.
*/

%!  pattern_literals(+Pred, +Args:list, +Positions:list, +Place, -Literals:list)// is det.
%
%   Literals stand for Pred(Args) with the Positions, at the Place, of `order/positions.pl`.

pattern_literals(Pred, Args, Positions, Place, Literals) -->
    { once(append(Passed, [_], Args)),
      seed_body(Pred, Passed, Args-Positions, Place, Body, Modes),
      select_bound(Modes, Passed, Bound),
      site_name(Pred, Modes, Bound, Body, Site),
      arg(4, Place, Source),
      copy_term(rule(seed(Site), Bound, none, Body, Source), Seed)
    },
    [shared(Site, ordlog_pattern_literal:seeded_site(Site, Pred, Modes, Seed))],
    {   Positions == []
    ->  Literals = [atom(piece_set(Site), Args)]
    ;   Numbers = [_, _, _, _],
        append(Numbers, Args, Columns),
        maplist(position_equation(Numbers), Positions, Equations),
        Literals = [atom(pieces(Site), Columns)|Equations]
    }.

%!  site_name(+Pred, +Modes:list, +Bound:list, +Body:list, -Site) is det.
%
%   Site asks for Pred with the arguments Bound, for each solution of Body.

site_name(Pred, Modes, Bound, Body, Site) :-
    hashed_id(site, Pred-Modes-Bound-Body, Site).

% No two pieces tie.
position_equation([_, Row, Next, Previous], Name-Term, unify(Term, Number)) :-
    memberchk(Name-Number, [row-Row, rank-Row, dense_rank-Row, next-Next, prev-Previous]).

:- public seeded_site//4.

seeded_site(Site, Pred, Modes, Seed) -->
    { Seed = rule(_, Bound, _, _, Source),
      length(Bound, SeedArity),
      Pred = _:_/Arity,
      length(Args, Arity)
    },
    [ relation(seed(Site), SeedArity, []),
      Seed,
      relation(piece_set(Site), Arity, []),
      rule(piece_set(Site), Args, none, [atom(pieces(Site), [_, _, _, _|Args])], Source)
    ],
    site_items(Site, Pred, Modes, Source).

% Prolog goals would run twice, so they take part only if a template needs them.
seed_body(Pred, Passed, Own, Place, Body, Modes) :-
    usable(pure, Own, Place, Pure, PureBound),
    maplist(mode(PureBound), Passed, PureModes),
    (   memberchk(f, PureModes),
        usable(calls, Own, Place, Impure, ImpureBound),
        maplist(mode(ImpureBound), Passed, ImpureModes),
        ImpureModes \== PureModes,
        \+ predicate_plan(Pred, plan(_, closed, _, _))
    ->  Body-Modes = Impure-ImpureModes
    ;   member(Arg, Passed),
        \+ ground(Arg),
        mode(PureBound, Arg, b)
    ->  Body-Modes = Pure-PureModes
    ;   Body-Modes = []-PureModes
    ).

mode(Bound, Arg, Mode) :-
    ( variables_within(Arg, Bound) -> Mode = b ; Mode = f ).

%   usable(+Purity, +Term, +Place, -Body, -Bound)
%
%   Body are the literals at Place that can run alone and mean the same then. It binds Bound.

usable(Purity, Term, place(Bodies, Outside, Own, _), Body, Bound) :-
    reverse(Bodies, Outermost),
    foldl(left_literals, Outermost, Left, []),
    foldl(right_literals, Outermost, Right, []),
    include(is_simple, Right, Simple),
    append(Left, Simple, All),
    exclude(reads_own(Own), All, Lower),
    (   Purity == calls
    ->  Candidates = Lower
    ;   exclude(is_impure, Lower, Candidates)
    ),
    runnable(Candidates, [Term, Outside|Right]-Left, Body, Bound).

left_literals(Nearest-_, Literals, Rest) :-
    reverse(Nearest, Left),
    append(Left, Rest, Literals).

right_literals(_-Right, Literals, Rest) :-
    append(Right, Rest, Literals).

% Those on the right have not been rewritten yet.
is_simple(atom(Pred, _)) :-
    \+ pattern_predicate(Pred).
is_simple(unify(_, _)).
is_simple(arith(_)).

is_impure(Literal) :-
    holds_call([Literal]).

reads_own(Own, Literal) :-
    sub_literal([Literal], atom(Pred, _)),
    get_assoc(Pred, Own, _).

% Drops the literals that lack a binding, until none does.
runnable(Candidates, Rule, Body, Bound) :-
    bindable(Candidates, [], [], Found),
    include(can_run(Rule, Found), Candidates, Kept),
    (   Kept == Candidates
    ->  Body-Bound = Kept-Found
    ;   runnable(Kept, Rule, Body, Bound)
    ).

can_run(Others-Left, Bound, Literal) :-
    (   literal_flow(Literal, _, _)
    ->  once(( literal_flow(Literal, Needs, _), variables_within(Needs, Bound) ))
    ;   exclude(==(Literal), Left, Before),
        variables_shared(Literal, Others-Before, Shared),
        variables_within(Shared, Bound)
    ).
