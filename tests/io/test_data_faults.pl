:- use_module('../support/support').
:- use_module(reading).

% fault(Text, Spec, Options, Words), for a file named t.csv.
fault("a,b\n1,2\n3\n", p/2, [], ["t.csv:3:", "short row", "1 field", "2 expected"]).
fault("a,b\n1,2\n3,4,5\n", p/2, [], ["t.csv:3:", "long row", "3 fields", "quotes"]).
fault("a,b\n1,2\nx, y,\n", p(a, b), [], ["t.csv:3:", "long row"]).
fault("a,b\n1,2,3\n4,5,6\n", p/2, [], ["t.csv:2:", "long row"]).
fault("a,b\nx,y,z\nu,v,w\n", p/3, [], ["t.csv:1:", "2 fields", "arity 3"]).
fault("a,b,c\n1,2,3\n", p/2, [], ["t.csv:1:", "3 fields", "arity 2"]).
fault("a;b\n1;2\n", p/1, [], ["t.csv:1:", "2 fields", "arity 1"]).
fault("a;b\n1;2\n", p/2, [separator(',')], ["t.csv:1:", "a;b", "separator"]).
fault("a b\n1 2\n", p(a, b), [], ["t.csv:1:", "no column named a, b", "separator"]).
fault("Title\nname,pay\nx,1\n", p(name, salary), [], ["t.csv:2:", "named salary", "\"pay\""]).
fault("name,years\nage,1\n", p(age), [], ["t.csv:1:", "named age"]).
fault("a,a\n1,2\n", p(a), [], ["t.csv:1:", "several columns named a"]).
fault("1,2\n3,4\n", p/2, [], ["t.csv:1:", "looks like data", "header(false)"]).
fault("ann,bob\nbob,cy\n", p(atom, atom), [], ["t.csv:1:", "looks like data", "bob"]).
fault("", p/2, [], ["t.csv:", "empty", "header(false)"]).
fault("a,b\n1,\"x\n2,y\n", p/2, [], ["t.csv:2:", "never closes", "quotes(false)"]).
fault("a,b\n1,\"x\"y\n", p/2, [], ["t.csv:2:", "closing quote"]).
fault("a\n1\n1.5\n", p(a:integer), [], ["t.csv:3:", "column a", "\"1.5\"", "not an integer"]).
fault("a\n1\n1e999\n", p(float), [], ["t.csv:3:", "not a float"]).
fault("a\n1\n1e-999\n", p(number), [], ["t.csv:3:", "not a number"]).
fault("a\n1\n", p(integer), [header(false)], ["t.csv:1:", "header(true)"]).
fault("a;b\n1.234;x\n", p/2, [], ["t.csv:2:", "1.234", "ambiguous", "decimal("]).
fault("a\n\"1,234\"\n", p(float), [], ["t.csv:2:", "ambiguous", "decimal("]).
fault("a\n0.5\n\"1,5\"\n", p(float), [], ["t.csv:3:", "decimal(',')"]).
fault("d\n03/04/2021\n", p(date), [], ["t.csv:2:", "03/04/2021", "ambiguous", "date_format(dmy)"]).
fault("d\n13/04/2021\n04/13/2021\n", p(date), [], ["t.csv:3:", "dmy", "date_format"]).
fault("d\n13/04/21\n", p(date), [], ["t.csv:2:", "ambiguous", "date_format"]).
fault("d\n2021-02-29\n", p(date), [], ["t.csv:2:", "not a date"]).
fault("d\n2021-02-01 10:30\n", p(date), [], ["t.csv:2:", "not a date"]).
fault("t\nf(X)\n", p(term), [], ["t.csv:2:", "variable"]).
fault("t\na. b\n", p(term), [], ["t.csv:2:", "not a term"]).
fault(bytes([0'a, 10, 0xc3, 0xa9, 10, 0xe9, 10]), p/1, [], ["t.csv:3:", "line 2", "encoding("]).
fault(bytes([0'a, 10, 0xe9, 10]), p/1, [encoding(utf8)], ["t.csv:2:", "encoding"]).
fault(bytes([0'P, 0'K, 3, 4, 0]), p/1, [], ["t.csv:", "xlsx"]).
fault("1\t\n", p(integer, integer), [dialect(souffle)], ["t.csv:1:", "column 2"]).
fault("9223372036854775808\n", p(integer), [dialect(souffle)], ["t.csv:1:", "64 bits"]).
fault("", p(a:int), [], ["unknown type int", "integer"]).
fault("", p(f(x)), [], ["f(x)", "describes no columns"]).
fault("", p/1, [seperator(;)], ["seperator", "separator(Text)"]).
fault("", p/1, [encoding(ebcdic)], ["ebcdic", "windows_1252"]).

:- begin_tests(data_faults).

test(message, forall(fault(Text, Spec, Options, Words))) :-
    read_fault('t.csv'-Text, Spec, Options, Message),
    says(Message, Words).

test(no_hint_of_a_header_below_one) :-
    read_fault('t.csv'-"a\nx\n", p(a:integer), [], Message),
    says(Message, ["t.csv:2:", "not an integer"]),
    assertion(\+ contains_all(Message, ["header(true)"])).

test(files_joined_end_to_end, forall(member(Mark, ["", "\uFEFF"]))) :-
    format(string(Text), "Id,Name~n1,a~n~wId,Name~n2,b~n", [Mark]),
    read_rows('t.csv'-Text, p(id, name), [], _+[warning-Message]),
    says(Message, ["t.csv:3:", "header again"]).

test(term_too_deep) :-
    format(string(Text), "t~n~*cz~*c~n", [100_000, 0'[, 100_000, 0']]),
    thread_create(( read_fault('t.csv'-Text, p(term), [], Message),
                    says(Message, ["t.csv:2:", "nested too deeply"])
                  ), Thread, [c_stack(1_000_000)]),
    thread_join(Thread).

test(two_decimal_marks_in_an_untyped_column) :-
    read_rows('t.csv'-"x;y\n1,5;a\n3.5;b\n", p(x, y), [], _+[warning-Message]),
    says(Message, ["column x is read as atoms"]).

test(commas_in_facts) :-
    read_fault('t.facts'-"1,2\n", p/2, [], Message),
    says(Message, ["t.facts:1:", "short row", "a tab", "separator("]).

test(missing_file) :-
    error_text(read_file('no/such.csv', p/1, [], _, _), Message),
    says(Message, ["no/such.csv", "does not exist"]).

test(missing_fact_folder_is_not_its_parent, Status-Output == 1-"") :-
    ordlog_on(['p.odl'-":- dl_input(answer/1, 'n.facts').", 'n.facts'-"1\n"],
              ['p.odl', '-F', nowhere], result(Status, Output, Errors)),
    says(Errors, ["nowhere/n.facts", "does not exist"]).

test(folder) :-
    with_folder(Folder, error_text(read_file(Folder, p/1, [], _, _), Message)),
    says(Message, ["folder"]).

:- end_tests(data_faults).
