:- use_module('../support/support').
:- use_module(library(ordlog)).

/* Positions against SQLite's window functions, on seeded tables with many ties. */

has_sqlite :-
    absolute_file_name(path(sqlite3), _, [access(execute), file_errors(fail)]).

random_rows(Count, Rows) :-
    random_member(Spread, [2, 9, 200]),
    findall(t(Id, Group, Price, Name),
            ( between(1, Count, Id),
              random_between(1, 6, Group),
              Price0 is random(Spread) - 3,
              ( maybe(0.2) -> Price is Price0 / 2.0 ; Price = Price0 ),
              Letter is 0'a + random(5),
              atom_codes(Name, [Letter, 0'x])
            ), Rows).

%   window(Partition, Key, SqlPartition, SqlKey)
window("[]", "[desc(P)]", "", "p desc").
window("[G]", "[P]", "partition by g", "p").
window("[G, S]", "[desc(P)]", "partition by g, s", "p desc").
window("[G]", "[desc(S), P]", "partition by g", "s desc, p").

%   filter(Goal, Sql)
filter("true", "1").
filter("N =< 3", "n <= 3").
filter("R < 20", "r < 20").
filter("D = 2", "d = 2").
filter("X = nil", "x = 'nil'").

ordlog_answers(Rows, Partition, Key, Filter, Text) :-
    format(string(Program),
           ":- dynamic t/4.
            o(Id) partition_by ~w order_by ~w <- t(Id, G, P, S), nonvar(f(G, P, S)).
            answer(Id, N, R, D, X, V) <- o(Id) @ [N, rank:R, dense_rank:D, next:X, prev:V], ~w.
            ranks(Id, R) <- t(Id, G, P, S) partition_by ~w order_by ~w @ [rank:R], R =< 3, nonvar(f(G, P, S)).",
           [Partition, Key, Filter, Partition, Key]),
    with_program(Program, M,
                 ( forall(member(Row, Rows), assertz(M:Row)),
                   with_output_to(string(Text),
                                  ( forall(M:answer(Id, N, R, D, X, V),
                                           format("~w|~w|~w|~w|~w|~w~n", [Id, N, R, D, X, V])),
                                    forall(M:ranks(Id, R), format("~w|~w~n", [Id, R]))
                                  ))
                 )).

sqlite_answers(Rows, Partition, Key, Filter, Text) :-
    with_output_to(string(Script),
                   ( format("create table t(id, g, p, s); begin;~n"),
                     forall(member(Row, Rows),
                            ( Row =.. [_|Values], format("insert into t values(~w, ~w, ~w, '~w');~n", Values) )),
                     format("create view numbered as select id, row_number() over rows as n,
                               rank() over keys as r, dense_rank() over keys as d from t
                               window keys as (~w order by ~w), rows as (~w order by ~w, id);
                             create view linked as select id, n, r, d,
                               iif(lead(id) over (~w order by n) is null, 'nil', n + 1) as x,
                               iif(n = 1, 'nil', n - 1) from numbered natural join t;
                             select * from linked where ~w order by id;
                             select id, r from numbered where r <= 3 order by id;~n",
                            [Partition, Key, Partition, Key, Partition, Filter])
                   )),
    run_process(path(sqlite3), [], [input(Script)], result(0, Text, "")).

:- begin_tests(sqlite, [condition(has_sqlite)]).

test(window_functions, [forall(( window(Partition, Key, SqlPartition, SqlKey),
                                 filter(Goal, Sql),
                                 member(Count, [30, 1200])
                               )),
                        Ours == Theirs
                       ]) :-
    term_hash(Key-Partition-Goal-Count, Seed),
    set_random(seed(Seed)),
    random_rows(Count, Rows),
    ordlog_answers(Rows, Partition, Key, Goal, Ours),
    sqlite_answers(Rows, SqlPartition, SqlKey, Sql, Theirs),
    assertion(Theirs \== "").

:- end_tests(sqlite).
