:- module(ordlog_interpreter,
          [ tp_operator/3,
            tp_iteration/3,
            tp_iteration/4,
            tp_stratify/3
          ]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(error), [domain_error/2, must_be/2, type_error/2]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(ordsets), [ord_subtract/3, ord_union/2, ord_union/3]).
:- use_module('../program/trie_table', [table_entries/3]).
:- use_module(listed_core, [core_fixpoint/4]).
:- use_module(rounds, [with_rounds/2]).
:- autoload(listed_graph, [listed_marks/3, listed_strata/3]).
:- autoload(listed_once, [once_clauses/3]).
:- autoload(plugin, [next_facts/5]).

/** <module> The meta-interpreter

A program is a list of `Head :- Body` terms and facts. Its bodies run from left to right in a module,
and see that module's clauses and the facts derived so far. The predicates of its heads become dynamic
there.
*/

%!  tp_operator(+Rules:list, +Module:atom, -Facts:list) is det.
%
%   Facts has the head of each solution of each of Rules, in that order and with repeats. It is one
%   round, and stores nothing.

tp_operator(Rules, Module, Facts) :-
    program(Rules, Module, Clauses),
    derived(Clauses, Module, Facts).

%!  tp_iteration(+Rules:list, +Module:atom, -Facts:ordset) is det.
%!  tp_iteration(+Rules:list, +Module:atom, -Facts:ordset, +Options:list) is det.
%
%   Facts is the fixpoint of Rules as one stratum, and is asserted in Module. Options:
%
%     - once(true)
%       Each ground instance of a rule fires once.
%     - plugin(Closure)
%       After each round, call(Module:Closure, Known, Derived, Next) gives the facts that replace
%       Known. The default is aggregate_facts/3, if Module sees one.
%     - stratify(true)
%       Computes the strata of tp_stratify/3 one after the other.

tp_iteration(Rules, Module, Facts) :-
    tp_iteration(Rules, Module, Facts, []).

tp_iteration(Rules, Module, Facts, Options) :-
    must_be(list, Options),
    maplist(check_option, Options),
    plugin(Options, Module, Plugin),
    ( memberchk(once(true), Options) -> Once = true ; Once = false ),
    (   memberchk(stratify(true), Options)
    ->  tp_stratify(Rules, Module, Strata)
    ;   Strata = [Rules]
    ),
    fixpoints(Strata, run(Module, Plugin, Once), Sets),
    ord_union(Sets, Facts).

check_option(once(Flag)) => must_be(boolean, Flag).
check_option(stratify(Flag)) => must_be(boolean, Flag).
check_option(plugin(Closure)) => must_be(callable, Closure).
check_option(Option) => domain_error(tp_iteration_option, Option).

plugin(Options, Module, Plugin) :-
    (   memberchk(plugin(Closure), Options)
    ->  Plugin = Module:Closure
    ;   default_module(Module, Super),
        current_predicate(Super:aggregate_facts/3)
    ->  Plugin = Module:aggregate_facts
    ;   Plugin = none
    ).

%!  tp_stratify(+Rules:list, +Module:atom, -Strata:list(list)) is det.
%
%   Each of Strata holds the rules of predicates that depend on each other, in their given order. It
%   comes after those that it reads, also through the clauses of Module.
%
%   @error ordlog(unstratified(Steps)) for a cycle through a negative edge.

tp_stratify(Rules, Module, Strata) :-
    program(Rules, Module, Clauses),
    listed_strata(Clauses, Module, Numbered),
    compound_name_arguments(Table, rules, Rules),
    maplist(maplist(numbered_rule(Table)), Numbered, Strata).

numbered_rule(Table, Number, Rule) :-
    arg(Number, Table, Rule).

% program(+Rules, +Module, -Clauses): Clauses are clause(Pred, Head, Body) terms that share no variable.

program(Rules, Module, Clauses) :-
    must_be(list, Rules),
    must_be(atom, Module),
    maplist(rule_clause(Module), Rules, Clauses),
    maplist(arg(1), Clauses, All),
    sort(All, Preds),
    maplist(make_dynamic, Preds).

rule_clause(Module, Rule, clause(Module:Name/Arity, Head, Body)) :-
    must_be(callable, Rule),
    copy_term(Rule, Copy),
    (   ( Copy = (Head :- Body) ; Copy = <-(Head, Body) )
    ->  must_be(callable, Head)
    ;   Head-Body = Copy-true
    ),
    (   Head = _:_
    ->  type_error(unqualified_head, Head)
    ;   memberchk(Head, [(:- _), (?- _), (_ --> _), (_ => _)])
    ->  domain_error(rule_or_fact, Rule)
    ;   functor(Head, Name, Arity, _)
    ).

