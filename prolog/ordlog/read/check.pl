:- module(ordlog_check,
          [ check_loaded/1,
            check_program/0,
            warn_of_undefined/0
          ]).
:- use_module('../analyse/normal', [normal_rule/2]).
:- use_module('../analyse/safety', [sub_literal/2]).
:- use_module('../analyse/strata', [strata/3]).
:- use_module('../program/kind', [predicate_head/2, predicate_kind/2]).
:- use_module('../program/source', [predicate_name//1]).
:- use_module('../program/store', [forward_predicate/1, predicate_rules/2]).
:- use_module(library(apply), [include/3, maplist/2]).
:- use_module(library(lists), [member/2]).

/** <module> Checks that need the whole program
*/

%!  check_loaded(+Preds:list) is det.
%
%   Prints the faults in the rules of Preds, which have just been loaded. A later file or an
%   assert may still define what is undefined, so that is left to the call, except for a warning
%   where the name is defined with another arity.

check_loaded(Loaded) :-
    include(forward_predicate, Loaded, Preds),
    maplist(remove_tabling, Preds),
    Error = error(_, _),
    catch(check(Preds), Error, report_all(Preds, Error)).

% A table in front of the result would not follow its changes.
remove_tabling(Pred) :-
    predicate_head(Pred, Head),
    (   current_predicate(Pred),
        predicate_property(Head, tabled)
    ->  untable(Pred),
        print_message(warning, ordlog(tabled_forward(Pred)))
    ;   true
    ).

% The analysis stops at its first fault, but each faulty rule can be found alone.
report_all(Preds, First) :-
    findall(Error, rule_fault(Preds, Error), Errors),
    (   Errors == []
    ->  report(First)
    ;   maplist(report, Errors)
    ).

rule_fault(Preds, Error) :-
    member(Pred, Preds),
    predicate_rule(Pred, Rule),
    Error = error(_, _),
    catch(( normal_rule(Rule, _), fail ), Error, true).

predicate_rule(Pred, Rule) :-
    predicate_rules(Pred, Rules),
    member(Rule, Rules).

report(error(existence_error(procedure, Culprit), Source)) :-
    !,
    strip_module(user:Culprit, Module, Name/_),
    (   current_predicate(Module:Name/_)
    ->  print_message(warning, error(existence_error(procedure, Culprit), Source))
    ;   true
    ).
report(Error) :-
    print_message(error, Error).

%!  check_program is det.
%
%   Raises the first fault in the rules of any forward predicate. Evaluates nothing.

check_program :-
    findall(Pred, forward_predicate(Pred), Preds),
    check(Preds).

%!  warn_of_undefined is det.
%
%   Prints a warning for each undefined predicate that a forward rule calls. make/0 and check/0 call
%   this, since list_undefined/0 sees only backward rules.

warn_of_undefined :-
    findall(Source-Pred, undefined_call(Pred, Source), Calls),
    sort(Calls, Sorted),
    forall(member(Source-Pred, Sorted),
           print_message(warning, error(existence_error(procedure, Pred), Source))).

undefined_call(Culprit, source(File, Line, Column, [])) :-
    forward_predicate(Pred),
    predicate_rule(Pred, Rule),
    catch(normal_rule(Rule, rule(_, _, _, Body, source(File, Line, Column, _))), error(_, _), fail),
    sub_literal(Body, call(Goal)),
    strip_module(Goal, _, Head),
    callable(Head),
    Head \= _:_,
    predicate_kind(Goal, undefined(Module:Indicator)),
    current_prolog_flag(Module:unknown, error),
    ( Module == user -> Culprit = Indicator ; Culprit = Module:Indicator ).

:- multifile check:checker/2, prolog:make_hook/2.
:- dynamic check:checker/2.

check:checker(ordlog_check:warn_of_undefined, 'undefined predicates in forward rules').

prolog:make_hook(after, _) :-
    warn_of_undefined,
    fail.

check(Preds) :-
    strata(Preds, nothing, _).

nothing(_) :-
    fail.

:- multifile prolog:message//1.

prolog:message(ordlog(tabled_forward(Pred))) -->
    predicate_name(Pred),
    [ ' is a forward predicate, so its table/1 directive is ignored.', nl,
      'It keeps its answers anyway. For min, max or a lattice, use dl_keep/1.'
    ].
