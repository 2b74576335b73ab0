:- module(ordlog_rounds,
          [ with_rounds/2,
            due/0,
            first_time/1,
            replayed/3,
            remembered/4,
            collect/3,
            end_round/3
          ]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [append/2, member/2]).
:- use_module(library(ordsets), [ord_subtract/3]).
:- use_module('../engine/relation').
:- use_module('../program/trie_table', [table_put/3]).
:- use_module(guard, [guarded/2, has_read_itself/0, reading/3]).
:- autoload(library(solution_sequences), [call_nth/2]).
:- autoload(plugin, [next_facts/5, require_ground/2]).

/** <module> What a stratum remembers from round to round

The rules that run as written call these predicates. Their state lasts for one evaluation, and
is `rounds(Status, Memory, Derived)`. Status is `running` or `over`. Memory is a trie of what has fired
under dl_once/1, and of the values of aggregates. Derived is a trie from the number of each rule under a
plugin to its latest facts.
*/

:- meta_predicate
    with_rounds(+, 0),
    replayed(+, +, 0),
    remembered(+, ?, 0, ?),
    collect(+, ?, 0).

%!  with_rounds(+HasSites:boolean, :Run) is semidet.
%
%   Run evaluates a stratum, with a fresh state and under guarded/2.

with_rounds(HasSites, Run) :-
    ( nb_current(ordlog_rounds, Outer) -> true ; Outer = none ),
    setup_call_cleanup(
        ( trie_new(Memory), trie_new(Derived) ),
        ( b_setval(ordlog_rounds, rounds(running, Memory, Derived)), guarded(HasSites, Run) ),
        ( trie_destroy(Memory), trie_destroy(Derived) )),
    b_setval(ordlog_rounds, Outer).

%!  due is semidet.
%
%   The stratum's rules fire in this round.

due :-
    b_getval(ordlog_rounds, rounds(running, _, _)).

%!  first_time(+Instance) is semidet.
%
%   No variant of Instance has come here before.

first_time(Instance) :-
    b_getval(ordlog_rounds, rounds(_, Memory, _)),
    trie_insert(Memory, fired(Instance), true).

%!  replayed(+Instance, +When, :Goal) is nondet.
%
%   The solutions of Goal. Once Goal has had some for Instance, those come again without its side
%   effects. When is `always`, or `ground` for a goal whose solutions may grow.

replayed(Instance, When, Goal) :-
    b_getval(ordlog_rounds, rounds(_, Memory, _)),
    term_variables(Goal, Outputs),
    copy_term_nat(Instance-Goal, Key),
    (   When == ground,
        Outputs \== []
    ->  Goal
    ;   trie_lookup(Memory, solution(Key, 1), _)
    ->  stored(Memory, Key, 1, Outputs)
    ;   call_nth(Goal, Number),
        trie_insert(Memory, solution(Key, Number), Outputs)
    ).

stored(Memory, Key, Number, Outputs) :-
    trie_lookup(Memory, solution(Key, Number), Solution),
    (   Outputs = Solution
    ;   Next is Number + 1,
        stored(Memory, Key, Next, Outputs)
    ).

%!  remembered(+Key, ?Template, :Goal, ?Solution) is nondet.
%
%   Solution is Template for each solution of Goal, which runs only once for a ground Key.

remembered(Key, Template, Goal, Solution) :-
    b_getval(ordlog_rounds, rounds(_, Memory, _)),
    (   \+ ground(Key)
    ->  findall(Template, Goal, Solutions)
    ;   trie_lookup(Memory, solutions(Key), Stored)
    ->  Solutions = Stored
    ;   findall(Template, Goal, Solutions),
        trie_insert(Memory, solutions(Key), Solutions)
    ),
    member(Solution, Solutions).

%!  collect(+Slot, ?Fact, :Body) is failure.
%
%   Keeps Fact for each solution of Body, for the plugin. Slot is `Pred-RuleNumber`.

collect(Pred-Number, Fact, Body) :-
    findall(Fact, ( Body, require_ground(Pred, Fact) ), Facts),
    b_getval(ordlog_rounds, rounds(_, _, Derived)),
    table_put(Derived, Number, Facts),
    fail.

%!  end_round(+Preds:list, +Recursive:boolean, +Plugins:list) is det.
%
%   Lets each plugin(Closure, Relations, RuleNumbers, Source) replace the rows of Relations, which are
%   `Name/Arity-Relation` pairs. The stratum of Preds is then over, unless it reads itself.

end_round(Preds, Recursive, Plugins) :-
    b_getval(ordlog_rounds, State),
    (   State = rounds(running, _, Derived)
    ->  (   ( Recursive == true ; has_read_itself )
        ->  true
        ;   nb_setarg(1, State, over)
        ),
        reading(Preds, [], maplist(plugin_change(Derived), Plugins, Changes)),
        maplist(apply_change, Changes)
    ;   true
    ).

plugin_change(Store, plugin(Closure, Relations, Numbers, Source), change(Relations, Dropped, Added)) :-
    findall(Fact, known_fact(Relations, Fact), Facts),
    sort(Facts, Known),
    maplist(trie_lookup(Store), Numbers, Lists),
    append(Lists, Derived),
    findall(Name, member(Name-_, Relations), Names),
    catch(next_facts(Closure, Names, Known, Derived, Next), Error, raised(Error, Source)),
    ord_subtract(Known, Next, Dropped),
    ord_subtract(Next, Known, Added).

raised(Error, Source) :-
    ignore(ordlog_stratum:raised(Error, Source)),
    throw(Error).

known_fact(Relations, Fact) :-
    member(Name/Arity-Relation, Relations),
    functor(Fact, Name, Arity),
    relation_row(Relation, Fact).

apply_change(change(Relations, Dropped, Added)) :-
    forall(member(Name/Arity-Relation, Relations),
           ( functor(Fact, Name, Arity),
             removed(Relation, Arity, Fact, Dropped),
             relation_add_solutions(Relation, Fact, member(Fact, Added))
           )).

removed(Relation, Arity, Fact, Facts) :-
    setup_call_cleanup(
        relation_new(dropped, Arity, [], Rows),
        ( relation_add_solutions(Rows, Fact, member(Fact, Facts)), relation_remove(Relation, Rows) ),
        relation_free(Rows)).
