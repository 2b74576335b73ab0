:- encoding(utf8).
:- use_module('../support/support').

graph(Program, Dot) :-
    string_concat(":- use_module(library(ordlog)).\n", Program, Text),
    ordlog_on(['p.pl'-Text], ['p.pl', '--graph'], result(0, Dot, "")).

:- begin_tests(graph).

test(strata_and_edges, Clusters == 2) :-
    graph("e(1). a(X) <- e(X). a(X) <- h(X). h(X) :- a(X). b(X) <- e(X), \\+ a(X), print(X).", Dot),
    aggregate_all(count, sub_string(Dot, _, _, _, "subgraph cluster"), Clusters),
    contains_all(Dot, ["\"a/1\" -> \"h/1\";", "\"h/1\" -> \"a/1\";", "\"b/1\" -> \"e/1\";",
                       "\"b/1\" -> \"a/1\" [style=dashed", "b/1\\nside effects"]).

test(rejected_program) :-
    Text = ":- use_module(library(ordlog)). e(1). a(X) <- e(X), h(X). h(X) :- \\+ a(X).",
    ordlog_on(['p.pl'-Text], ['p.pl', '--graph'], result(0, Dot, Warning)),
    contains_all(Dot, ["cannot be stratified", "\"h/1\" -> \"a/1\" [style=dashed"]),
    contains_all(Warning, ["Warning", "a/1 depends on itself"]).

test(kinds) :-
    graph(":- dynamic e/1. same(X, X). a(X) <- e(Y), same(X, Y), b(X). b(X) :- typo(X).", Dot),
    contains_all(Dot, ["\"e/1\", shape=cylinder", "\"same/2\", shape=ellipse", "typo/1\\nundefined"]).

test(dot_reads_odd_names, [condition(absolute_file_name(path(dot), _, [access(execute), file_errors(fail)]))]) :-
    graph("e(1). 'a \"b\" \\\\'(X) <- e(X), h(X). h(X) :- \\+ 'é{'(X). 'é{'(2) <- true.", Dot),
    run_process(path(dot), ['-Tplain'], [input(Dot)], result(0, Layout, "")),
    aggregate_all(count, sub_string(Layout, _, _, _, "\nnode "), 4).

:- end_tests(graph).
