:- module(ordlog_guard,
          [ guarded/2,
            reading/3,
            has_read_itself/0,
            unfinished_read/3
          ]).
:- use_module('../program/source', [predicate_name//1]).
:- autoload(library(apply), [foldl/4]).

/** <module> The guard on unfinished relations

A Prolog goal may read a relation that is still growing only if the call graph foresaw it: then its
rule fires in every round, and the read is known to be positive. Such a goal runs under a *permit*.
Any other read is an error, since its answer might be wrong.

A goal with a permit may also pass meta-calls that the call graph could not follow. The clauses that
hold those are its *sites*. The permit does not cover a read from under a site, which the guard finds
on the Prolog stack.
*/

:- meta_predicate
    guarded(+, 0),
    reading(+, +, 0).

%!  guarded(+HasSites:boolean, :Run) is semidet.
%
%   Run evaluates a stratum. A refused read makes it raise, even if a goal caught that error.

guarded(HasSites, Run) :-
    ( nb_current(ordlog_guard, Outer) -> true ; Outer = none ),
    State = guard(unread, no_fault),
    b_setval(ordlog_guard, State),
    (   HasSites == true
    ->  with_all_frames(Run)
    ;   once(Run)
    ),
    b_setval(ordlog_guard, Outer),
    (   arg(2, State, fault(Error))
    ->  throw(Error)
    ;   true
    ).

with_all_frames(Run) :-
    current_prolog_flag(last_call_optimisation, Old),
    setup_call_cleanup(set_prolog_flag(last_call_optimisation, false),
                       once(Run),
                       set_prolog_flag(last_call_optimisation, Old)).

%!  reading(+Preds:list, +Sites:list, :Goal) is nondet.
%
%   Calls Goal with a permit to read Preds, except from under the clauses Sites.

reading(Preds, Sites, Goal) :-
    b_setval(ordlog_permit, permit(Preds, Sites)),
    Goal,
    b_setval(ordlog_permit, none).

%!  has_read_itself is semidet.
%
%   A goal has read the stratum that is running.

has_read_itself :-
    b_getval(ordlog_guard, guard(read, _)).

%!  unfinished_read(+Pred, +Running:list, +Depth:nonneg) is det.
%
%   The evaluation of the predicates Running needs Pred, which is not finished. Depth is 0 if Pred is
%   one of them.
%
%   @error ordlog(unfinished_read(Pred, Running)) unless a permit covers the read.

unfinished_read(Pred, Running, Depth) :-
    (   Depth == 0,
        nb_current(ordlog_permit, permit(Preds, Sites)),
        memberchk(Pred, Preds),
        \+ under_site(Sites)
    ->  noted(1, read)
    ;   Error = error(ordlog(unfinished_read(Pred, Running)), _),
        noted(2, fault(Error)),
        throw(Error)
    ).

noted(Field, Value) :-
    (   nb_current(ordlog_guard, State),
        compound(State)
    ->  nb_setarg(Field, State, Value)
    ;   true
    ).

under_site(Sites) :-
    Sites \== [],
    prolog_current_frame(Frame),
    under_site(Frame, Sites).

under_site(Frame, Sites) :-
    prolog_frame_attribute(Frame, parent, Parent),
    (   prolog_frame_attribute(Parent, clause, Clause),
        memberchk(Clause, Sites),
        meta_called(Frame, Clause)
    ->  true
    ;   \+ frame_predicate(Parent, ordlog_guard:reading/3),
        under_site(Parent, Sites)
    ).

% meta_called(+Frame, +Clause): Clause started Frame by a meta-call, or passed a goal to it.

meta_called(Frame, _) :-
    frame_predicate(Frame, Module:Name/Arity),
    functor(Head, Name, Arity),
    predicate_property(Module:Head, meta_predicate(_)),
    !.
meta_called(Frame, Clause) :-
    \+ ( prolog_frame_attribute(Frame, pc, Return),
         instruction_before(Return, Clause, 0, Instruction),
         functor(Instruction, Name, _),
         memberchk(Name, [i_call, i_depart, i_callm, i_departm])
       ).

instruction_before(Return, Clause, Address, Instruction) :-
    '$fetch_vm'(Clause, Address, Next, Fetched),
    (   Next >= Return
    ->  Instruction = Fetched
    ;   instruction_before(Return, Clause, Next, Instruction)
    ).

% The indicator has a module only if that differs from the one in which it is asked for.
frame_predicate(Frame, Module:Indicator) :-
    prolog_frame_attribute(Frame, predicate_indicator, Qualified),
    strip_module(Qualified, Module, Indicator).

:- multifile prolog:error_message//1.

prolog:error_message(ordlog(unfinished_read(Pred, [First|Others]))) -->
    ['The evaluation of '], predicate_name(First), foldl(and_predicate, Others),
    [' reads '], predicate_name(Pred), [', which is not finished.', nl],
    ['The read hides behind a meta-call that the call graph could not follow. Describe that call', nl],
    ['with ordlog:calls/3, or vouch for its predicate with dl_monotonic/1.'].

and_predicate(Pred) -->
    [' and '], predicate_name(Pred).
