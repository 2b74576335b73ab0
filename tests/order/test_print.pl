:- use_module('../support/support').
:- use_module(library(ordlog)).
:- use_module(library(csv), [csv//2]).
:- use_module(library(http/json), [atom_json_term/3]).
:- use_module(library(sgml), [load_html/3]).
:- use_module(library(uri), [uri_encoded/3]).

/* Filters, read back by real parsers, and dl_print/1 on streams of every kind. */

hostile(Value) :-
    member(Value, [ '<script>alert("x")</script>', 'it\'s', 'a,"b"\nc', 'tab\tback\\slash\\', '&amp; &',
                    '$(echo x) `id` $HOME; *', '\'); drop table t; --', '100% #1 a+b=c?/', '\x1\\e',
                    'caf\xE9\ \x1F600\', ' padded '
                  ]).

filtered(Before, Filter, After, Value, Text) :-
    format(string(Program), "show(X)(#~w<$X|~w>~w#).", [Before, Filter, After]),
    with_program(odl, Program, M, with_output_to(string(Text), dl_print(M:show(Value)))).

has_program(Name) :-
    absolute_file_name(path(Name), _, [access(execute), file_errors(fail)]).

long_program("line<N>(#<$N>\t<$X>\n#) <- between(1, 9000, N), atom_codes(X, [233, 8364, 128512]).
              output(#<#line>end\t.#).").

write_long_text :-
    forall(between(1, 9000, N), format("~d\t\xE9\\x20AC\\x1F600\\n", [N])),
    write('end\t.').

% The bytes that Goal writes to a file, and the stream's position afterwards.
written(Options, Goal, Bytes-Position) :-
    with_folder(Folder,
                ( directory_file_path(Folder, out, File),
                  setup_call_cleanup(open(File, write, Stream),
                                     ( maplist(set_stream(Stream), Options),
                                       with_output(Stream, Goal),
                                       stream_property(Stream, position(Position))
                                     ),
                                     close(Stream)),
                  read_file_to_string(File, Bytes, [encoding(octet)])
                )).

with_output(Stream, Goal) :-
    current_output(Old),
    setup_call_cleanup(set_output(Stream), Goal, set_output(Old)).

:- begin_tests(filters).

test(html, forall(( hostile(Value), Value \== '\x1\\e' ))) :-
    filtered('<pre>', html, '</pre>', Value, Element),
    load_html(string(Element), [element(pre, [], [Content])], [space(preserve)]),
    assertion(Content == Value),
    normalize_space(atom(Line), Value),
    filtered('<a title=\'', html, '\'></a>', Line, Attribute),
    load_html(string(Attribute), [element(a, [title=Title], [])], []),
    assertion(Title == Line).

test(url, [forall(hostile(Value)), Read == Value]) :-
    filtered('', url, '', Value, Text),
    assertion(forall(sub_atom(Text, _, 1, _, C), ( char_type(C, csym) ; sub_atom('%-.~', _, _, _, C) ))),
    uri_encoded(query_value, Read, Text).

test(json, [forall(( hostile(Value) ; member(Value, [-3, 2.5, 1.0e22, '12', true]) )), Read == [Value]]) :-
    filtered('[', json, ']', Value, Text),
    assertion(\+ sub_string(Text, _, _, _, "<")),
    atom_string(Atom, Text),
    atom_json_term(Atom, Read, []).

test(csv, [forall(hostile(Value)), Rows == [row(a, Value, b)]]) :-
    filtered('a,', csv, ',b', Value, Text),
    string_codes(Text, Codes),
    once(phrase(csv(Rows, [convert(false)]), Codes)).

test(sql, [condition(has_program(sqlite3)), forall(hostile(Value)), Read == Expected]) :-
    filtered('select unicode(substr(v, value, 1)) from (select ', sql,
             ' as v), generate_series(1, 99) where value <= length(v);', Value, Text),
    run_process(path(sqlite3), [], [input(Text)], result(0, Read, "")),
    atom_codes(Value, Codes),
    with_output_to(string(Expected), forall(member(Code, Codes), format("~d~n", [Code]))).

test(shell, [forall(hostile(Value)), Read == Value]) :-
    filtered('printf %s ', shell, '', Value, Text),
    run_process(path(sh), [], [input(Text)], result(0, Output, "")),
    atom_string(Read, Output).

test(latex, Text == "\\#\\$\\%\\&\\_\\{\\}\\textasciitilde{}\\textasciicircum{}\\textbackslash{}a") :-
    filtered('', latex, '', '#$%&_{}~^\\a', Text).

test(literals, [forall(member(Filter-Value-Expected,
                              [ shell-''-"''", shell-7-"'7'", sql-7-"7", sql-'7'-"'7'", csv-''-"\"\"",
                                json-1.0Inf-"\"1.0Inf\"", html-f(a<b)-"f(a&lt;b)", url-1.0e22-"1.0e%2B22"
                              ])),
                Text == Expected
               ]) :-
    filtered('', Filter, '', Value, Text).

:- end_tests(filters).

:- begin_tests(streams).

test(like_write, [forall(member(Options, [ [encoding(utf8)], [encoding(utf8), newline(dos)],
                                           [encoding(utf8), buffer(line)], [encoding(utf8), buffer(false)],
                                           [encoding(utf16le)], [encoding(iso_latin_1), representation_errors(xml)]
                                         ]))
                 ]) :-
    long_program(Program),
    with_program(odl, Program, M, written(Options, dl_print(M:output), Bytes-Position)),
    written(Options, write_long_text, ExpectedBytes-ExpectedPosition),
    assertion(Position == ExpectedPosition),
    Bytes == ExpectedBytes.

test(in_another_thread) :-
    long_program(Program),
    with_output_to(string(Expected), write_long_text),
    with_program(odl, Program, M,
                 ( thread_create(with_output_to(string(Expected), dl_print(M:output)), Thread),
                   thread_join(Thread)
                 )).

test(to_a_file_in_another_thread, Written == Expected) :-
    long_program(Program),
    written([encoding(utf8)], write_long_text, Expected),
    with_program(odl, Program, M,
                 first_solution(Written, [written([encoding(utf8)], dl_print(M:output), Written)], [])).

test(full_device, [condition(access_file('/dev/full', write)), error(io_error(write, _))]) :-
    long_program(Program),
    with_program(odl, Program, M,
                 setup_call_cleanup(open('/dev/full', write, Stream, [encoding(utf8)]),
                                    with_output(Stream, dl_print(M:output)),
                                    close(Stream, [force(true)]))).

test(any_closure, Text == "ab") :-
    with_output_to(string(Text), dl_print([X]>>member(X, [a, b]))).

:- end_tests(streams).
