:- module(ordlog_steps,
          [ moves_steps/5,
            operation_operands/2
          ]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/3, maplist/4]).
:- use_module(library(lists), [append/2, append/3, nth0/3, same_length/2]).
:- use_module(library(ordsets), [ord_subtract/3]).
:- use_module(cost, [table_key/4, table_lookup/6]).
:- use_module(join_order, [bound_columns/3, operands_mask/2]).

/** <module> From an order of moves to the steps of a plan

A step is `step(Kind, Ins, Outs, Options, Note)`; `c/swi/plan.c` reads it, and Note is for people.
A step's outputs are always new, so where a move's output is bound already, or is a constant, it goes
to a new slot and a comparison follows.
*/

%!  moves_steps(+Moves:list, +Sink, +Counting:boolean, -Steps:list, -Open:integer) is det.
%
%   Sink is `sink(Kind, Operands)`. If Counting, each solution must reach it, and once; otherwise
%   repeats may be dropped on the way. Open is the set of variables whose values tell the rows at the
%   sink apart, or -1 if rows may repeat.

moves_steps(Moves, sink(Kind, Operands), Counting, Steps, Open) :-
    operands_mask(Operands, Head),
    with_later(Moves, Head, _, Annotated),
    (   Moves = [scan(_, _, _, _)|_]
    ->  Steps = Body
    ;   Steps = [step(unit, [], [], [], none)|Body]
    ),
    maplist(slot, Operands, Ins),
    foldl(move(Counting, _Handle), Annotated, s(0, 0, 0)-Body,
          s(_, _, Open)-[step(Kind, Ins, [], [], none)]).

%   Pairs each move with the variables that are read after it, and those read from it on.

with_later([], Head, Head, []).
with_later([Move|Moves], Head, From, [Move-Later-From|Annotated]) :-
    with_later(Moves, Head, Later, Annotated),
    move_operands(Move, Operands),
    operands_mask(Operands, Mask),
    From is Later \/ Mask.

move_operands(scan(atom(_, Operands, _, _), _, _, _), Operands).
move_operands(expand(_), []).
move_operands(join(atom(_, Operands, _, _)), Operands).
move_operands(intersect(_, Atoms), Operands) :-
    maplist(arg(2), Atoms, Lists),
    append(Lists, Operands).
move_operands(run(Operation), Operands) :-
    operation_operands(Operation, Operands).

%!  operation_operands(+Operation, -Operands:list) is det.

operation_operands(atom(_, Operands, _, _), Operands).
operation_operands(absent(_, Operands, _), Operands).
operation_operands(term(Whole, _, Parts), [Whole|Parts]).
operation_operands(check(_, Operands, _, _), Operands).
operation_operands(compute(_, Inputs, Outputs, _, _), Operands) :-
    append(Inputs, Outputs, Operands).
operation_operands(function(Inputs, Outputs, _), Operands) :-
    append(Inputs, Outputs, Operands).
operation_operands(call(Inputs, Outputs, _), Operands) :-
    append(Inputs, Outputs, Operands).

slot(v(_, Slot, _), Slot).
slot(c(Constant), c(Constant)).

%   The state is s(Bound, Dropped, Open): Dropped are the variables whose loss a `distinct` step has
%   seen to.

move(Counting, Handle, Move-Later-From, s(Bound0, Dropped0, Open0)-Steps0,
     s(Bound, Dropped, Open)-Steps) :-
    phrase(steps(Move, context(Counting, Handle, Later), Bound0, Bound, Effect), Own, Steps),
    Lost is Open0 /\ Bound0 /\ \From /\ \Dropped0,
    (   Counting == false,
        Lost =\= 0,
        Effect \== narrows
    ->  Steps0 = [step(distinct, [], [], [], none)|Own],
        Dropped is Dropped0 \/ Lost
    ;   Steps0-Dropped = Own-Dropped0
    ),
    open_after(Effect, Open0, Bound0, Bound, Open).

open_after(narrows, Open, _, _, Open).
open_after(widens, Open0, Bound0, Bound, Open) :-
    Open is Open0 \/ (Bound /\ \Bound0).
open_after(repeats, _, _, _, -1).

