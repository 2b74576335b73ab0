:- module(ordlog_progress, [with_progress/1]).
:- use_module('../run/compute', []).
:- autoload(names, [id_text/2]).

/** <module> The progress line

While a stratum runs for long, one line on standard error shows its round and its growing relation.
*/

:- meta_predicate with_progress(0).

:- thread_local started/1, shown/0.

%!  with_progress(:Goal) is semidet.
%
%   Calls Goal once. The line appears after a second, and is wiped before anything else is written.

with_progress(Goal) :-
    get_time(Start),
    setup_call_cleanup(asserta(started(Start), Reference),
                       once(Goal),
                       ( erase(Reference), wipe )).

:- multifile ordlog_compute:stratum_option/1, ordlog_compute:stratum_ended/0, user:message_hook/3.

ordlog_compute:stratum_option(progress(ordlog_progress:show(Start))) :-
    once(started(Start)).

ordlog_compute:stratum_ended :-
    wipe.

user:message_hook(_, Kind, _) :-
    Kind \== silent,
    wipe,
    fail.

:- public show/4.

% Line wrap is off while the line is written: a carriage return could not wipe a wrapped one.
show(Start, Round, Label, Rows) :-
    get_time(Now),
    Seconds is Now - Start,
    (   Seconds >= 1
    ->  id_text(Label, Name),
        format(user_error, "\r\e[?7l~0f s, round ~D: ~D facts of ~w\e[K\e[?7h",
               [Seconds, Round, Rows, Name]),
        flush_output(user_error),
        ( shown -> true ; assertz(shown) )
    ;   true
    ).

wipe :-
    (   retract(shown)
    ->  format(user_error, "\r\e[K", []),
        flush_output(user_error)
    ;   true
    ).
