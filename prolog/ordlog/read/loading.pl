:- module(ordlog_loading,
          [ file_unloading/2
          ]).
:- use_module('../program/kind', [predicate_head/2, predicate_kind/2, thread_local_predicate/1]).
:- use_module('../program/store', [file_entry/3, forward_predicate/1, makes_forward/1]).
:- use_module('../run/call', [wrap_forward/1]).
:- use_module('../run/journal', [note/1, unwatch/1]).
:- use_module(check, [check_loaded/1]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [append/3, member/2]).

/** <module> Following what the loader does

Prolog tells a predicate's listeners about each clause that a file adds, but not about those that a
reload or an unload takes away. A reload also strips the wrappers. So this module looks at what a
file defines before and after.
*/

:- meta_predicate file_unloading(+, 0).

%   reloading(File, Preds): File defined Preds before the load that is under way.
%   made_multifile(File, Head): Head is multifile just for that load.
%   unchecked(Pred): Pred has got a rule since the outermost load began.
%   scattered(File, Pred, Warning): a warning that waits until it is known what Pred is.
:- thread_local reloading/2, made_multifile/2, unchecked/1, scattered/3.

:- public rule_added/1, declaration_added/2.

rule_added(Pred) :-
    note(code(Pred)),
    ensure_wrapped(Pred),
    (   unchecked(Pred)
    ->  true
    ;   assertz(unchecked(Pred))
    ).

declaration_added(Pred, Declaration) :-
    note_entry(Pred, declaration(Declaration)),
    (   makes_forward(Declaration)
    ->  ensure_wrapped(Pred)
    ;   true
    ).

% No stratum names the predicate under which the form of an aggregate is declared.
note_entry(_, declaration(aggregate(_))) :-
    !,
    note(everything).
note_entry(Pred, _) :-
    note(code(Pred)).

ensure_wrapped(Pred) :-
    (   thread_local_predicate(Pred)
    ->  print_message(error, error(ordlog(thread_local_forward(Pred)), _))
    ;   wrapped(Pred)
    ->  keep_wrapper(Pred)
    ;   has_old_clauses(Pred)
    ->  true
    ;   wrap_forward(Pred)
    ).

% The end of a reload strips the wrappers from the file's predicates, unless they are multifile. Until
% they were put back, other threads would get just the plain clauses.
keep_wrapper(Pred) :-
    predicate_head(Pred, Head),
    (   has_old_clauses(Pred),
        \+ predicate_property(Head, multifile)
    ->  prolog_load_context(source, File),
        assertz(made_multifile(File, Head)),
        multifile(Pred)
    ;   true
    ).

restore_multifile(File) :-
    forall(retract(made_multifile(File, Head)), '$set_predicate_attribute'(Head, multifile, false)).

% Such a predicate waits for the end of the reload. SWI-Prolog 9.0.4 would free its code twice.
has_old_clauses(Pred) :-
    prolog_load_context(source, File),
    reloading(File, Entries),
    memberchk(Pred-clauses, Entries).

wrapped(Pred) :-
    current_predicate(Pred),
    predicate_head(Pred, Head),
    predicate_property(Head, wrapped(Names)),
    memberchk(ordlog, Names),
    \+ predicate_property(Head, imported_from(_)).

% A saved state keeps no wrappers.
:- initialization(forall(forward_predicate(Pred), wrap_forward(Pred)), restore_state).

file_definitions(File, Entries) :-
    findall(Entry, file_definition(File, Entry), Found),
    sort(Found, Entries).

file_definition(File, Pred-What) :-
    file_entry(File, Pred, What).
file_definition(File, (Module:Name/Arity)-clauses) :-
    source_file(Module:Head, File),
    functor(Head, Name, Arity).

% A wrapper that is no longer needed calls the clauses.
settle_definition(Pred-What) :-
    note_entry(Pred, What),
    (   forward_predicate(Pred)
    ->  ensure_wrapped(Pred)
    ;   true
    ).

%!  file_unloading(+Spec, :Unload) is det.
%
%   Calls Unload, which unloads the file Spec.

file_unloading(Spec, Unload) :-
    (   absolute_file_name(Spec, File, [extensions(['', pl, odl, dl]), solutions(all),
                                        file_errors(fail)]),
        source_file(File)
    ->  file_definitions(File, Entries)
    ;   Entries = []
    ),
    call(Unload),
    maplist(settle_definition, Entries).

load_event(start(_, file(_, File))) :-
    (   source_file(File)
    ->  file_definitions(File, Entries),
        retractall(reloading(File, _)),
        asserta(reloading(File, Entries))
    ;   true
    ).
load_event(done(Level, file(_, File), _, _, _, _)) :-
    (   retract(reloading(File, Before))
    ->  restore_multifile(File),
        file_definitions(File, After),
        append(Before, After, Entries),
        maplist(settle_definition, Entries)
    ;   forall(file_definition(File, Pred-clauses), settle_new_definition(Pred))
    ),
    warn_of_scattered(File),
    (   Level == 0,
        unchecked(_)
    ->  findall(Pred, retract(unchecked(Pred)), Preds),
        check_loaded(Preds)
    ;   true
    ).

% The file may have redefined a forward predicate, or declared one that was watched while undefined.
settle_new_definition(Pred) :-
    (   forward_predicate(Pred)
    ->  ensure_wrapped(Pred)
    ;   thread_local_predicate(Pred),
        unwatch(Pred)
    ->  note(code(Pred))
    ;   true
    ).

% The facts of a forward predicate may be scattered, and its first rule may be yet to come.
defer_warning(Message) :-
    Message = discontiguous(Indicator, _),
    prolog_load_context(module, Module),
    current_op(1200, xfx, Module:(<-)),
    prolog_load_context(source, File),
    source_location(In, Line),
    strip_module(user:Indicator, Home, Plain),
    assertz(scattered(File, Home:Plain, scattered(Message, In:Line))).

warn_of_scattered(File) :-
    forall(( retract(scattered(File, Pred, Warning)), \+ forward_predicate(Pred) ),
           print_message(warning, ordlog(Warning))).

:- public heard/1.

heard(load_file(Event)) :-
    once(load_event(Event)),
    fail.
heard(discontiguous(Pred, Current)) :-
    defer_warning(discontiguous(Pred, Current)).
heard(check(void_declaration(Module:Head, discontiguous))) :-
    functor(Head, Name, Arity),
    forward_predicate(Module:Name/Arity).

% These go first, since a hook that succeeds hides the message from those after it.
listen_to_loader :-
    forall(( member(Message, [load_file(_), discontiguous(_, _), check(void_declaration(_, _))]),
             Hook = user:message_hook(Message, _, _),
             \+ clause(Hook, ordlog_loading:heard(Message))
           ),
           asserta((Hook :- ordlog_loading:heard(Message)))).

:- multifile check:trivial_fail_goal/1, prolog:error_message//1, prolog:message//1.

% check/0 would find that no clause matches.
check:trivial_fail_goal(Module:Goal) :-
    predicate_kind(Module:Goal, forward(_)).

prolog:error_message(ordlog(thread_local_forward(Pred))) -->
    [ 'The forward predicate ~q cannot be thread_local.'-[Pred], nl,
      'Keep its facts in a thread_local predicate of their own, and read that in a rule.'
    ].

prolog:message(ordlog(scattered(Message, Place))) -->
    [url(Place), ':', nl],
    prolog:translate_message(Message).

:- initialization(listen_to_loader, now).
