% Seconds to count Debian's closure: by a bound call for each package, and by one open call.
:- use_module(library(ordlog)).
:- use_module('../facts').
:- use_module(probe).
:- initialization(main, main).

:- dynamic depends/2.

needs(P, Q) <- depends(P, Q).
needs(P, R) <- needs(P, Q), depends(Q, R).

main([Folder]) :-
    directory_file_path(Folder, 'depends.facts', File),
    assert_facts(depends, File),
    setof(P, Q^depends(P, Q), Packages),
    seconds(aggregate_all(count, ( member(Package, Packages), needs(Package, _) ), Count), Bound),
    dl_refresh,
    seconds(aggregate_all(count, needs(_, _), Count), Whole),
    figures([Bound, Whole]).
