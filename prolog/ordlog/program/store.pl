:- module(ordlog_store,
          [ predicate_rules/2,
            written_rule/2,
            declaration/3,
            forward_predicate/1,
            ordered_predicate/1,
            makes_forward/1,
            loader_declaration/4,
            numbered_facts/4,
            rule_entry/2,
            declaration_entry/4,
            file_entry/3
          ]).
:- use_module(library(lists), [append/3, member/2, nth1/3]).
:- autoload(library(apply), [foldl/4]).
:- autoload(library(terms), [mapsubterms/3]).

/** <module> The loaded rules and declarations

Each rule and declaration is a clause that belongs to the file it came from, so reloading and
unloading that file do the right thing. The plain facts and `:-` clauses of a forward predicate stay
where Prolog put them, so that assertz/1, retract/1 and clause/2 work on them as always.
*/

%   stored_rule(Name, Arity, Module, ClausesBefore, Rule)
%   stored_declaration(Name, Arity, Module, Declaration, Source)
:- dynamic stored_rule/5, stored_declaration/5.
:- multifile stored_rule/5, stored_declaration/5.

%!  rule_entry(+Rule, -Clause) is det.
%!  declaration_entry(+Pred, +Declaration, +Source, -Clause) is det.
%
%   Clause is what a file must hold to add the rule or the declaration to the program.

rule_entry(Rule, ordlog_store:stored_rule(Name, Arity, Module, Before, Rule)) :-
    arg(1, Rule, Module:Name/Arity),
    functor(Head, Name, Arity),
    (   current_predicate(Module:Name/Arity),
        predicate_property(Module:Head, implementation_module(Module)),
        predicate_property(Module:Head, number_of_clauses(Count))
    ->  Before = Count
    ;   Before = 0
    ).

declaration_entry(Module:Name/Arity, Declaration, Source,
                  ordlog_store:stored_declaration(Name, Arity, Module, Declaration, Source)).

%!  file_entry(+File, -Pred, -What) is nondet.
%
%   File holds a `rule` for Pred, or a declaration(Declaration).

file_entry(File, Module:Name/Arity, What) :-
    (   Entry = stored_rule(Name, Arity, Module, _, _),
        What = rule
    ;   Entry = stored_declaration(Name, Arity, Module, Declaration, _),
        What = declaration(Declaration)
    ),
    source_file(ordlog_store:Entry, File),
    clause(Entry, true, Reference),
    clause_property(Reference, source(File)).

%!  declaration(?Pred, ?Declaration, -Source) is nondet.
%
%   The `dl_` directives declare `ordered`, `ordered_set`, keep(Modes), `once`, `monotonic`,
%   plugin(Preds, Closure), aggregate(Closure) and input(Spec, File, Options).
%   Readers may add any other. These have a meaning here:
%
%     - forward
%       Pred is a forward predicate even without a rule.
%     - computed(Closure)
%       call(Closure, [], Relation) gives rows of Pred.
%     - sieve(Reads, Closure)
%       call(Closure, ReadRelations, Candidates, Relation) is the sieve of Pred's relation.

declaration(Module:Name/Arity, Declaration, Source) :-
    stored_declaration(Name, Arity, Module, Declaration, Source).

%!  forward_predicate(?Pred) is nondet.
%
%   Semidet if Pred is ground.

forward_predicate(Pred) :-
    ground(Pred),
    !,
    once(forward_entry(Pred)).
forward_predicate(Pred) :-
    setof(Pred, forward_entry(Pred), Preds),
    member(Pred, Preds).

forward_entry(Module:Name/Arity) :-
    stored_rule(Name, Arity, Module, _, _).
forward_entry(Pred) :-
    declaration(Pred, Declaration, _),
    makes_forward(Declaration).

%!  makes_forward(+Declaration) is semidet.

makes_forward(forward).
makes_forward(ordered).
makes_forward(ordered_set).
makes_forward(keep(_)).
makes_forward(plugin(_, _)).
makes_forward(input(_, _, _)).
makes_forward(computed(_)).
makes_forward(sieve(_, _)).

%!  ordered_predicate(+Pred) is semidet.

