:- module(ordlog_attempt,
          [ whole_is_cheap/1,
            add_credit/2
          ]).
:- use_module('../engine/relation', [memory_used/1, tuning/3]).
:- use_module(evaluation, [needed/1]).
:- use_module(refresh, [recompute/2, refresh/1]).
:- use_module(unit).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [member/2]).

/** <module> Trying to compute a whole relation

Nobody knows what a whole relation costs before it is computed. So it is attempted under a budget of
derived rows: at first in proportion to its inputs, since reading those was paid for anyway.
Each bound call then earns credit for what it cost, and there is a new attempt whenever the credit
has tripled. The calls thus cost a small multiple of the whole relation, or of their own work if
that is less.
*/

%!  whole_is_cheap(+Unit) is semidet.
%
%   Unit is fresh, or has been made so at a cost that its callers have earned.

whole_is_cheap(Unit) :-
    needed(Unit),
    (   \+ uncomputed(Unit)
    ->  refresh(Unit)
    ;   account(Unit, account(Credit, Due)),
        Credit >= Due,
        tuning(attempt_rows, Rows, _),
        Rows > 0,
        Next is max(3 * Credit, Rows + 1),
        set_unit(Unit, account, account(Credit, Next)),
        catch(attempt(Credit, Unit), ordlog_attempt(Why), give_up(Why, Unit)),
        clear_unit(Unit, account)
    ).

% A Prolog goal may cost any amount for each row, so then nothing is tried before it is earned.
account(Unit, Account) :-
    (   unit(Unit, account, Found)
    ->  Account = Found
    ;   unit_trait(Unit, calls)
    ->  Account = account(0, 4096)
    ;   Account = account(0, 0)
    ).

give_up(for_good, Unit) :-
    set_unit(Unit, account, account(0, inf)),
    fail.

%!  add_credit(+Unit, +Derived:nonneg) is det.
%
%   A call has derived that many rows in place of Unit. Its fixed cost, some 200 microseconds, is
%   that of 20,000 rows in C.

add_credit(Unit, Derived) :-
    account(Unit, account(Credit0, Due)),
    tuning(attempt_rows, Rows, _),
    (   unit_trait(Unit, calls)
    ->  Overhead = 16
    ;   Overhead = 20000
    ),
    Credit is Credit0 + (Overhead + Derived) * Rows // 4096,
    set_unit(Unit, account, account(Credit, Due)).

attempt(Credit, Unit) :-
    (   uncomputed(Unit)
    ->  unit(Unit, inputs, Inputs),
        maplist(attempt(Credit), Inputs),
        (   can_be_stopped(Unit)
        ->  budget(Unit, Inputs, Credit, Budget),
            within_budget(Unit, Budget)
        ;   refresh(Unit)
        )
    ;   refresh(Unit)
    ).

can_be_stopped(Unit) :-
    uncomputed(Unit),
    unit(Unit, relations, [_|_]),
    \+ ( member(Trait, [whole, computed, facts]), unit_trait(Unit, Trait) ).

budget(Unit, Inputs, Credit, Budget) :-
    tuning(attempt_rows, Rows, _),
    units_size(Inputs, Read),
    (   unit_trait(Unit, recursive)
    ->  Free is Read // 8
    ;   Free is Read * 2
    ),
    Budget is min(Credit + (4096 + Free) * Rows // 4096, 1 << 62).

% The rows that nobody asked for may raise an error, or be endless.
within_budget(Unit, Budget) :-
    statistics(cputime, Now),
    Deadline is Now + Budget / 200000,
    catch(recompute(Unit, [budget(Budget), progress(ordlog_attempt:on_course(Deadline))]),
          error(_, _),
          throw(ordlog_attempt(for_good))).

:- public on_course/4.

on_course(Deadline, _, _, _) :-
    statistics(cputime, Now),
    memory_used(Bytes),
    current_prolog_flag(ordlog_max_memory, Limit),
    (   Bytes > Limit / 4
    ->  throw(ordlog_attempt(for_good))
    ;   Now > Deadline
    ->  throw(ordlog_attempt(for_now))
    ;   true
    ).
