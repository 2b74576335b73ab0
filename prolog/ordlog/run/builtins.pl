:- module(ordlog_builtins, []).
:- use_module('../read/loading', [file_ended/1, file_unloading/2]).
:- use_module(journal, [in_transaction/1, note/1, unwatch/1, watched/1]).
:- use_module(library(lists), [select/3]).
:- use_module(library(prolog_wrap), [wrap_predicate/4]).

/** <module> Changes for which Prolog has no event

prolog_listen/2 does not report the start and end of a transaction, abolish/1, unload_file/1, a
load that is interrupted, or the end of a temporary module. A result that missed one of them would
be wrong, so these built-ins get a wrapper that tells the journal.
*/

% wrapper(Head, Caller:Wrapped, Body)
wrapper(transaction(_), Goal, ordlog_journal:in_transaction(Goal)).
wrapper(transaction(Inner, Options), Caller:Goal,
        ordlog_builtins:announced_transaction(Caller, Inner, Options, Caller:Goal)).
wrapper(transaction(_, _, _), Goal, ordlog_journal:in_transaction(Goal)).
wrapper(snapshot(_), Goal, ordlog_journal:in_transaction(Goal)).
wrapper(unload_file(File), Goal, ordlog_loading:file_unloading(File, Goal)).
wrapper('$end_consult'(File, _, _), Goal, ( Goal, ordlog_loading:file_ended(File) )).
wrapper(abolish(Indicator), Caller:Goal, ( Goal, ordlog_builtins:abolished(Caller:Indicator) )).
wrapper(abolish(Name, Arity), Caller:Goal, ( Goal, ordlog_builtins:abolished(Caller:Name/Arity) )).
wrapper('$destroy_module'(Module), Goal, ( ordlog_builtins:destroying(Module), Goal )).

wrap_builtins :-
    current_prolog_flag(access_level, Level),
    setup_call_cleanup(set_prolog_flag(access_level, system),
                       forall(wrapper(Head, Wrapped, Body), wrap_builtin(Head, Wrapped, Body)),
                       set_prolog_flag(access_level, Level)).

% The built-in must find the module of its own caller, which is where its goal runs.
wrap_builtin(Head, Caller:Wrapped, Body) :-
    predicate_property(system:Head, implementation_module(Module)),
    wrap_predicate(Module:Head, ordlog, Wrapped, ( context_module(Caller), Body )).

:- public announced_transaction/4, abolished/1, destroying/1.

% The option `bulk` holds back the events, and SWI-Prolog 9.0.4 loses those of a nested transaction.
announced_transaction(Caller, Goal, Options, Transaction) :-
    (   is_list(Options),
        select(Option, Options, Others),
        ground(Option),
        memberchk(Option, [bulk, bulk(true), bulk = true])
    ->  @(transaction(Goal, Others), Caller)
    ;   in_transaction(Transaction)
    ).

abolished(Spec) :-
    strip_module(Spec, Named, Qualified/Arity),
    strip_module(Named:Qualified, Module, Name),
    forget(Module:Name/Arity).

% A later module may have the same name.
destroying(Module) :-
    forall(watched(Module:Indicator), forget(Module:Indicator)).

forget(Pred) :-
    ignore(unwatch(Pred)),
    note(code(Pred)).

:- initialization(wrap_builtins, now).