make_dynamic(Module:Name/Arity) :-
    functor(Head, Name, Arity),
    (   current_predicate(Module:Name/Arity),
        predicate_property(Module:Head, imported_from(Home)),
        \+ default_module(Module, Home)
    ->  dynamic(Home:Name/Arity)
    ;   dynamic(Module:Name/Arity)
    ).

derived(Clauses, Module, Facts) :-
    findall(Head, derivation(Clauses, Module, Head), Facts).

derivation(Clauses, Module, Head) :-
    member(clause(_, Head, Body), Clauses),
    call(Module:Body),
    (   ground(Head)
    ->  true
    ;   throw(error(ordlog(non_ground_instance((Head :- Body))), _))
    ).

% An exception takes back the facts of all strata, so that the next call starts as this one did.

fixpoints([], _, []).
fixpoints([Rules|Strata], Run, [Facts|Sets]) :-
    Run = run(Module, Plugin, _),
    program(Rules, Module, Clauses),
    (   Plugin == none,
        core_fixpoint(Clauses, Module, Facts, New)
    ->  Asserted = ( member(List, New), member(Fact, List) ),
        Finish = forall(Asserted, assertz(Module:Fact))
    ;   trie_new(Shown),
        Asserted = shown(Shown, Fact),
        Finish = interpreted(Clauses, Run, Shown, Facts)
    ),
    catch(( Finish, fixpoints(Strata, Run, Sets) ),
          Error,
          ( forall(Asserted, ignore(retract(Module:Fact))), throw(Error) )).

:- public interpreted/4, shown/2.

interpreted(Clauses, run(Module, Plugin, Once), Shown, Facts) :-
    ( reads_itself(Clauses, Module, Plugin) -> Recursive = true ; Recursive = false ),
    ( Once == true -> once_clauses(Clauses, Module, Firing) ; Firing = Clauses ),
    with_rounds(false, rounds(stratum(Firing, Module, Plugin, Shown), Recursive, 1, [], Facts)).

% Rules also read themselves through what they assert, but a plugin must not see a second round for that.

reads_itself(Clauses, Module, Plugin) :-
    findall(Body, member(clause(_, _, Body), Clauses), Bodies),
    listed_marks(Bodies, Module, Marks),
    (   member(clause(Pred, _, _), Clauses),
        memberchk(calls(Pred), Marks)
    ;   memberchk(unknown(Where), Marks),
        Where \== vouched
    ;   Plugin == none,
        (   memberchk(unknown(_), Marks)
        ;   memberchk(effect(database), Marks),
            member(calls(Home:Name/Arity), Marks),
            functor(Head, Name, Arity),
            \+ ( predicate_property(Home:Head, defined), \+ predicate_property(Home:Head, dynamic) )
        )
    ),
    !.

rounds(Stratum, Recursive, Round, Known, Facts) :-
    Stratum = stratum(Clauses, Module, Plugin, Shown),
    derived(Clauses, Module, Derived),
    next(Plugin, Known, Derived, Next),
    ord_subtract(Known, Next, Dropped),
    ord_subtract(Next, Known, Added),
    maplist(hide(Module, Shown), Dropped),
    maplist(show(Module, Shown), Added),
    append(Added, Dropped, Changed),
    (   Recursive == true,
        Changed = [Fact|_]
    ->  check_rounds(Round, Module, Fact),
        Later is Round + 1,
        rounds(Stratum, Recursive, Later, Next, Facts)
    ;   Facts = Next
    ).

next(none, Known, Derived, Next) :-
    !,
    sort(Derived, Set),
    ord_union(Known, Set, Next).
next(Plugin, Known, Derived, Next) :-
    next_facts(Plugin, any, Known, Derived, Next).

% Shown holds the facts that the iteration has asserted. Those that Module had already are not its own.

shown(Shown, Fact) :-
    table_entries(Shown, _, Entries),
    member(Fact-_, Entries).

show(Module, Shown, Fact) :-
    (   clause(Module:Fact, true)
    ->  true
    ;   trie_update(Shown, Fact, true),
        assertz(Module:Fact)
    ).

hide(Module, Shown, Fact) :-
    (   trie_delete(Shown, Fact, _)
    ->  ignore(retract(Module:Fact))
    ;   true
    ).

check_rounds(Round, Module, Fact) :-
    (   current_prolog_flag(ordlog_max_rounds, Limit),
        integer(Limit),
        between(1, Round, Limit)
    ->  functor(Fact, Name, Arity, _),
        throw(error(resource_error(ordlog_max_rounds), ordlog_growing(Module:Name/Arity)))
    ;   true
    ).

:- multifile prolog:error_message//1.

prolog:error_message(ordlog(non_ground_instance(Rule))) -->
    ['This instance of a rule derives a fact that is not ground:', nl, '    ~p'-[Rule]].
