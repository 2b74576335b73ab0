:- module(ordlog_loading,
          [ file_unloading/2,
            file_ended/1
          ]).
:- use_module('../program/kind', [predicate_head/2, predicate_kind/2, thread_local_predicate/1]).
:- use_module('../program/store', [file_entry/3, forward_predicate/1, makes_forward/1]).
:- use_module('../run/call', [wrap_forward/1]).
:- use_module('../run/journal', [note/1, unwatch/1, watched/1]).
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
%   spared(File, Pred): Pred is multifile just for the end of that load.
%   unchecked(Pred): Pred has got a rule since the outermost load began.
%   scattered(File, Pred, Warning): a warning that waits until it is known what Pred is.
:- thread_local reloading/2, spared/2, unchecked/1, scattered/3.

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
    ;   ( wrapped(Pred) ; has_old_clauses(Pred) )
    ->  true
    ;   wrap_forward(Pred)
    ).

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

% The end of a reload strips the wrappers of the file's predicates, so that other threads would get
% just their plain clauses. It spares those that the file declares multifile.
spare_wrappers(File) :-
    forall(loses_wrapper(File, Pred), ( assertz(spared(File, Pred)), multifile(Pred) )).

% SWI-Prolog 9.0.4 can crash if a table's wrapper is spared too.
loses_wrapper(File, Pred) :-
    reloading(File, Entries),
    member(Pred-clauses, Entries),
    forward_predicate(Pred),
    wrapped(Pred),
    predicate_head(Pred, Head),
    predicate_property(Head, wrapped([ordlog])),
    \+ predicate_property(Head, multifile).

%!  file_ended(+File) is det.
%
%   The load of File is over, perhaps by an exception. Acts once for each reload.

file_ended(File) :-
    forall(( retract(spared(File, Pred)), predicate_head(Pred, Head) ),
           '$set_predicate_attribute'(Head, multifile, false)),
    (   retract(reloading(File, Before))
    ->  file_definitions(File, After),
        append(Before, After, Entries),
        maplist(settle_definition, Entries)
    ;   true
    ).

load_event(start(_, file(_, File))) :-
    (   source_file(File)
    ->  file_definitions(File, Entries),
        retractall(reloading(File, _)),
        asserta(reloading(File, Entries))
    ;   true
    ).
load_event(done(Level, file(_, File), _, _, _, _)) :-
    file_ended(File),
    forall(file_definition(File, Pred-clauses), settle_clauses(Pred)),
    warn_of_scattered(File),
    (   Level == 0,
        unchecked(_)
    ->  findall(Pred, retract(unchecked(Pred)), Preds),
        check_loaded(Preds)
    ;   true
    ).

% The file may have redefined a forward predicate, or declared one that was watched while undefined.
settle_clauses(Pred) :-
    forall(overridden(Pred, Inherited), note(code(Inherited))),
    (   forward_predicate(Pred)
    ->  ensure_wrapped(Pred)
    ;   thread_local_predicate(Pred),
        unwatch(Pred)
    ->  note(code(Pred))
    ;   true
    ).

% Until now, the rules of Module may have read this predicate from a module that it inherits from.
overridden(Module:Indicator, Super:Indicator) :-
    default_module(Module, Super),
    Super \== Module,
    Super \== system,
    watched(Super:Indicator),
    once(forward_predicate(Module:_)).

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
    predicate_property(Module:Head, implementation_module(Home)),
    functor(Head, Name, Arity),
    forward_predicate(Home:Name/Arity).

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

:- multifile system:term_expansion/2.

system:term_expansion(end_of_file, _) :-
    prolog_load_context(source, File),
    spare_wrappers(File),
    fail.

:- initialization(listen_to_loader, now).
