:- module(ordlog_linear,
          [ unfolded_rules/3,
            factored_rules/6,
            single_source/2,
            recursive/2
          ]).
:- use_module(library(apply), [exclude/3, foldl/4, foldl/6, include/3, maplist/3, maplist/4]).
:- use_module(library(lists), [append/2, append/3, member/2]).
:- use_module('../../analyse/safety', [holds_call/1, sub_literal/2]).
:- use_module('../../analyse/variables').
:- use_module('../lower/context', [can_raise/1]).
:- use_module(sideways, [bound_arguments/3, free_arguments/3]).

/** <module> Demand on linear recursion

Plain demand for `path(1, Y)` under

    path(X, Y) <- edge(X, Y).
    path(X, Y) <- edge(X, Z), path(Z, Y).

asks for the paths of every node on the way, which is quadratic. But the second rule only hands its
last atom's answers on. So it is enough to know which calls stand in for the first one:

    via(S, S)    <- asked(S).
    via(S, Z)    <- via(S, X), edge(X, Z).
    answer(S, Y) <- via(S, X), edge(X, Y).

This is the context transformation. It applies if each rule of a predicate has one of these shapes,
where B stands for the bound arguments and F for the free ones, and a variable shown twice occurs
nowhere else:

  | exit   | p(B, F) <- ...                        |
  | left   | p(B, F) <- p(B, F0), ...              |
  | right  | p(B, F) <- ..., p(B1, F)              |
  | double | p(B, F) <- p(B, F0), ..., p(B1, F)    |

The atom that is dropped must guard nothing that can raise an error.
*/

%!  unfolded_rules(+Own:list, +ScopedRules:list, -Rules:list) is det.
%
%   Rules have a rule for each branch of a disjunction that holds all of a rule's atoms over Own.

unfolded_rules(Own, Rules0, Rules) :-
    foldl(unfolded(Own), Rules0, Rules, []).

unfolded(Own, rule(Id, Args, Order, Body, Source)) -->
    (   { append(Before, [or(Branches)|After], Body),
          recursive(Own, [or(Branches)]),
          \+ recursive(Own, Before),
          \+ recursive(Own, After)
        }
    ->  { findall(rule(Id, Args, Order, Unfolded, Source),
                  ( member(Branch, Branches),
                    append([Before, Branch, After], Unfolded)
                  ),
                  Rules)
        },
        foldl(unfolded(Own), Rules)
    ;   [rule(Id, Args, Order, Body, Source)]
    ).

%!  recursive(+Own:list, +Body:list) is semidet.
%
%   Body reads one of the predicates Own.

recursive(Own, Body) :-
    \+ \+ ( sub_literal(Body, atom(Id, _)), memberchk(Id, Own) ).

%!  single_source(+Own:list, +Rules:list) is semidet.
%
%   Each recursive rule takes at most one column of its head from a relation, and computes the
%   others, as a running total or the nodes reached from a root do. The whole is then about as large
%   as the input, and demand would only walk the same way twice.

single_source(Own, Rules) :-
    forall(( member(rule(_, Args, _, Body, _), Rules), recursive(Own, Body) ),
           ( \+ holds_call(Body),
             drawn(Body, [], Drawn),
             \+ include(variables_meet(Drawn), Args, [_, _|_])
           )).

drawn(Body, Drawn0, Drawn) :-
    foldl(literal_drawn, Body, Drawn0, Drawn).

literal_drawn(atom(_, Args), Drawn0, Drawn) => Drawn = Drawn0-Args.
literal_drawn(or(Branches), Drawn0, Drawn) => foldl(drawn, Branches, Drawn0, Drawn).
literal_drawn(unify(A, B), Drawn0, Drawn), variables_meet(A-B, Drawn0) => Drawn = Drawn0-A-B.
literal_drawn(_, Drawn0, Drawn) => Drawn = Drawn0.

%!  factored_rules(+Pred, +Modes, +Seeds, +Ids, +Guided:list, -Rules:list) is semidet.
%
%   Rules are the context transformation of the Guided rules of Pred, as demanded(Head, Guard,
%   Guided). The holes of the dropped atoms are closed. Ids is ids(Asked, Via, Answer). Unless Seeds
%   is `few`, this is done only for a plain closure, where Via is no larger than Answer.

factored_rules(Pred, Modes, Seeds, Ids, Guided, [Start|Rules]) :-
    maplist(shape(Pred, Modes), Guided, Shapes),
    once(( member(Shape, Shapes), memberchk(Shape, [right(_), double(_)]) )),
    (   Seeds == few
    ->  true
    ;   closure(Pred, Modes, Guided)
    ),
    start_rule(Modes, Ids, Guided, Start),
    maplist(factored(Modes, Ids), Shapes, Guided, Rules).

