:- module(ordlog_journal,
          [ watch/2,
            unwatch/1,
            watched/1,
            note/1,
            journal_empty/0,
            with_changes/2,
            own_changes/1,
            unseen_rows/2,
            take_unseen_rows/2,
            in_transaction/1,
            predicate_outlet/2,
            publish/3
          ]).
:- use_module('../engine/relation', [outlet_new/1, outlet_publish/2, outlet_withdraw/1]).
:- use_module('../program/kind', [dynamic_predicate/1]).
:- use_module('../program/trie_table').
:- use_module(library(lists), [append/3, member/2, min_list/2]).

/** <module> What changed in the Prolog database

Any thread notes its changes here without waiting for an evaluation. That withdraws the published
results that depend on them, so that the next call comes to fetch the changes. A change is

  - row(Pred, Fact)
    Fact may have come or gone. The reader looks it up in its own view of the database, so a change
    can be applied twice, or from a transaction that was rolled back.
  - rows(Pred)
    So may any of its facts.
  - code(Pred)
    Its rules, its declarations or its kind may differ.
  - everything

While a transaction is open, threads disagree about the database. There is still one set of results:
it follows the view of whoever calls. So a change is _held_, and given again to each caller with
another view, until all views include it. Nothing is published meanwhile.

The tables are tries, which transactions leave alone, under the mutex `ordlog_journal`:

  | pending   | Change -> the clause that is about to be erased, or `none`                     |
  | held      | Change -> hold(Serial, Stage)                                                  |
  | own       | changes by the evaluating thread, which must not make its own evaluation stale |
  | unseen    | those rows of `own` that no relation has yet, and rows(Pred) for each Pred     |
  | open      | the serial numbers of the open transactions                                    |
  | watched   | Pred -> `rows` or `code`                                                       |
  | outlets   | Pred -> Outlet                                                                 |
  | published | Source-Outlet, where Source is a Pred that it depends on, `anything` or `code` |
*/

:- meta_predicate
    with_changes(-, 0),
    in_transaction(0).

:- dynamic tables/1.
:- volatile tables/1.

create_tables :-
    trie_new(Tables),
    forall(member(Name, [pending, held, own, unseen, open, watched, outlets, published]),
           ( trie_new(Trie), trie_insert(Tables, Name, Trie) )),
    asserta(tables(Tables)).

:- initialization(create_tables, now).

table(Name, Trie) :-
    tables(Tables),
    !,
    trie_lookup(Tables, Name, Trie).

size(Name, Count) :-
    table(Name, Trie),
    trie_property(Trie, value_count(Count)).

empty(Name) :-
    size(Name, 0).

has(Name, Key, Value) :-
    table(Name, Trie),
    trie_lookup(Trie, Key, Value).

entries(Name, Key, Entries) :-
    table(Name, Trie),
    table_entries(Trie, Key, Entries).

put(Name, Key, Value) :-
    table(Name, Trie),
    table_put(Trie, Key, Value).

remove(Name, Key) :-
    table(Name, Trie),
    table_remove(Trie, Key).

% A trie keeps the strings and floats of deleted keys, so it is replaced.
take(Name, Entries) :-
    (   empty(Name)
    ->  Entries = []
    ;   entries(Name, _, Entries),
        table(Name, Old),
        trie_new(New),
        tables(Tables),
        !,
        table_put(Tables, Name, New),
        trie_destroy(Old)
    ).

:- meta_predicate locked(0).

locked(Goal) :-
    with_mutex(ordlog_journal, sig_atomic(Goal)).

                /*******************************
                *            WRITERS           *
                *******************************/

%!  watch(+Pred, +Detail:oneof([rows,code])) is det.
%
%   From now on, notes the changes to Pred's clauses. Under `code` each is noted as code(Pred). Pred
%   must not be thread-local: SWI-Prolog 9.0.4 frees such a listener with each thread.

watch(Pred, Detail) :-
    locked(start_watching(Pred, Detail)).

