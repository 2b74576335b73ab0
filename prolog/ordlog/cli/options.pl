:- module(ordlog_options,
          [ command_line/3,
            print_help/0
          ]).
:- encoding(utf8).
:- use_module(library(lists), [member/2]).

/** <module> The command's arguments

Options are spelt as Soufflé spells them, so `-j2`, `-D-`, `--jobs 2` and `--jobs=2` all work. Wrong
usage raises `ordlog_usage(What)`.
*/

% option(Name, Spellings, Type, Help): Type is `flag`, or what the value is and how help shows it.
option(query,      ['-q', '--query'],       text('BODY'),  'print the answers of this rule body').
option(output,     ['-o', '--output'],      text('FILE'),  'write to FILE, whole or not at all').
option(format,     ['--format'],            format('NAME'), 'table, tsv, csv or json').
option(facts,      ['-F', '--fact-dir'],    folder('DIR'), 'where relative input files are').
option(results,    ['-D', '--output-dir'],  text('DIR'),   'where .output writes; - for standard output').
option(include,    ['-I', '--include-dir'], text('DIR'),   'where #include looks').
option(macro,      ['-M', '--macro'],       text('NAME=TEXT'), 'define a macro for a .dl file').
option(jobs,       ['-j', '--jobs'],        jobs('N'),     'use N threads (default: the cores)').
option(max_memory, ['--max-memory'],        size('SIZE'),  'stop at SIZE, such as 500M or 4G').
option(max_rounds, ['--max-rounds'],        count('N'),    'stop a recursion after N rounds').
option(explain,    ['--explain'],           flag,          'print the strata and the plans').
option(why,        ['--why'],               text('FACT'),  'print a proof of FACT').
option(graph,      ['--graph'],             flag,          'print the call graph for Graphviz').
option(profile,    ['--profile'],           flag,          'also report time and facts for each rule').
option(no_warn,    ['-w', '--no-warn'],     flag,          'print no warnings').
option(compile,    ['-c', '--compile'],     flag,          'accepted from Soufflé users; needs no compiler').
option(help,       ['-h', '--help'],        flag,          'print this text').
option(version,    ['--version'],           flag,          'print the version').

%!  command_line(+Arguments:list(atom), -Files:list(atom), -Options:list) is det.
%
%   Options has a term `Name(Value)` for each option, in the order given. A flag's value is `true`.

command_line([], [], []).
command_line([Argument|Arguments0], Files, Options) :-
    (   Argument == '--'
    ->  Files = Arguments0,
        Options = []
    ;   spelling_and_value(Argument, Spelling, Attached)
    ->  spelt_option(Spelling, Attached, Option, Arguments0, Arguments),
        Options = [Option|Options1],
        command_line(Arguments, Files, Options1)
    ;   Files = [Argument|Files1],
        command_line(Arguments0, Files1, Options)
    ).

spelling_and_value(Argument, Spelling, Attached) :-
    sub_atom(Argument, 0, _, _, '--'),
    !,
    (   sub_atom(Argument, Before, _, After, =)
    ->  sub_atom(Argument, 0, Before, _, Spelling),
        sub_atom(Argument, _, After, 0, Value),
        Attached = [Value]
    ;   Spelling = Argument,
        Attached = []
    ).
spelling_and_value(Argument, Spelling, Attached) :-
    sub_atom(Argument, 0, _, _, -),
    (   sub_atom(Argument, 0, 2, After, Spelling),
        After > 0
    ->  sub_atom(Argument, 2, _, 0, Value),
        Attached = [Value]
    ;   Spelling = Argument,
        Attached = []
    ).

spelt_option(Spelling, Attached, Option, Arguments0, Arguments) :-
    (   option(Name, Spellings, Type, _),
        memberchk(Spelling, Spellings)
    ->  option_value(Type, Spelling, Attached, Value, Arguments0, Arguments),
        Option =.. [Name, Value]
    ;   throw(ordlog_usage(unknown_option(Spelling)))
    ).

option_value(flag, Spelling, Attached, true, Arguments, Arguments) :-
    !,
    (   Attached == []
    ->  true
    ;   throw(ordlog_usage(unwanted_value(Spelling)))
    ).
option_value(Type, Spelling, Attached, Value, Arguments0, Arguments) :-
    (   Attached = [Text]
    ->  Arguments = Arguments0
    ;   Arguments0 = [Text|Arguments]
    ->  true
    ;   throw(ordlog_usage(missing_value(Spelling, Type)))
    ),
    (   typed_value(Type, Text, Value)
    ->  true
    ;   throw(ordlog_usage(bad_value(Spelling, Type, Text)))
    ).

typed_value(text(_), Text, Text) :-
    Text \== ''.
typed_value(format(_), Format, Format) :-
    memberchk(Format, [table, tsv, csv, json]).
typed_value(folder(_), Text, Folder) :-
    absolute_file_name(Text, Folder).
typed_value(jobs(_), auto, 0).
typed_value(jobs(Label), Text, Count) :-
    typed_value(count(Label), Text, Count).
typed_value(count(_), Text, Count) :-
    atom_number(Text, Count),
    integer(Count),
    within_flag_range(Count).
typed_value(size(_), Text, Bytes) :-
    downcase_atom(Text, Lower),
    member(Prefix-Power, [''-0, k-1, m-2, g-3, t-4]),
    member(Suffix, ['', b, ib]),
    atom_concat(Prefix, Suffix, Unit),
    atom_concat(Digits, Unit, Lower),
    atom_number(Digits, Number),
    Number < 2**63,
    Bytes is truncate(Number * 1024**Power),
    within_flag_range(Bytes).

within_flag_range(Integer) :-
    Integer > 0,
    Integer < 2**63.

%!  print_help is det.

print_help :-
    format("Usage: ordlog FILE... [OPTION...]~n~n\c
            Loads .pl, .odl and .dl files. Prints the answers of -q, else the pieces of output/1,~n\c
            else the answers of answer/N. A .dl file writes what its .output directives name.~n\c
            With no file, opens the Prolog top level with the library loaded.~n~n"),
    forall(option(_, Spellings, Type, Help), print_option(Spellings, Type, Help)),
    format("~nThe exit status is 0, 1 for a fault in the program or the data, 2 for wrong usage.~n").

print_option(Spellings, Type, Help) :-
    atomic_list_concat(Spellings, ', ', Spelt),
    (   Type == flag
    ->  Label = ''
    ;   arg(1, Type, Label)
    ),
    format("  ~w ~w~t~26|~w~n", [Spelt, Label, Help]).

:- multifile prolog:message//1.

prolog:message(ordlog_usage(What)) -->
    usage_fault(What),
    [ nl, 'Run ordlog --help for the options.' ].

usage_fault(unknown_option(Spelling)) -->
    [ 'Unknown option ~w'-[Spelling] ].
usage_fault(unwanted_value(Spelling)) -->
    [ '~w takes no value'-[Spelling] ].
usage_fault(missing_value(Spelling, Type)) -->
    { arg(1, Type, Label) },
    [ '~w needs a value: ~w ~w'-[Spelling, Spelling, Label] ].
usage_fault(bad_value(Spelling, Type, Text)) -->
    { expected(Type, Expected) },
    [ '~w needs ~w, not "~w"'-[Spelling, Expected, Text] ].
usage_fault(no_file) -->
    [ 'These options need a program file' ].

expected(text(_), 'a value').
expected(format(_), 'one of table, tsv, csv and json').
expected(jobs(_), 'a number of threads, or auto').
expected(count(_), 'a positive whole number').
expected(size(_), 'a size such as 500M or 4G').
