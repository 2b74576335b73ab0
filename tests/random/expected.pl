:- module(random_expected,
          [ expected_steps/2
          ]).
:- use_module(library(apply), [exclude/3, foldl/5, foldl/6]).
:- use_module(library(gensym), [gensym/2]).
:- use_module(library(lists), [append/3, selectchk/3]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module(library(time), [call_with_time_limit/2]).
:- use_module('../reference/program', [is_ordered/2]).
:- use_module('../reference/reference', [reference_answers/3]).
:- use_module('../reference/syntax').

/** <module> The answers that each step of a trial must give
*/

%!  expected_steps(+Trial, -Steps:list) is semidet.
%
%   Steps are those of Trial, with each call and query as `expect(Step, Order, Answers)`. Order is
%   `ordered` or `unordered`. Fails if the reference evaluator finds the trial wrong, unspecified or
%   too large.

expected_steps(trial(Clauses, Steps0), Steps) :-
    catch(bounded(expected(Steps0, Steps, Clauses, _)), error(_, _), fail).

% SWI-Prolog now and then loses an inference limit, so a time limit stands behind it.
bounded(Goal) :-
    catch(call_with_time_limit(10, call_with_inference_limit(Goal, 2_000_000, End)),
          time_limit_exceeded,
          fail),
    End \== inference_limit_exceeded.

% One evaluation serves all the steps up to the next change.
expected([], [], Clauses, Clauses).
expected([Step|Steps0], Steps, Clauses0, Clauses) :-
    (   changed(Step, Expected, Clauses0, Clauses1)
    ->  Steps = [Expected|More],
        Later = Steps0
    ;   reading([Step|Steps0], Reading, Later),
        foldl(question(Clauses0), Reading, Asked, Questions-Rules, []-[]),
        append(Rules, Clauses0, Program),
        pairs_keys_values(Questions, Goals, Answers),
        (   Goals == []
        ->  true
        ;   reference_answers(Program, Goals, Answers)
        ),
        append(Asked, More, Steps),
        Clauses1 = Clauses0
    ),
    expected(Later, More, Clauses1, Clauses).

reading([Step|Steps], [Step|Reading], Later) :-
    functor(Step, Name, _),
    memberchk(Name, [call, query, settings, refresh]),
    !,
    reading(Steps, Reading, Later).
reading(Later, [], Later).

question(Clauses, call(Goal), Step, [Goal-Answers|Questions]-Rules, Questions-Rules) :-
    !,
    indicator(Goal, Indicator),
    (   is_ordered(Clauses, Indicator)
    ->  Step = expect(call(Goal), ordered, Answers)
    ;   Step = expect(call(Goal), unordered, Answers)
    ).
question(_, query(Variables, Body), expect(query(Head, Body), unordered, Answers),
         [Head-Answers|Questions]-[(Head <- Body)|Rules], Questions-Rules) :-
    !,
    gensym(query, Name),
    Head =.. [Name|Variables].
question(_, Step, Step, Open, Open).

changed(assertz(Fact), assertz(Fact), Clauses0, Clauses) :-
    append(Clauses0, [Fact], Clauses).
changed(asserta(Fact), asserta(Fact), Clauses, [Fact|Clauses]).
changed(retract(Fact), retract(Fact), Clauses0, Clauses) :-
    (   selectchk(Fact, Clauses0, Clauses)
    ->  true
    ;   Clauses = Clauses0
    ).
changed(retractall(Pattern), retractall(Pattern), Clauses0, Clauses) :-
    exclude(subsumes_term(Pattern), Clauses0, Clauses).
changed(transaction(Steps0), transaction(Steps), Clauses0, Clauses) :-
    expected(Steps0, Steps, Clauses0, Clauses).
changed(failed_transaction(Steps0), failed_transaction(Steps), Clauses, Clauses) :-
    expected(Steps0, Steps, Clauses, _).
changed(snapshot(Steps0), snapshot(Steps), Clauses, Clauses) :-
    expected(Steps0, Steps, Clauses, _).
changed(race(Updates0, Goals), race(Updates, Goals, [First|States]), Clauses0, Clauses) :-
    reference_answers(Clauses0, Goals, First),
    foldl(state_after(Goals), Updates0, Updates, States, Clauses0, Clauses).

state_after(Goals, Update0, Update, Answers, Clauses0, Clauses) :-
    changed(Update0, Update, Clauses0, Clauses),
    reference_answers(Clauses, Goals, Answers).