start_watching(Pred, Detail) :-
    (   has(watched, Pred, _)
    ->  true
    ;   prolog_listen(Pred, clause_event(Pred)),
        hold_unnoted(Pred)
    ),
    put(watched, Pred, Detail).

% An open transaction may have changed Pred while nobody listened.
hold_unnoted(Pred) :-
    (   dynamic_predicate(Pred)
    ->  hold(code(Pred))
    ;   true
    ).

%!  unwatch(+Pred) is semidet.
%
%   Fails if Pred was not watched.

unwatch(Pred) :-
    locked(stop_watching(Pred)).

stop_watching(Pred) :-
    has(watched, Pred, _),
    remove(watched, Pred),
    prolog_unlisten(Pred, clause_event(Pred)).

%!  watched(?Pred) is nondet.

watched(Pred) :-
    locked(entries(watched, Pred, Entries)),
    member(Pred-_, Entries).

clause_event(_, retractall, _) :-
    !.
clause_event(_, rollback(_), _) :-
    !,
    set_flag(ordlog_journal_view, none).
clause_event(Pred, Action, Clause) :-
    locked(record_clause(Pred, Action, Clause)).

record_clause(Pred, Action, Clause) :-
    Pred = Module:_,
    (   has(watched, Pred, rows),
        clause(Module:Fact, true, Clause),
        ground(Fact)
    ->  erasure(Action, Fact, Clause, Erasure),
        record_row(Pred, Fact, Erasure)
    ;   note(code(Pred))
    ).

% The event comes before the clause goes, so another thread may take the change too early.
erasure(retract, Fact, Clause, erasing(Fact, Clause)) :-
    \+ current_transaction(_),
    !.
erasure(_, _, _, none).

% Nothing is published while a change is pending, so a flood of them withdraws only at first.
record_row(Pred, Fact, Erasure) :-
    (   nb_current(ordlog_evaluating, true)
    ->  Change = row(Pred, Fact),
        withdraw_dependents(Pred),
        put(own, Change, none),
        put(unseen, Change, none),
        put(unseen, rows(Pred), none)
    ;   has(pending, rows(Pred), _)
    ->  Change = rows(Pred),
        put(pending, Change, Erasure)
    ;   withdraw_dependents(Pred),
        (   size(pending, Count),
            Count < 10000
        ->  Change = row(Pred, Fact)
        ;   Change = rows(Pred)
        ),
        put(pending, Change, Erasure)
    ),
    hold(Change).

withdraw_dependents(Pred) :-
    withdraw(Pred),
    withdraw(anything).

%!  note(+Change) is det.
%
%   Change is code(Pred) or `everything`.

note(Change) :-
    locked(( withdraw(code), put(pending, Change, none), hold(Change) )).

hold(Change) :-
    (   empty(open)
    ->  true
    ;   get_flag(ordlog_journal_serial, Serial),
        put(held, Change, hold(Serial, made))
    ).

%!  in_transaction(:Goal) is semidet.
%
%   Calls Goal, which runs a transaction or a snapshot.

in_transaction(Goal) :-
    (   current_transaction(_)
    ->  call(Goal)
    ;   setup_call_cleanup(locked(open_transaction(Serial)),
                           once(Goal),
                           locked(close_transaction(Serial)))
    ).

open_transaction(Serial) :-
    flag(ordlog_journal_serial, Last, Last + 1),
    Serial is Last + 1,
    put(open, Serial, none),
    nb_setval(ordlog_transaction, Serial).

close_transaction(Serial) :-
    remove(open, Serial),
    nb_setval(ordlog_transaction, none).

                /*******************************
                *            READERS           *
                *******************************/

%!  journal_empty is semidet.

journal_empty :-
    locked(( empty(pending), empty(held) )).

%!  with_changes(-Changes:list, :Goal) is semidet.
%
%   Takes the changes that separate the results from the caller's view of the database, and calls
%   Goal in a snapshot of that view.

with_changes(Changes, Goal) :-
    (   nb_current(ordlog_transaction, View)
    ->  true
    ;   View = none
    ),
    locked(horizon(Horizon)),
    snapshot(( locked(take_changes(View, Horizon, Changes)), Goal )).

