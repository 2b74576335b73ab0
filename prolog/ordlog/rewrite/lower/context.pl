:- module(ordlog_context,
          [ prefix_start/2,
            prefix_add/3,
            prefix_recursive/2,
            prefix_literals/2,
            prefix_compact//6,
            standalone/5,
            context//7,
            held//4,
            nesting/2,
            can_raise/1,
            holds_demand/1,
            atoms_first/3
          ]).
:- use_module(library(apply), [foldl/4, include/3, maplist/2, maplist/3, partition/4]).
:- use_module(library(lists), [append/3, member/2, reverse/2, same_length/2]).
:- use_module('../../analyse/safety', [holds_call/1, sub_literal/2]).
:- use_module('../../analyse/variables').
:- use_module(helper).

/** <module> How an inner body gets its inputs

A negation, a disjunction and an aggregate each have an inner body, which becomes a helper relation.
Its **inputs** are the variables that it shares with its **prefix**, the core literals to its left.

The inner body is evaluated on its own if it binds its inputs itself and cannot raise. Otherwise it
starts with a **context**: a relation of the values that the prefix gives to the inputs. It then
runs for just the values that the written order would run it for.

A prefix is prefix(ReversedLiterals, Recursive). Recursive is `true` if the prefix may gain
solutions while its rule's stratum runs. A negation or a fold under such a context waits for a held
copy of it.
*/

%!  prefix_start(+Job, -Prefix) is det.
%
%   Prefix is that of the first literal of a rule.

prefix_start(Job, prefix([], Recursive)) :-
    (   job_option(Job, on_demand(_))
    ->  Recursive = true
    ;   Recursive = false
    ).

%!  prefix_add(+Literal, +Prefix0, -Prefix) is det.
%!  prefix_recursive(+Prefix0, -Prefix) is det.
%!  prefix_literals(+Prefix, -Body:list) is det.

prefix_add(Literal, prefix(Literals, Recursive), prefix([Literal|Literals], Recursive)).

prefix_recursive(prefix(Literals, _), prefix(Literals, true)).

prefix_literals(prefix(Reversed, _), Body) :-
    reverse(Reversed, Body).

%!  prefix_compact(@Inputs, +Later:list, @Kept, +Job, +Prefix0, -Prefix)// is det.
%
%   Prefix0 is about to be copied. If it is long or calls Prolog, Prefix reads its solutions from a
%   relation instead, with just the variables that a construct (Inputs), the Later literals or the
%   head (Kept) use. A Prolog goal's output is not stored while a later literal might still complete
%   it.

prefix_compact(Inputs, Later, Kept, Job, Prefix0, Prefix) -->
    { Prefix0 = prefix(_, Recursive),
      prefix_literals(Prefix0, Body),
      include(is_atom, Body, Atoms),
      (   holds_call(Body)
      ->  variables_outside(Body, Atoms-Inputs, Unsure),
          \+ ( sub_literal(Later, Literal), completes(Literal), variables_meet(Unsure, Literal) )
      ;   Atoms = [_, _, _, _, _|_]
      )
    },
    !,
    { variables_shared(Body, Inputs-Later-Kept, Live),
      Prefix = prefix([Atom], Recursive)
    },
    helper_relation(partial, Live, [Body], Job, Atom).
prefix_compact(_, _, _, _, Prefix, Prefix) -->
    [].

is_atom(atom(_, _)).

completes(call(_)).
completes(unify(_, _)).
completes(atom(_, _)).

%!  standalone(+Bodies0:list, +Inputs:list, +Prefix, +Job, -Bodies:list) is semidet.
%
%   The inner Bodies0 need no context, and Bodies are they in an order that binds Inputs.

standalone(Bodies0, Inputs, Prefix, Job, Bodies) :-
    \+ job_option(Job, on_demand(_)),
    \+ holds_demand([or(Bodies0)]),
    (   Inputs == [],
        cannot_fail(Prefix)
    ->  Bodies = Bodies0
    ;   \+ can_raise([or(Bodies0)]),
        maplist(atoms_first(Inputs), Bodies0, Bodies)
    ).

cannot_fail(prefix(Literals, _)) :-
    foldl(scalar_results, Literals, [], Results),
    term_variables(Results, Variables),
    Variables == Results.

