:- encoding(utf8).
:- use_module('../support/support').

sample("% é\noutput(#\n    Grüße ←\n    <#name>\n#).\nname(#\n    <$N>\n#) ← N = 'a\\\nb'.\n").

saved(plain, Text, Text).
saved(crlf, Text, Saved) :-
    line_ends(Text, '\r\n', Saved).
saved(cr, Text, Saved) :-
    line_ends(Text, '\r', Saved).
saved(utf8_mark, Text, bytes([0xEF, 0xBB, 0xBF|Bytes])) :-
    string_bytes(Text, Bytes, utf8).
saved(utf16_mark, Text, bytes([0xFF, 0xFE|Bytes])) :-
    line_ends(Text, '\r\n', Saved),
    string_bytes(Saved, Bytes, utf16le).

line_ends(Text, LineEnd, Saved) :-
    atomic_list_concat(Lines, '\n', Text),
    atomic_list_concat(Lines, LineEnd, Saved).

run_swipl(Files, Goal, Result) :-
    with_files(Files, Folder,
               swipl(['-g', 'use_module(library(ordlog), [])', '-g', Goal, '-t', halt],
                     [cwd(Folder)], Result)).

:- begin_tests(odl_loading).

test(as_people_save_it, [forall(( sample(Text), saved(_, Text, Saved) )), Output == "Grüße ←\nab\n"]) :-
    ordlog_on(['p.odl'-Saved], ['p.odl'], result(0, Output, _)).

test(operators_and_flags, Found == [[0'x]-b]) :-
    with_program(odl, ":- op(700, xfx, likes).\n:- set_prolog_flag(double_quotes, codes).\n\c
                       \"x\" likes b.\np<Y>(X-Y) ← X likes Y.\n",
                 Module, solutions(Pair, Module:p(Pair), Found)).

test(grammar_rules_and_backward_rules) :-
    with_program(odl, "as --> [] | [a], as.\nw([a, a]). w([b]).\nok(W) ← w(W) ∧ phrase(as, W).\n\c
                       first(W) :- ok(W), !.\n",
                 Module, Module:first([a, a])).

test(encoding_directive, Found == [é]) :-
    with_program(odl, ":- encoding(utf8).\np(é).\n", Module, solutions(X, Module:p(X), Found)).

test(end_of_file_ends_it, Found == [1]) :-
    with_program(odl, "p(1).\n← p(X).\nend_of_file.\nit's (not Prolog", Module,
                 solutions(X, Module:answer(X), Found)).

test(query_before_its_predicates, Found == [1-b, 2-a]) :-
    with_program(odl, "← p[N](X) ∧ q(_Hidden) ∧ ¬r(X, Local).\n\c
                       p<^X>(X) ← q(X).\nq(a). q(b). r(c, c).\n",
                 Module, findall(N-X, Module:answer(N, X), Found)).

test(reload_forgets_filter_and_query, Output == "&lt;") :-
    load_program(odl, ":- dl_escape(raw).\noutput(#<$X>#) ← X = (<).\n← X = 1.\n", Module),
    reload_program(Module, "output(#<$X>#) ← X = (<).\n← X = 2.\n"),
    assertion(findall(X, Module:answer(X), [2])),
    with_output_to(string(Output), Module:dl_print(output)).

test(module_keeps_operators_to_itself, Result == result(0, "[b,a]", "")) :-
    run_swipl(['m.odl'-"% A module.\n:- module(m, [p/1]).\np<^X>(X) ← q(X).\nq(a). q(b).\n"],
              "use_module(m), findall(X, p(X), L), print(L), \\+ current_op(_, _, <-)", Result).

% These are the steps of make/0, which itself would also rewrite the system's autoload index.
test(make_reloads, Output == "[a][b]") :-
    run_swipl(['p.odl'-"p<1>(a).\n"],
              "consult('p.odl'), forall(p(X), print([X])), \c
               open('p.odl', write, S), write(S, 'p<1>(b).'), close(S), \c
               get_time(T), Later is T + 5, set_time_file('p.odl', _, [modified(Later)]), \c
               use_module(library(make)), forall(make:modified_file(F), make:reload_file(F)), \c
               forall(p(Y), print([Y]))",
              result(0, Output, _)).

% The paper leaves variables unused, of which Prolog warns.
test(as_printed, Output == "Andrew\t4000\nBetty\t3000\nChris\t3000\n") :-
    ordlog_on(['p.odl'-"emp('Andrew', 4000, m). emp('Chris', 3000, p). emp('Betty', 3000, p).\n\c
                        emp('Doris', 2000, c).\nordered emp_by_sal/2.\n\c
                        emp_by_sal<~Sal>(ENAME, Sal) ← emp(ENAME, Sal, Job).\n\c
                        answer(ENAME, Sal) ← emp_by_sal[N](ENAME, Sal) ∧ N ≤ 3.\n"],
              ['p.odl'], result(0, Output, _)).

:- end_tests(odl_loading).
