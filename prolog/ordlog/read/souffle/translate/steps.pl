:- module(ordlog_souffle_steps,
          [ clause_goals/4
          ]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module(arithmetic, [comparison/5, evaluation/3]).
:- use_module('../fault', [fault/3, unsupported/3]).
:- use_module('../check/infer', [constant_value/4]).
:- use_module(schedule, [schedule/4]).
:- use_module('../check/scope', [scoped_value/2]).
:- use_module('../check/types', [adt_branches/3, field_types/3]).
:- autoload('../runtime/functors', [float_range/2, user_fold/5, user_functor/4]).
:- autoload('../runtime/ordinals', [word/3]).
:- autoload('../runtime/strings', [text_test/4]).

/** <module> From a typed Souffle clause to flat goals

Each expression becomes a term, and steps (see schedule.pl) that bind the term's new variables. The
goals of the steps are

| goal | meaning |
| --- | --- |
| `atom(Name, Terms)` | a fact of a relation |
| `distinct(Variables, Name, Terms)` | the same, but once for each value of Variables |
| `compared(Role, Name, Terms)` | the `lesser` or the `greater` fact of a subsumption rule |
| `not(Goals)`, `aggregate(Form, Goals, Result)` | as in normal rules |
| `counter(Number)` | `autoinc()` |
| `core(Literal)` | a core literal |

The context is `context(Module, TypeTable)`.
*/

%!  clause_goals(+Context, +Clause, -Heads:list, -Scheduled:list) is det.
%
%   Heads are flat atoms. Scheduled lists `Gives-Goal` in a safe order, where Gives holds the variables
%   that Goal binds. A variable that nothing binds is a fault.

clause_goals(Context, clause(Heads0, Literals, _), Heads, Scheduled) :-
    (   Heads0 == []
    ->  Literals = [atom(Name, Lesser, _), atom(Name, Greater, _)|Others],
        Body = [compared(lesser, Name, Lesser), compared(greater, Name, Greater)|Others]
    ;   Body = Literals
    ),
    phrase(( foldl(literal(Context), Body), foldl(head(Context), Heads0, Heads) ), Steps),
    ordered(Steps, [], Heads, [Heads0|Literals], Scheduled).

head(Context, atom(Name, Values, _), atom(Name, Terms)) -->
    terms(Context, Values, Terms).

%   ordered(+Steps, +Given, +Wanted, +Tree, -Scheduled): Tree is what the steps came from.

ordered(Steps, Given, Wanted, Tree, Scheduled) :-
    schedule([[way(never, Wanted, [], none)]|Steps], Given, Scheduled, Unbound),
    (   Unbound == []
    ->  true
    ;   unbound_fault(Unbound, Tree)
    ).

unbound_fault(Unbound, Tree) :-
    (   scoped_value(Tree, value(var(Name, Variable), _, Place)), member(Free, Unbound), Free == Variable
    ->  fault(Place, "The variable ~w is ungrounded: nothing in the body binds it", [Name])
    ;   scoped_value(Tree, value(any(Variable), _, Place)), member(Free, Unbound), Free == Variable
    ->  fault(Place, "This _ is ungrounded: it stands where a value is needed", [])
    ;   once(scoped_value(Tree, value(_, _, Place))),
        fault(Place, "An argument of an inline relation is ungrounded", [])
    ).

step(Stage, Needs, Gives, Goal) -->
    [[way(Stage, Needs, Gives, Goal)]].

function(Stage, Needs, Gives, Goal) -->
    { function_way(Stage, Needs, Gives, Goal, Way) },
    [[Way]].

function_way(Stage, Needs, Gives, Goal, way(Stage, Needs, Gives, core(Literal))) :-
    term_variables(Needs, Inputs),
    Literal = function(Inputs, ordlog_souffle_steps:Goal).

literal(Context, Literal) -->
    literal_steps(Literal, Context).

literal_steps(atom(Name, Values, _), Context) -->
    relation_step(Context, Values, Terms, atom(Name, Terms)).
literal_steps(compared(Role, Name, Values), Context) -->
    relation_step(Context, Values, Terms, compared(Role, Name, Terms)).
literal_steps(distinct(Name, Values), Context) -->
    relation_step(Context, Values, Terms, distinct(Variables, Name, Terms)),
    { named_variables(Values, Terms, Variables) }.
literal_steps(not(Literal), Context) -->
    negation(Literal, Context).
literal_steps(test(Operator, Left, Right, _), Context) -->
    { Left = value(_, Kind-_, _) },
    test(Operator, Kind, Context, Left, Right).
literal_steps(unless(Values, Alternatives, _), Context) -->
    terms(Context, Values, Terms),
    { named_variables(Values, Terms, Needs) },
    foldl(excluded(Context, Terms, Needs), Alternatives).

negation(atom(Name, Values, _), Context) -->
    terms(Context, Values, Terms),
    { named_variables(Values, Terms, Needs) },
    step(test, Needs, [], not([atom(Name, Terms)])).
negation(test(Test, Left, Right, _), Context) -->
    terms(Context, [Left, Right], [Pattern, Symbol]),
    function(test, Pattern-Symbol, [], text_test(Test, false, Pattern, Symbol)).

excluded(Context, Terms0, Needs, Parameters-Literals) -->
    { copy_term(Needs-Terms0, Needs-Terms),
      phrase(( foldl(equal_to(Context), Parameters, Terms), foldl(literal(Context), Literals) ), Steps),
      ordered(Steps, Needs, [], [Parameters|Literals], Scheduled),
      pairs_values(Scheduled, Goals)
    },
    step(test, Needs, [], not(Goals)).

%   An atom waits for the arguments that are computed, if it can: it is then a lookup.

relation_step(Context, Values, Terms, Goal, [Ways|Steps0], Steps) :-
    terms(Context, Values, Terms, Steps0, Steps),
    foldl(computed_term, Values, Terms, Computed, []),
    Ways = [way(lookup, Computed, Terms, Goal), way(scan, [], Terms, Goal)].

computed_term(Value, Term) -->
    (   { has_formula(Value) }
    ->  [Term]
    ;   []
    ).

named_variables(Values, Terms, Variables) :-
    foldl(wildcards, Values, Wildcards, []),
    term_variables(Wildcards-Terms, All),
    append(Wildcards, Variables, All).

wildcards(value(any(Variable), _, _)) -->
    !,
    [Variable].
wildcards(value(apply(Functor, Values), _, _)) -->
    { Functor == record ; Functor = branch(_) ; Functor = cast(_) },
    !,
    foldl(wildcards, Values).
wildcards(_) -->
    [].

test(Test, _, Context, Left, Right) -->
    { Test == match ; Test == contains },
    !,
    terms(Context, [Left, Right], [Pattern, Symbol]),
    function(test, Pattern-Symbol, [], text_test(Test, true, Pattern, Symbol)).
% Floats are compared as numbers, so 0.0 = -0.0. Two variables are joined, though, as in Souffle.
test(=, Kind, Context, Left, Right) -->
    { Kind == float, Left-Right \= value(var(_, _), _, _)-value(var(_, _), _, _) },
    !,
    terms(Context, [Left, Right], [A, B]),
    { comparison(=, float, A, B, Literal) },
    [[ way(test, A-B, [], core(Literal)),
       way(generator, A, B, core(unify(A, B))),
       way(generator, B, A, core(unify(A, B)))
     ]].
test(Operator, _, Context, Left, Right) -->
    { Operator == (=) ; Operator == same },
    !,
    {   ( has_formula(Left) ; gives_result(Left, _) )
    ->  First-Second = Right-Left
    ;   First-Second = Left-Right
    },
    term(Context, First, Term),
    equal_to(Context, Second, Term).
test(Operator, Kind, Context, Left, Right) -->
    { ( Operator == '!=' -> Kind \== float ; Kind == symbol ), term_comparison(Operator, Name) },
    !,
    terms(Context, [Left, Right], [A, B]),
    { Goal =.. [Name, A, B] },
    step(test, A-B, [], core(test(Goal))).
test(Operator, Kind, Context, Left, Right) -->
    foldl(formula(Context, Kind), [Left, Right], [A, B]),
    { comparison(Operator, Kind, A, B, Literal),
      ( ( has_formula(Left) ; has_formula(Right) ) -> Stage = computing_test ; Stage = test )
    },
    step(Stage, A-B, [], core(Literal)).

term_comparison('!=', \==).  term_comparison(<, @<).    term_comparison('<=', @=<).
term_comparison(>, @>).      term_comparison(>=, @>=).

equal_to(Context, Value, Term) -->
    (   { has_formula(Value) }
    ->  computed(Context, Value, Term)
    ;   { gives_result(Value, Term) }
    ->  term(Context, Value, Term)
    ;   term(Context, Value, Own),
        unified(Own, Term)
    ).

%   An aggregate can bind a variable that it does not read.

gives_result(value(aggregate(_, _, _, Injected, Witnesses), _, _), Term) :-
    var(Term),
    \+ ( member(Shared, [Injected, Witnesses]), member(Variable, Shared), Variable == Term ).

unified(A, B) -->
    (   { compound(A), compound(B), A =.. [Name|As], B =.. [Name|Bs] },
        foldl(unified, As, Bs)
    ->  []
    ;   [[way(value, A, B, core(unify(A, B))), way(value, B, A, core(unify(A, B)))]]
    ).

terms(Context, Values, Terms) -->
    foldl(term(Context), Values, Terms).

term(Context, Value, Term) -->
    (   { has_formula(Value) }
    ->  computed(Context, Value, Term)
    ;   { Value = value(Node, Kind-_, Place) },
        node_term(Node, Kind, Place, Context, Term)
    ).

has_formula(value(apply(Functor, _), _, _)) :-
    atom(Functor),
    \+ memberchk(Functor, [record, range, ord, autoinc]).

computed(Context, Value, Term) -->
    { operand_kind(Value, Kind) },
    formula(Context, Kind, Value, Formula),
    evaluated(Formula, Term).

evaluated(Formula, Term) -->
    { evaluation_way(Formula, Term, Way) },
    [[Way]].

evaluation_way(Formula, Term, way(value, Formula, Term, core(Literal))) :-
    evaluation(Formula, Term, Literal).

%   formula(+Context, +RootKind, +Value, -Formula)//: in arithmetic, a functor of symbols is a step of
%   its own. C then does the arithmetic, and the planner can move the step out of a join.

formula(Context, RootKind, Value, Formula) -->
    (   { has_formula(Value), operand_kind(Value, Kind), ( Kind \== symbol ; RootKind == symbol ) }
    ->  { Value = value(apply(Name, Values), _, _), Formula = op(Name, Kind, Formulas) },
        foldl(formula(Context, RootKind), Values, Formulas)
    ;   term(Context, Value, Formula)
    ).

operand_kind(value(apply(_, [value(_, Kind-_, _)|_]), _, _), Kind).

node_term(var(_, Variable), _, _, _, Variable) -->
    [].
node_term(any(Variable), _, _, _, Variable) -->
    [].
node_term(const(Constant), Kind, Place, _, Value) -->
    { once(constant_value(Constant, Kind, Place, Value)) }.
node_term(apply(Functor, Values), Kind, _, Context, Term) -->
    terms(Context, Values, Terms),
    application(Functor, Values, Terms, Kind, Context, Term).
node_term(aggregate(Name, Targets, Literals, Injected, Witnesses), Kind, Place, Context, Term) -->
    { aggregate_goals(Context, Name, Targets, Literals, Injected, Form, Goals),
      aggregate_stage(Goals, Place, Stage)
    },
    step(Stage, Injected, Result-Witnesses, aggregate(Form, Goals, Result)),
    (   { Name == sum }
    ->  { memberchk(Kind-Conversion, [number-to_number, unsigned-to_unsigned, float-to_float]) },
        evaluated(op(Conversion, Kind, [Result]), Term)
    ;   { Term = Result }
    ).

%   An aggregate that may raise an error waits for the atoms. Any other stays where it is written.

aggregate_stage(Goals, Place, Stage) :-
    (   memberchk(counter(_), Goals)
    ->  unsupported(Place, "autoinc() inside an aggregate", [])
    ;   member(Goal, Goals), Goal \= atom(_, _), Goal \= distinct(_, _, _)
    ->  Stage = generator
    ;   Stage = lookup
    ).

application(record, _, Terms, _, _, Term) -->
    { Term =.. [record|Terms] }.
application(branch(type(Name)), _, Terms, _, _, Term) -->
    { Term =.. [Name|Terms] }.
application(autoinc, _, [], _, _, Number) -->
    step(counter, [], Number, counter(Number)).
application(ord, [Value], [Argument], _, Context, Number) -->
    { value_encoding(Context, Value, Encoding) },
    (   { Encoding == number ; Encoding == unsigned }
    ->  evaluated(op(to_number, Encoding, [Argument]), Number)
    ;   function(value, Argument, Number, word(Encoding, Argument, Number))
    ).
application(cast(_), [Value], [Argument], Kind, Context, Term) -->
    { Value = value(_, Own-_, _) },
    (   { Own = Kind }
    ->  { Term = Argument }
    ;   { value_encoding(Context, Value, From), kind_encoding(Context, Kind, To) },
        same_word(From, Argument, Word),
        same_word(To, Term, Word)
    ).
application(range, _, Range, Kind, _, Term) -->
    (   { Kind == float }
    ->  function(generator, Range, Term, float_range(Range, Term))
    ;   evaluated(op(last_step, Kind, Range), Last),
        step(generator, Last, Count, core(arith(between(0, Last, Count)))),
        evaluated(op(stepped, Kind, [Count|Range]), Term)
    ).
application(user(Name), _, Terms, Kind, context(Module, _), Term) -->
    function(value, Terms, Term, user_functor(Module:Name, Kind, Terms, Term)).
application(fold(Name), _, [Initial, Bag], Kind, context(Module, _), Term) -->
    function(value, Initial-Bag, Term, user_fold(Module:Name, Kind, Initial, Bag, Term)).

%   A cast between kinds keeps the machine word, in whichever direction the clause needs.

same_word(number, Word, Word) -->
    !.
same_word(unsigned, Value, Word) -->
    !,
    { evaluation_way(op(to_number, unsigned, [Value]), Word, Forward),
      evaluation_way(op(to_unsigned, number, [Word]), Value, Backward)
    },
    [[Forward, Backward]].
same_word(Encoding, Value, Word) -->
    { function_way(value, Value, Word, word(Encoding, Value, Word), Forward),
      function_way(value, Word, Value, word(Encoding, Value, Word), Backward)
    },
    [[Forward, Backward]].

value_encoding(Context, value(_, Kind-_, _), Encoding) :-
    kind_encoding(Context, Kind, Encoding).

kind_encoding(context(_, Table), Kind, Encoding) :-
    (   atom(Kind)
    ->  Encoding = Kind
    ;   Kind = adt(Name),
        nonvar(Name),
        adt_branches(Table, Name, Branches),
        forall(member(Branch, Branches), field_types(Table, branch(Branch), []))
    ->  Encoding = enumeration(Branches)
    ;   Encoding = record
    ).

aggregate_goals(Context, Name, Targets, Literals0, Injected, Form, Goals) :-
    (   Name \== min, Name \== max, ignores_wildcards(Targets, Literals0)
    ->  maplist(without_wildcards, Literals0, Literals)
    ;   Literals = Literals0
    ),
    phrase(( foldl(literal(Context), Literals), foldl(target(Context), Targets, Variables) ), Steps),
    ordered(Steps, Injected, Variables, [Targets|Literals0], Scheduled),
    pairs_values(Scheduled, Goals),
    Form =.. [Name|Variables].

target(Context, Value, Variable) -->
    (   { Value = value(var(_, Variable), _, _) }
    ->  []
    ;   equal_to(Context, Value, Variable)
    ).

%   Souffle counts and adds over the facts of a single plain atom. For any other body it first collects the
%   values of the named variables, so facts that differ only at a `_` count once.

ignores_wildcards(Targets, Literals) :-
    (   append(_, [atom(_, _, _)|Later], Literals), memberchk(atom(_, _, _), Later)
    ;   scoped_value([Targets|Literals], value(Node, _, _)),
        ( Node = aggregate(_, _, _, _, _) ; Node = apply(range, _) )
    ;   memberchk(atom(_, Values, _), Literals),
        findall(Name, scoped_value(Values, value(var(Name, _), _, _)), Names),
        repeats_variable(Names, Literals)
    ),
    !.

repeats_variable(Names, _) :-
    append(_, [Name|Later], Names),
    memberchk(Name, Later).
repeats_variable(Names, Literals) :-
    member(test(=, value(var(A, _), _, _), value(var(B, _), _, _), _), Literals),
    A \== B,
    memberchk(A, Names),
    memberchk(B, Names).

without_wildcards(Literal0, Literal) :-
    (   Literal0 = atom(Name, Values, _), foldl(wildcards, Values, [_|_], [])
    ->  Literal = distinct(Name, Values)
    ;   Literal = Literal0
    ).
