:- module(ordlog_rule_marks,
          [ rule_table/3,
            rule_place/2,
            rule_info/3,
            literal_marks/3,
            permitted/4,
            dynamic_predicate/1
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(lists), [append/2, member/2]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module('../program/kind', [predicate_head/2]).
:- autoload('../analyse/goal_calls', [goal_call/3]).

/** <module> What the call graph found, for a rule that has been rewritten since

The rewrites keep each rule's source, so that is how a rule is known again.
*/

%!  rule_table(+NormalRules:list, +Goals:list, -Table) is det.
%
%   Table serves rule_info/3. Goals are those of the stratum's trait goals/1.

rule_table(Rules, Goals, Table) :-
    findall(Entry, entry(Rules, Goals, Entry), Entries),
    keysort(Entries, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(group_info, Groups, Infos),
    list_to_assoc(Infos, Table).

entry(Rules, _, Place-pred(Pred)) :-
    member(Rule, Rules),
    arg(1, Rule, Pred),
    rule_place(Rule, Place).
entry(_, Goals, Place-goal(Goal, Marks)) :-
    member(goal(Goal, literal(Rule, _), Marks), Goals),
    rule_place(Rule, Place).

group_info(Place-Entries, Place-info(Preds, Marks, Goals)) :-
    findall(Pred, member(pred(Pred), Entries), Preds),
    findall(Goal-Own, member(goal(Goal, Own), Entries), Goals),
    findall(Mark, ( member(_-Own, Goals), member(Mark, Own) ), All),
    sort(All, Marks).

%!  rule_place(+Rule, -Place) is det.
%
%   Place is ground, and orders rules as they were written.

rule_place(rule(_, _, _, _, source(File, Line, Column, _)), File-Line-Column).

%!  rule_info(+Table, +Rule, -Info) is det.
%
%   Info is info(Pred, Marks, Goals): the predicate that Rule was written for, the marks of all its
%   Prolog goals, and a Goal-Marks pair for each.

rule_info(Table, Rule, info(Pred, Marks, Goals)) :-
    arg(1, Rule, Id),
    rule_place(Rule, Place),
    (   get_assoc(Place, Table, info(Preds, Marks, Goals))
    ->  ( memberchk(Id, Preds) -> Pred = Id ; Preds = [Pred|_] )
    ;   Pred-Marks-Goals = Id-[]-[]
    ).

%!  literal_marks(+Literal, +Info, -Marks:list) is det.
%
%   Marks are those of Literal if it is a Prolog goal, else none.

literal_marks(Literal, info(_, All, Goals), Marks) :-
    (   memberchk(Literal, [call(Goal), function(_, Goal)])
    ->  findall(Own, ( member(Written-Own, Goals), subsumes_term(Written, Goal) ), Lists),
        ( Lists == [] -> Marks = All ; append(Lists, Marks) )
    ;   Marks = []
    ).

%!  permitted(+Goal0, +Info, +Preds:list, -Goal) is det.
%
%   Goal is Goal0, with a permit if it is known to read the stratum of Preds, or vouched for.

permitted(Goal0, Info, Preds, Goal) :-
    literal_marks(call(Goal0), Info, Marks),
    (   memberchk(unknown(vouched), Marks)
    ->  Read = Preds
    ;   findall(Pred, member(own(Pred), Marks), Read)
    ),
    (   Read \== [],
        \+ ( memberchk(unknown(rule), Marks), goal_call(Goal0, [], unknown) )
    ->  findall(Site, member(unknown(clause(Site)), Marks), Sites),
        Goal = ordlog_guard:reading(Read, Sites, Goal0)
    ;   Goal = Goal0
    ).

%!  dynamic_predicate(+Id) is semidet.
%
%   Id is a dynamic Pred, or the facts of one.

dynamic_predicate(Id) :-
    ( Id = facts(Pred) -> true ; Pred = Id ),
    Pred = _:_,
    current_predicate(Pred),
    predicate_head(Pred, Head),
    predicate_property(Head, dynamic).
