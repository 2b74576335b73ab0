% The part of a diagnosis that knows nothing of its field: the dialog, and the scores.
%
% A knowledge base loads this file, and gives question/3 and rules for finding/1 and diagnosis/1.

:- use_module(library(ordlog)).

:- dynamic finding/1.                   % derived by rules, and asserted by the dialog
:- multifile question/3.                % question(Name, Text, Choices or `number`)
:- multifile reply/2.                   % reply(Question, Value): answers given in advance

%!  condition(+Test) is semidet.
%
%   Test compares a finding with a value, as in `lights = dim` or `battery_age >= 5`. If the finding
%   is a question that is still open, it is asked now.
%
%   The test for an open question is a negation, and finding/1 has rules that call condition/1. That
%   cycle is harmless: no rule derives the answer to a question.

:- dl_monotonic(condition/1).

condition(Test) :-
    Test =.. [Comparison, Name, Wanted],
    (   question(Name, _, _),
        \+ finding(Name = _)
    ->  answer_to(Name, Answer),
        assertz(finding(Name = Answer))
    ;   true
    ),
    once(( finding(Name = Value), Value \== unknown, call(Comparison, Value, Wanted) )).

%!  m_to_n(+Range, +Tests:list) is semidet.
%
%   Range is `M-N`, and at least M and at most N of Tests hold.

m_to_n(M-N, Tests) :-
    include(condition, Tests, Met),
    length(Met, Count),
    between(M, N, Count).

answer_to(Name, Answer) :-
    question(Name, Text, Kind),
    (   reply(Name, Answer)
    ->  (   valid(Kind, Answer)
        ->  true
        ;   domain_error(Kind, reply(Name, Answer))
        )
    ;   ask(Text, Kind, Answer)
    ).

ask(Text, Kind, Answer) :-
    format(user_error, "~w ~w ", [Text, Kind]),
    prompt1(''),
    read_line_to_string(user_input, Line),
    line_answer(Line, Typed),
    (   valid(Kind, Typed)
    ->  Answer = Typed
    ;   format(user_error, "Please answer as shown, or with an empty line if you do not know.~n", []),
        ask(Text, Kind, Answer)
    ).

line_answer(Line, Answer) :-
    normalize_space(atom(Word), Line),
    (   memberchk(Word, ['', end_of_file])
    ->  Answer = unknown
    ;   atom_number(Word, Number)
    ->  Answer = Number
    ;   downcase_atom(Word, Answer)
    ).

valid(_, unknown) :- !.
valid(number, Answer) :- !, number(Answer).
valid(Choices, Answer) :- memberchk(Answer, Choices).

% Each rule for diagnosis(Fault = Points) adds its points once, however many rounds there are.

:- dl_once(diagnosis/1).
:- dl_plugin([diagnosis/1], add_scores).

add_scores(Known, Derived, Next) :-
    append(Known, Derived, All),
    findall(diagnosis(Fault = Score),
            aggregate(sum(Points), member(diagnosis(Fault = Points), All), Score),
            Next).

%!  established(?Fault) is nondet.

established(Fault) :-
    diagnosis(Fault = Score),
    verdict(Score, established).

verdict(Score, Verdict) :-
    (   Score >= 40
    ->  Verdict = established
    ;   Score >= 10
    ->  Verdict = suspected
    ;   Verdict = unlikely
    ).

answer(Fault, Score, Verdict) order_by [desc(Score)] <-
    diagnosis(Fault = Score), verdict(Score, Verdict).
