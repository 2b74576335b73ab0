:- module(ordlog_join_order,
          [ best_order/4,
            operands_mask/2,
            bound_columns/3
          ]).
:- use_module(library(apply), [foldl/4, foldl/5, include/3, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, member/2, nth0/4, select/3]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module(cost).

/** <module> The order of a rule's operations

From each possible start the order is greedy: whatever cannot add rows runs as soon as it can, and
then the join that adds the fewest. The cheapest of these orders wins.

A variable is `v(Bit, Slot, Domain)`, where Domain is the most values that any of its columns has.
Sets of variables and of operations are bit masks. An operation is

    op(Bit, After, Variables, Operation)

After is the set that must run before it. An atom is `atom(Relation, Operands, Number, Table)`. The
order is a list of moves:

| move | meaning |
| --- | --- |
| `scan(Atom, Rows, Key, Late)` | Rows is `all` or `new`; Late is a column or `none` |
| `expand(Variable)` | binds the scan's late column |
| `join(Atom)`, `intersect(Variable, Atoms)` | through an index |
| `run(Operation)` | anything else |
*/

%!  best_order(+Operations:list, +Context, -Moves:list, -FanOut:float) is det.
%
%   Context is `context(Delta, Lazily, Shared, Head, Member)`. Delta numbers the atom whose new rows
%   to start from, or is 0. Lazily is `true` if a column may be late. The rest are sets of variables:
%   those in more than one place of the body, those of the head, and the head's member.

best_order(Operations, Context, Moves, FanOut) :-
    starts(Operations, Context, Starts),
    maplist(order_from(Operations, Context), Starts, Orders),
    keysort(Orders, [_-(FanOut-Moves)|_]).

starts(Operations, context(Delta, _, _, _, _), Starts) :-
    include(is_free_atom, Operations, Atoms),
    (   member(Start, Atoms),
        Start = op(_, _, _, atom(_, _, Delta, _))
    ->  Starts = [new-Start]
    ;   maplist(sized_start, Atoms, Sized),
        keysort(Sized, Sorted),
        pairs_values(Sorted, All),
        fewest(All, Scans),
        (   ( Scans == [] ; memberchk(op(_, 0, _, compute(between, _, _, _, _)), Operations) )
        ->  Starts = [unit|Scans]
        ;   Starts = Scans
        )
    ).

is_free_atom(op(_, 0, _, atom(_, _, _, _))).

sized_start(Start, Rows-(all-Start)) :-
    Start = op(_, _, _, atom(_, Operands, _, Table)),
    bound_columns(Operands, 0, Constant),
    table_lookup(Table, Constant, _, _, Rows, _).

%   A long body is tried from fewer starts, since each costs the square of its length.

fewest(All, Some) :-
    length(All, Count),
    Most is max(1, 48 // max(1, Count)),
    (   Count > Most
    ->  length(Some, Most),
        append(Some, _, All)
    ;   Some = All
    ).

%   The state is s(Bound, Done, Rows, Cost).

order_from(Operations, Context, unit, Cost-(1.0-Moves)) :-
    !,
    continue(Operations, Context, s(0, 0, 1, 0), Moves, Cost).
order_from(Operations, Context, Rows-Start, Cost-(FanOut-[Scan|Moves])) :-
    without(Operations, Start, Others),
    scan(Rows, Start, Context, Scan, Pending, State),
    append(Pending, Others, Rest),
    continue(Rest, Context, State, Moves, Work),
    Start = op(_, _, _, atom(_, _, _, Table)),
    table_rows(Table, Size),
    FanOut is float(max(1, Work / Size)),
    Cost is Work * (1 + 1 / Size).              % threads share the rows of the scan

without([Operation|Operations], Taken, Rest) :-
    (   arg(1, Operation, Bit),
        arg(1, Taken, Bit)
    ->  Rest = Operations
    ;   Rest = [Operation|More],
        without(Operations, Taken, More)
    ).

scan(Which, op(Bit, _, Variables, Atom), Context, scan(Atom, Which, Key, Late), Pending, State) :-
    Atom = atom(_, Operands, _, Table),
    table_rows(Table, Size),
    bound_columns(Operands, 0, Constant),
    table_lookup(Table, Constant, Index, PerKey, Rows, Build),
    (   Which == all,
        Index \== [],
        \+ is_ground_row(Operands),
        Build < Size
    ->  Key-Late-Pending = Index-none-[],
        Cost is Build + PerKey,
        State = s(Variables, Bit, Rows, Cost)
    ;   late_column(Atom, Context, Late, Variable, Groups)
    ->  Key = [],
        Variable = v(Own, _, _),
        Fan is Size / Groups,
        Pending = [op(Bit, 0, Own, expand(Variable, Fan))],
        Bound is Variables /\ \Own,
        Passed is Rows / Fan,
        State = s(Bound, 0, Passed, Groups)
    ;   Key-Late-Pending = []-none-[],
        State = s(Variables, Bit, Rows, Size)
    ).

is_ground_row(Operands) :-
    operands_mask(Operands, 0).

late_column(atom(_, Operands, _, Table), context(_, true, _, _, _), Late, Variable, Groups) :-
    table_groups(Table, Late, Groups),
    nth0(Late, Operands, Variable, Others),
    Variable = v(Bit, _, _),
    operands_mask(Others, Mask),
    Mask /\ Bit =:= 0.

continue([], _, s(_, _, Rows, Cost0), [], Cost) :-
    !,
    Cost is Cost0 + Rows.
continue(Operations, Context, State0, [Move|Moves], Cost) :-
    waiting_variables(Operations, Waiting),
    foldl(better(Context, State0, Waiting), Operations, none, choice(_, Chosen, Fan, Work)),
    without(Operations, Chosen, Others),
    move(Chosen, Fan, State0, Waiting, Others, Move, Taken, Rest),
    foldl(record, [Chosen|Taken], State0, s(Bound, Done, Rows0, Cost0)),
    Rows is min(1.0e100, Rows0 * Fan),
    Cost1 is Cost0 + Work + Rows,
    continue(Rest, Context, s(Bound, Done, Rows, Cost1), Moves, Cost).

%   Nothing else may bind the scan's late variable.

waiting_variables(Operations, Waiting) :-
    (   Operations = [op(_, _, Late, expand(_, _))|_]
    ->  Waiting = Late
    ;   Waiting = 0
    ).

record(op(Bit, _, Variables, _), s(Bound0, Done0, Rows, Cost), s(Bound, Done, Rows, Cost)) :-
    Bound is Bound0 \/ Variables,
    Done is Done0 \/ Bit.

better(Context, State, Waiting, Operation, Best0, Best) :-
    (   is_free(Operation, State, Waiting),
        Operation = op(_, _, _, What),
        effect(What, Context, State, Score, Fan, Work),
        \+ ( Best0 = choice(Least, _, _, _), Least =< Score )
    ->  Best = choice(Score, Operation, Fan, Work)
    ;   Best = Best0
    ).

is_free(op(_, After, Variables, What), s(_, Done, _, _), Waiting) :-
    After /\ \Done =:= 0,
    (   What = expand(_, _)
    ->  true
    ;   Variables /\ Waiting =:= 0
    ).

%!  effect(+Operation, +Context, +State, -Score, -Fan, -Work) is semidet.
%
%   Fails while Operation lacks an input. Otherwise it multiplies the rows by Fan, and takes Work.
%   The least Score goes next; a negative one is for operations that add no rows.

effect(check(_, Operands, _, _), _, s(Bound, _, Rows, _), -9, 0.5, Rows) :-
    are_bound(Operands, Bound).
effect(term(Whole, _, Parts), Context, s(Bound, _, Rows, _), Score, 1, Work) :-
    (   are_bound([Whole], Bound)
    ->  Score = -8,
        Work = Rows
    ;   are_bound(Parts, Bound),
        Work is 10 * Rows,
        Whole = v(Bit, _, _),
        unless_only_passed(Bit, Context, -3, Score)
    ).
effect(absent(_, Operands, _), _, s(Bound, _, Rows, _), -5, 0.5, Work) :-
    are_bound(Operands, Bound),
    Work is 2 * Rows.
effect(compute(Kind, Inputs, Outputs, _, _), _, s(Bound, _, Rows, _), Score, Fan, Rows) :-
    are_bound(Inputs, Bound),
    (   are_bound(Outputs, Bound)
    ->  Score-Fan = -7-0.5
    ;   Kind == between
    ->  range_size(Inputs, Fan),
        Score = Fan
    ;   Score-Fan = -4-1
    ).
effect(function(Inputs, _, _), _, s(Bound, _, Rows, _), 0.9, 1, Work) :-
    are_bound(Inputs, Bound),
    Work is 50 * Rows.
effect(call(_, _, _), _, s(_, _, Rows, _), 1, 1, Work) :-
    Work is 50 * Rows.
effect(expand(v(Bit, _, _), Fan), Context, _, Score, Fan, 0) :-
    (   Context = context(_, _, Shared, _, Bit),
        Bit /\ Shared =:= 0
    ->  Score = 1.0e100
    ;   postponed(Bit, Context, Fan, Score)
    ).
effect(atom(_, Operands, _, Table), Context, s(Bound, _, Rows, _), Score, Fan, Work) :-
    bound_columns(Operands, Bound, Columns),
    operands_mask(Operands, Variables),
    New is Variables /\ \Bound,
    hit_rate(Operands, Table, Bound, Hits),
    (   Operands == [any]
    ->  [Score, Fan, PerKey, Build] = [-10, 1, 0, 0]
    ;   New =:= 0
    ->  table_key(Table, Columns, _, Build),
        Score = -6,
        Fan is Hits / 2,
        PerKey = 1
    ;   table_lookup(Table, Columns, _, PerKey, PerMatch, Build),
        Fan is Hits * PerMatch,
        postponed(New, Context, Fan, Plain),
        Score is Plain + Build / max(1, Rows) / 4
    ),
    table_rows(Table, Size),
    Work is Build + Rows * (PerKey - 1 + max(1, msb(Size) - 15)).

range_size(Inputs, Size) :-
    (   Inputs = [c(Low), c(High)]
    ->  Size is max(1, min(1.0e15, High - Low + 1))
    ;   Size = 100
    ).

%   Variables that nothing else reads are bound late, and the head's member last of all, so that the
%   head receives it a group at a time.

postponed(New, Context, Plain, Score) :-
    Context = context(_, _, Shared, Head, Member),
    (   New /\ (Shared \/ Head) =:= 0,
        Plain >= 1
    ->  Score = 0.95
    ;   ( Plain < 1 ; New /\ Shared =\= 0 )
    ->  Score = Plain
    ;   New =:= Member
    ->  Score is Plain * 64
    ;   Score is Plain * 8
    ).

unless_only_passed(Bit, context(_, _, Shared, _, _), Early, Score) :-
    (   Bit /\ Shared =:= 0
    ->  Score = 1.0e200
    ;   Score = Early
    ).

%   The share of lookups that find something, if the values of the smaller column all occur in the
%   larger.

hit_rate(Operands, Table, Bound, Hits) :-
    table_distinct(Table, Distinct),
    foldl(column_hits(Bound), Operands, Distinct, 1, Hits).

column_hits(Bound, Operand, Values, Hits0, Hits) :-
    (   Operand = v(Bit, _, Domain),
        Bit /\ Bound =\= 0
    ->  Hits is min(Hits0, max(1, Values) / Domain)
    ;   Hits = Hits0
    ).

%   Atoms that lack the same one variable are intersected, at the cost of the smallest group. That
%   keeps a cyclic join from going through its hubs.

move(op(_, _, _, Operation), Fan, State, Waiting, Others, Move, Taken, Rest) :-
    (   Operation = expand(Variable, _)
    ->  Move-Taken-Rest = expand(Variable)-[]-Others
    ;   Operation \= atom(_, _, _, _)
    ->  Move-Taken-Rest = run(Operation)-[]-Others
    ;   Fan > 1.5,
        arg(1, State, Bound),
        lacks_one(Operation, Bound, Variable),
        partners(Others, 2, State, Waiting, Variable, Taken, Rest),
        Taken \== [],
        maplist(is_affordable(Operation, State, Fan), Taken)
    ->  maplist(arg(4), Taken, Atoms),
        Move = intersect(Variable, [Operation|Atoms])
    ;   Move-Taken-Rest = join(Operation)-[]-Others
    ).

%   A partner's index must cost less than the rows that it can save, or be the first atom's own.

is_affordable(atom(Relation, Operands, _, _), s(Bound, _, Rows, _), Fan, op(_, _, _, Partner)) :-
    Partner = atom(Other, Others, _, Table),
    bound_columns(Others, Bound, Key),
    (   Other == Relation,
        bound_columns(Operands, Bound, Key)
    ->  true
    ;   table_lookup(Table, Key, _, _, _, Build),
        Build =< 2 * Rows * Fan + 10000
    ).

lacks_one(atom(_, Operands, _, _), Bound, Variable) :-
    select(Variable, Operands, Others),
    \+ are_bound([Variable], Bound),
    !,
    \+ is_ground_row(Others),
    are_bound(Others, Bound).

partners([], _, _, _, _, [], []).
partners([Operation|Operations], Most, State, Waiting, Variable, Taken, Rest) :-
    (   Most > 0,
        is_free(Operation, State, Waiting),
        arg(4, Operation, Atom),
        arg(1, State, Bound),
        lacks_one(Atom, Bound, Same),
        Same == Variable
    ->  Taken = [Operation|More],
        Fewer is Most - 1,
        partners(Operations, Fewer, State, Waiting, Variable, More, Rest)
    ;   Rest = [Operation|More],
        partners(Operations, Most, State, Waiting, Variable, Taken, More)
    ).

are_bound(Operands, Bound) :-
    operands_mask(Operands, Mask),
    Mask /\ \Bound =:= 0.

%!  operands_mask(+Operands:list, -Variables:integer) is det.

operands_mask(Operands, Mask) :-
    operands_mask(Operands, 0, Mask).

operands_mask([], Mask, Mask).
operands_mask([Operand|Operands], Mask0, Mask) :-
    (   Operand = v(Bit, _, _)
    ->  Mask1 is Mask0 \/ Bit
    ;   Mask1 = Mask0
    ),
    operands_mask(Operands, Mask1, Mask).

%!  bound_columns(+Operands:list, +Bound:integer, -Columns:list) is det.

bound_columns(Operands, Bound, Columns) :-
    bound_columns(Operands, 0, Bound, Columns).

bound_columns([], _, _, []).
bound_columns([Operand|Operands], Column, Bound, Columns0) :-
    (   ( Operand = c(_) ; Operand = v(Bit, _, _), Bit /\ Bound =\= 0 )
    ->  Columns0 = [Column|Columns]
    ;   Columns0 = Columns
    ),
    Next is Column + 1,
    bound_columns(Operands, Next, Bound, Columns).
