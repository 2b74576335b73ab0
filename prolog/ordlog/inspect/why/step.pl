:- module(ordlog_why_step,
          [ step/5,
            stated_fact/3,
            solve/2
          ]).
:- use_module(library(apply), [foldl/4, foldl/5, include/3, maplist/2]).
:- use_module(library(lists), [append/3, max_member/2, member/2, nth1/3, nth1/4]).
:- use_module(library(solution_sequences), [distinct/2, limit/2]).
:- use_module('../../engine/relation', [relation_row/2]).
:- use_module('../../program/store', [loader_declaration/4]).
:- use_module('../literals', [literal_term/2, pred_term/3]).

/** <module> One step of a proof

Finds a way whose items hold for a fact, and turns them into reasons. The facts among those are left
to the caller, as tasks `(Pred-Args)-Proof`.
*/

shown_solutions(5).

%!  step(+Ways, +Heights:list(pair), +Fact:pair, -Proof, -Tasks:list) is det.
%
%   Heights pairs each predicate of a recursive stratum with its relation from with_heights/4.

step(ways(_, Ways, _), Heights, Pred-Args, Proof, Tasks) :-
    pred_term(Pred, Args, Fact),
    (   height(Heights, Pred, Args, Height),
        member(Way, Ways),
        arg(1, Way, Pred),
        copy_term(Way, way(_, Args, Items, Source)),
        bound_on_heights(Items, Heights, Height, Bound),
        solve(Items, Bound)
    ->  instance_proof(Items, Source, Fact, Proof, Tasks)
    ;   Proof = unexplained(Fact),
        Tasks = []
    ).

height([], _, _, 0).
height([Pair|Pairs], Pred, Args, Height) :-
    height_row([Pair|Pairs], Pred, Args, Height).

height_row(Heights, Pred, Args, Height) :-
    memberchk(Pred-Relation, Heights),
    append(Args, [Height], Columns),
    Row =.. [row|Columns],
    relation_row(Relation, Row).

% A height is one more than the greatest below it. With one atom, that gives a value to look up.
bound_on_heights(Items, Heights, Height, Bound) :-
    include(is_own, Items, Own),
    (   Own = [_]
    ->  Exact is Height - 1,
        Bound = exactly(Exact, Heights)
    ;   Bound = below(Height, Heights)
    ).

is_own(own(_, _)).

%!  solve(+Items:list, +Bound) is nondet.
%
%   Atoms run in any order, the most bound first. Any other item waits for all those before it.

solve([], _).
solve([First|Others], Bound) :-
    (   atom_score(First, _)
    ->  findall(Score-Earliness,
                ( nth1(N, [First|Others], Atom), atom_score(Atom, Score), Earliness is -N ),
                Scores),
        max_member(_-Best, Scores),
        Number is -Best,
        nth1(Number, [First|Others], Item, Rest)
    ;   Item-Rest = First-Others
    ),
    run_item(Item, Bound),
    solve(Rest, Bound).

atom_score(own(_, Args), Score) :-
    boundness(Args, Count),
    Score is max(1, 2 * Count).
atom_score(lower(_, Args, _), Score) :-
    boundness(Args, Count),
    Score is 2 * Count + sign(Count).

boundness(Args, Count) :-
    (   ground(Args)
    ->  Count = 1000
    ;   include(ground, Args, Ground),
        length(Ground, Count)
    ).

run_item(own(Pred, Args), Bound) :-
    (   Bound = exactly(Height, Heights)
    ->  height_row(Heights, Pred, Args, Height)
    ;   Bound = below(Limit, Heights),
        height_row(Heights, Pred, Args, Height),
        Height < Limit
    ).
run_item(lower(_, _, Goal), _) :-
    call(Goal).
run_item(run(_, Goal), _) :-
    call(Goal).
run_item(folded(_, Goal, _), _) :-
    call(Goal).
run_item(either(Branches, Taken), Bound) :-
    member(Taken, Branches),
    solve(Taken, Bound).
run_item(skipped(_), _).

instance_proof([lower(facts(Pred), Args, _)], _, _, Proof, Tasks) =>
    stated_fact(Pred, Args, Proof),
    Tasks = [].
