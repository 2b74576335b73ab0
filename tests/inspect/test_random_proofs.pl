:- use_module('../support/support').
:- use_module('../random/files', [with_input_files/3]).
:- use_module('../random/listing', [program_text/2]).
:- use_module('../random/programs', [all_features/1]).
:- use_module('../random/steps', [random_trial/4]).
:- use_module(library(ordlog), [dl_query/1, dl_why/2]).

% Every answer of a random program has a finite proof, each line of which is true.

proved_answers(Seed, Count) :-
    all_features(All),
    subtract(All, [pattern], Features),
    random_trial(static, Features, Seed, trial(Clauses0, Steps)),
    with_folder(Folder,
                (   with_input_files(Folder, Clauses0, Clauses),
                    program_text(Clauses, Text),
                    ( drops_facts(Text) -> Gaps = true ; Gaps = false ),
                    load_program_messages(pl, Text, M, Messages),
                    assertion(\+ memberchk(error-_, Messages)),
                    Counting = aggregate_all(count, proved(Seed, M, Gaps, Steps), Count),
                    call_cleanup(printed_messages(Counting, _), unload_program(M))
                )).

drops_facts(Text) :-
    member(Directive, ["dl_keep", "dl_plugin"]),
    sub_string(Text, _, _, _, Directive).

proved(Seed, M, Gaps, Steps) :-
    member(call(Goal), Steps),
    catch(findall(Goal, M:Goal, Answers), error(_, _), fail),
    random_member(Fact, Answers),
    (   dl_why(M:Fact, Proof),
        acyclic_term(Proof),
        arg(1, Proof, Fact),
        trie_new(Seen),
        sound(M-Gaps-Seen, Proof)
    ->  true
    ;   throw(no_sound_proof(Seed, Fact))
    ).

sound(In, rule(Fact, _, Reasons)) :-
    In = M-_-Seen,
    (   trie_insert(Seen, M:Fact)
    ->  once(M:Fact),
        maplist(sound(In), Reasons)
    ;   true
    ).
sound(M-_-_, fact(Fact, _)) :- once(M:Fact).
sound(M-_-_, input(Fact, _)) :- once(M:Fact).
sound(M-_-_, test(Goal)) :- once(M:Goal).
sound(M-_-_, prolog(Goal)) :- once(M:Goal).
sound(M-_-_, negation(Goal)) :- holds(M:Goal).
sound(_, skipped(_)).
sound(_-true-_, unexplained(_)).
sound(In, position(_, Proof)) :- sound(In, Proof).
sound(In, aggregate(Goal, Solutions)) :-
    In = M-_-_,
    holds(M:Goal),
    forall(( member(Reasons, Solutions), Reasons \== more ), maplist(sound(In), Reasons)).

holds(Body) :-
    \+ \+ dl_query(Body).

:- begin_tests(random_proofs).

test(are_sound, true(Total > 100)) :-
    aggregate_all(sum(Count), ( between(1, 30, Seed), proved_answers(Seed, Count) ), Total).

:- end_tests(random_proofs).
