:- module(reference_literals,
          [ body_branches/3
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(order, [key_elements/2]).
:- use_module(syntax).

/** <module> A body, multiplied out into branches of tagged literals

  | `atom(Goal)`                                   | a relation                                  |
  | `row(Goal, Partition, At)`                     | a position; At is as in numbered_entries/2  |
  | `ranked(Entry, Partition, At)`                 | order in the body                           |
  | `builtin(Goal, Alternatives)`                  | runs once one of Alternatives is bound      |
  | `not(Branches)`                                |                                             |
  | `aggregate(Function, Term, Body, Branches, V)` | Body is as written                          |
  | `call(Goal)`                                   | any other Prolog goal                       |
*/

%!  body_branches(+Body, +Names, -Branches:list(list)) is det.
%
%   Names is `names(Relations, Aggregates)`: the indicators of the relations, and a `Name-Closure` for
%   each form that the program adds. Branches share their variables with Body.

body_branches(Body, Names, Branches) :-
    findall(Body-Branch, phrase(branch(Body, Names), Branch), Copies),
    shared(Copies, Body, Branches).

shared([], _, []).
shared([Body-Branch|Copies], Body, [Branch|Branches]) :-
    shared(Copies, Body, Branches).

branch(Goal, _) --> { var(Goal) }, !, [call(Goal)].
branch(true, _) --> !.
branch((A, B), Names) --> !, branch(A, Names), branch(B, Names).
branch((If -> Then ; Else), Names) --> !, branch((If, Then ; \+ If, Else), Names).
branch((If -> Then), Names) --> !, branch((If, Then), Names).
branch((A ; B), Names) --> !, ( branch(A, Names) ; branch(B, Names) ).
branch(not(Goal), Names) --> !, branch(\+ Goal, Names).
branch(\+ Goal, Names) --> !, { body_branches(Goal, Names, Branches) }, [not(Branches)].
branch(Goal @ Positions, _) --> !, position(Goal, Positions).
branch(Goal, Names) -->
    { Goal =.. [Operator, Left, Right], comparison(Operator) },
    !,
    operand(Left, Names, A),
    operand(Right, Names, B),
    { Plain =.. [Operator, A, B] },
    (   { Operator == (=) }
    ->  [builtin(Plain, [A, B])]
    ;   [builtin(Plain, [Plain])]
    ).
branch(Goal, _) --> { builtin_inputs(Goal, Inputs) }, !, [builtin(Goal, [Inputs])].
branch(Goal, names(Relations, _)) -->
    { indicator(Goal, Indicator), memberchk(Indicator, Relations) },
    !,
    [atom(Goal)].
branch(Goal, _) --> [call(Goal)].

comparison(Operator) :-
    memberchk(Operator, [=, \=, ==, \==, @<, @>, @=<, @>=, <, >, =<, >=, =:=, =\=]).

builtin_inputs(_ is Expression, Expression).
builtin_inputs(between(Low, High, _), Low-High).
builtin_inputs(Test, Value) :-
    Test =.. [Type, Value],
    memberchk(Type, [atom, atomic, callable, compound, float, integer, is_list, number, rational,
                     string]).

operand(Operand, Names, Result) -->
    { subsumes_term(_:{_}, Operand),
      Operand = Form:{Body}
    },
    !,
    { form_function(Form, Names, Function, Term),
      body_branches(Body, Names, Branches)
    },
    [aggregate(Function, Term, Body, Branches, Result)].
operand(Operand, _, Operand) --> [].

form_function(count, _, count, 1) :- !.
form_function(Form, names(_, Added), Function, Term) :-
    Form =.. [Name, Term],
    (   member(Name-Closure, Added)
    ->  Function = user(Closure)
    ;   memberchk(Name, [sum, min, max, mean, list, set])
    ->  Function = Name
    ;   unspecified(unknown_aggregate(Name))
    ).

position(Goal, Positions) -->
    { head_parts(Goal, Atom, Partition, Written),
      At = at(_, _, _, _, _)
    },
    (   { Written == default }
    ->  [row(Atom, _, At)]
    ;   { key_elements(Written, Key) },
        [ranked(entry(Partition, Key, Atom), _, At)]
    ),
    fields(Positions, At).

fields([], _) --> [].
fields([Position|Positions], At) -->
    { field(Position, At, Field, Value) },
    [builtin(Field = Value, [Field])],
    fields(Positions, At).

field(Number, at(Field, _, _, _, _), Field, Number) :- ( var(Number) ; integer(Number) ), !.
field(rank:Rank, at(_, Field, _, _, _), Field, Rank).
field(dense_rank:Rank, at(_, _, Field, _, _), Field, Rank).
field(next:Next, at(_, _, _, Field, _), Field, Next).
field(last, at(_, _, _, Field, _), Field, nil).
field(prev:Previous, at(_, _, _, _, Field), Field, Previous).
