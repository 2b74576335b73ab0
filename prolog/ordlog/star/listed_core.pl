:- module(ordlog_listed_core,
          [ core_fixpoint/4
          ]).
:- use_module(library(apply), [exclude/3, foldl/4, maplist/2, maplist/3, maplist/4, partition/4]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(ordsets), [ord_union/2]).
:- use_module('../analyse/variables', [variables_outside/3, variables_shared/3, variables_within/2]).
:- use_module('../engine/relation').
:- use_module('../engine/stratum', [run_rules/2]).
:- use_module('../program/kind', [predicate_head/2, predicate_kind/2]).
:- autoload(library(error), [must_be/2]).
:- autoload(listed_graph, [listed_marks/3]).

/** <module> The meta-interpreter's rules on the C engine

Nobody can tell the engine from the meta-interpreter if the bodies read the heads' predicates only as
plain positive goals, and their other goals have no side effects. Unlike a forward rule, a body here
keeps its left-to-right meaning: a test whose arguments are not yet bound stays a Prolog goal.
*/

%!  core_fixpoint(+Clauses:list, +Module:atom, -Facts:ordset, -New:list(list)) is semidet.
%
%   Facts is the fixpoint of the clause(Pred, Head, Body) terms, and New has, for each predicate,
%   those that Module lacks.
%   Fails if the engine might make a difference. As that holds for which error comes first, it also
%   fails if a goal raises one.

core_fixpoint(Clauses, Module, Facts, New) :-
    maplist(arg(1), Clauses, All),
    sort(All, Heads),
    forall(member(Pred, Heads), only_facts(Pred)),
    partition(is_fact, Clauses, Given, Proper),
    foldl(clause_rules(Module, Heads), Proper, Rules, []),
    invisible_goals(Rules, Module, Heads),
    catch(evaluated(Rules, Given, Heads, Facts, New), error(Formal, Context), declined(Formal, Context)).

only_facts(Pred) :-
    predicate_head(Pred, Head),
    predicate_kind(Head, facts(Pred)).

is_fact(clause(_, Head, Body)) :-
    Body == true,
    ground(Head).

declined(Formal, Context) :-
    subsumes_term(resource_error(_), Formal),
    throw(error(Formal, Context)).

invisible_goals(Rules, Module, Heads) :-
    findall(Goal, ( member(rule(_, Body, _), Rules), member(call(Goal), Body) ), Goals),
    (   Goals == []
    ->  true
    ;   listed_marks(Goals, Module, Marks),
        forall(member(Mark, Marks), ( Mark = calls(Pred), \+ memberchk(Pred, Heads) ))
    ).

% Translation. A rule derives into derived(Pred), and reads visible(Pred), which also has Module's facts.

clause_rules(Module, Heads, clause(Pred, Head, Body), Rules, Rest) :-
    \+ cuts(Body),
    Limit = 64,
    once(findnsols(Limit, Head-Goals, phrase(branch(Body), Goals), Branches)),
    length(Branches, Count),
    Count < Limit,
    foldl(branch_rule(Module-Heads, Pred), Branches, Rules, Rest).

cuts(Body) :-
    (   compound(Body)
    ->  arg(_, Body, Part),
        cuts(Part)
    ;   Body == !
    ).

branch(Goal) -->
    (   { var(Goal) }
    ->  [call(Goal)]
    ;   { Goal = (A, B) }
    ->  branch(A),
        branch(B)
    ;   { Goal = (A ; B), A \= (_ -> _), A \= (_ *-> _) }
    ->  ( branch(A) ; branch(B) )
    ;   { Goal == true }
    ->  []
    ;   [Goal]
    ).

branch_rule(In, Pred, Head-Goals) -->
    { arguments(Head, Args),
      literals(Goals, Args, In, [], Body)
    },
    [rule(atom(derived(Pred), Args), Body, source(none, 0, 0, []))].

literals([], Args, _, Bound, []) :-
    variables_within(Args, Bound).
literals([Goal|Goals], Args, In, Bound0, [Literal|Literals]) :-
    variables_outside(Goal, Bound0, Open),
    variables_shared(Open, Goals-Args, Outputs),
    once(literal(Goal, In, Bound0, Outputs, Literal)),
    append(Outputs, Bound0, Bound),
    literals(Goals, Args, In, Bound, Literals).

literal(Goal, In, _, _, atom(visible(Pred), Args)) :-
    relation(Goal, In, Pred, Args).
literal(Negation, In, _, [], absent(visible(Pred), Args)) :-
    ( Negation = (\+ Goal) ; Negation = not(Goal) ),
    relation(Goal, In, Pred, Args),
    In = _-Heads,
    \+ memberchk(Pred, Heads).