ordered_predicate(Pred) :-
    (   declaration(Pred, ordered, _)
    ;   declaration(Pred, ordered_set, _)
    ;   written_rule(Pred, rule(_, _, order(_, _), _, _))
    ),
    !.

%!  loader_declaration(+Pred, ?Number, -Declaration, -Source) is nondet.
%
%   Declaration fills the relation input(Pred, Number) from outside the program.

loader_declaration(Pred, Number, Declaration, Source) :-
    findall(D-S, ( declaration(Pred, D, S), loader(D) ), Loaders),
    nth1(Number, Loaders, Declaration-Source).

loader(input(_, _, _)).
loader(computed(_)).

%!  written_rule(+Pred, -Rule) is nondet.
%
%   Rule was written with `<-` or with a key.

written_rule(Module:Name/Arity, Rule) :-
    stored_rule(Name, Arity, Module, _, Rule).

%!  predicate_rules(+Pred, -Rules:list) is det.
%
%   Rules are those of a forward predicate in clause order, its `:-` clauses and facts included.
%   However, the ground facts of an unordered predicate are one rule that reads facts(Pred). After
%   them comes a rule that reads input(Pred, Number) for each data file. In an ordered predicate, a
%   long run of ground facts is one rule, which reads numbered_facts(Pred, First, Last) and counts
%   for all their clause numbers.

predicate_rules(Pred, Rules) :-
    (   ordered_predicate(Pred)
    ->  ordered_clauses(Pred, Clauses),
        ordered_rules(Clauses, Pred, Written)
    ;   findall(Rule, unordered_rule(Pred, Rule), Written)
    ),
    findall(Rule, declared_rule(Pred, Rule), Declared),
    append(Written, Declared, Rules).

stored_rules(Module:Name/Arity, Stored) :-
    findall(Before-Rule, stored_rule(Name, Arity, Module, Before, Rule), Stored).

ordered_clauses(Pred, Rules) :-
    stored_rules(Pred, Stored),
    findall(Rule, clause_rule(Pred, all, Rule), Plain),
    interleaved(Stored, Plain, 0, Rules).

% The rewrites learn of an ordered predicate from its rules, so it needs one.
ordered_rules([], Pred, [rule(Pred, Args, none, fail, Source)]) :-
    once(declaration(Pred, _, Source)),
    Pred = _:_/Arity,
    length(Args, Arity).
ordered_rules([Clause|Clauses], _, Rules) :-
    joined_runs([Clause|Clauses], 1, Rules).

joined_runs([], _, []).
joined_runs([Rule|Rules0], First, [Next|Joined]) :-
    fact_run([Rule|Rules0], 0, Length, Rest),
    (   Length >= 32
    ->  Rule = rule(Pred, _, _, _, Source),
        Last is First + Length - 1,
        Pred = _:_/Arity,
        length(Args, Arity),
        Body = ordlog:core(atom(numbered_facts(Pred, First, Last), [Number|Args])),
        Next = rule(Pred, Args, order([], [Number]), Body, Source),
        Rules = Rest
    ;   Last = First,
        Next = Rule,
        Rules = Rules0
    ),
    Following is Last + 1,
    joined_runs(Rules, Following, Joined).

fact_run(Rules0, Length0, Length, Rest) :-
    (   Rules0 = [rule(_, Args, none, Body, _)|Rules],
        Body == true,
        ground(Args)
    ->  Length1 is Length0 + 1,
        fact_run(Rules, Length1, Length, Rest)
    ;   Length = Length0,
        Rest = Rules0
    ).

%!  numbered_facts(+Pred, +First, +Last, -Rows:list) is det.
%
%   Rows has the number and the arguments of each of the clauses First to Last of an ordered Pred.

numbered_facts(Pred, First, Last, Rows) :-
    ordered_clauses(Pred, Rules),
    findall(Row, ( nth1(Number, Rules, rule(_, Args, _, true, _)),
                   between(First, Last, Number),
                   ground(Args),
                   Row =.. [row, Number|Args]
                 ), Rows).

