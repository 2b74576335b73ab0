:- module(ordlog_runnable,
          [ runnable_literals/4,
            binds_alone/2,
            add_bindable/3,
            as_goal/2
          ]).
:- use_module(library(apply), [foldl/4, maplist/2]).
:- use_module(library(lists), [append/3, member/2, select/3]).
:- use_module('../analyse/variables', [is_among/2, variables_shared/3, variables_within/2]).
:- use_module(goals, [literal_goal/2]).

/** <module> A body in an order in which it can run

Unifications are done here where they can be. Each other literal waits for its inputs, and otherwise
stays where it is written.
*/

%!  runnable_literals(+Body:list, +Terms:list, +Literally:boolean, -Ordered:list) is semidet.
%
%   Terms are those of the head. In Ordered, a positive atom is `atom(Relation, Args, Number)`,
%   numbered from 1 as written. If Literally, all from the first Prolog goal on is one goal. Fails if
%   the unifications of Body do.

runnable_literals(Body, Terms, Literally, Ordered) :-
    guard_generators(Body, [], Guarded),
    number_atoms(Guarded, 1, Numbered),
    (   memberchk(call(_), Body)
    ->  Identities = keep
    ;   Identities = unify
    ),
    unify_statically(Numbered, Identities, [], Literals),
    runnable_order(Literals, Terms, Literally, Ordered).

%!  binds_alone(+Part:list, +Variables:list) is semidet.
%
%   Part of a body can run without the rest, and binds the Variables that it shares with that.

binds_alone(Part, Variables) :-
    \+ \+ ( number_atoms(Part, 1, Numbered),
            unify_statically(Numbered, keep, [], Literals),
            term_variables(Variables, Shared),
            foldl(add_bindable, Literals, Shared, Bindable),
            take_runnable(Literals, Bindable-Literals, [], Bound, _, []),
            variables_within(Shared, Bound)
          ).

number_atoms([], _, []).
number_atoms([Literal|Literals], Number, [Numbered|Rest]) :-
    (   Literal = atom(Relation, Args)
    ->  Numbered = atom(Relation, Args, Number),
        Next is Number + 1
    ;   Numbered = Literal,
        Next = Number
    ),
    number_atoms(Literals, Next, Rest).

%   A between/3 that is written to generate may be planned to test, and must not raise then.

guard_generators([], _, []).
guard_generators([Literal|Literals], Before, [Guarded|Rest]) :-
    (   Literal = arith(Goal),
        Goal = between(_, _, Value),
        var(Value),
        term_variables(Before, Bound),
        \+ is_among(Bound, Value)
    ->  Guarded = arith(Goal, (( var(Value) -> true ; integer(Value) ), Goal))
    ;   Guarded = Literal
    ),
    guard_generators(Literals, [Literal|Before], Rest).

%   A unification is done now unless a Prolog goal to its left would notice.

unify_statically([], _, _, []).
unify_statically([Literal|Literals], Identities, Goals, Kept) :-
    (   ( Literal = unify(A, B) ; Identities == unify, Literal = test(Test), Test = (A == B) )
    ->  (   Goals \== [],
            \+ goes_unnoticed(A, B, Goals)
        ->  Kept = [call(unify_with_occurs_check(A, B))|Rest],
            unify_statically(Literals, Identities, [A-B|Goals], Rest)
        ;   unify_with_occurs_check(A, B),
            unify_statically(Literals, Identities, Goals, Kept)
        )
    ;   Kept = [Literal|Rest],
        (   Literal = call(Goal)
        ->  unify_statically(Literals, Identities, [Goal|Goals], Rest)
        ;   unify_statically(Literals, Identities, Goals, Rest)
        )
    ).

goes_unnoticed(A, B, Goals) :-
    copy_term(Goals, Before),
    \+ \+ ( unify_with_occurs_check(A, B), Goals =@= Before ).

runnable_order(Literals, Terms, Literally, Ordered) :-
    (   maplist(is_atom, Literals)
    ->  Runnable = Literals,
        term_variables(Literals, Bound),
        Stuck = []
    ;   foldl(add_bindable, Literals, [], Bindable),
        take_runnable(Literals, Bindable-Literals, [], Bound, Runnable, Stuck)
    ),
    (   Stuck == [],
        variables_within(Terms, Bound)
    ->  Complete = Runnable
    ;   append(Runnable, [call(true)|Stuck], Complete)
    ),
    (   ( Literally == true ; Stuck \== [] ),
        append(Before, [First|After], Complete),
        is_prolog(First)
    ->  conjunction([First|After], Goal),
        append(Before, [call(Goal)], Ordered)
    ;   merge_calls(Complete, Ordered)
    ).

is_atom(atom(_, _, _)).

is_prolog(call(_)).
is_prolog(function(_, _)).
is_prolog(arith(_)).
is_prolog(arith(_, _)).

take_runnable(Literals, Rule, Bound0, Bound, Runnable, Stuck) :-
    (   select(Literal, Literals, Others),
        inputs(Literal, Rule, Inputs),
        variables_within(Inputs, Bound0)
    ->  Runnable = [Literal|Rest],
        add_bindable(Literal, Bound0, Bound1),
        take_runnable(Others, Rule, Bound1, Bound, Rest, Stuck)
    ;   Bound-Runnable-Stuck = Bound0-[]-Literals
    ).

inputs(atom(_, _, _), _, []).
inputs(absent(_, Args), Bindable-_, Inputs) :-
    variables_shared(Args, Bindable, Inputs).
inputs(test(Goal), Bindable-_, Inputs) :-
    variables_shared(Goal, Bindable, Inputs).
inputs(arith(Goal), _-Literals, Inputs) :-
    arithmetic_inputs(Goal, Literals, Inputs).
inputs(arith(Goal, _), _-Literals, Inputs) :-
    arithmetic_inputs(Goal, Literals, Inputs).
inputs(function(Inputs, _), _, Inputs).
inputs(call(_), _, []).

%   An endless between/3 waits for an atom that binds its variable.

arithmetic_inputs(Goal, Literals, Inputs) :-
    (   Goal = (_ is Expression)
    ->  Inputs = Expression
    ;   Goal = between(Low, High, Value),
        \+ ( atom(High), member(atom(_, Args, _), Literals), variables_shared(Args, [Value], [_]) )
    ->  Inputs = Low-High
    ;   Inputs = Goal
    ).

merge_calls([], []).
merge_calls([Literal|Literals], Merged) :-
    (   Literal = call(First),
        Literals = [call(Second)|Rest]
    ->  merge_calls([call((First, Second))|Rest], Merged)
    ;   Merged = [Literal|More],
        merge_calls(Literals, More)
    ).

conjunction([Literal|Literals], Conjunction) :-
    as_goal(Literal, Goal),
    (   Literals == []
    ->  Conjunction = Goal
    ;   Conjunction = (Goal, Rest),
        conjunction(Literals, Rest)
    ).

%!  as_goal(+Literal, -Goal) is det.
%
%   Goal does in Prolog what a literal from runnable_literals/4 does.

as_goal(Literal, Goal) :-
    (   Literal = atom(Relation, Args, _)
    ->  literal_goal(atom(Relation, Args), Goal)
    ;   literal_goal(Literal, Goal)
    ).

%!  add_bindable(+Literal, +Bindable0:list, -Bindable:list) is det.
%
%   Adds the variables that are bound once Literal has run.

add_bindable(Literal, Bindable0, Bindable) :-
    (   ( Literal = absent(_, _) ; Literal = test(_) )
    ->  Bindable = Bindable0
    ;   term_variables(Bindable0-Literal, Bindable)
    ).
