% Two aggregates over one body, which is computed once: `ordlog unsafe_calls.pl --explain` shows it.
% After section 3.3 of Dowavic et al., "Aggregation in Souffle".
:- use_module(library(ordlog)).

% invokes(Caller, Target, Times)
invokes(main, parse, 4).  invokes(main, strcpy, 2).  invokes(parse, strcpy, 5).
invokes(parse, gets, 1).  invokes(gets, strcpy, 9).

safe(main).  safe(parse).

unsafe_calls(Target, Total) <-
    Total = sum(C) : {invokes(Source, Target, C), \+ safe(Target), safe(Source)}.

% The witness of a maximum does not group: this is the one target of the most frequent call.
most_unsafe_call(Target, Most) <-
    Most = max(C) : {invokes(Source, Target, C), \+ safe(Target), safe(Source)}.

answer(most, Target, Most) <- most_unsafe_call(Target, Most).
answer(total, Target, Total) <- unsafe_calls(Target, Total).

%> most strcpy 5
%> total gets 1
%> total strcpy 7