scalar_results(atom(scalar(_), Args), Results0, Results) :-
    append(Args, Results0, Results).

%!  atoms_first(@Inputs, +Body0:list, -Body:list) is semidet.
%
%   Body is Body0 with its atoms in front, and they bind Inputs.

atoms_first(Inputs, Body0, Body) :-
    partition(is_atom, Body0, Atoms, Others),
    variables_within(Inputs, Atoms),
    append(Atoms, Others, Body).

%!  can_raise(+Body:list) is semidet.
%
%   Some literal of the scoped Body may raise an error, or never end.

can_raise(Body) :-
    sub_literal(Body, Literal),
    raises(Literal),
    !.

raises(arith(_)).
raises(arith(_, _)).
raises(function(_, _)).
raises(call(_)).
raises(aggregate(Form, _, _, _)) :-
    (   Form = several(Forms)
    ->  member(One, Forms)
    ;   One = Form
    ),
    \+ memberchk(One, [count, list(_), set(_)]).

%!  holds_demand(+Body:list) is semidet.
%
%   Body asks for rows of a predicate that is computed on demand.

holds_demand(Body) :-
    \+ \+ sub_literal(Body, demand(_, _)).

%!  context(+Body:list, +Inputs0:list, +Job, +Prefix0, -Inputs:list, -Start, -Prefix)// is det.
%
%   Start is the prefix of the inner Body: one atom, over Inputs. A growing context always has a
%   column, since a fold without keys has its row from the outset.

context(Body, Inputs0, Job, Prefix0, Inputs, prefix([Atom], Recursive), Prefix) -->
    {   holds_demand(Body)
    ->  prefix_recursive(Prefix0, Prefix1)
    ;   Prefix1 = Prefix0
    },
    { Prefix1 = prefix(_, Recursive),
      (   Inputs0-Recursive == []-true
      ->  Inputs = [Key],
          prefix_add(unify(Key, 0), Prefix1, Prefix)
      ;   Inputs = Inputs0,
          Prefix = Prefix1
      ),
      prefix_literals(Prefix, Literals)
    },
    (   { Literals = [atom(_, Args)],
          variables_within(Args, Inputs)
        }
    ->  { Literals = [Atom] }
    ;   helper_relation(context, Inputs, [Literals], Job, Atom)
    ).

%!  held(+Context, +Body:list, +Job, -Atom)// is det.
%
%   Atom has each row of the atom Context once the inner Body has all its solutions for that row.
%   The constructs inside Body are released first, and those of lower strata before them.

held(Context, Body, Job, atom(Id, Columns)) -->
    { term_variables(Context, Columns),
      length(Columns, Arity),
      nesting(Body, Depth),
      (   job_option(Job, level(Base))
      ->  Level is Base + Depth
      ;   Level = Depth
      ),
      findall(Read, demanded_atom(Body, Read), Reads),
      maplist(idle_rule(Id, Arity), Reads, Ties)
    },
    helper_rules(settled, Arity, [hold(Level)], [atom(Id, Columns)-[Context]|Ties], Job, Id).

demanded_atom(Body, atom(Id, Columns)) :-
    Id = demanded(_, _, _),
    sub_literal(Body, atom(Id, Args)),
    same_length(Args, Columns).

% Derives nothing. It puts the held relation into any cycle that runs through what it waits for.
idle_rule(Id, Arity, Read, atom(Id, Zeros)-[test(a == b), Read]) :-
    length(Zeros, Arity),
    maplist(=(0), Zeros).

%!  nesting(+Body:list, -Depth:nonneg) is det.
%
%   Negations and aggregates are nested Depth deep in the scoped Body.

nesting(Body, Depth) :-
    foldl(deeper, Body, 0, Depth).

deeper(or(Branches), Depth0, Depth) =>
    foldl(foldl(deeper), Branches, Depth0, Depth).
deeper(Literal, Depth0, Depth), ( Literal = not(Body) ; Literal = aggregate(_, Body, _, _) ) =>
    nesting(Body, Inner),
    Depth is max(Depth0, Inner + 1).
deeper(_, Depth0, Depth) =>
    Depth = Depth0.
