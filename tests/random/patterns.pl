:- module(random_patterns,
          [ random_patterns/3
          ]).
:- use_module(library(apply), [foldl/5, maplist/3]).
:- use_module(library(lists), [append/2, append/3]).
:- use_module(library(random), [maybe/1, random_member/2]).
:- use_module('../reference/syntax').
:- use_module(bodies, [random_body/5]).
:- use_module(choice).
:- use_module(terms).

/** <module> Random output patterns, in the form that the reference evaluator takes
*/

%!  random_patterns(+Program:dict, -Heads:list, -Clauses:list) is det.
%
%   Program has the keys `domain`, `features` and `lower`. Heads are the patterns without arguments.
%   Each pattern may insert those before it, the first of which are a template and a tree.

random_patterns(Program, [top, page], Clauses) :-
    Fixed = [ (pattern(cell(X), default, [text('<td>'), value(X, html), text('</td>')]) <- true),
              (pattern(tree(Parent), [desc(Child)],
                       [text('['), value(Child, raw), insert(tree(Child)), text(']')])
               <- e2(Parent, Child), Parent @< Child)
            ],
    foldl(pattern_clauses(Program), [item(node), row(node, small), top, page], Lists,
          [cell(any), tree(node)], _),
    append([Fixed|Lists], Clauses).

pattern_clauses(Program, Signature, Clauses, Earlier, [Signature|Earlier]) :-
    random_list(1, 2, pattern_clause(Program, Signature, Earlier), Clauses).

% Every key holds the clause's number, since the language does not order tied instances of two clauses.
pattern_clause(Program, Signature, Earlier, (pattern(Head, Key, Parts) <- Body)) :-
    random_member(First, Program.lower),
    Setting = Program.put(_{own: [], shuffled: false, inherits: true, depth: 1}),
    random_body(Setting, [First], Body, [], Scope),
    instance_of(Program.domain, Scope, Signature, Head),
    random_key(Scope, [], Elements),
    append(Elements, [@], Last),
    random_member(Key, [default, [@|Elements], Last]),
    random_list(1, 4, random_part(Program.domain, Scope, Earlier), Parts).

instance_of(Domain, Scope, Signature, Goal) :-
    Signature =.. [Name|Types],
    maplist(operand(Domain, Scope), Types, Arguments),
    Goal =.. [Name|Arguments].

random_part(Domain, Scope, Earlier, Part) :-
    (   maybe(0.45), random_member(Variable-_, Scope)
    ->  random_member(Filter, [html, html, raw]),
        Part = value(Variable, Filter)
    ;   maybe(0.5)
    ->  skewed_member(2, Earlier, Signature),
        instance_of(Domain, Scope, Signature, Goal),
        Part = insert(Goal)
    ;   random_member(Text, [;, '<b>', 'a & b', '.', '%', '"']),
        Part = text(Text)
    ).
