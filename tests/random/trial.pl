:- module(random_trial,
          [ trial_verdict/2,
            write_trial/1
          ]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [last/2, member/2]).
:- use_module(library(ordsets), [ord_subtract/3]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module(library(time), [call_with_time_limit/2]).
:- use_module('../reference/syntax').
:- use_module('../support/files', [with_folder/2]).
:- use_module('../support/program').
:- use_module('../support/settings', [apply_settings/2]).
:- use_module(expected, [expected_steps/2]).
:- use_module(files, [with_input_files/3]).
:- use_module(listing, [program_text/2, write_clause/1]).
:- use_module(race, [race/4]).

/** <module> Running a trial on the product

A trial is `trial(Clauses, Steps)`, and a step is one of

  | `call(Goal)`, `query(Variables, Body)`      | compares the answers with the reference's        |
  | `settings(Threads, Tunings)`                | thresholds not named return to their defaults    |
  | `refresh`                                   | drops all results                                |
  | `assertz/1`, `asserta/1`, `retract/1`, `retractall/1` | changes the facts                      |
  | `transaction/1`, `failed_transaction/1`, `snapshot/1` | runs a list of steps inside one        |
  | `race(Updates, Goals)`                      | threads call Goals while one runs Updates        |
*/

%!  trial_verdict(+Trial, -Verdict) is det.
%
%   Verdict is `agreed`, `skipped` if the reference has no answer, or `fault(Kind, Details)`.

trial_verdict(Trial, Verdict) :-
    (   expected_steps(Trial, Steps)
    ->  Trial = trial(Clauses, _),
        catch(call_with_time_limit(30, with_folder(Folder, run(Folder, Clauses, Steps))), Error, true),
        apply_settings(0, []),
        verdict(Error, Verdict)
    ;   Verdict = skipped
    ).

verdict(Error, Verdict), var(Error) => Verdict = agreed.
verdict(fault(Kind, Details), Verdict) => Verdict = fault(Kind, Details).
verdict(Error, Verdict) =>
    error_text(throw(Error), Text),
    (   Error = error(ordlog(Formal), _)
    ->  true
    ;   Error = error(Formal, _)
    ->  true
    ;   Formal = Error
    ),
    functor(Formal, Name, _),
    Verdict = fault(raised(Name), [Text]).

% Warnings are expected: of key columns of mixed type, and of tests that are always true.
run(Folder, Clauses0, Steps) :-
    with_input_files(Folder, Clauses0, Clauses),
    program_text(Clauses, Text),
    (   memberchk((pattern(_, _, _) <- _), Clauses)
    ->  Extension = odl
    ;   Extension = pl
    ),
    load_program_messages(Extension, Text, Module, Messages),
    trie_new(Orders),
    call_cleanup(
        (   memberchk(error-First, Messages)
        ->  throw(fault(load, [First]))
        ;   printed_messages(maplist(step(Module, Orders), Steps), _)
        ->  true
        ;   throw(fault(failed, []))
        ),
        unload_program(Module)).

step(_, _, settings(Threads, Tunings)) => apply_settings(Threads, Tunings).
step(_, _, refresh) => ordlog:dl_refresh.
step(Module, _, retract(Fact)) => ignore(retract(Module:Fact)).
step(Module, Orders, transaction(Steps)) => transaction(maplist(step(Module, Orders), Steps)).
step(Module, Orders, snapshot(Steps)) => snapshot(maplist(step(Module, Orders), Steps)).
step(Module, Orders, failed_transaction(Steps)) =>
    \+ transaction(( maplist(step(Module, Orders), Steps), fail )).
step(Module, Orders, race(Updates, Goals, States)) =>
    race(step(Module, Orders), Updates, Module:Goals, States).
step(Module, _, expect(query(Head, Body), _, Expected)) =>
    findall(Head, Module:dl_query(Body), Repeated),
    sort(Repeated, Found),
    same_answers(dl_query(Body), unordered, Expected, Found).
step(Module, _, expect(call(printed(Head, _)), _, Expected)) =>
    with_output_to(string(Text), Module:dl_print(Head)),
    same_answers(dl_print(Head), unordered, Expected, [printed(Head, Text)]).
step(Module, Orders, expect(call(Goal), Order, Expected)) =>
    findall(Goal-Last, call_cleanup(Module:Goal, Last = last), Pairs),
    pairs_keys_values(Pairs, Found, Marks),
    same_answers(Goal, Order, Expected, Found),
    same_order_as_before(Orders, Goal, Expected, Found),
    (   last(Marks, Mark), var(Mark)
    ->  throw(fault(choice_point, [Goal]))
    ;   true
    ).
step(Module, _, Update) => call(Module:Update).

same_answers(Goal, Order, Expected, Found) :-
    maplist(msort, [Expected, Found], [Wanted, Got]),
    (   Wanted \== Got
    ->  ord_subtract(Wanted, Got, Missing),
        ord_subtract(Got, Wanted, Extra),
        throw(fault(answers, [Goal, missing(Missing), extra(Extra)]))
    ;   Order == ordered, Expected \== Found
    ->  throw(fault(order, [Goal, expected(Expected), found(Found)]))
    ;   true
    ).

same_order_as_before(Orders, Goal, Expected, Found) :-
    variant_sha1(Goal-Expected, Key),
    (   trie_lookup(Orders, Key, Before)
    ->  (   Before == Found
        ->  true
        ;   throw(fault(order_varies, [Goal, before(Before), now(Found)]))
        )
    ;   trie_insert(Orders, Key, Found)
    ).

%!  write_trial(+Trial) is det.

write_trial(trial(Clauses, Steps)) :-
    maplist(write_clause, Clauses),
    forall(member(Step, Steps), ( write('?- '), write_clause(Step) )).
