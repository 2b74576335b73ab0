:- module(ordlog_normal,
          [ normal_rule/2,
            normal_body/3
          ]).
:- use_module(library(apply), [foldl/4, foldl/5]).
:- use_module(library(lists), [append/3, reverse/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module('../program/kind', [predicate_kind/2]).
:- use_module('../program/limits', [must_fit_body/2, must_fit_rule/1]).
:- use_module('../program/source', [source_term//2]).
:- use_module(normal_aggregate).
:- use_module(safety, [sub_literal/2]).
:- use_module(scope, [scoped_rule/2]).
:- autoload('../rewrite/order/meta_goal', [query_positions/3]).
:- autoload(normal_conditional, [settle_conditions/2]).

/** <module> Rule bodies as lists of tagged literals

docs/architecture.md lists the literals. They stay in written order and keep their variables;
scope.pl settles what those mean. `true` is no literal, and `fail` is `or([])`. An if-then-else is
`or([Then, [not(C)|Else]])`, where Then starts with a variant of C.
*/

%!  normal_rule(+Rule, -NormalRule) is det.
%
%   @error ordlog(unsafe(Name)) if nothing binds a variable that needs a value, and those of
%   normal_body/3. The context is the rule's source.

normal_rule(rule(Pred, Args, Order, Goal, Source), Normal) :-
    Pred = Module:_,
    no_aggregate_among(Args, Module-Source),
    normal_body(Module:Goal, Source, Body),
    Normal = rule(Pred, Args, Order, Body, Source),
    must_fit_rule(Normal),
    scoped_rule(Normal, _).

%!  normal_body(+Goal, +Source, -Body:list) is det.
%
%   Body is the module-qualified Goal in normal form. It may be unsafe. A goal of an undefined
%   predicate is a call/1 literal.
%
%   @error ordlog(What) for a cut, a malformed aggregate, or positions on what is no relation.

normal_body(Module:Goal, Source, Body) :-
    literals(Goal, Module-Source, Body0),
    must_fit_body(Body0, Source),
    (   \+ sub_literal(Body0, unless(_))
    ->  Body = Body0
    ;   settle_conditions(Body0, Body)
    ).

literals(Goal, In, Body) :-
    goal(Goal, In, Body, []).

%   goal(+Goal, +Module-Source)//

goal(Goal, Module-_, Body, Rest), var(Goal) =>
    Body = [call(Module:call(Goal))|Rest].
goal(ordlog:core(Literal), _, Body, Rest) =>
    Body = [Literal|Rest].
goal(Form:{Goal}, _-Source, _, _), ( Form == count ; compound(Form) ) =>
    throw(error(ordlog(misplaced_aggregate(Form:{Goal}, Source)), Source)).
goal(Module:Goal, _-Source, Body, Rest), atom(Module) =>
    goal(Goal, Module-Source, Body, Rest).
goal(Qualifier:Goal, Module-_, Body, Rest), var(Qualifier) =>
    Body = [call(Module:call(Qualifier:Goal))|Rest].
goal(true, _, Body, Rest) =>
    Body = Rest.
goal(!, _-Source, _, _) =>
    throw(error(ordlog(cut), Source)).
goal((A, B), In, Body, Rest) =>
    goal(A, In, Body, Middle),
    goal(B, In, Middle, Rest).
goal(Goal, In, Body, Rest), conditional(Goal, Condition, Then) =>
    goal((Condition, Then), In, Body, Rest).
goal(Goal, In, Body, Rest), alternatives(Goal, _, _) =>
    branches(Goal, In, Branches),
    Body = [or(Branches)|Rest].
goal(Goal, In, Body, Rest), negated(Goal, Negated) =>
    literals(Negated, In, Inner),
    Body = [not(Inner)|Rest].
goal(Goal, _, Body, Rest), ( Goal == fail ; Goal == false ) =>
    Body = [or([])|Rest].
goal(@(Goal, Positions), In, Body, Rest), is_list(Positions) =>
    positioned(Goal, Positions, In, Literal),
    Body = [Literal|Rest].
goal(Goal, In, Body, Rest), keyed(Goal) =>
    goal(@(Goal, []), In, Body, Rest).
goal(A = B, In, Body, Rest) =>
    unification(A, B, In, Body, Rest).
goal(Goal, In, Body, Rest), callable(Goal) =>
    simple_goal(Goal, In, Body, Rest).
goal(Goal, _-Source, _, _) =>
    throw(error(type_error(callable, Goal), Source)).

conditional(Goal, Condition, Then) :-
    nonvar(Goal),
    (   Goal = (Condition -> Then)
    ->  true
    ;   Goal = (Condition *-> Then)
    ).

alternatives(Goal, A, B) :-
    compound(Goal),
    compound_name_arguments(Goal, Name, [A, B]),
    memberchk(Name, [;, '|']).

% library(solution_sequences) has an order_by/2 with the list first.
keyed(order_by(_, Key)) => is_list(Key).
keyed(partition_by(_, Key)) => is_list(Key).
keyed(_) => fail.

negated(\+ Goal, Goal).
negated(not(Goal), Goal).

branches(Goal, In, [Branch|Branches]) :-
    (   \+ alternatives(Goal, _, _)
    ->  literals(Goal, In, Branch),
        Branches = []
    ;   alternatives(Goal, First, Else),
        conditional(First, If, Then)
    ->  literals(If, In, Condition),
        append(Condition, Consequence, Branch),
        literals(Then, In, Consequence),
        literals(Else, In, Otherwise),
        Branches = [[unless(Condition)|Otherwise]]
    ;   alternatives(Goal, First, Others),
        literals(First, In, Branch),
        branches(Others, In, Branches)
    ).

%   Relations and built-ins

simple_goal(Goal, Module-Source) -->
    (   { built_in(Goal, Tag, Operands),
          predicate_property(Module:Goal, implementation_module(system))
        }
    ->  { Goal =.. [Name|Args0] },
        operands(Args0, Operands, Module-Source, Args),
        { Plain =.. [Name|Args],
          tagged(Tag, Plain, Literal)
        },
        [Literal]
    ;   { relation(Module:Goal, Pred, Args) }
    ->  { no_aggregate_among(Args, Module-Source) },
        [atom(Pred, Args)]
    ;   { sub_term(Term, Goal), subsumes_term(@(_, [_|_]), Term) }
    ->  { query_positions(Module, Goal, Queried) },
        [call(Module:Queried)]
    ;   [call(Module:Goal)]
    ).

% The rewrites may copy or move arithmetic, so what does not always give the same value is a call.
tagged(arith, Goal, Literal), sub_term(Term, Goal), varying(Term) => Literal = call(system:Goal).
tagged(Tag, Goal, Literal) => Literal =.. [Tag, Goal].

varying(random(_)) => true.
varying(Term) => atom(Term), memberchk(Term, [random_float, cputime, realtime]).

relation(Module:Goal, Pred, Args) :-
    predicate_kind(Module:Goal, Kind),
    relation_kind(Kind, Pred),
    (   compound(Goal)
    ->  compound_name_arguments(Goal, _, Args)
    ;   Args = []
    ).

relation_kind(forward(Pred), Pred).
relation_kind(facts(Pred), Pred).

built_in(Goal, Tag, Operands) :-
    compound(Goal),
    compound_name_arity(Goal, Name, Arity),
    (   Arity == 2, memberchk(Name, [is, <, >, =<, >=, =:=, =\=])
    ->  Tag-Operands = arith-expressions
    ;   Name/Arity == between/3
    ->  Tag-Operands = arith-terms
    ;   Arity == 2, memberchk(Name, [==, \==, \=, @<, @>, @=<, @>=])
    ->  Tag-Operands = test-terms
    ;   Arity == 1,
        memberchk(Name, [ var, nonvar, ground, atom, atomic, number, integer, float, rational,
                          string, compound, callable, is_list
                        ]),
        Tag-Operands = test-terms
    ).

positioned(order_by(partition_by(Goal, Partition), Keys), Positions, In, Literal) =>
    ranked(Goal, order(Partition, Keys), Positions, In, Literal).
positioned(order_by(Goal, Keys), Positions, In, Literal) =>
    ranked(Goal, order([], Keys), Positions, In, Literal).
positioned(partition_by(Goal, Partition), Positions, In, Literal) =>
    ranked(Goal, order(Partition, []), Positions, In, Literal).
positioned(Goal, Positions, In, Literal) =>
    numbered_relation(Goal, In, Pred, Args),
    Literal = position(Pred, Args, Positions).

ranked(Goal, Order, Positions, In, ranked(Pred, Args, Order, Positions)) :-
    numbered_relation(Goal, In, Pred, Args).

numbered_relation(Qualified, Module0-Source, Pred, Args) :-
    strip_module(Module0:Qualified, Module, Goal),
    (   \+ callable(Goal)
    ->  throw(error(type_error(callable, Goal), Source))
    ;   relation(Module:Goal, Pred, Args)
    ->  true
    ;   predicate_kind(Module:Goal, undefined(Undefined))
    ->  throw(error(existence_error(procedure, Undefined), Source))
    ;   throw(error(ordlog(no_relation(Goal, Source)), Source))
    ).

%   Unifications and aggregates

unification(A, B, In) -->
    (   { is_aggregate(B) }
    ->  operand(terms, In, A, Result),
        aggregate_literal(B, In, Result)
    ;   { is_aggregate(A) }
    ->  aggregate_literal(A, In, B)
    ;   { no_aggregate_among([A, B], In) },
        equations(A, B)
    ).

equations(A, B) -->
    (   { var(A) ; var(B) }
    ->  [unify(A, B)]
    ;   { unifiable(A, B, Reversed) }
    ->  { reverse(Reversed, Equations) },
        foldl(equation, Equations)
    ;   [or([])]
    ).

equation(A = B) -->
    [unify(A, B)].

operands(Args0, Operands, In, Args) -->
    foldl(operand(Operands, In), Args0, Args).

operand(Operands, In, Term0, Term) -->
    (   { is_aggregate(Term0) }
    ->  aggregate_literal(Term0, In, Term)
    ;   { Operands == expressions,
          compound(Term0),
          Term0 \= _:_
        }
    ->  { compound_name_arguments(Term0, Name, Args0) },
        operands(Args0, expressions, In, Args),
        { compound_name_arguments(Term, Name, Args) }
    ;   { no_aggregate_among([Term0], In),
          Term = Term0
        }
    ).

aggregate_literal(Aggregate, In, Result) -->
    { aggregate_parts(Aggregate, In, Form, Goal),
      literals(Goal, In, Body)
    },
    [aggregate(Form, Body, Result)].

:- multifile prolog:error_message//1.

prolog:error_message(ordlog(cut)) -->
    [ 'A forward rule cannot hold a cut. Use (If -> Then ; Else), or once/1 on a Prolog goal.' ].
prolog:error_message(ordlog(no_relation(Goal, Source))) -->
    source_term(Goal, Source),
    [ ' has no positions: it is neither a forward predicate nor a set of ground facts.' ].
