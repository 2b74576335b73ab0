:- use_module('../support/support').
:- use_module(library(ordlog)).
:- use_module(library(sgml)).
:- use_module(library(xpath)).
:- ensure_loaded('../../examples/debian/report.odl').

% The expected figures come from a plain graph search over the same files.

:- begin_tests(debian).

test(summary, Found == [63741-272730-8051899]) :-
    findall(P-D-N, summary(P, D, N), Found).

test(top_three, Found == [1-fish-126-201349, 2-'fish-common'-126-201349, 3-zgen-99-199771]) :-
    findall(Place-Package-Needs-KB, answer(shells, Place, Package, Needs, KB), Found).

test(report) :-
    with_output_to(string(Html), dl_print(output)),
    load_html(string(Html), Page, [dialect(html5), syntax_errors(quiet)]),
    findall(Id, ( xpath(Page, //nav//a(@href), Link), atom_concat(#, Id, Link) ), Linked),
    findall(Id, xpath(Page, //section(@id), Id), Sections),
    assertion(length(Sections, 58)),
    assertion(Linked == Sections),
    findall(Cell, xpath(Page, //section(@id='section-vcs')//tbody/tr(1)/td(normalize_space), Cell), Row),
    assertion(Row == ['1', 'rabbitvcs-thunar', '798', '2,033', '']).

:- end_tests(debian).
