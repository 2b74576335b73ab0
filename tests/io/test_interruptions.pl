:- use_module('../support/support').
:- use_module(reading).
:- use_module(library(ordlog)).
:- use_module('../../prolog/ordlog/engine/relation').

% Each allocation and each poll of a read and of a write fails in turn.

row(1, 'a "b"', date(2020, 1, 2), [x]).
row(2, =, null, f(1.5)).

trip(Path, Rows) :-
    dl_save(row/4, Path, [formulas(true)]),
    read_file(Path, p(integer, atom, date, term), [empty(null)], Rows, []).

% Fails if an attempt gives neither the rows nor a resource error, or leaves a file behind.
attempts(Injector, Folder, Expected, Nth, Count) :-
    directory_file_path(Folder, 'rows.csv', Path),
    call(Injector, Nth, _),
    catch(trip(Path, Rows), error(resource_error(_), _), Rows = Expected),
    call(Injector, 0, Left),
    Rows == Expected,
    directory_files(Folder, Files),
    subtract(Files, ['.', '..', 'rows.csv'], []),
    (   Left > 0
    ->  Count = Nth
    ;   Next is Nth + 1,
        attempts(Injector, Folder, Expected, Next, Count)
    ).

% What is left of a freed relation goes with its handle.
memory_in_use(Bytes) :-
    garbage_collect,
    garbage_collect_atoms,
    memory_used(Bytes).

:- begin_tests(interruptions).

test(nothing_is_left_behind, [forall(member(Injector, [fail_allocation, fail_poll])), After == Before]) :-
    with_folder(Folder,
                (   directory_file_path(Folder, 'rows.csv', Path),
                    trip(Path, Rows),
                    memory_in_use(Before),
                    attempts(Injector, Folder, Rows, 1, Count),
                    memory_in_use(After)
                )),
    assertion(Count > 4).

:- end_tests(interruptions).
