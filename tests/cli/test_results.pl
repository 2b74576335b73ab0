:- encoding(utf8).
:- use_module('../support/support').

stock("stock(pear, 10). stock('fig, \"dry\"', 9.5). stock('a\\tb\\\\c\\n', 700). stock('日本é', 1).\n\c
       answer(Item, Count) ← stock(Item, Count).\n\c
       by_count<Count>(Item) ← stock(Item, Count) ∧ Count < 100.\n").

prints([], "a\\tb\\\\c\\n\t700\nfig, \"dry\"\t9.5\npear\t10\n日本é\t1\n").
prints(['--format', table],
       "Item        Count\n\c
        ----------  -----\n\c
        a\\tb\\c\\n      700\n\c
        fig, \"dry\"    9.5\n\c
        pear           10\n\c
        日本é           1\n").
prints(['--format', csv, '-q', 'stock(I, N), N < 10'], "I,N\n\"fig, \"\"dry\"\"\",9.5\n日本é,1\n").
prints(['-q', 'by_count(I)'], "日本é\nfig, \"dry\"\npear\n").
prints(['-q', '← by_count[last](I) ∧ stock(I, _N).'], "pear\n").
prints(['-q', 'stock(日本é, N)'], "1\n").
prints(['-q', 'stock(plum, N)'], "").
prints(['-q', 'stock(pear, 10)'], "true\n").
prints(['-q', 'stock(pear, 11)'], "false\n").

% chooses(Files, Output)
chooses(['a.odl'-"answer(1).\noutput(#text#).\n"], "text").
chooses(['a.pl'-"answer(b). answer(a). answer(b).\n"], "a\nb\n").
chooses(['a.odl'-":- module(m, []).\nanswer(X) ← between(1, 2, X).\n"], "1\n2\n").
chooses(['a.odl'-"answer(X) ← main(X).\n", 'b.pl'-"main(7).\n"], "7\n").
chooses(['a.pl'-":- initialization(writeln(own)).\n"], "own\n").
chooses(['a.dl'-".decl answer(x:number)\nanswer(1).\n"], "").

on_stock(Arguments, Result) :-
    stock(Text),
    ordlog_on(['p.odl'-Text], ['p.odl'|Arguments], Result).

:- begin_tests(cli_results).

test(prints, [forall(prints(Arguments, Output)), Result == result(0, Output, "")]) :-
    on_stock(Arguments, Result).

test(json, Rows =@= [_{'Item':"pear", 'Count':10}]) :-
    on_stock(['--format', json, '-q', 'stock(Item, Count), Count = 10'], result(0, Json, "")),
    use_module(library(http/json)),
    json:atom_json_dict(Json, Rows, []).

test(chooses, [forall(chooses(Files, Output)), Result == result(0, Output, "")]) :-
    pairs_keys(Files, Names),
    ordlog_on(Files, Names, Result).

test(query_without_file, Result == result(0, "1\n2\n", "")) :-
    ordlog(['-q', 'between(1, 2, X)'], Result).

test(nothing_to_print) :-
    ordlog_on(['p.odl'-"p(1).\n"], ['p.odl'], result(0, "", Errors)),
    assertion(contains_all(Errors, ["output/1", "answer/N"])),
    ordlog_on(['p.odl'-"p(Unused).\n"], ['p.odl', '-w'], result(0, "", "")).

test(file_name_gives_format, Text == "X\n1\n") :-
    with_folder(Folder,
                ( directory_file_path(Folder, 'out.csv', File),
                  ordlog(['-q', 'X = 1', '-o', File], result(0, "", "")),
                  file_text(File, Text)
                )).

test(looks_inside, forall(member(Arguments-Words, [ ['--explain']-["by_count", "scan stock"],
                                                    ['--graph']-["digraph", "by_count"],
                                                    ['--why', 'by_count(pear)']-["stock(pear", "p.odl:3"]
                                                  ]))) :-
    on_stock(Arguments, result(0, Output, "")),
    assertion(contains_all(Output, Words)).

test(profile_leaves_answers_alone, Output == "pear\n") :-
    on_stock(['--profile', '-q', 'by_count[3](I)'], result(0, Output, Errors)),
    assertion(contains_all(Errors, ["p.odl:3"])).

:- end_tests(cli_results).