unordered_rule(Pred, Rule) :-
    facts_source(Pred, Source),
    copying_rule(Pred, facts(Pred), Source, Rule).
unordered_rule(Pred, Rule) :-
    stored_rules(Pred, Stored),
    findall(Plain, clause_rule(Pred, rules, Plain), Plains),
    by_line(Stored, Plains, Rules),
    member(Rule, Rules).

% After abolish/1, an assert makes the predicate dynamic.
facts_source(Module:Name/Arity, Source) :-
    functor(Head, Name, Arity),
    (   clause(Module:Head, true, Reference),
        ground(Head)
    ->  clause_source(Reference, [], Source)
    ;   ( predicate_property(Module:Head, dynamic) ; \+ current_predicate(Module:Name/Arity) )
    ->  Source = source(none, 0, 0, [])
    ).

declared_rule(Pred, Rule) :-
    loader_declaration(Pred, Number, _, Source),
    copying_rule(Pred, input(Pred, Number), Source, Rule).
% This rule derives nothing. It puts what a sieve reads in the same stratum or below.
declared_rule(Pred, rule(Pred, Args, none, Body, Source)) :-
    declaration(Pred, sieve(Reads, _), Source),
    member(Read, Reads),
    open_atom(Pred, Pred, Args, Own),
    open_atom(Read, Read, _, Other),
    Body = (ordlog:core(test(a == b)), Own, Other).

copying_rule(Pred, Id, Source, rule(Pred, Args, none, Body, Source)) :-
    open_atom(Pred, Id, Args, Body).

open_atom(_:_/Arity, Id, Args, ordlog:core(atom(Id, Args))) :-
    length(Args, Arity).

clause_rule(Pred, Which, rule(Pred, Args, none, Body, Source)) :-
    Pred = Module:Name/Arity,
    functor(Head, Name, Arity),
    clause(Module:Head, Compiled, Reference),
    (   Compiled == true
    ->  \+ ( Which == rules, ground(Head) ),
        Body = true
    ;   mapsubterms(written_goal, Compiled, Body)
    ),
    Head =.. [_|Args],
    term_variables(Head-Body, Variables),
    clause_source(Reference, Variables, Source).

% Undoes the goal expansions of read/clause.pl.
written_goal(ordlog:dl_query(Module:Body), Written) =>
    Written = Module:Body.
written_goal(call(=, A, B), Written) =>
    Written = (A = B).
written_goal(_, _) =>
    fail.

% Prolog keeps no variable names, so these are the ones that portray_clause/1 would give.
clause_source(Reference, Variables, source(File, Line, 0, Names)) :-
    (   clause_property(Reference, file(File)),
        clause_property(Reference, line_count(Line))
    ->  true
    ;   File = none,
        Line = 0
    ),
    (   Variables == []
    ->  Names = []
    ;   foldl(letter_name, Variables, 0-Names, _-[])
    ).

letter_name(Variable, Number-[Name = Variable|Names], Next-Names) :-
    format(atom(Name), '~W', ['$VAR'(Number), [numbervars(true)]]),
    Next is Number + 1.

by_line(Stored, Plain, Rules) :-
    findall(inf-Rule, member(_-Rule, Stored), Unnumbered),
    interleaved(Unnumbered, Plain, 0, Rules).

% A stored rule knows how many plain clauses came before it. Those may be retracted since, so that
% number only settles what the lines do not.
interleaved([], Plain, _, Plain).
interleaved([Before-Rule|Stored], Plain0, Taken, [Next|Rules]) :-
    (   Plain0 = [Clause|Plain],
        precedes(Clause, Taken, Rule, Before)
    ->  Next = Clause,
        Taken1 is Taken + 1,
        interleaved([Before-Rule|Stored], Plain, Taken1, Rules)
    ;   Next = Rule,
        interleaved(Stored, Plain0, Taken, Rules)
    ).

precedes(rule(_, _, _, _, source(File, Line, _, _)), Taken, Rule, Before) :-
    File \== none,
    (   arg(5, Rule, source(File, RuleLine, _, _)),
        RuleLine =\= Line
    ->  Line < RuleLine
    ;   Taken < Before
    ).