instance_proof([lower(input(Pred, Number), _, _)], Source, Fact, Proof, Tasks) =>
    once(loader_declaration(Pred, Number, Declaration, _)),
    ( Declaration = input(_, File, _) -> Proof = input(Fact, File) ; stated(Fact, Source, Proof) ),
    Tasks = [].
instance_proof([], Source, Fact, Proof, Tasks) =>
    stated(Fact, Source, Proof),
    Tasks = [].
instance_proof(Items, Source, Fact, Proof, Tasks) =>
    place(Source, Place),
    items_reasons(Items, Reasons, Tasks, []),
    Proof = rule(Fact, Place, Reasons).

stated(Fact, Source, fact(Fact, Place)) :-
    place(Source, Place).

place(source(File, Line, _, _), Place) :-
    ( File == none -> Place = asserted ; Place = File:Line ).

%!  stated_fact(+Pred, +Args:list, -Proof) is det.
%
%   Proof is that of a fact that is a clause of Pred.

stated_fact(Pred, Args, fact(Fact, Place)) :-
    pred_term(Pred, Args, Fact),
    Pred = Module:_,
    (   clause(Module:Fact, true, Reference),
        clause_property(Reference, file(File)),
        clause_property(Reference, line_count(Line))
    ->  Place = File:Line
    ;   Place = asserted
    ).

items_reasons(Items, Reasons, Tasks0, Tasks) :-
    foldl(reason, Items, Reasons-Tasks0, []-Tasks).

reason(either(_, Taken), State0, State) =>
    foldl(reason, Taken, State0, State).
reason(run(unify(_, _), _), State0, State) =>
    State = State0.
reason(Item, Reasons0-Tasks0, State) =>
    item_reason(Item, Reason, Tasks0, Tasks),
    Reasons0 = [Reason|Reasons],
    State = Reasons-Tasks.

item_reason(own(Pred, Args), Proof) -->
    [(Pred-Args)-Proof].
item_reason(lower(Pred, Args, _), Proof) -->
    [(Pred-Args)-Proof].
item_reason(skipped(Literal), skipped(Goal)) -->
    { literal_term(Literal, Goal) }.
item_reason(run(Literal, _), Reason) -->
    { literal_term(Literal, Goal),
      Literal =.. [Tag, Pred|Parts]
    },
    (   { memberchk(Tag, [position, ranked]) }
    ->  { Parts = [Args|_], Reason = position(Goal, Proof) },
        [(Pred-Args)-Proof]
    ;   { memberchk(Tag-Kind, [not-negation, call-prolog, function-prolog, _-test]),
          Reason =.. [Kind, Goal]
        }
    ).
item_reason(folded(Literal, _, Items), aggregate(Goal, Solutions)) -->
    { copy_term(Literal, Shown),
      show_group(Shown),
      literal_term(Shown, Goal),
      support(Literal, Items, Found, More)
    },
    foldl(items_reasons, Found, Reasons),
    { append(Reasons, More, Solutions) }.

show_group(aggregate(Form, _, _, Witnesses)) :-
    ( extreme(Form, _) -> true ; maplist(same_pair, Witnesses) ).

extreme(min(Term), Term).
extreme(max(Term), Term).

% The first solutions of the group, or for an extreme one that reaches it.
support(_, Items, Found, More), Items == unknown =>
    Found-More = []-[more].
support(aggregate(Form, Body, Result, Witnesses), Items, Found, More) =>
    Solve = ( maplist(same_pair, Witnesses), solve(Items, none) ),
    (   extreme(Form, Term)
    ->  findall(Items, once(( Solve, reaches(Term, Result) )), Found),
        More = []
    ;   shown_solutions(Shown),
        Wanted is Shown + 1,
        term_variables(Body, Assignment),
        findall(Items, limit(Wanted, distinct(Assignment, Solve)), All),
        length(Front, Shown),
        ( append(Front, [_], All) -> Found-More = Front-[more] ; Found-More = All-[] )
    ).

same_pair(Value-Value).

reaches(Term, Result) :-
    (   Term == Result
    ->  true
    ;   number(Result),
        catch(Term =:= Result, error(type_error(_, _), _), fail)
    ).
