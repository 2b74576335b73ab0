:- module(ordlog_builtins, []).
:- use_module('../read/loading', [file_unloading/2]).
:- use_module(journal, [in_transaction/1, note/1, unwatch/1]).
:- use_module(library(prolog_wrap), [wrap_predicate/4]).

/** <module> Changes for which Prolog has no event

prolog_listen/2 reports neither the start and end of a transaction, nor abolish/1, nor
unload_file/1. A result that missed one of them would be wrong, so these built-ins get a wrapper
that tells the journal, and otherwise leaves them as they are.
*/

% wrapper(Head, Caller:Wrapped, Body)
wrapper(transaction(_), Goal, ordlog_journal:in_transaction(Goal)).
wrapper(transaction(_, _), Goal, ordlog_journal:in_transaction(Goal)).
wrapper(transaction(_, _, _), Goal, ordlog_journal:in_transaction(Goal)).
wrapper(snapshot(_), Goal, ordlog_journal:in_transaction(Goal)).
wrapper(unload_file(File), Goal, ordlog_loading:file_unloading(File, Goal)).
wrapper(abolish(Indicator), Caller:Goal, ( Goal, ordlog_builtins:abolished(Caller:Indicator) )).
wrapper(abolish(Name, Arity), Caller:Goal, ( Goal, ordlog_builtins:abolished(Caller:Name/Arity) )).

wrap_builtins :-
    current_prolog_flag(access_level, Level),
    setup_call_cleanup(set_prolog_flag(access_level, system),
                       forall(wrapper(Head, Wrapped, Body), wrap_builtin(Head, Wrapped, Body)),
                       set_prolog_flag(access_level, Level)).

% The built-in must find the module of its own caller, which is where its goal runs.
wrap_builtin(Head, Caller:Wrapped, Body) :-
    predicate_property(system:Head, implementation_module(Module)),
    wrap_predicate(Module:Head, ordlog, Wrapped, ( context_module(Caller), Body )).

:- public abolished/1.

abolished(Spec) :-
    strip_module(Spec, Named, Qualified/Arity),
    strip_module(Named:Qualified, Module, Name),
    ignore(unwatch(Module:Name/Arity)),
    note(code(Module:Name/Arity)).

:- initialization(wrap_builtins, now).