shape(Pred, Modes, guided(rule(_, Args, _, Written, _), first, _, Uses), Shape) :-
    include(use_of(Pred), Uses, Own),
    exclude(atom_of(Pred), Written, Others),
    \+ recursive([Pred], Others),
    bound_arguments(Modes, Args, Bound),
    free_arguments(Modes, Args, Free),
    own_shape(Own, Modes, Bound-Free, Written, Others, Shape),
    !.

own_shape([], _, _, _, _, exit).
own_shape([Use], Modes, Bound-Free, _, Others, left) :-
    use_arguments(Modes, Use, Same, Own),
    passed_on(Bound, Same, Free-Own-Others).
own_shape([Use], Modes, Bound-Free, Written, Others, right(Use)) :-
    use_arguments(Modes, Use, Next, Same),
    passed_on(Free, Same, Bound-Next-Others),
    guards_nothing(Use, Written).
own_shape([First, Use], Modes, Bound-Free, Written, Others, double(Use)) :-
    use_arguments(Modes, First, SameBound, Middle),
    use_arguments(Modes, Use, Next, SameFree),
    passed_on(Bound, SameBound, Free-Middle-Next-Others),
    passed_on(Free, SameFree, Bound-Middle-Next-Others),
    guards_nothing(Use, Written).

use_of(Pred, use(Pred, _, _, _, _)).

atom_of(Pred, atom(Pred, _)).

use_arguments(Modes, use(_, Args, _, _, _), Bound, Free) :-
    bound_arguments(Modes, Args, Bound),
    free_arguments(Modes, Args, Free).

passed_on(InHead, InAtom, Elsewhere) :-
    InHead == InAtom,
    variables_outside(InHead, Elsewhere, Variables),
    Variables == InHead.

guards_nothing(use(Id, Args, _, _, _), Written) :-
    once(( append(_, [Atom|After], Written), Atom == atom(Id, Args) )),
    \+ can_raise(After).

% Each step that a right or double rule makes gives an answer too.
closure(Pred, Modes, Guided) :-
    forall(( member(Rule, Guided),
             shape(Pred, Modes, Rule, Shape)
           ),
           step_answers(Shape, Pred, Modes, Rule, Guided)).

step_answers(right(Use), Pred, Modes, guided(rule(_, Args, _, Written, _), _, _, _), Guided) =>
    bound_arguments(Modes, Args, From),
    use_arguments(Modes, Use, To, _),
    exclude(atom_of(Pred), Written, Step),
    member(guided(rule(_, ExitArgs, _, Exit, _), _, _, _), Guided),
    use_arguments(Modes, use(_, ExitArgs, _, _, _), ExitFrom, ExitTo),
    From-To-Step =@= ExitFrom-ExitTo-Exit,
    !.
step_answers(double(_), _, _, guided(rule(_, _, _, Written, _), _, _, _), _) =>
    Written = [_, _].
step_answers(_, _, _, _, _) =>
    true.

start_rule(Modes, ids(Asked, Via, _), [guided(Rule, _, _, _)|_], Start) :-
    bound_arguments(Modes, Modes, Bs),
    maplist(fresh, Bs, Seed),
    append(Seed, Seed, Twice),
    Start = demanded(atom(Via, Twice), atom(Asked, Seed), guided(Rule, first, [], [])).

fresh(_, _).

factored(Modes, ids(Asked, Via, Answer), Shape, Guided, demanded(Head, Guard, Guided)) :-
    Guided = guided(rule(_, Args, _, _, _), _, _, _),
    bound_arguments(Modes, Args, Bound),
    (   memberchk(Shape, [left, double(_)])
    ->  Seed = Bound,
        Guard = atom(Asked, Seed)
    ;   maplist(fresh, Bound, Seed),
        append(Seed, Bound, Pair),
        Guard = atom(Via, Pair)
    ),
    (   memberchk(Shape, [right(Use), double(Use)])
    ->  Use = use(_, _, _, _, Tail-Tail),
        use_arguments(Modes, Use, Next, _),
        append(Seed, Next, Step),
        Head = atom(Via, Step)
    ;   foldl(seeded_argument, Modes, Args, Columns, Seed, []),
        Head = atom(Answer, Columns)
    ).

seeded_argument(b, _, Seed, [Seed|Seeds], Seeds).
seeded_argument(f, Arg, Arg, Seeds, Seeds).
