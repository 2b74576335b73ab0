:- use_module('../support/support').
:- use_module('../../prolog/ordlog/cli/options').

parsed([a, '-j2', b, '-D-'], [a, b], [jobs(2), results(-)]).
parsed(['-j', auto, '--jobs=3', '--jobs', '4'], [], [jobs(0), jobs(3), jobs(4)]).
parsed(['-q', '-1 < X', '--query=X = 1'], [], [query('-1 < X'), query('X = 1')]).
parsed(['-w', '--', '-x.pl'], ['-x.pl'], [no_warn(true)]).
parsed(['--max-memory', '1.5G'], [], [max_memory(1610612736)]).
parsed(['--max-memory=2MiB', '--max-memory=3kb', '--max-memory=9'], [],
       [max_memory(2097152), max_memory(3072), max_memory(9)]).

wrong(['--nope'], "Unknown option --nope").
wrong(['p.pl', '-q'], "-q needs a value").
wrong(['p.pl', '--format', xml], "table, tsv, csv and json").
wrong(['p.pl', '-j', '0'], "number of threads").
wrong(['p.pl', '--max-memory', lots], "size").
wrong(['p.pl', '--max-rounds', '1.5'], "whole number").
wrong(['p.pl', '--graph=yes'], "takes no value").
wrong(['--explain'], "need a program file").

:- begin_tests(cli_options).

test(spellings, [forall(parsed(Arguments, Files, Options)), Got == Files-Options]) :-
    command_line(Arguments, GotFiles, GotOptions),
    Got = GotFiles-GotOptions.

test(wrong_usage, [forall(wrong(Arguments, Words)), Status-Output == 2-""]) :-
    ordlog(Arguments, result(Status, Output, Errors)),
    assertion(contains_all(Errors, [Words, "--help"])).

test(help_and_manual_list_the_same_options) :-
    ordlog(['--help'], result(0, Help, "")),
    project_path('docs/command.md', Page),
    file_text(Page, Manual),
    findall(Spelling, ( ordlog_options:option(_, Spellings, _, _), member(Spelling, Spellings) ), All),
    assertion(contains_all(Help, All)),
    assertion(contains_all(Manual, All)).

test(version, Result == result(0, Expected, "")) :-
    project_path('pack.pl', Pack),
    read_file_to_terms(Pack, Terms, []),
    memberchk(version(Version), Terms),
    format(string(Expected), "ordlog ~w~n", [Version]),
    ordlog(['--version'], Result).

:- end_tests(cli_options).
