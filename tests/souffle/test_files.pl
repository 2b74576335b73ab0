:- use_module('../support/support').
:- use_module(library(zlib), [gzopen/3]).

% Runs Program beside Files, and gives what it printed and the text of each file of Wanted.
run(Program, Files, Flags, Out, Wanted) :-
    with_files(['p.dl'-Program|Files], Folder,
               ( ordlog(['p.dl'|Flags], [cwd(Folder), input("7\n")], result(Status, Out, Err)),
                 assertion(Status-Err == 0-""),
                 maplist(written(Folder), Wanted)
               )).

written(Folder, Name-Text) :-
    directory_file_path(Folder, Name, File),
    (   file_name_extension(_, gz, Name)
    ->  setup_call_cleanup(gzopen(File, read, In), read_string(In, _, Text), close(In))
    ;   file_text(File, Text)
    ).

:- begin_tests(souffle_files).

test(folders, Out-Text == "a\t2\n"-"\t1\t0.5\nx y\t18446744073709551615\t3\n") :-
    run(".decl a(s: symbol, u: unsigned, f: float) .input a .output a .printsize a",
        ['in/a.facts'-"x y\t0xffffffffffffffff\t3\textra\r\n\t1\t5e-1\n", 'out/kept'-""],
        ['-F', in, '-D', out], Out, ['out/a.csv'-Text]).

test(missing_folder_is_not_its_parent, [forall(member(Flag, ['-F', '-D'])), Status == 1]) :-
    with_files(['p.dl'-".decl a(x: number) .input a .output a", 'a.facts'-"1\n"], Folder,
               ordlog(['p.dl', Flag, absent], [cwd(Folder)], result(Status, _, Err))),
    assertion(sub_string(Err, _, _, _, "absent")).

test(all_to_standard_output, Out == "---------------\na\nx\ty\n===============\n1\t2\n===============\n") :-
    run(".decl a(x: number, y: number) a(1, 2). .output a", [], ['-D-'], Out, []).

test(parameters, Plain-Packed == "s::n\na::1\n"-"a\t1\n") :-
    run(".decl a(s: symbol, n: number)
         .input a(filename=\"d.txt\", delimiter=\";\", headers=true, columns=\"2:0\")
         .output a(filename=\"o.txt\", delimiter=\"::\", headers=true)
         .output a(compress=true)",
        ['d.txt'-"n;skipped;s\n1;x;a\n"], [], _, ['o.txt'-Plain, 'a.csv.gz'-Packed]).

test(rfc4180, Text == "\"a,\nb\",\"[\"\"c\"\"]\",1\n") :-
    run(".type R = [s: symbol] .decl a(s: symbol, r: R, n: number)
         .input a(rfc4180=true) .output a(rfc4180=true)",
        ['a.facts'-"\"a,\nb\",[c],1\n"], [], _, ['a.csv'-Text]).

test(records_and_branches, Text == "[a,b, [c, nil]]\t$Two(1.5, $One)\n") :-
    run(".type L = [s: symbol, t: L] .type T = One {} | Two {f: float, t: T}
         .decl a(l: L, t: T) .input a .output a",
        ['a.facts'-"[\"a,b\", [c,nil]]\t$Two( 1.5, $One())\n"], [], _, ['a.csv'-Text]).

test(no_attributes, Yes-No == "()\n"-"") :-
    run(".decl yes, no() .input yes, no .output yes, no", ['yes.facts'-"()\n", 'no.facts'-""], [], _,
        ['yes.csv'-Yes, 'no.csv'-No]).

test(input_meets_rules, Text == "1\t1\n1\t7\n7\t1\n7\t7\n") :-
    run(".decl n(x: number) .input n(IO=stdin) n(1).
         .decl e(a: number, b: number) eqrel .input e .output e  e(1, x) :- n(x).",
        ['e.facts'-"7\t7\n"], [], _, ['e.csv'-Text]).

test(json, Text == "[{\"s\": \"a\", \"l\": null},\n{\"s\": \"b\", \"l\": {\"n\": 1, \"t\": null}}]\n") :-
    run(".type L = [n: number, t: L] .decl a(s: symbol, l: L)
         .input a(IO=jsonfile) .output a(IO=jsonfile, filename=\"o.json\", format=object)",
        ['a.json'-"[[\"a\", null], {\"l\": [1, null], \"s\": \"b\"}]"], [], _, ['o.json'-Text]).

test(ordinals_follow_the_input, Text == "z\n") :-
    run(".decl a, first(s: symbol) .input a .output first
         first(s) :- a(s), ord(s) = min ord(t) : a(t).",
        ['a.facts'-"z\na\nm\n"], [], _, ['first.csv'-Text]).

test(macros_and_include_folders, Text == "3\n") :-
    run("#include \"decl.inc\"\n.include \"out.inc\"\n#ifdef ON\na(N).\n#endif\n",
        ['lib/decl.inc'-".decl a(x: number)\n", 'lib/out.inc'-".output a\n"],
        ['-I', lib, '-M', 'ON N=3'], _, ['a.csv'-Text]).

test(another_preprocessor,
     [condition(absolute_file_name(path(cpp), _, [access(execute), file_errors(fail)]))]) :-
    absolute_file_name(path(cpp), Cpp, [access(execute)]),
    project_path('prolog/ordlog/read/souffle/syntax/cpp', Module),
    format(string(Script), "#!/bin/sh~nPATH=/usr/bin:/bin exec ~w \"$@\"~n", [Cpp]),
    with_files(['bin/cpp'-Script, 'p.dl'-"#define N 3\nunix(N).\n"], Folder,
               ( directory_file_path(Folder, bin, Bin),
                 directory_file_path(Bin, cpp, Wrapper),
                 chmod(Wrapper, +x),
                 format(atom(Goal),
                        "use_module(~q), setenv('PATH', ~q), cpp_text('p.dl', [], [], T), write(T)",
                        [Module, Bin]),
                 swipl(['-g', Goal, '-t', halt], [cwd(Folder)], result(_, Out, _))
               )),
    assertion(contains_all(Out, ["# 1 \"p.dl\"", "unix(3)."])).

test(included_facts_get_room_on_the_stacks, Out == "10000 4000000") :-
    with_output_to(string(Facts), forall(between(1, 10000, N), format("fact(~d, \"symbol\").~n", [N]))),
    project_path('prolog/ordlog', Library),
    format(atom(Load), "use_module(~q), set_prolog_flag(stack_limit, 4000000), consult('p.dl')", [Library]),
    Report = 'aggregate_all(count, fact(_, _), N), current_prolog_flag(stack_limit, L), format("~d ~d", [N, L])',
    with_files(['p.dl'-".decl fact(n: number, s: symbol) .include \"facts.inc\"", 'facts.inc'-Facts], Folder,
               swipl(['-g', Load, '-g', Report, '-t', halt], [cwd(Folder)], result(_, Out, _))).

test(quiet, Out == "a\t0\n") :-
    run(".decl a(x: number) .printsize a", [], ['-w'], Out, []).

test(bad_record_is_located) :-
    ordlog_on(['p.dl'-".type R = [n: number] .decl a(r: R) .input a .output a(IO=stdout)",
               'a.facts'-"[1]\n[x]\n"],
              ['p.dl'], result(Status, Out, Err)),
    assertion(Status-Out == 1-""),
    assertion(contains_all(Err, ["a.facts:2", "[x]"])).

:- end_tests(souffle_files).