% The transactions below the horizon were over before the snapshot began.
horizon(Horizon) :-
    entries(open, _, Entries),
    (   Entries == []
    ->  get_flag(ordlog_journal_serial, Serial),
        Next is Serial + 1,
        Horizon = idle(Next)
    ;   findall(Serial, member(Serial-_, Entries), Serials),
        min_list(Serials, Oldest),
        Horizon = busy(Oldest)
    ).

take_changes(View, Horizon, Changes) :-
    take(pending, Pending),
    forall(( member(Change-Erasure, Pending), not_erased_yet(Change, Erasure) ),
           put(pending, Change, Erasure)),
    (   View \== none,
        get_flag(ordlog_journal_view, View)
    ->  Held = []
    ;   take(held, Held),
        forall(( member(Change-Hold0, Held), aged(Hold0, Horizon, Hold) ), put(held, Change, Hold))
    ),
    set_flag(ordlog_journal_view, View),
    append(Pending, Held, Entries),
    findall(Change, member(Change-_, Entries), Found),
    sort(Found, Changes).

not_erased_yet(Change, erasing(Fact, Clause)) :-
    arg(1, Change, Module:_),
    clause(Module:Fact, true, Visible),
    Visible == Clause,
    !.

% A change is held until its own transaction is over, and then until those are over that had begun.
aged(hold(Serial, Stage), Horizon, Hold) :-
    arg(1, Horizon, Oldest),
    (   Serial >= Oldest
    ->  Hold = hold(Serial, Stage)
    ;   Horizon = busy(_),
        Stage == made,
        get_flag(ordlog_journal_serial, Latest),
        Hold = hold(Latest, final)
    ).

%!  own_changes(-Changes:list) is det.
%
%   Takes the changes that the evaluating thread has made.

own_changes(Changes) :-
    locked(( take(own, Entries), take(unseen, _) )),
    findall(Change, member(Change-_, Entries), Found),
    sort(Found, Changes).

%!  unseen_rows(+Pred, ?Fact) is nondet.
%!  take_unseen_rows(+Pred, -Facts:list) is det.
%
%   The facts of Pred that the evaluating thread has asserted or retracted, and that were not taken.

unseen_rows(Pred, Fact) :-
    locked(entries(unseen, row(Pred, Fact), Entries)),
    member(row(_, Fact)-_, Entries).

take_unseen_rows(Pred, Facts) :-
    findall(Fact, unseen_rows(Pred, Fact), Facts),
    locked(forall(member(Fact, Facts), remove(unseen, row(Pred, Fact)))).

                /*******************************
                *          PUBLISHING          *
                *******************************/

%!  predicate_outlet(+Pred, -Outlet) is det.
%
%   Calls to Pred read Outlet.

predicate_outlet(Pred, Outlet) :-
    locked(outlet(Pred, Outlet)).

outlet(Pred, Outlet) :-
    (   has(outlets, Pred, Outlet)
    ->  true
    ;   outlet_new(Outlet),
        put(outlets, Pred, Outlet)
    ).

%!  publish(+Outlet, +Relation, +Sources:list) is det.
%
%   Lets any thread read Relation through Outlet until one of Sources or the program changes. Does
%   nothing if there are changes that Relation may not reflect for all threads.

publish(Outlet, Relation, Sources) :-
    locked(publish_if_settled(Outlet, Relation, Sources)).

publish_if_settled(Outlet, Relation, Sources) :-
    (   empty(pending),
        empty(held),
        \+ ( member(Source, Sources), has(unseen, rows(Source), _) )
    ->  forall(member(Source, [code|Sources]), put(published, Source-Outlet, none)),
        outlet_publish(Outlet, Relation)
    ;   true
    ).

withdraw(Source) :-
    entries(published, Source-_, Entries),
    forall(member((Source-Outlet)-_, Entries),
           ( outlet_withdraw(Outlet), remove(published, Source-Outlet) )).
