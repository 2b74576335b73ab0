:- module(ordlog_relation,
          [ relation_new/4,
            relation_free/1,
            relation_clear/1,
            relation_size/2,
            relation_about/4,
            relation_statistics/4,
            relation_add/2,
            relation_add_solutions/3,
            relation_insert/2,
            relation_remove/2,
            relation_row/2,
            outlet_new/1,
            outlet_publish/2,
            outlet_withdraw/1,
            published_row/3,
            memory_used/1,
            sweep_values/0,
            tuning/3,
            fail_allocation/2,
            fail_poll/2
          ]).
:- use_module(library(error), [must_be/2]).
:- use_module(library(lists), [member/2]).
:- use_module(foreign).

:- meta_predicate relation_add_solutions(+, ?, 0).

/** <module> Relations

A relation is a set of rows of ground terms, stored in C and known by a handle. In Prolog a row is a
term of any name whose arguments are the columns, so a goal is its own row.

One thread at a time may change a relation or use it in a stratum. Any thread may read its rows at
any time, except that a relation under change is read only by the thread that changes it. A change
waits for the calls that have begun. Changing a relation from a Prolog goal of a rule that reads or
derives it is a permission error.
*/

%!  relation_new(+Label, +Arity:nonneg, +Options:list, -Relation) is det.
%
%   Makes an empty relation. Label is a ground term that names it in plans and in resource errors.
%   Options:
%
%     - keep(Modes)
%       One of `key`, `min` and `max` for each column. The relation holds one row for each value of
%       its keys, with the best value so far in each other column.
%     - bag
%       Rows may repeat, which saves the test. For a relation that no rule reads.

relation_new(Label, Arity, Options, Relation) :-
    must_be(between(0, 255), Arity),
    (   memberchk(keep(Modes), Options)
    ->  true
    ;   Modes = []
    ),
    (   memberchk(bag, Options)
    ->  Bag = true
    ;   Bag = false
    ),
    relation_make(Label, Arity, Modes, Bag, Relation).

%!  relation_free(+Relation) is det.
%
%   Frees the rows now. Calls in progress keep their answers. Any later use raises an existence
%   error, except that published_row/3 finds it stale.

%!  relation_clear(+Relation) is det.

%!  relation_size(+Relation, -Rows:nonneg) is det.

%!  relation_about(+Relation, -Label, -Arity:nonneg, -Modes:list) is det.
%
%   Modes is `[]` unless Relation keeps extremes.

%!  relation_statistics(+Relation, -Distinct:list, -Keys:list, -Member:integer) is det.
%
%   Distinct estimates the number of values in each column. Keys has the key columns, from 0, of each
%   index. Member is the column whose values a scan can leave in their groups, or -1.

%!  relation_add(+Relation, +Rows:list) is det.

relation_add(Relation, Rows) :-
    relation_add_solutions(Relation, Row, member(Row, Rows)).

%!  relation_add_solutions(+Relation, ?Row, :Goal) is det.
%
%   Adds Row for each solution of Goal, without making a list.
%
%   @error instantiation_error if a row is not ground; nothing is added then.

relation_add_solutions(Relation, Row, Goal) :-
    add_solutions(Relation, Row, Goal).

%!  relation_insert(+Relation, +Rows) is det.
%!  relation_remove(+Relation, +Rows) is det.
%
%   Adds or removes the rows of the relation Rows, at a cost that follows their number.

%!  relation_row(+Relation, ?Row) is nondet.
%
%   Row is a row, as the relation was when the call began. Rows come in standard order, through an
%   index on the ground arguments, with no choice point after the last. If Row has fewer arguments
%   than the relation has columns, they are the last ones.

%!  outlet_new(-Outlet) is det.
%!  outlet_publish(+Outlet, +Relation) is det.
%!  outlet_withdraw(+Outlet) is det.
%!  published_row(+Outlet, ?Row, -Fresh:boolean) is nondet.
%
%   An outlet shows one relation, or none, to all threads. While it shows one, published_row/3 is
%   relation_row/2 with Fresh = `true`. Otherwise it succeeds once with Fresh = `false` and leaves Row
%   alone. The test and the reading are atomic.

%!  memory_used(-Bytes:nonneg) is det.

%!  sweep_values is semidet.
%
%   Frees the values that no relation holds, as happens by itself once enough have been made. Fails
%   while any thread is in the middle of a call or an evaluation.

%!  tuning(?Name:atom, -Old:nonneg, ?New:nonneg) is nondet.
%
%   Reads, and if New is bound sets, a threshold of `c/base/tuning.h`. For tests.

tuning(Name, Old, New) :-
    (   atom(Name)
    ->  once(tuning_name(0, Name, Number))
    ;   tuning_name(0, Name, Number)
    ),
    tuning_at(Number, Name, Old, New).

tuning_name(Number0, Name, Number) :-
    tuning_at(Number0, Name0, _, _),
    (   Name-Number = Name0-Number0
    ;   Number1 is Number0 + 1,
        tuning_name(Number1, Name, Number)
    ).

%!  fail_allocation(+Nth:nonneg, -Left:nonneg) is det.
%!  fail_poll(+Nth:nonneg, -Left:nonneg) is det.
%
%   Makes the Nth allocation, or poll for signals, from now raise a resource error; 0 is none. Left is
%   how many were still to go under the previous setting. For tests.