literal(A = B, _, Bound, _, unify(A, B)) :-
    ( variables_within(A, Bound) ; variables_within(B, Bound) ).
literal(Goal, _, Bound, _, Literal) :-
    built_in(Goal, Inputs, Literal),
    variables_within(Inputs, Bound).
literal(Goal, Module-_, _, Outputs, call(Module:(Goal, ordlog_listed_core:must_be(ground, Outputs)))).

relation(Goal, Module-_, Pred, Args) :-
    callable(Goal),
    Goal \= _:_,
    predicate_kind(Module:Goal, facts(Pred)),
    arguments(Goal, Args).

arguments(Term, Args) :-
    (   compound(Term)
    ->  compound_name_arguments(Term, _, Args)
    ;   Args = []
    ).

built_in(Result is Expression, Expression, arith(Result is Expression)).
built_in(between(Low, High, X), Low-High, arith(between(Low, High, X))).
built_in(Goal, Goal, Literal) :-
    compound(Goal),
    compound_name_arity(Goal, Name, 2),
    (   memberchk(Name, [<, >, =<, >=, =:=, =\=])
    ->  Literal = arith(Goal)
    ;   memberchk(Name, [==, \==, \=, @<, @>, @=<, @>=]),
        Literal = test(Goal)
    ).

% Evaluation. Tables has a table(Pred, Visible, Derived) for each predicate.

evaluated(Rules, Given, Heads, Facts, New) :-
    findall(Pred,
            ( member(rule(_, Body, _), Rules), member(Literal, Body), reads(Literal, Pred) ),
            Read),
    append(Heads, Read, All),
    sort(All, Preds),
    setup_call_cleanup(maplist(new_table, Preds, Tables),
                       filled(Tables, Rules, Given, Heads, Facts, New),
                       maplist(free_table, Tables)).

reads(atom(visible(Pred), _), Pred).
reads(absent(visible(Pred), _), Pred).

% The two are one relation if Module has no facts for it.
new_table(Pred, table(Pred, Visible, Derived)) :-
    Pred = _:_/Arity,
    relation_new(Pred, Arity, [], Derived),
    predicate_head(Pred, Head),
    (   \+ Head
    ->  Visible = Derived
    ;   relation_new(Pred, Arity, [], Visible)
    ).

free_table(table(_, Visible, Derived)) :-
    sort([Visible, Derived], Relations),
    maplist(relation_free, Relations).

filled(Tables, Rules0, Given, Heads, Facts, New) :-
    maplist(load_table(Given), Tables),
    maplist(rule_over(Tables), Rules0, Rules1),
    foldl(copy_rule(Heads), Tables, Rules, Rules1),
    run_rules(Rules, []),
    maplist(table_facts, Tables, Sets, New),
    ord_union(Sets, Facts).

load_table(Given, table(Pred, Visible, Derived)) :-
    predicate_head(Pred, Module:Head),
    relation_add_solutions(Visible, Head, Module:Head),
    relation_add_solutions(Derived, Fact, member(clause(Pred, Fact, _), Given)).

rule_over(Tables, rule(Head0, Body0, Source), rule(Head, Body, Source)) :-
    maplist(literal_over(Tables), [Head0|Body0], [Head|Body]).

literal_over(Tables, atom(derived(Pred), Args), Literal) =>
    memberchk(table(Pred, _, Relation), Tables),
    Literal = atom(Relation, Args).
literal_over(Tables, atom(visible(Pred), Args), Literal) =>
    memberchk(table(Pred, Relation, _), Tables),
    Literal = atom(Relation, Args).
literal_over(Tables, absent(visible(Pred), Args), Literal) =>
    memberchk(table(Pred, Relation, _), Tables),
    Literal = absent(Relation, Args).
literal_over(_, Other, Literal) =>
    Literal = Other.

copy_rule(Heads, table(Pred, Visible, Derived)) -->
    (   { Visible \== Derived,
          memberchk(Pred, Heads),
          Pred = _:_/Arity,
          length(Args, Arity)
        }
    ->  [rule(atom(Visible, Args), [atom(Derived, Args)], source(none, 0, 0, []))]
    ;   []
    ).

table_facts(table(Pred, Visible, Derived), Facts, New) :-
    predicate_head(Pred, Module:Head),
    findall(Head, relation_row(Derived, Head), Facts),
    (   Visible == Derived
    ->  New = Facts
    ;   exclude(is_stored(Module), Facts, New)
    ).

is_stored(Module, Fact) :-
    clause(Module:Fact, true).
