:- module(ordlog_planner, [plan_rule/4]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, member/2, nth0/3, nth1/3, reverse/2]).
:- use_module(cost, [relation_table/4, table_distinct/2]).
:- use_module(join_order, [best_order/4, operands_mask/2]).
:- use_module(operations, [rule_operations/4]).
:- use_module(steps, [moves_steps/5, operation_operands/2]).

/** <module> Planning one rule

C asks for a plan when a rule first has work, and again when sizes have changed. The first plan is
optimistic. If it meets something that it was not made for, C asks again with more caution:

| mode | order | what C cannot decide |
| --- | --- | --- |
| `free` | any, on all threads | gives the plan up |
| `careful` | what can raise waits for all that is written before it | goes to Prolog |
| `literal` | likewise, and all from the first Prolog goal on is one goal | goes to Prolog |

So an error comes only from a plan that respects the written order. A rule with a `call/1` literal
starts as `careful`.
*/

%!  plan_rule(+Job, +Delta:nonneg, +Caution:nonneg, -Plan) is det.
%
%   Plan starts from the new rows of the positive atom Delta, unless that is 0. `c/swi/plan.c`
%   describes it. The variables of Job's rule end up bound to the plan's.

plan_rule(Job, Delta, Caution, Plan) :-
    Job = job(rule(Head, Body, Source), Schedule, Member, Members),
    mode(Body, Caution, Mode),
    (   Head = fold(Relation, Keys, _, seeded),
        Keys \== []
    ->  Body = [Seed|_],
        copy_term(rule(atom(Relation, Keys), [Seed], Source), SeedRule),
        plan(job(SeedRule, Schedule, Member, Members), seed, Delta, free, none, Next)
    ;   Next = none
    ),
    (   Head = atom(_, _)
    ->  Sink = emit
    ;   Sink = fold
    ),
    plan(Job, Sink, Delta, Mode, Next, Plan).

mode(Body, Caution, Mode) :-
    (   memberchk(call(_), Body)
    ->  Level is min(2, Caution + 1)
    ;   Level = Caution
    ),
    nth0(Level, [free, careful, literal], Mode).

plan(Job, Sink, Delta, Mode, Next, plan(Steps, Distinct, FanOut, Next)) :-
    Job = job(Rule, _, Member, _),
    ( Mode == literal -> Literally = true ; Literally = false ),
    (   rule_operations(Rule, Literally, Plain, Operands)
    ->  prepare(Plain, Operands, Job, Delta, Mode, Operations, Shared),
        operands_mask(Operands, Head),
        member_variable(Sink, Member, Operands, Late),
        ( Mode == free -> Lazily = true ; Lazily = false ),
        best_order(Operations, context(Delta, Lazily, Shared, Head, Late), Moves, FanOut),
        ( Sink == fold -> Counting = true ; Counting = false ),
        moves_steps(Moves, sink(Sink, Operands), Counting, Steps, Open),
        distinct(Operations, Head, Open, Distinct)
    ;   Steps = [ step(unit, [], [], [], none),
                  step(compare, [c(0), c(1)], [], [accepts(2)], goal(fail)),
                  step(Sink, [], [], [], none)
                ],
        Distinct-FanOut = true-1.0
    ).

member_variable(Sink, Member, Operands, Variable) :-
    (   Sink == emit,
        nth0(Member, Operands, v(Bit, _, _))
    ->  Variable = Bit
    ;   Variable = 0
    ).

%   Rows are distinct if the head shows every variable that tells them apart, be it inside a term.

distinct(Operations, Head, Open, Distinct) :-
    reverse(Operations, Reversed),
    foldl(shown, Reversed, Head, Shown),
    (   Open /\ \Shown =:= 0
    ->  Distinct = true
    ;   Distinct = false
    ).

shown(op(_, _, Variables, Operation), Shown0, Shown) :-
    (   Operation = term(v(Whole, _, _), _, _),
        Whole /\ Shown0 =\= 0
    ->  Shown is Shown0 \/ Variables
    ;   Shown = Shown0
    ).

%   Gives operations the form that join_order.pl describes. Goals are copied before the variables
%   are bound.

prepare(Plain, Operands, Job, Delta, Mode, Operations, Shared) :-
    Job = job(rule(Head, _, Source), Schedule, _, Members),
    (   ( Delta > 0 ; Schedule \== on_new_rows )
    ->  Reuse = 16
    ;   Reuse = 1
    ),
    equip(Plain, equipment(Head, Source, Mode, Members, Reuse), Equipped),
    maplist(operation_operands, Equipped, Lists),
    term_variables(Lists-Operands, Variables),
    foldl(name_variable, Variables, 1, _),
    maplist(widen_domains, Equipped),
    foldl(foldl(count_use), Lists, 0-0, _-Shared),
    foldl(constrain(Mode), Equipped, Operations, 1-0, _).

