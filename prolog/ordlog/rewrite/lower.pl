:- module(ordlog_lower,
          [ lower_rules/3,
            lower_scoped//2
          ]).
:- use_module(library(apply), [exclude/3, foldl/4, foldl/5, maplist/3]).
:- use_module(library(assoc), [get_assoc/3, ord_list_to_assoc/2]).
:- use_module(library(lists), [append/2, append/3, member/2]).
:- use_module('../analyse/safety', [holds_call/1, sub_literal/2]).
:- use_module('../analyse/scope', [scoped_rule/2]).
:- use_module('../analyse/variables').
:- use_module('lower/context').
:- use_module('lower/helper').
:- autoload('../analyse/body_goal', [body_goal/5]).
:- autoload(aggregate, [aggregate_atom//6]).
:- autoload('aggregate/share', [merged_siblings/2, repeated_bodies/2]).

/** <module> From normal rules to core rules

A scoped body is lowered from left to right, onto a prefix of core literals (see lower/context.pl).
A disjunction is multiplied out while that makes few rules, and is a helper relation after that. A
negated conjunction is a helper relation under absent/2. aggregate.pl deals with aggregates.

Besides the scoped literals, a body may hold demand(Id, Args), which derives a row of Id from each
solution of its prefix.
*/

% Disjunctions are multiplied out into at most this many rules, unless there is only one left.
most_copies(8).

%!  lower_rules(+NormalRules:list, +Options:list, -Definitions:list) is det.
%
%   Definitions are the core rules for NormalRules, in the same order, and the helper relations that
%   they need. NormalRules are one stratum, without positions. Options:
%
%     - shared(Shared)
%       The aggregate bodies to compute once, from shared_bodies/2 on a larger part of the program.
%     - self_reading(true)
%       A Prolog goal of these rules reads their stratum.

lower_rules(Rules, Options, Definitions) :-
    maplist(scoped_rule, Rules, Scoped),
    lower_scoped(Scoped, Options, Grouped, []),
    distinct_definitions(Grouped, Definitions).

%!  lower_scoped(+ScopedRules:list, +Options:list)// is det.
%
%   The same for scoped rules, with the definitions grouped as in lower/helper.pl. Further options:
%
%     - on_demand(Tag)
%       The rules are the copy Tag, and run in one fixpoint with those that ask for their rows.
%     - level(Base)
%       The lowest level of a held relation.

lower_scoped(Rules0, Options0) -->
    { findall(Id-true, member(rule(Id, _, _, _, _), Rules0), Heads),
      sort(Heads, Sorted),
      ord_list_to_assoc(Sorted, Own),
      with_sharing(Rules0, [own(Own)|Options0], Rules, Options)
    },
    foldl(lower_rule(Options), Rules).

with_sharing(Rules0, Options0, Rules, Options) :-
    (   \+ ( member(rule(_, _, _, Body, _), Rules0), holds_aggregate(Body) )
    ->  Rules-Options = Rules0-Options0
    ;   maplist(merged_siblings, Rules0, Rules),
        repeated_bodies(Rules, Shared),
        append(Options0, [shared(Shared)], Options)
    ).

holds_aggregate(Body) :-
    \+ \+ sub_literal(Body, aggregate(_, _, _, _)).

lower_rule(Options, rule(Id, Args, _, Body, Source)) -->
    { Job = job(Source, Options),
      prefix_start(Job, Prefix)
    },
    inner_bodies(Job, Prefix, Args, Body, Bodies),
    foldl(core_rule(atom(Id, Args), Job), Bodies).

%   inner_bodies(+Job, +Prefix, @Kept, +Body, -Bodies)//
%
%   The core Bodies together give the variables of Kept the values that Prefix and then Body give
%   them.

inner_bodies(Job, Prefix, Kept, Body, Bodies) -->
    bodies(Body, Prefix, goal(Job, Kept, 1), Bodies).

%   bodies(+Body, +Prefix, +Goal, -Bodies)//
%
%   Goal is goal(Job, Kept, Copies), where Copies counts the rules that Body is being copied into.

bodies([], Prefix, _, [Body]) -->
    { prefix_literals(Prefix, Body) }.
bodies([Literal|Later], Prefix, Goal, Bodies) -->
    (   { simpler(Literal, Prefix, Literals) }
    ->  { append(Literals, Later, Body) },
        bodies(Body, Prefix, Goal, Bodies)
    ;   { Literal = or(Branches),
          copies(Branches, Later, Goal, Copied)
        }
    ->  compacted(Literal, Later, Goal, Prefix, Shared),
        foldl(branch_bodies(Later, Shared, Copied), Branches, Groups),
        { append(Groups, Bodies) }
    ;   literal(Literal, Later, Goal, Prefix, Prefix1),
        { Goal = goal(Job, _, _),
          after(Literal, Job, Prefix1, Prefix2)
        },
        bodies(Later, Prefix2, Goal, Bodies)
    ).

copies(Branches, Later, goal(Job, Kept, Copies0), goal(Job, Kept, Copies)) :-
    length(Branches, Count),
    Copies is Copies0 * Count,
    (   Count =< 1
    ->  true
    ;   \+ holds_aggregate(Later),
        (   foldl(times_branches, Later, Copies, AllCopies),
            most_copies(Most),
            AllCopies =< Most
        ->  true
        ;   \+ sub_literal(Later, or(_)),
            \+ sub_literal(Later, not([_, _|_]))
        )
    ).

% A negated conjunction of tests will be a disjunction.
times_branches(Literal, Copies0, Copies), ( Literal = or(Branches) ; Literal = not(Branches) ) =>
    length(Branches, Count),
    Copies is Copies0 * Count.
times_branches(_, Copies0, Copies) =>
    Copies = Copies0.

branch_bodies(Later, Prefix, Goal, Branch, Bodies) -->
    { append(Branch, Later, Body) },
    bodies(Body, Prefix, Goal, Bodies).

after(Literal, Job, Prefix0, Prefix) :-
    (   sub_literal([Literal], Inner),
        grows(Inner, Job)
    ->  prefix_recursive(Prefix0, Prefix)
    ;   Prefix = Prefix0
    ).

grows(atom(Id, _), Job) :-
    job_option(Job, own(Own)),
    get_assoc(Id, Own, _).
grows(demand(_, _), _).
grows(call(_), Job) :-
    job_option(Job, self_reading(true)).

%   simpler(+Literal, +Prefix, -Literals): Literals mean the same, and need no helper relation.

simpler(not([]), _, Literals) =>
    Literals = [or([])].
simpler(not([atom(Id, Args)]), Prefix, Literals), is_lookup(Args, Prefix) =>
    Literals = [absent(Id, Args)].
simpler(not([unify(A, B)]), _, Literals) =>
    Literals = [test(A \= B)].
simpler(not(Body), Prefix, Literals), maplist(complement(Prefix), Body, Complements) =>
    first_failures(Body, Complements, [], Branches),
    Literals = [or(Branches)].
simpler(test(Goal), Prefix, Literals), Goal \= (_ \= _), \+ variables_within(Goal, Prefix) =>
    (   call(Goal)
    ->  Literals = []
    ;   Literals = [or([])]
    ).
simpler(Construct, Prefix, Literals), ( Construct = not(_) ; Construct = or(_) ) =>
    variables_shared(Construct, Prefix, Inputs),
    (   prolog_literal(Construct, Inputs, Literal)
    ->  Literals = [Literal]
    ;   Construct = not([or(Branches)]),
        maplist(negation, Branches, Literals)
    ).
simpler(_, _, _) =>
    fail.

% Each argument is bound, or is a variable that matches anything.
is_lookup(Args, Prefix) :-
    exclude(bound_in(Prefix), Args, Open),
    term_variables(Open, Variables),
    Variables == Open.

bound_in(Prefix, Term) :-
    variables_within(Term, Prefix).

% A construct that runs Prolog and reads no relation is one goal.
prolog_literal(Construct, Inputs, Literal) :-
    (   holds_call([Construct])
    ->  Literal = call(system:Goal)
    ;   Construct = not(Body),
        \+ \+ sub_literal(Body, function(_, _))
    ->  Literal = function(Inputs, system:Goal)
    ),
    body_goal([Construct], Inputs, prolog_goal, prolog_goal, Goal).

prolog_goal(call(Goal), _, Goal).
prolog_goal(function(_, Goal), _, Goal).

negation(Body, not(Body)).

complement(Prefix, Literal, Complement) :-
    variables_within(Literal, Prefix),
    complement(Literal, Complement).

complement(unify(A, B), test(A \== B)).
complement(test(Goal), test(\+ Goal)).
complement(arith(Goal), arith(\+ Goal)) :-
    \+ memberchk(Goal, [_ is _, between(_, _, _)]).

first_failures([], [], _, []).
first_failures([Test|Tests], [Complement|Complements], Passed0, [Branch|Branches]) :-
    append(Passed0, [Complement], Branch),
    append(Passed0, [Test], Passed),
    first_failures(Tests, Complements, Passed, Branches).

%   literal(+Literal, +Later, +Goal, +Prefix0, -Prefix)//

literal(demand(Id, Args), Later, Goal, Prefix0, Prefix) -->
    !,
    demand(atom(Id, Args), Later, Goal, Prefix0, Prefix).
literal(not([not(Body)]), Later, Goal, Prefix0, Prefix) -->
    !,
    literal(or([Body]), Later, Goal, Prefix0, Prefix).
literal(or(Branches), Later, Goal, Prefix0, Prefix) -->
    !,
    { Goal = goal(_, Kept, _),
      variables_shared(Branches, Later-Kept, Outputs)
    },
    union(either, Branches, Outputs, Later, Goal, Prefix0, Prefix1, _, Atom),
    { prefix_add(Atom, Prefix1, Prefix) }.
literal(not(Body), Later, Goal, Prefix0, Prefix) -->
    !,
    union(denied, [Body], [], Later, Goal, Prefix0, Prefix1, Start, atom(Id, Args)),
    (   { Start = prefix([Context], true),
          Goal = goal(Job, _, _)
        }
    ->  held(Context, Body, Job, Settled),
        { prefix_add(Settled, Prefix1, Prefix2) }
    ;   { Prefix2 = Prefix1 }
    ),
    { prefix_add(absent(Id, Args), Prefix2, Prefix) }.
literal(Aggregate, Later, Goal, Prefix0, Prefix) -->
    { Aggregate = aggregate(_, _, _, _) },
    !,
    compacted(Aggregate, Later, Goal, Prefix0, Prefix1),
    { Goal = goal(Job, _, _) },
    aggregate_atom(Aggregate, inner_bodies(Job), Job, Prefix1, Prefix2, Atom),
    { prefix_add(Atom, Prefix2, Prefix) }.
literal(Literal, _, _, Prefix0, Prefix) -->
    { prefix_add(Literal, Prefix0, Prefix) }.

compacted(Literal, Later, goal(Job, Kept, _), Prefix0, Prefix) -->
    prefix_compact(Literal, Later, Kept, Job, Prefix0, Prefix).

%   union(+Kind, +Branches, @Outputs, +Later, +Goal, +Prefix0, -Prefix, -Start, -Atom)//
%
%   Atom reads the inputs and Outputs of the solutions of Branches, which begin with the prefix
%   Start.

union(Kind, Branches0, Outputs, Later, Goal, Prefix0, Prefix, Start, Atom) -->
    { Goal = goal(Job, _, _),
      variables_shared(Branches0, Prefix0, Inputs0)
    },
    (   { standalone(Branches0, Inputs0, Prefix0, Job, Branches) }
    ->  { prefix_start(Job, Start),
          Inputs-Prefix = Inputs0-Prefix0
        }
    ;   compacted(Branches0, Later, Goal, Prefix0, Prefix1),
        context([or(Branches0)], Inputs0, Job, Prefix1, Inputs, Start, Prefix),
        { Branches = Branches0 }
    ),
    { term_variables(Inputs-Outputs, Columns) },
    foldl(inner_bodies(Job, Start, Columns), Branches, Groups),
    { append(Groups, Bodies) },
    helper_relation(Kind, Columns, Bodies, Job, Atom).

demand(Head, Later, Goal, Prefix0, Prefix) -->
    { Goal = goal(Job, _, _),
      prefix_literals(Prefix0, Literals)
    },
    (   { member(Literal, Literals), Literal == Head }
    ->  { Prefix = Prefix0 }
    ;   { ground(Head) }
    ->  core_rule(Head, Job, []),
        { Prefix = Prefix0 }
    ;   compacted(Head, Later, Goal, Prefix0, Prefix),
        { prefix_literals(Prefix, Body) },
        core_rule(Head, Job, Body)
    ).
