:- module(ordlog_souffle_schedule,
          [ schedule/4
          ]).
:- use_module(library(apply), [maplist/2, maplist/3, maplist/4]).
:- use_module(library(lists), [member/2, select/3]).
:- use_module('../../../analyse/variables', [variables_meet/2]).

/** <module> A safe order for the body of a Souffle clause

Souffle tests as early as it can and computes a value only where it is used, so `z = x / y, y != 0`
is safe there. The engine promises to raise no error that the written order avoids. So the body is
written in Souffle's order.

A step is a list of the ways to run it, each `way(Stage, Needs, Gives, Goal)`: once the variables of
Needs are bound, Goal binds those of Gives. Of the ways that can run, the first one of the earliest
stage does.
*/

stage(test).
stage(computing_test).
stage(value).
stage(lookup).
stage(scan).
stage(generator).
stage(counter).

%!  schedule(+Steps:list, +Given, -Scheduled:list, -Unbound:list) is det.
%
%   Scheduled has a `Gives-Goal` for each step that can run after the variables of Given are bound.
%   Unbound lists the variables of Steps that stay unbound.

schedule(Steps, Given, Scheduled, Unbound) :-
    maplist(maplist(way_variables), Steps, Shapes),
    term_variables(Shapes, Variables),
    copy_term(Given-Variables-Shapes, GivenMarks-Marks-ShapeMarks),
    maplist(maplist(marked_way), Steps, ShapeMarks, Pending),
    mark(GivenMarks),
    order(Pending, Scheduled),
    unmarked(Variables, Marks, Unbound).

%   Each variable has a mark, a twin that is bound when the variable would be.

way_variables(way(_, Needs, Gives, _), Needs-Gives).

marked_way(way(Stage, _, Gives, Goal), NeedMarks-GiveMarks, way(Stage, NeedMarks, GiveMarks, Gives-Goal)).

mark(Marks) :-
    term_variables(Marks, Variables),
    maplist(=(bound), Variables).

unmarked([], [], []).
unmarked([Variable|Variables], [Mark|Marks], Unbound0) :-
    ( var(Mark) -> Unbound0 = [Variable|Unbound] ; Unbound0 = Unbound ),
    unmarked(Variables, Marks, Unbound).

order(Pending0, Scheduled) :-
    stage(Stage),
    select(Ways, Pending0, Pending),
    member(way(Stage, Needs, Gives, Entry), Ways),
    ground(Needs),
    !,
    ( Stage == value, \+ ground(Gives) -> Lazy = true ; Lazy = false ),
    mark(Gives),
    order(Pending, Later),
    (   Lazy == true
    ->  before_first_use(Later, Entry, Scheduled)
    ;   Scheduled = [Entry|Later]
    ).
order(_, []).

before_first_use([Next|Later], Entry, [Next|Scheduled]) :-
    Entry = Gives-_,
    Entry \= _-core(unify(_, _)),
    \+ variables_meet(Gives, Next),
    !,
    before_first_use(Later, Entry, Scheduled).
before_first_use(Later, Entry, [Entry|Later]).
