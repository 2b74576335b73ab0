:- encoding(utf8).
:- use_module('../support/support').
:- use_module(reading).
:- use_module(library(ordlog)).
:- use_module(library(http/json)).
:- use_module(library(filesex)).

value(1, 'a,"b"\n', 1.5, date(2021, 3, 4), f('X', "s")).
value(2, ' é\t', null, date(999, 12, 31), 'A b').
value(3, '', 12345678901234567890123, null, [1, [], x]).

copy(Id, Text, Number, Date, Term) <- value(Id, Text, Number, Date, Term).

pair(a, 1).
pair(b, 2).

falling(Name, N) order_by [desc(N)] <- pair(Name, N).

risky('=1+1', -1).
risky('@x, y', '-2').

saved(Goal, Name, Options, Text) :-
    with_folder(Folder, ( directory_file_path(Folder, Name, Path),
                          dl_save(Goal, Path, Options),
                          file_text(Path, Text) )).

text(falling/2, 'f.csv', [], "Name,N\nb,2\na,1\n").
text(falling(_, _), 'f.TSV', [header([x, 'y z'])], "x\ty z\nb\t2\na\t1\n").
text(falling(a, _), 'f.facts', [], "a\t1\n").
text(pair(_, _), 'f.txt', [format(csv), separator(;), header(false)], "a;1\nb;2\n").
text(falling/2, 'f.jsonl', [], "{\"Name\":\"b\",\"N\":2}\n{\"Name\":\"a\",\"N\":1}\n").
text(pair/2, 'f.json', [header(false)], "[\n[\"a\",1],\n[\"b\",2]\n]\n").
text(pair(c, _), 'f.json', [], "[\n]\n").
text(pair(c, _), 'f.csv', [], "column1,column2\n").
text((pair(X, N), N > 1, \+ pair(_, X)), 'f.csv', [header(false)], "b,2\n").
text(member(_, ['', x]), 'f.csv', [header(false)], "\"\"\nx\n").
text(risky/2, 'f.csv', [header(['+a', b])], "'+a,b\n'=1+1,-1\n\"'@x, y\",-2\n").
text(risky/2, 'f.csv', [header(false), formulas(true)], "=1+1,-1\n\"@x, y\",-2\n").

collecting(Text) :-
    between(1, 50, N),
    garbage_collect,
    numlist(1, N, List),
    term_string(List, Text).

failing(N) :- between(1, 5000, N).
failing(_) :- throw(broken).

:- begin_tests(save).

test(text, [forall(text(Goal, Name, Options, Expected)), Text == Expected]) :-
    saved(Goal, Name, Options, Text).

test(reads_back, [forall(member(Name, ['v.csv', 'v.tsv', 'v.csv.gz'])), Rows == Expected]) :-
    findall([A, B, C, D, E], value(A, B, C, D, E), Expected),
    with_folder(Folder, ( directory_file_path(Folder, Name, Path),
                          dl_save(copy/5, Path),
                          read_file(Path, p(id, text, number, date:date, term:term), [empty(null)],
                                    Rows, []) )).

test(prolog_reads_back, Facts == Expected) :-
    findall(copy(A, B, C, D, E), value(A, B, C, D, E), Expected),
    with_folder(Folder, ( directory_file_path(Folder, 'v.pl', Path),
                          dl_save(copy/5, Path),
                          read_file_to_terms(Path, [_|Facts], [encoding(utf8)]) )).

test(json_reads_back, Rows == [ [1, "a,\"b\"\n", 1.5, "2021-03-04", "f('X',\"s\")"],
                                [2, " é\t", null, "0999-12-31", "A b"],
                                [3, "", 12345678901234567890123, null, [1, [], "x"]] ]) :-
    saved(copy/5, 'v.json', [header(false)], Text),
    atom_json_dict(Text, Rows, []).

test(goal_that_collects_garbage) :-
    saved(collecting/1, 'f.facts', [], Text),
    sub_string(Text, _, _, 0, "49,50]\n").

test(old_file_survives, [forall(member(Name-Goal, ['f.pl'-failing/1, 'f.csv'-failing/1, 'f.facts'-copy/5])),
                         Text-Files == "old"-[Name]]) :-
    with_files([Name-"old"], Folder,
               ( directory_file_path(Folder, Name, Path),
                 catch(( dl_save(Goal, Path), fail ), _, true),
                 file_text(Path, Text),
                 directory_files(Folder, All) )),
    subtract(All, ['.', '..'], Files).

test(link_and_permissions_stay, Text == "a\t1\nb\t2\n") :-
    with_files(['real.facts'-"old"], Folder,
               ( directory_file_path(Folder, 'real.facts', Real),
                 directory_file_path(Folder, 'link.facts', Link),
                 chmod(Real, 0o700),
                 link_file(Real, Link, symbolic),
                 dl_save(pair/2, Link),
                 access_file(Real, execute),
                 file_text(Real, Text) )).

test(full_disk, condition(access_file('/dev/full', write))) :-
    error_text(dl_save(pair/2, '/dev/full', [format(csv)]), Message),
    says(Message, ["/dev/full", "No space left"]).

test(refusal, forall(member(Name-Options-Words,
                            [ 'f.xlsx'-[]-["xlsx", "jsonl"],
                              'no/f.csv'-[]-["no/f.csv", "No such file"],
                              'f.csv'-[header([a])]-["5 columns"],
                              'f.csv'-[colour(red)]-["colour"],
                              'f.facts'-[]-["a,\"b\"", ".csv"]
                            ]))) :-
    error_text(saved(copy/5, Name, Options, _), Message),
    says(Message, Words).

:- end_tests(save).
