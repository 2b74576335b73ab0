:- module(ordlog_listed_once,
          [ once_clauses/3
          ]).
:- use_module(library(apply), [foldl/5, foldl/6, maplist/3]).
:- use_module(library(lists), [append/2, member/2]).
:- use_module(library(ordsets), [ord_memberchk/2]).
:- use_module(listed_graph, [listed_goal_marks/3]).
:- use_module(rounds, []).

/** <module> The meta-interpreter's option once(true)
*/

%!  once_clauses(+Clauses:list, +Module:atom, -Once:list) is det.
%
%   Once has the clause(Pred, Head, Body) terms of Clauses, changed so that under with_rounds/2 each
%   ground instance has its side effects, and gives its head, only once.

once_clauses(Clauses, Module, Once) :-
    foldl(once_clause, Clauses, Once, GapLists, 1, _),
    append(GapLists, Gaps),
    maplist(arg(1), Gaps, Goals),
    listed_goal_marks(Goals, Module, Marks),
    maplist(arg(1), Clauses, All),
    sort(All, Heads),
    foldl(fill_gap(Module, Heads), Gaps, Marks, 1, _).

once_clause(clause(Pred, Head, Body), clause(Pred, Head, Once), Gaps, Number, Next) :-
    Next is Number + 1,
    term_variables(Head-Body, Instance),
    phrase(gaps(Body, Instance, Frame), Gaps),
    Once = (Frame, ordlog_rounds:first_time(Number-Instance)).

% Frame has the control constructs of Body, and a variable for each gap(Goal, Instance, Variable).
gaps(Body, Instance, Frame) -->
    (   { compound(Body),
          compound_name_arguments(Body, Name, [A, B]),
          memberchk(Name, [',', ;, ->, *->])
        }
    ->  gaps(A, Instance, Left),
        gaps(B, Instance, Right),
        { compound_name_arguments(Frame, Name, [Left, Right]) }
    ;   [gap(Body, Instance, Frame)]
    ).

fill_gap(Module, Heads, gap(Goal, Instance, Filling), Marks, Number, Next) :-
    Next is Number + 1,
    (   memberchk(effect(_), Marks)
    ->  ( member(Mark, Marks), may_grow(Mark, Heads) -> When = ground ; When = always ),
        Filling = ordlog_rounds:replayed(Number-Instance, When, Module:Goal)
    ;   Filling = Goal
    ).

may_grow(calls(Pred), Heads) :-
    ord_memberchk(Pred, Heads).
may_grow(reads(_), _).
may_grow(unknown(_), _).
