:- module(ordlog_relation,
          [ relation_new/4,
            relation_free/1,
            relation_clear/1,
            relation_size/2,
            relation_version/2,
            relation_add/2,
            relation_add_solutions/3,
            relation_insert/2,
            relation_remove/2,
            relation_row/2,
            relation_publish/2,
            published_row/3,
            memory_used/1,
            tuning/3
          ]).
:- use_module(foreign).

/** <module> Relations

A relation is a set of rows of ground terms, stored in C and known by a handle. In Prolog a row is a
term of any name whose arguments are the columns, so a goal is its own row.

One thread at a time may change a relation or use it in a stratum. Any thread may read its rows at
any time, except that a relation under change is read only by the thread that changes it.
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

%!  relation_free(+Relation) is det.
%
%   Frees the rows now. Calls in progress keep their answers. Any later use raises an existence
%   error, except that published_row/3 finds it stale.

%!  relation_clear(+Relation) is det.

%!  relation_size(+Relation, -Rows:nonneg) is det.

%!  relation_version(+Relation, -Version:nonneg) is det.
%
%   Version grows whenever the set of rows changes.

%!  relation_add(+Relation, +Rows:list) is det.

%!  relation_add_solutions(+Relation, ?Row, :Goal) is det.
%
%   Adds Row for each solution of Goal, without making a list.
%
%   @error instantiation_error if a row is not ground; nothing is added then.

%!  relation_insert(+Relation, +Rows) is det.
%!  relation_remove(+Relation, +Rows) is det.
%
%   Adds or removes the rows of the relation Rows, at a cost that follows their number.

%!  relation_row(+Relation, ?Row) is nondet.
%
%   Row is a row, as the relation was when the call began. Rows come in standard order, through an
%   index on the ground arguments, with no choice point after the last.

%!  relation_publish(+Relation, +Fresh:boolean) is det.
%!  published_row(+Relation, ?Row, -Fresh:boolean) is nondet.
%
%   published_row/3 is relation_row/2 with Fresh = `true` while Relation is published. Otherwise it
%   succeeds once with Fresh = `false` and leaves Row alone. The test and the reading are atomic.

%!  memory_used(-Bytes:nonneg) is det.

%!  tuning(?Name:atom, -Old:nonneg, ?New:nonneg) is nondet.
%
%   Reads, and if New is bound sets, a threshold of `c/base/tuning.h`. For tests.
