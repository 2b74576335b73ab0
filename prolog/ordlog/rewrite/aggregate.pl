:- module(ordlog_aggregate,
          [ aggregate_atom//6
          ]).
:- use_module(library(apply), [exclude/3, foldl/5, maplist/2]).
:- use_module(library(lists), [append/2, append/3, member/2]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module('../analyse/variables').
:- use_module('aggregate/assignments').
:- use_module('lower/context').
:- use_module('lower/helper').
:- use_module('aggregate/share', [is_shared/2]).

/** <module> Aggregates as folds

An aggregate becomes an atom over a fold, whose keys are its injected variables and the witnesses
that group. A context of the injected variables seeds the fold, so that empty groups get their row
and no other group can raise an error. With `shop(S, _), T = sum(P) : {sale(_, S, P)}`:

    context(S)       <- shop(S, _).
    fold(S; sum(P))  <- context(S), sale(_, S, P).

The witnesses of `min` and `max` come from joining the fold with its body again.

A fold reads its body directly if each solution of that is another assignment. Otherwise, and if the
body is shared or will be read again, its assignments go into a relation first.
*/

:- meta_predicate aggregate_atom(+, 6, +, +, -, -, ?, ?).

%!  aggregate_atom(+Aggregate, :Lower, +Job, +Prefix0, -Prefix, -Atom)// is det.
%
%   Atom, after Prefix, means what the scoped Aggregate means after Prefix0. The nonterminal
%   call(Lower, Start, Kept, Body, CoreBodies) lowers an inner body.

aggregate_atom(aggregate(Form, Body, Result, Witnesses0), Lower, Job, Prefix0, Prefix, Atom) -->
    { forms(Form, Result, Forms, Results) },
    start(aggregate(Form, Body, Result, Witnesses0), Job, Prefix0, Inputs, Start, Prefix),
    { exclude(is_input(Inputs), Witnesses0, Witnesses),
      pairs_keys_values(Witnesses, Inside, Outside),
      role(Forms, Witnesses0, Role),
      Task = task(Forms, Role, Inputs, Inside),
      append([Inputs, Outside, Results], Args),
      Atom = atom(Id, Args)
    },
    solutions(Task, Body, Lower, Job, Start, Solutions),
    seed(Start, Body, Solutions, Job, Seed),
    results(Task, Seed, Solutions, Job, Id).

start(Aggregate, Job, Prefix0, Inputs, Start, Prefix) -->
    { Aggregate = aggregate(Form, Body, _, _),
      variables_shared(Form-Body, Prefix0, Injected)
    },
    (   { Injected == [],
          standalone([[Aggregate]], [], Prefix0, Job, _)
        }
    ->  { prefix_start(Job, Start),
          Inputs-Prefix = []-Prefix0
        }
    ;   context(Body, Injected, Job, Prefix0, Inputs, Start, Prefix)
    ).

forms(several(Forms0), Results0, Forms, Results) => Forms-Results = Forms0-Results0.
forms(Form, Result, Forms, Results) => Forms-Results = [Form]-[Result].

is_input(Inputs, Inside-_) :-
    variables_within(Inside, Inputs).

role(_, [], Role) => Role = no_witness.
role([min(_)], _, Role) => Role = extreme.
role([max(_)], _, Role) => Role = extreme.
role(_, _, Role) => Role = groups.

%   solutions(+Task, +Body, :Lower, +Job, +Start, -Solutions)//
%
%   Solutions is a core body with one solution for each assignment that counts.

solutions(task(Forms, _, Inputs, Inside), Body, Lower, Job, Start0, Solutions) -->
    { is_shared(Body, Job) },
    !,
    { shared_start(Body, Job, Start0, Ordered, Start),
      assignments(Ordered, Start, [], Padded, Assigned),
      variables_outside(Inside-Forms, Inputs, Own),
      term_variables(Assigned-Own, Columns)
    },
    call(Lower, Start, Columns, Padded, Bodies),
    stored(Columns, Bodies, Job, Solutions).
solutions(task(Forms, Role, Inputs, Inside), Body, Lower, Job, Start, Solutions) -->
    { counted(Forms, Body, Start, Inputs-Inside-Forms, Padded, Columns) },
    call(Lower, Start, Columns, Padded, Bodies),
    (   { Bodies = [Solutions],
          read_directly(Role, Forms, Start, Solutions)
        }
    ->  []
    ;   stored(Columns, Bodies, Job, Solutions)
    ).

counted(Forms, Body, Start, Needed, Padded, Columns) :-
    (   maplist(ignores_repeats, Forms)
    ->  Padded-Assigned = Body-[]
    ;   assignments(Body, Start, Needed, Padded, Assigned)
    ),
    term_variables(Assigned-Needed, Columns).

shared_start(Body, Job, Start0, Ordered, Start) :-
    variables_shared(Body, Start0, Inputs),
    (   standalone([Body], Inputs, Start0, Job, [Ordered])
    ->  prefix_start(Job, Start)
    ;   Ordered-Start = Body-Start0
    ).

stored(Columns, Bodies, Job, [Atom]) -->
    helper_relation(body, Columns, Bodies, Job, Atom).

ignores_repeats(min(_)).
ignores_repeats(max(_)).
ignores_repeats(set(_)).

read_directly(extreme, _, prefix(Context, _), Solutions) =>
    exclude(in_seed(Context), Solutions, [atom(_, _)]).
read_directly(_, Forms, _, Solutions) =>
    (   maplist(ignores_repeats, Forms)
    ->  true
    ;   \+ ( member(Literal, Solutions), may_repeat(Literal) )
    ).

may_repeat(call(_:Goal)) :-
    Goal \= (\+ _).
may_repeat(function(_, _:Goal)) :-
    Goal \= (\+ _).

%   seed(+Start, +Body, +Solutions, +Job, -Seed)//
%
%   Seed is a list of at most one atom. It is held if Solutions grow with the context.

seed(prefix([Context], true), Body, Solutions, Job, [Settled]) -->
    { (   holds_demand(Body)
      ->  true
      ;   member(Literal, Solutions),
          Literal \== Context,
          reads_helper(Literal)
      )
    },
    !,
    held(Context, Body, Job, Settled).
seed(prefix(Seed, _), _, _, _, Seed) -->
    [].

reads_helper(atom(Id, _)) :-
    is_helper(Id).
reads_helper(absent(Id, _)) :-
    is_helper(Id).

%   results(+Task, +Seed, +Solutions, +Job, -Id)//
%
%   The columns of Id are the inputs, the witnesses and a result for each form.

results(task(Forms, Role, Inputs, Inside), Seed, Solutions0, Job, Id) -->
    { exclude(in_seed(Seed), Solutions0, Solutions1),
      foldl(form_fold, Forms, Folds, Evaluations, []),
      append(Solutions1, Evaluations, Solutions),
      append(Seed, Solutions, Body),
      (   Role == groups
      ->  append(Inputs, Inside, Keys)
      ;   Keys = Inputs
      )
    },
    fold(Keys, Folds, Role, Body, Job, Folded),
    finished(Forms, Folds, Role-Inside, Folded, Solutions, Job, atom(Id, _)).

in_seed(Seed, Literal) :-
    Seed == [Literal].

fold(Keys, Folds, Role, Body, Job, atom(Id, Columns)) -->
    { length(Folds, Count),
      length(Values, Count),
      append(Keys, Values, Columns),
      length(Columns, Arity),
      (   Keys \== [], Role \== groups
      ->  Kind-Seeding = fold-seeded
      ;   Keys == [], maplist(total, Folds)
      ->  Kind-Seeding = scalar-plain
      ;   Kind-Seeding = fold-plain
      )
    },
    helper_rules(Kind, Arity, [], [fold(Id, Keys, Folds, Seeding)-Body], Job, Id).

total(count).
total(sum(_)).
total(list(_)).
total(set(_)).

form_fold(custom(_, Term), list(Term)) -->
    !.
form_fold(Form, Fold) -->
    { Form =.. [Name, Expression],
      \+ memberchk(Name, [list, set]),
      nonvar(Expression),
      \+ number(Expression)
    },
    !,
    { Fold =.. [Name, Value] },
    [arith(Value is Expression)].
form_fold(Fold, Fold) -->
    [].

finished([custom(Module:Closure, _)], _, _, atom(Id, Folded), _, Job, Atom) -->
    !,
    { last_column(Folded, Keys, Bag),
      append(Keys, [Result], Columns),
      Apply = function([Bag], Module:call(Closure, Bag, Result))
    },
    helper_relation(custom, Columns, [[atom(Id, Folded), Apply]], Job, Atom).
finished(_, [Fold], extreme-Inside, atom(Id, Folded), Solutions, Job, Atom) -->
    !,
    { last_column(Folded, Keys, Best),
      arg(1, Fold, Value),
      append([Keys, Inside, [Best]], Columns),
      append([atom(Id, Folded)|Solutions], [test(same_key(Value, Best))], Body)
    },
    helper_relation(witness, Columns, [Body], Job, Atom).
finished(_, _, _, Atom, _, _, Atom) -->
    [].

last_column(Columns, Others, Last) :-
    once(append(Others, [Last], Columns)).
