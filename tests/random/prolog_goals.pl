:- module(random_prolog_goals,
          [ prolog_goal/4,
            hidden_atom/2,
            hidden_summary/4,
            with_helpers/2
          ]).
:- use_module(library(apply), [exclude/3, include/3, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(random), [random_member/2]).
:- use_module('../reference/syntax').
:- use_module(terms).

/** <module> Prolog goals for random bodies, and the backward rules that they call
*/

%!  prolog_goal(+Domain, -Goal, +Scope0, -Scope) is det.
%
%   A goal that reads no forward predicate.

prolog_goal(Domain, Goal, Scope0, Scope) :-
    maplist(operand(Domain, Scope0), [node, node, int, any], [A, B, Integer, Any]),
    random_member(Goal-Type,
                  [ member(Result, [A, B, A])-node, msort([A, B], [Result|_])-node,
                    either(A, B, Result)-node, same(A, Result)-node, parity(Integer, Result)-small,
                    compare(Result, A, Any)-any, functor(Any, _, Result)-int,
                    memberchk(A-Result, [B-0, A-1])-small, nb_setval(effect, Result)-none
                  ]),
    (   Type == none
    ->  Result = A, Scope = Scope0
    ;   matching_term(Domain, Type, Result, Scope0, Scope)
    ).

%!  hidden_atom(+Atom, -Goal) is det.
%
%   Goal has the solutions of Atom, by way of a backward rule or a meta-call.

hidden_atom(Atom, Goal) :-
    Atom =.. [Name|Arguments],
    prefixed(via_, Atom, Via),
    prefixed(built_, Atom, Built),
    length(Arguments, Arity),
    length(Parameters, Arity),
    Inner =.. [Name|Parameters],
    maplist(singleton, Arguments, Lists),
    Call =.. [call, Name|Arguments],
    Lambda =.. [call, Parameters>>Inner|Arguments],
    Map =.. [maplist, Name|Lists],
    Always = [Via, Via, Built, call(Atom), apply(Name, Arguments), solve(Atom),
              catch(Atom, never, fail)],
    (   between(1, 4, Arity)
    ->  Goals = [Call, Lambda, Map|Always]
    ;   Goals = Always
    ),
    random_member(Goal, Goals).

singleton(Value, [Value]).

prefixed(Prefix, Atom, Prefixed) :-
    Atom =.. [Name|Arguments],
    atom_concat(Prefix, Name, Longer),
    Prefixed =.. [Longer|Arguments].

%!  hidden_summary(+Atom, -Goal, +Scope0, -Scope) is det.
%
%   Goal depends on all of Atom's solutions, and binds none of its variables.

hidden_summary(Atom, Goal, Scope0, Scope) :-
    prefixed(via_, Atom, Via),
    random_member(Goal-New,
                  [ (\+ Via)-[], lacks(Atom)-[], forall(Atom, fail)-[], (\+ \+ once(Atom))-[],
                    tally(Atom, Count)-[Count-int], aggregate_all(count, Via, Count)-[Count-int]
                  ]),
    append(New, Scope0, Scope).

%!  with_helpers(+Clauses0:list, -Clauses:list) is det.
%
%   Adds the backward rules and facts that Clauses0 mention.

with_helpers(Clauses0, Clauses) :-
    findall(Name/Arity,
            ( member(Clause, Clauses0), Clause =.. [Neck|_], memberchk(Neck, [<-, :-]),
              sub_term(Term, Clause), callable(Term), functor(Term, Name, Arity) ),
            Found),
    sort(Found, Mentioned),
    findall(Helper, ( member(Indicator, Mentioned), helper(Indicator, Helper) ), Helpers),
    include(is_directive, Helpers, Directives),
    exclude(is_directive, Helpers, Rules),
    append(Directives, Clauses0, Front),
    append(Front, Rules, Clauses).

is_directive((:- _)).

helper(Longer/Arity, (Head :- Body)) :-
    member(Prefix, [via_, built_]),
    atom(Longer),
    atom_concat(Prefix, Name, Longer),
    length(Arguments, Arity),
    Head =.. [Longer|Arguments],
    (   Prefix == via_
    ->  Body =.. [Name|Arguments]
    ;   Body = (Goal =.. [Name|Arguments], call(Goal))
    ).
helper(Indicator, Clause) :-
    helpers(Indicator, Clauses),
    member(Clause, Clauses).

helpers(either/3, [either(A, _, A), either(_, B, B)]).
helpers(same/2, [same(A, A)]).
helpers(parity/2, [(parity(Integer, Parity) :- Parity is Integer mod 2)]).
helpers(zero/1, [zero(0)]).
helpers(nonzero/1, [nonzero(-2), nonzero(-1), nonzero(1), nonzero(2), nonzero(3), nonzero(5)]).
helpers(solve/1, [(solve(Goal) :- call(Goal))]).
helpers(lacks/1, [(lacks(Goal) :- call(Goal), !, fail), lacks(_)]).
helpers(tally/2, [(tally(Goal, Count) :- findall(x, Goal, All), length(All, Count))]).
helpers(middle/1,
        [ (:- dl_aggregate(middle, middle_of)),
          (middle_of(Bag, Middle) :- length(Bag, Length), Half is Length // 2, nth0(Half, Bag, Middle))
        ]).
helpers(lattice/1,
        [ (bit_union(A, B, Union) :- Union is A \/ B),
          (set_union(A, B, Union) :- ord_union(A, B, Union))
        ]).
helpers(declines/0, [(declines(_, _, _) :- fail)]).
helpers(unites/0, [(unites(Known, Derived, Next) :- append(Known, Derived, Next))]).
helpers(keeps_least/0,
        [ (keeps_least(Known, Derived, Next) :-
               append(Known, Derived, Both), sort(Both, All),
               findall(Fact, ( nth1(N, All, Fact), N =< 6 ), Next))
        ]).
helpers(keeps_repeated/0,
        [ (keeps_repeated(_, Derived, Next) :-
               msort(Derived, Sorted), clumped(Sorted, Counts),
               findall(Fact, ( member(Fact-N, Counts), N >= 2 ), Next))
        ]).
