:- module(ordlog_results, [print_results/2]).
:- use_module(library(lists), [member/2]).
:- use_module(library(option), [option/2]).
:- use_module(answers, [print_predicate/3, print_query/4]).
:- autoload('../inspect/explain', [dl_explain/1]).
:- autoload('../inspect/graph', [write_graph/1]).
:- autoload('../inspect/profile', [dl_profile/1]).
:- autoload('../inspect/progress', [with_progress/1]).
:- autoload('../inspect/why', [dl_why/1]).
:- autoload('../io/output', [with_output_file/4]).
:- autoload('../io/print', [dl_print/1]).
:- autoload('../read/odl/query', [text_query/4]).
:- autoload('../read/souffle/files/output', [souffle_outputs/1]).

/** <module> What the command prints

The options and the loaded program give a list of tasks, which then run in turn.
*/

%!  print_results(+Program, +Options:list) is semidet.
%
%   Program is `program(Files, Module)`: the loaded files, and the module in which queries run. Fails,
%   after a message, if `--why` names a fact that does not hold.

print_results(Program, Options) :-
    tasks(Program, Options, Tasks),
    Run = forall(member(Task, Tasks), run_task(Task, Stream, Options)),
    (   option(output(File), Options),
        File \== (-)
    ->  with_output_file(File, [], Stream, observed(Run, Options))
    ;   once(stream_property(Stream, alias(user_output))),
        buffer_unless_terminal(Stream),
        observed(Run, Options)
    ).

buffer_unless_terminal(Stream) :-
    (   stream_property(Stream, tty(true))
    ->  true
    ;   set_stream(Stream, buffer(full)),
        set_stream(Stream, buffer_size(65536))
    ).

:- meta_predicate observed(0, +).

observed(Goal, Options) :-
    (   stream_property(user_error, tty(true))
    ->  Shown = with_progress(Goal)
    ;   Shown = Goal
    ),
    (   option(profile(true), Options)
    ->  dl_profile(ordlog_results:Shown)
    ;   call(Shown)
    ).

tasks(program(Files, Module), Options, Tasks) :-
    findall(Task, requested_task(Module, Options, Task), Requested),
    (   Requested \== []
    ->  Tasks = Requested
    ;   findall(Task, default_task(Files, Module, Task), Default),
        Default \== []
    ->  Tasks = Default
    ;   Tasks = [nothing]
    ).

requested_task(_, Options, text(write_graph(current_output))) :-
    option(graph(true), Options).
requested_task(Module, Options, text(dl_explain(Module:_))) :-
    option(explain(true), Options).
requested_task(Module, Options, text(dl_why(Module:Fact))) :-
    option(why(Text), Options),
    text_query(Text, Module, Fact, _).
requested_task(Module, Options, query(Module:Body, source(none, 0, 0, Names))) :-
    option(query(Text), Options),
    \+ option(graph(true), Options),
    \+ option(explain(true), Options),
    text_query(Text, Module, Body, Names).

default_task(Files, _, souffle) :-
    once(( member(File, Files), is_souffle(File) )).
default_task(_, Module, Task) :-
    findall(Arity, own_predicate(Module:answer/Arity), Found),
    sort(Found, Arities),
    (   own_predicate(Module:output/1)
    ->  Task = pieces(Module:output)
    ;   Arities = [Arity]
    ->  functor(Goal, answer, Arity),
        Task = answers(Module:Goal)
    ;   Arities \== []
    ->  throw(error(ordlog(several_answers(Arities)), _))
    ).

is_souffle(File) :-
    file_name_extension(_, dl, File).

% A relation of a .dl file is output only if that file says so, whatever its name.
own_predicate(Module:Name/Arity) :-
    current_predicate(Name, Module:Head),
    functor(Head, Name, Arity),
    \+ ( source_file(Module:Head, File), is_souffle(File) ).

run_task(nothing, _, _) :-
    (   character_count(user_output, 0)
    ->  print_message(warning, ordlog(nothing_to_print))
    ;   true
    ).
run_task(souffle, Stream, Options) :-
    findall(directory(Folder), option(results(Folder), Options), Directory),
    run_task(text(souffle_outputs(Directory)), Stream, Options).
run_task(pieces(Closure), Stream, Options) :-
    run_task(text(dl_print(Closure)), Stream, Options).
run_task(text(Goal), Stream, _) :-
    current_output(Before),
    setup_call_cleanup(set_output(Stream), Goal, set_output(Before)).
run_task(query(Query, Source), Stream, Options) :-
    print_query(Query, Source, Stream, Options).
run_task(answers(Goal), Stream, Options) :-
    print_predicate(Goal, Stream, Options).

:- multifile prolog:message//1, prolog:error_message//1.

prolog:message(ordlog(nothing_to_print)) -->
    [ 'Nothing to print: the program defines neither output/1 nor answer/N, and there is no -q' ].

prolog:error_message(ordlog(several_answers(Arities))) -->
    { atomic_list_concat(Arities, ' and answer/', Text) },
    [ 'The program defines answer/~w. Keep one, or choose with -q.'-[Text] ].
