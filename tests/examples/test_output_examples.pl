:- encoding(utf8).
:- use_module('../support/support').
:- use_module(library(http/http_open)).
:- use_module(library(http/thread_httpd)).
:- use_module('../../examples/web/server').

run_example(Example, Arguments, Result) :-
    atom_concat('examples/', Example, Relative),
    project_path(Relative, File),
    ordlog([File|Arguments], Result).

page_text(Port, Search, Text) :-
    setup_call_cleanup(
        http_open([host('127.0.0.1'), port(Port), path(/), search(Search)], In, [bypass_proxy(true)]),
        ( set_stream(In, encoding(utf8)), read_string(In, _, Text) ),
        close(In)).

door_main("#include <stdio.h>\n#include \"door.c\"\n\c
           int main(void) {\n\c
             enum event events[] = {EVENT_LOCK, EVENT_PUSH, EVENT_UNLOCK, EVENT_PUSH};\n\c
             enum state state = 0;\n\c
             for (int i = 0; i < 4; i++) puts(state_names[state = next_state(state, events[i])]);\n\c
           }\n").

:- begin_tests(output_examples).

test(contradiction_is_rejected) :-
    run_example('brass/contradiction.odl', [], result(1, "", Errors)),
    assertion(contains_all(Errors, ["p/1", "contradiction.odl:3"])).

test(web_page, [setup(serve(Port)), cleanup(http_stop_server('127.0.0.1':Port, []))]) :-
    page_text(Port, [], All),
    assertion(contains_all(All, ["<li value=\"1\">Edsger: 47</li>\n<li value=\"1\">Grace: 47</li>\n\c
                                  <li value=\"3\">Ada: 31</li>", "&lt;b&gt;Bob"])),
    assertz(page:score('Zoë', blue, 99)),
    page_text(Port, [team=blue], Blue),
    assertion(contains_all(Blue, ["<ol>\n<li value=\"1\">Zoë: 99</li>\n<li value=\"2\">Grace"])),
    page_text(Port, [team='<i>'], Odd),
    assertion(contains_all(Odd, ["<h1>Scores: &lt;i&gt;</h1>", "<ol>\n</ol>"])).

test(generated_code_runs, Result == result(0, "locked\nlocked\nclosed\nopen\n", "")) :-
    run_example('generator/state_machine.odl', [], result(0, Code, "")),
    assertion(\+ contains_all(Code, ["BROKEN"])),
    door_main(Main),
    with_files(['door.c'-Code, 'main.c'-Main], Folder,
               run_process(path(sh), ['-c', 'unset LD_PRELOAD; cc -Wall -Werror main.c && ./a.out'],
                           [cwd(Folder)], Result)).

:- end_tests(output_examples).
