:- module(bench_probe,
          [ seconds/2,
            least_seconds/3,
            figures/1
          ]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(lists), [member/2]).

/** <module> What the probes share
*/

:- meta_predicate
    seconds(0, -),
    least_seconds(0, 0, -).

%!  seconds(:Goal, -Seconds:float) is semidet.

seconds(Goal, Seconds) :-
    get_time(Start),
    once(Goal),
    get_time(End),
    Seconds is End - Start.

%!  least_seconds(:Setup, :Goal, -Seconds:float) is semidet.
%
%   The best of three runs of Goal, each after Setup.

least_seconds(Setup, Goal, Seconds) :-
    aggregate_all(min(Run), ( between(1, 3, _), once(Setup), seconds(Goal, Run) ), Seconds).

%!  figures(+Expressions:list) is det.

figures(Expressions) :-
    findall(Value, ( member(Expression, Expressions), Value is Expression ), Values),
    writeq(Values),
    nl.
