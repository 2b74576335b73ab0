:- encoding(utf8).
:- use_module('../support/support').
:- use_module(library(process)).

% Runs Script in a folder that holds Files, with the command as "$0".
shell_on(Files, Script, Result) :-
    project_path(ordlog, Command),
    with_files(Files, Folder, run_process(path(sh), ['-c', Script, Command], [cwd(Folder)], Result)).

many('p.odl'-"answer(X) ← between(1, 200000, X).\n").
many('p.odl'-"output<X>(#<$X>\n#) ← between(1, 200000, X).\n").

% faulty(Program, Arguments, Words)
faulty("a(1).\nb(.\n:- initialization(writeln(late)).\nanswer(X) ← a(X).\n", [], ["p.odl:2"]).
faulty("a(1). a(0).\nanswer(Y) ← a(X), Y is 1/X.\n", [], ["p.odl:2", "zero"]).
faulty("answer(1).\nunused(X) ← missing(X).\n", [], ["p.odl:2", "missing/1"]).
faulty("answer(1). answer(1, 2).\n", [], ["answer/1 and answer/2"]).
faulty("answer(X) ← X = 1, throw(own).\n", [], ["own"]).
faulty("a(1).\n", ['-q', 'a(X) b'], ["Syntax error", "a(X) b"]).
faulty("a(1).\n", ['-q', 'a(X). a(Y)'], ["has ended"]).
faulty("a(1).\n", ['-q', 'b(X)'], ["b/1"]).
faulty("a(X) ← X = 1.\n", ['--why', 'a(2)'], ["does not hold"]).
faulty("a(1).\n", ['other.pl'], ["no file other.pl"]).
faulty("answer(1).\n", ['-o', 'nowhere/out'], ["nowhere"]).
faulty("answer(0).\nanswer(Y) ← answer(X), Y is X + 1.\n", ['--max-rounds', '50'], ["answer/1"]).
faulty("answer(X) ← between(1, 1000000000, X).\n", ['--max-memory', '20M'], ["answer/1"]).

:- begin_tests(cli_process).

test(fault, [forall(faulty(Text, Arguments, Words)), Status-Output == 1-""]) :-
    ordlog_on(['p.odl'-Text], ['p.odl'|Arguments], result(Status, Output, Errors)),
    assertion(contains_all(Errors, Words)).

test(fault_keeps_old_file, Output == "1\noldout\np.odl\n") :-
    shell_on(['p.odl'-"answer(X) ← X is 1/0.\n", out-"old"],
             '"$0" p.odl -o out; echo $?; cat out; ls -A', result(0, Output, _)).

test(through_links, Result == result(0, "1\n", "")) :-
    shell_on([], 'mkdir "a b"; ln -s "$0" "a b/one"; ln -s "a b/one" two; ./two -q "X = 1"', Result).

test(any_locale, [forall(member(Locale, ['C', 'POSIX', 'xx_YY.nothing'])),
                  Result == result(0, "É\t1\n", "")]) :-
    format(string(Script),
           'e=$(printf "\\303\\251"); mv p.pl $e.pl; LC_ALL=~w "$0" $e.pl -q "p($e, U, N)"', [Locale]),
    shell_on(['p.pl'-"p(X, U, N) :- X = é, upcase_atom(X, U), atom_length(X, N).\n"], Script, Result).

test(undecodable_argument, Status == 2) :-
    shell_on([], '"$0" "$(printf "\\377")"', result(Status, "", Errors)),
    assertion(contains_all(Errors, ["UTF-8"])).

test(closed_pipe, [forall(many(File)), Result == result(0, "1\n", "0\n")]) :-
    shell_on([File], '{ "$0" p.odl; echo $? >&2; } | head -n 1', Result).

test(full_disk, [ condition(access_file('/dev/full', exist)),
                  forall(( many(File) ; File = 'p.odl'-"answer(1).\n" )),
                  Status == 1
                ]) :-
    shell_on([File], '"$0" p.odl >/dev/full', result(Status, "", Errors)),
    assertion(contains_all(Errors, ["No space left"])).

test(file_size_limit, [forall(many(File)), Output == "1\np.odl\n"]) :-
    shell_on([File], 'ulimit -f 10; "$0" p.odl -o out; echo $?; ls -A', result(0, Output, Errors)),
    assertion(contains_all(Errors, ["too large"])).

% A process that a Prolog thread starts inherits a blocked SIGINT, which env unblocks.
test(signal_leaves_no_file, [forall(member(Signal-Code, [int-130, term-143])),
                             Status-Left == exit(Code)-['.', '..', 'p.odl']]) :-
    project_path(ordlog, Command),
    with_files(['p.odl'-"n(0) ← writeln(started), flush_output.\n\c
                         answer(X) ← n(X).\nanswer(Y) ← answer(X), Y is X + 1.\n"], Folder,
               ( process_create(path(env), ['--default-signal=INT', Command, 'p.odl', '-o', out],
                                [cwd(Folder), stdout(pipe(Out)), process(Process)]),
                 read_line_to_string(Out, "started"),
                 process_kill(Process, Signal),
                 process_wait(Process, Status),
                 close(Out),
                 directory_files(Folder, Files),
                 sort(Files, Left)
               )).

test(top_level) :-
    ordlog([], [input("dl_query(between(7, 7, X)).\n")], result(0, Output, _)),
    assertion(contains_all(Output, ["X = 7"])).

:- end_tests(cli_process).