name_variable(v(Bit, _, 1), Bit, Next) :-
    Next is Bit << 1.

widen_domains(Operation) :-
    (   Operation = atom(_, Operands, _, Table)
    ->  table_distinct(Table, Distinct),
        maplist(widen_domain, Operands, Distinct)
    ;   true
    ).

widen_domain(Operand, Values) :-
    (   Operand = v(_, _, Domain),
        Values > Domain
    ->  setarg(3, Operand, Values)
    ;   true
    ).

count_use(Operand, Seen0-Shared0, Seen-Shared) :-
    operands_mask([Operand], Bit),
    Shared is Shared0 \/ (Seen0 /\ Bit),
    Seen is Seen0 \/ Bit.

%   Nothing passes a call in either direction. In a cautious plan, nothing that can raise moves left.

constrain(Mode, Operation, op(Bit, After, Variables, Operation), Bit-Barrier0, Next-Barrier) :-
    operation_operands(Operation, Operands),
    operands_mask(Operands, Variables),
    Next is Bit << 1,
    (   Operation = call(_, _, _)
    ->  After is Bit - 1,
        Barrier = Bit
    ;   Barrier = Barrier0,
        (   Mode \== free,
            ( Operation = function(_, _, _) ; Operation = compute(_, _, _, _, _) )
        ->  After is Bit - 1
        ;   After = Barrier0
        )
    ).

equip([], _, []).
equip([Operation|Operations], Equipment, [Equipped|Rest]) :-
    equipped(Operation, Operations, Equipment, Equipped),
    equip(Operations, Equipment, Rest).

equipped(atom(Relation, Operands, Number), _, equipment(_, _, _, Members, Reuse),
         atom(Relation, Operands, Number, Table)) :-
    nth1(Number, Members, Member),
    relation_table(Relation, Member, Reuse, Table).
equipped(absent(Relation, Operands), _, equipment(_, _, _, _, Reuse),
         absent(Relation, Operands, Table)) :-
    relation_table(Relation, none, Reuse, Table).
equipped(term(Whole, Name, Parts), _, _, term(Whole, Name, Parts)).
equipped(check(Kind, Operands, Options, Goal), _, _, check(Kind, Operands, Options, goal(Goal))).
equipped(compute(Kind, Inputs, Outputs, Options, Native-Goal), Later, Equipment,
         compute(Kind, Inputs, Outputs, Options, prolog(goal(Native), Fallback))) :-
    (   arg(3, Equipment, free)
    ->  Fallback = none
    ;   maplist(operand_term, Inputs, Ins),
        maplist(operand_term, Outputs, Outs),
        step_goal(Ins, Outs, Goal, Later, Equipment, Fallback)
    ).
equipped(function(Inputs, Outputs, Goal), Later, Equipment,
         function(Inputs, Outputs, prolog(prolog(Goal), StepGoal))) :-
    step_goal(Inputs, Outputs, Goal, Later, Equipment, StepGoal).
equipped(call(Inputs, Outputs, Goal), Later, Equipment,
         call(Inputs, Outputs, prolog(prolog(Goal), StepGoal))) :-
    step_goal(Inputs, Outputs, Goal, Later, Equipment, StepGoal).

operand_term(Operand, Term) :-
    (   var(Operand)
    ->  Term = Operand
    ;   Operand = c(Term)
    ).

%   See goals.pl. After the last goal, only the terms of the head are built.

step_goal(Inputs, Outputs, Goal, Later, equipment(Head, Source, Mode, _, _), StepGoal) :-
    compound_name_arguments(Ins, row, Inputs),
    compound_name_arguments(Outs, row, Outputs),
    (   Mode \== free,
        forall(member(Operation, Later), Operation = term(_, _, _))
    ->  head_row(Head, Relation, Row),
        OnPartial = non_ground(Relation, Row)
    ;   OnPartial = replan
    ),
    (   Mode == free
    ->  OnError = replan
    ;   OnError = raise(Source)
    ),
    copy_term(goal(Ins, Outs, Goal, OnPartial, OnError), StepGoal).

head_row(atom(Relation, Args), Relation, Row) :-
    compound_name_arguments(Row, row, Args).
head_row(fold(Relation, Keys, Folds, _), Relation, Row) :-
    append(Keys, Folds, Args),
    compound_name_arguments(Row, row, Args).
