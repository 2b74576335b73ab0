:- module(ordlog_souffle_parse_body,
          [ body//1,
            relation_atom//1
          ]).
:- use_module('../fault', [fault/3, unsupported/3]).
:- use_module(grammar).

/** <module> The syntax of Souffle's bodies and expressions

```
Body ::= or(Bodies) | and(Bodies) | not(Body) | Atom | test(Operator, Expr, Expr, Place)
Atom ::= atom(rel(Name), Exprs, Place)
Expr ::= var(Name, Place) | any(Place) | const(Constant, Place) | apply(Functor, Exprs, Place)
       | aggregate(Form, Targets, Body, Place)
```

A Functor is the name of an intrinsic one, `record`, `branch(type(Name))`, `cast(type(Name))` or
`user(Name)`. A Form is `count`, `sum`, `min`, `max` or `mean`. A user-defined aggregate is the
functor `fold(Name)` of its initial value and an aggregate of the form `list`.
*/

%!  body(-Body)// is det.

body(or(Bodies)) -->
    separated(conjunction, ;, Bodies).

conjunction(and(Bodies)) -->
    separated(literal, ',', Bodies).

literal(not(Body)) -->
    token(!),
    !,
    literal(Body).
literal(Atom) -->
    \+ \+ ( token(id(_)), ( token('(') ; token('.') ) ),
    !,
    relation_atom(Atom).
literal(Body) -->
    token('('),
    \+ ( past_bracket, token(Next), { comparison(Next) ; infix(Next, _, _) } ),
    !,
    body(Body),
    expect(')').
literal(test(=, const(integer(0), Place), const(integer(Other), Place), Place)) -->
    [t(Truth, Place)],
    { Truth == true -> Other = 0 ; Truth == false -> Other = 1 },
    !.
literal(test(Operator, Left, Right, Place)) -->
    [t(Operator, Place)],
    { Operator == match ; Operator == contains },
    !,
    expect('('), expression(Left), expect(','), expression(Right), expect(')').
literal(test(Operator, Left, Right, Place)) -->
    expression(Left),
    (   [t(Operator, Place)], { comparison(Operator) }
    ->  expression(Right)
    ;   expected("a comparison")
    ).

past_bracket -->
    token(Token),
    (   { Token == ')' }
    ->  []
    ;   { Token == '(' }
    ->  past_bracket,
        past_bracket
    ;   past_bracket
    ).

comparison(=).  comparison('!=').  comparison(<).  comparison('<=').  comparison(>).  comparison(>=).

%!  relation_atom(-Atom)// is det.

relation_atom(atom(rel(Name), Arguments, Place)) -->
    peek(_, Place),
    qualified_name(Name),
    arguments(Arguments).

arguments(Arguments) -->
    enclosed(expression, '(', Arguments).

expression(Expression) -->
    expression(0, Expression).

%   expression(+Least, -Expression)// takes the operators that bind at least as tightly as Least.

expression(Least, Expression) -->
    (   [t(Token, Place)], operand(Token, Place, Left)
    ->  operations(Least, Left, Expression)
    ;   expected("a value")
    ).

operations(Least, Left, Expression) -->
    [t(Operator, Place)],
    { infix(Operator, Own, OfRight), Own >= Least },
    !,
    expression(OfRight, Right),
    operations(Least, apply(Operator, [Left, Right], Place), Expression).
operations(_, Expression, Expression) -->
    [].

infix(lor, 1, 2).   infix(lxor, 2, 3).  infix(land, 3, 4).
infix(bor, 4, 5).   infix(bxor, 5, 6).  infix(band, 6, 7).
infix(bshl, 7, 8).  infix(bshr, 7, 8).  infix(bshru, 7, 8).
infix(+, 8, 9).     infix(-, 8, 9).
infix(*, 9, 10).    infix(/, 9, 10).    infix('%', 9, 10).
infix(^, 10, 10).

operand(id(Name), Place, var(Name, Place)) -->
    (   peek('(', _)
    ->  { fault(Place, "Syntax error: ~w is no built-in functor; a user-defined one is written @~w",
                [Name, Name]) }
    ;   []
    ).
operand(const(Constant), Place, const(Constant, Place)) -->
    [].
operand('_', Place, any(Place)) -->
    [].
operand(nil, Place, const(nil, Place)) -->
    [].
operand('(', _, Expression) -->
    expression(Expression),
    expect(')').
operand('[', Place, apply(record, Fields, Place), Tokens0, Tokens) :-
    enclosed(expression, '[', Fields, [t('[', Place)|Tokens0], Tokens).
operand($, Place, apply(Functor, Fields, Place)) -->
    (   peek(id(_), _)
    ->  qualified_name(Name),
        arguments(Fields),
        { Functor = branch(type(Name)) }
    ;   { Functor = autoinc, Fields = [] }
    ).
operand(as, Place, apply(cast(type(Type)), [Value], Place)) -->
    expect('('), expression(Value), expect(','), qualified_name(Type), expect(')').
operand(@, Place, Expression) -->
    (   token(@)
    ->  user_aggregate(Place, Expression)
    ;   identifier(Name),
        arguments(Arguments),
        { Expression = apply(user(Name), Arguments, Place) }
    ).
operand(-, Place, Expression) -->
    expression(10, Operand),
    { negated(Operand, Place, Expression) }.
operand(recursive_iteration_cnt, Place, _) -->
    { unsupported(Place, "recursive_iteration_cnt()", []) }.
operand(Name, Place, Expression) -->
    { role(Name, Role) },
    named_operand(Role, Name, Place, Expression).

role(bnot, prefix).        role(lnot, prefix).
role(count, count).        role(sum, aggregate).      role(mean, aggregate).
role(min, extreme).        role(max, extreme).
role(autoinc, functor).    role(cat, functor).        role(ord, functor).
role(range, functor).      role(strlen, functor).     role(substr, functor).
role(to_float, functor).   role(to_number, functor).  role(to_string, functor).
role(to_unsigned, functor).

named_operand(prefix, Name, Place, apply(Name, [Operand], Place)) -->
    expression(10, Operand).
named_operand(functor, Name, Place, apply(Name, Arguments, Place)) -->
    arguments(Arguments).
named_operand(count, count, Place, aggregate(count, [], Body, Place)) -->
    expect(:),
    aggregate_body(Body).
named_operand(aggregate, Name, Place, aggregate(Name, [Target], Body, Place)) -->
    expression(Target),
    expect(:),
    aggregate_body(Body).
named_operand(extreme, Name, Place, Expression) -->
    (   token('('), expression(First), token(',')
    ->  separated(expression, ',', Others),
        expect(')'),
        { Expression = apply(Name, [First|Others], Place) }
    ;   named_operand(aggregate, Name, Place, Expression)
    ).

user_aggregate(Place, apply(fold(Name), [Initial, aggregate(list, [Target], Body, Place)], Place)) -->
    identifier(Name), expression(Target), expect(:), expression(Initial), expect(','),
    aggregate_body(Body).

aggregate_body(Body) -->
    (   token('{')
    ->  body(Body),
        expect('}')
    ;   relation_atom(Body)
    ).

negated(const(Constant0, _), Place, const(Constant, Place)) :-
    Constant0 =.. [Type, Value0],
    number(Value0),
    !,
    Value is -Value0,
    Constant =.. [Type, Value].
negated(Operand, Place, apply(-, [Operand], Place)).