%!  steps(+Move, +Context, +Bound0, -Bound, -Effect)// is det.
%
%   Effect is `narrows` if a row has one continuation at most, `widens` if its continuations differ
%   in the new variables, and otherwise `repeats`.

steps(scan(Atom, Rows, Key, Late), context(_, Handle, _), _, Bound, widens) -->
    { Atom = atom(Relation, Operands, _, _),
      key_slots(Key, Operands, Ins),
      (   Late == none
      ->  Skipped = Key,
          Options0 = []
      ;   Skipped = [Late],
          Options0 = [late(Late)]
      ),
      (   Rows == new
      ->  Options = [new|Options0]
      ;   Options = Options0
      ),
      foldl(unless_in(Skipped), Operands, Read, 0, _),
      same_length(Read, Slots),
      append(Slots, [Handle], Outs)
    },
    [step(scan, Ins, Outs, [on([Relation-Key])|Options], scan(Rows, Atom, Key, Late))],
    outputs(Read, Slots, 0, Bound).
steps(expand(v(Bit, Slot, _)), context(Counting, Handle, Later), Bound0, Bound, Effect) -->
    { Bound is Bound0 \/ Bit },
    (   { Counting == false, Bit /\ Later =:= 0 }
    ->  { Effect = repeats }
    ;   [step(expand, [Handle], [Slot], [], expand(Slot))],
        { Effect = widens }
    ).
steps(join(Atom), context(Counting, _, Later), Bound0, Bound, Effect) -->
    { Atom = atom(Relation, Operands, _, Table),
      bound_columns(Operands, Bound0, Columns)
    },
    (   { same_length(Columns, Operands)
        ; Operands == [any]
        ; Counting == false, only_exists(Operands, Bound0, Later)
        }
    ->  presence(Relation, Operands, Table, Columns, [], test(Atom)),
        { Bound-Effect = Bound0-narrows }
    ;   { table_lookup(Table, Columns, Key, _, _, _),
          key_slots(Key, Operands, Ins),
          other_columns(Operands, 0, Key, Rest),
          Effect = widens
        },
        [step(probe, Ins, Outs, [on([Relation-Key])], join(Atom, Key))],
        outputs(Rest, Outs, Bound0, Bound)
    ).
steps(intersect(v(Bit, Slot, _), Atoms), _, Bound0, Bound, widens) -->
    { maplist(intersected(Bound0), Atoms, Accesses, Keys),
      append(Keys, Ins),
      Bound is Bound0 \/ Bit
    },
    [step(intersect, Ins, [Slot], [on(Accesses)], intersect(Slot, Atoms))].
steps(run(Operation), _, Bound0, Bound, Effect) -->
    operation(Operation, Bound0, Bound, Effect).

operation(absent(Relation, Operands, Table), Bound, Bound, narrows) -->
    { bound_columns(Operands, Bound, Columns) },
    presence(Relation, Operands, Table, Columns, [negated], absent(Relation, Operands)).
operation(check(Kind, Operands, Options, Note), Bound, Bound, narrows) -->
    { maplist(slot, Operands, Ins) },
    [step(Kind, Ins, [], Options, Note)].
operation(term(Whole, Name, Parts), Bound0, Bound, narrows) -->
    { Whole = v(Bit, Slot, _) },
    (   { Bit /\ Bound0 =\= 0 }
    ->  [step(match, [Slot, c(Name)], Outs, [], match(Slot, Name, Parts))],
        outputs(Parts, Outs, Bound0, Bound)
    ;   { maplist(slot, Parts, Ins),
          Bound is Bound0 \/ Bit
        },
        [step(build, [c(Name)|Ins], [Slot], [], build(Slot, Name, Parts))]
    ).
operation(compute(Kind, Inputs, Outputs, Options0, prolog(Note, Fallback)), Bound0, Bound,
          Effect) -->
    { (   Kind == between,
          bound_columns(Outputs, Bound0, [_])
      ->  append(Inputs, Outputs, Read),
          Written-Options-Effect = []-[code([0, 1, 2])]-narrows
      ;   Read-Written-Options = Inputs-Outputs-Options0,
          ( Kind == between -> Effect = widens ; Effect = narrows )
      ),
      maplist(slot, Read, Ins),
      fallback(Fallback, Read, Written, Options, WithGoal)
    },
    [step(Kind, Ins, Outs, WithGoal, Note)],
    outputs(Written, Outs, Bound0, Bound).
