:- module(random_shrink,
          [ shrink/3
          ]).
:- use_module(library(lists), [append/3, member/2, select/3, select/4]).
:- use_module('../reference/syntax').

/** <module> Making a failing trial as small as it will go
*/

:- meta_predicate shrink(1, +, -).

%!  shrink(:Fails, +Trial, -Smallest) is det.
%
%   call(Fails, Smallest) holds, and no longer does without any one clause, step, goal or threshold.

shrink(Fails, Trial0, Trial) :-
    Trial0 = trial(Clauses0, Steps0),
    shrink_list(with_steps(Fails, Clauses0), Steps0, Steps),
    shrink_list(with_clauses(Fails, Steps), Clauses0, Clauses),
    shrink_parts(Fails, trial(Clauses, Steps), Trial1),
    (   Trial1 =@= Trial0
    ->  Trial = Trial1
    ;   shrink(Fails, Trial1, Trial)
    ).

with_steps(Fails, Clauses, Steps) :-
    call(Fails, trial(Clauses, Steps)).

with_clauses(Fails, Steps, Clauses) :-
    call(Fails, trial(Clauses, Steps)).

% Tries to drop runs of members, first long ones and then shorter.
shrink_list(Fails, List0, List) :-
    length(List0, Length),
    Run is (Length + 1) // 2,
    shrink_list(Fails, Run, List0, List).

shrink_list(_, 0, List0, List) =>
    List = List0.
shrink_list(Fails, Run, List0, List) =>
    drop_runs(Fails, Run, [], List0, List1),
    Shorter is Run // 2,
    shrink_list(Fails, Shorter, List1, List).

drop_runs(Fails, Run, Kept, Rest, List) :-
    length(Front, Run),
    (   append(Front, Back, Rest)
    ->  append(Kept, Back, Without),
        (   call(Fails, Without)
        ->  drop_runs(Fails, Run, Kept, Back, List)
        ;   append(Kept, Front, Longer),
            drop_runs(Fails, Run, Longer, Back, List)
        )
    ;   append(Kept, Rest, List)
    ).

shrink_parts(Fails, Trial0, Trial) :-
    (   simpler_trial(Trial0, Trial1),
        call(Fails, Trial1)
    ->  shrink_parts(Fails, Trial1, Trial)
    ;   Trial = Trial0
    ).

simpler_trial(trial(Clauses, Steps0), trial(Clauses, Steps)) :-
    simpler_steps(Steps0, Steps).
simpler_trial(trial(Clauses0, Steps), trial(Clauses, Steps)) :-
    select(Clause0, Clauses0, Clause, Clauses),
    simpler_clause(Clause0, Clause).

simpler_steps(Steps0, Steps) :-
    append(Before, [Step|After], Steps0),
    simpler_step(Step, Instead),
    append(Instead, After, Tail),
    append(Before, Tail, Steps).

simpler_step(settings(Threads, Tunings), [settings(1, Tunings)]) :-
    Threads > 1.
simpler_step(settings(Threads, Tunings), [settings(Threads, Fewer)]) :-
    select(_, Tunings, Fewer).
simpler_step(query(Variables, Body), [query(Fewer, Body)]) :-
    select(_, Variables, Fewer).
simpler_step(query(Variables, Body0), [query(Variables, Body)]) :-
    simpler_body(Body0, Body).
simpler_step(race(Updates, Goals), [Race]) :-
    (   select(_, Updates, Fewer), Race = race(Fewer, Goals)
    ;   select(_, Goals, Fewer), Race = race(Updates, Fewer)
    ).
simpler_step(Step, Instead) :-
    Step =.. [Name, Steps],
    is_list(Steps),
    (   Instead = Steps
    ;   ( select(_, Steps, Fewer) ; simpler_steps(Steps, Fewer) ),
        Simpler =.. [Name, Fewer],
        Instead = [Simpler]
    ).

simpler_clause((Head <- Body0), (Head <- Body)) :-
    simpler_body(Body0, Body).
simpler_clause((Head :- Body0), (Head :- Body)) :-
    simpler_body(Body0, Body).
simpler_clause((Head0 <- Body), (Head <- Body)) :-
    simpler_head(Head0, Head).

simpler_head(Head order_by Key, Head order_by Shorter) :-
    select(_, Key, Shorter),
    Shorter \== [].
simpler_head(Head partition_by _ order_by Key, Head order_by Key).
simpler_head(Head0 order_by Key, Head order_by Key) :-
    simpler_head(Head0, Head).
simpler_head(pattern(Head, Key, Parts), pattern(Head, Key, Fewer)) :-
    select(_, Parts, Fewer),
    Fewer \== [].
simpler_head(Atom0, Atom) :-
    Atom0 \= pattern(_, _, _),
    head_parts(Atom0, Plain, _, _),
    Plain == Atom0,
    Atom0 =.. [Name|Arguments0],
    select(Argument, Arguments0, 0, Arguments),
    Argument \== 0,
    Atom =.. [Name|Arguments].

simpler_body(Body0, Body) :-
    nonvar(Body0),
    simpler_goal(Body0, Body).

simpler_goal(Goal0, Goal) :-
    Goal0 =.. [Connective, A, B],
    memberchk(Connective, [',', ;, ->]),
    (   member(Goal, [A, B])
    ;   simpler_body(A, A1), Goal =.. [Connective, A1, B]
    ;   simpler_body(B, B1), Goal =.. [Connective, A, B1]
    ).
simpler_goal(\+ Goal0, \+ Goal) :-
    simpler_body(Goal0, Goal).
simpler_goal(not(Goal), \+ Goal).
simpler_goal(Atom @ Positions, Atom @ Fewer) :-
    select(_, Positions, Fewer),
    Fewer \== [].
simpler_goal(Goal0, Goal) :-
    Goal0 =.. [Operator, Left, Right],
    select(Aggregate, [Left, Right], Form:{Body}, Operands),
    subsumes_term(_:{_}, Aggregate),
    Aggregate = Form:{Body0},
    simpler_body(Body0, Body),
    Goal =.. [Operator|Operands].
