% Seconds to count Debian's closure: at first, and after the median and the slowest update. Each of
% some random dependencies is retracted and then asserted again.
:- use_module(library(ordlog)).
:- use_module('../facts').
:- use_module('../measure', [median/2]).
:- use_module(probe).
:- initialization(main, main).

:- dynamic depends/2.

needs(P, Q) <- depends(P, Q).
needs(P, R) <- needs(P, Q), depends(Q, R).
pairs(Count) <- Count = count : {needs(_, _)}.

:- dynamic tabled_depends/2 as incremental.
:- table tabled_needs/2 as incremental.

tabled_needs(P, Q) :- tabled_depends(P, Q).
tabled_needs(P, R) :- tabled_needs(P, Q), tabled_depends(Q, R).

% With one table for each package, tabling too recomputes only what an update reaches.
tabled_pairs(Packages, Count) :-
    aggregate_all(count, ( member(Package, Packages), tabled_needs(Package, _) ), Count).

engine(ordlog, _, depends, pairs).
engine(tabling, Packages, tabled_depends, tabled_pairs(Packages)).

main([Engine, Folder, Argument]) :-
    set_prolog_flag(table_space, 12_000_000_000),
    atom_number(Argument, Rounds),
    directory_file_path(Folder, 'depends.facts', File),
    findall(Row, fact_row(File, Row), Rows),
    setof(P, Q^member([P, Q], Rows), Packages),
    engine(Engine, Packages, Input, Query),
    assert_facts(Input, File),
    seconds(call(Query, Count), First),
    set_random(seed(1)),
    length(Lists, Rounds),
    maplist(round(Input, Rows, Query, Count), Lists),
    append(Lists, Times),
    median(Times, Median),
    max_list(Times, Worst),
    figures([First, Median, Worst]).

round(Input, Rows, Query, Count, [Removal, Addition]) :-
    random_member(Row, Rows),
    Fact =.. [Input|Row],
    seconds(( retract(Fact), call(Query, Fewer) ), Removal),
    Fewer =< Count,
    seconds(( assertz(Fact), call(Query, Count) ), Addition).