operation(function(Inputs, Outputs, Goal), Bound0, Bound, repeats) -->
    call_step(Inputs, Outputs, Goal, [pure], Bound0, Bound).
operation(call(Inputs, Outputs, Goal), Bound0, Bound, repeats) -->
    call_step(Inputs, Outputs, Goal, [], Bound0, Bound).

call_step(Inputs, Outputs, prolog(Note, Goal), Options, Bound0, Bound) -->
    { maplist(slot, Inputs, Ins) },
    [step(call, Ins, Outs, [goal(Goal)|Options], Note)],
    outputs(Outputs, Outs, Bound0, Bound).

%   The fallback is written for Inputs and Outputs, but the step may read all of them.

fallback(none, _, _, Options, Options).
fallback(goal(Ins0, Outs0, Goal, OnPartial, OnError), Read, Written, Options,
         [goal(goal(Ins, Outs, Goal, OnPartial, OnError))|Options]) :-
    compound_name_arguments(Ins0, Name, InTerms),
    compound_name_arguments(Outs0, _, OutTerms),
    append(InTerms, OutTerms, Terms),
    same_length(Read, ReadTerms),
    same_length(Written, WrittenTerms),
    append(ReadTerms, WrittenTerms, Terms),
    compound_name_arguments(Ins, Name, ReadTerms),
    compound_name_arguments(Outs, Name, WrittenTerms).

%   Whether the relation has a row with the operands in Columns.

presence(Relation, Operands, Table, Columns, Options, Note) -->
    (   { same_length(Columns, Operands) }
    ->  { table_key(Table, Columns, Key, _),
          ord_subtract(Columns, Key, Member),
          append(Key, Member, Order),
          Kind = member
        }
    ;   { Key-Order-Kind = Columns-Columns-exists }
    ),
    { key_slots(Order, Operands, Ins) },
    [step(Kind, Ins, [], [on([Relation-Key])|Options], Note)].

only_exists(Operands, Bound, Later) :-
    foldl(unread(Bound), Operands, Later, _).

unread(Bound, Operand, Seen0, Seen) :-
    (   Operand = v(Bit, _, _),
        Bit /\ Bound =:= 0
    ->  Bit /\ Seen0 =:= 0,
        Seen is Seen0 \/ Bit
    ;   Seen = Seen0
    ).

intersected(Bound, atom(Relation, Operands, _, _), Relation-Key, Slots) :-
    bound_columns(Operands, Bound, Key),
    key_slots(Key, Operands, Slots).

key_slots(Key, Operands, Slots) :-
    maplist(column_slot(Operands), Key, Slots).

column_slot(Operands, Column, Slot) :-
    nth0(Column, Operands, Operand),
    slot(Operand, Slot).

other_columns([], _, _, []).
other_columns([Operand|Operands], Column, Key, Others0) :-
    (   memberchk(Column, Key)
    ->  Others0 = Others
    ;   Others0 = [Operand|Others]
    ),
    Next is Column + 1,
    other_columns(Operands, Next, Key, Others).

unless_in(Skipped, Operand, Read, Column, Next) :-
    Next is Column + 1,
    (   memberchk(Column, Skipped)
    ->  Read = any
    ;   Read = Operand
    ).

outputs([], [], Bound, Bound) -->
    [].
outputs([Operand|Operands], [Out|Outs], Bound0, Bound) -->
    (   { Operand == any }
    ->  { Bound1 = Bound0 }
    ;   { Operand = v(Bit, Slot, _), Bit /\ Bound0 =:= 0 }
    ->  { Out = Slot,
          Bound1 is Bound0 \/ Bit
        }
    ;   { slot(Operand, Expected),
          Bound1 = Bound0
        },
        [step(compare, [Out, Expected], [], [accepts(2)], none)]
    ),
    outputs(Operands, Outs, Bound1, Bound).
