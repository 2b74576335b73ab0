:- module(ordlog_check,
          [ check_loaded/1,
            check_program/0
          ]).
:- use_module('../analyse/normal', [normal_rule/2]).
:- use_module('../analyse/strata', [strata/3]).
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
    Error = error(_, _),
    catch(check(Preds), Error, report_all(Preds, Error)).

% The analysis stops at its first fault, but each faulty rule can be found alone.
report_all(Preds, First) :-
    findall(Error, rule_fault(Preds, Error), Errors),
    (   Errors == []
    ->  report(First)
    ;   maplist(report, Errors)
    ).

rule_fault(Preds, Error) :-
    member(Pred, Preds),
    predicate_rules(Pred, Rules),
    member(Rule, Rules),
    Error = error(_, _),
    catch(( normal_rule(Rule, _), fail ), Error, true).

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

check(Preds) :-
    strata(Preds, nothing, _).

nothing(_) :-
    fail.
