:- module(test_rule_text, [text_rule/2, text_rules/2]).
:- use_module('../support/support').
:- use_module(library(ordlog/analyse/normal)).

/** <module> Normal rules from text, over a few fixed predicates

a/1, b/1, e/2, f/2, s/3, p/1, path/2 and top/2 are relations, and goal/1,2 are Prolog.
*/

a(1).
b(1).
e(1, 2).
f(1, 2).
s(1, 2, 3).
p(1).
path(1, 2).
top(1, 2).

goal(_).
goal(_, _).

text_rules(Texts, Rules) :-
    maplist(text_rule, Texts, Rules).

text_rule(Text, Rule) :-
    term_string((Head :- Body), Text, [variable_names(Names)]),
    Head =.. [Name|Args],
    length(Args, Arity),
    normal_rule(rule(test_rule_text:Name/Arity, Args, none, Body, source(text, 7, 1, Names)), Rule).
