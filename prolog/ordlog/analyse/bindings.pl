:- module(ordlog_bindings,
          [ resolved/2,
            resolved_list/2,
            resolved_arguments/2
          ]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../program/kind', [predicate_kind/2]).
:- use_module(variables, [variables_meet/2]).

/** <module> What a variable may hold

Lets the call graph follow goals that are built at run time. `Before` lists, nearest first and each
with its module, the goals that have succeeded when a variable is used. Any one of them that binds
the variable gives a superset of its values, so the rest may be ignored. No user code is run.
*/

%!  resolved(?Term, +Before:list) is nondet.
%
%   Binds Term, if it is a variable, to each value that Before may give it. If those are unknown or
%   too many, it succeeds once and leaves Term alone.

resolved(Term, _) :-
    nonvar(Term),
    !.
resolved(Var, Before) :-
    append(_, [Module:Goal|Earlier], Before),
    nonvar(Goal),
    variables_meet(Var, Goal),
    binder(Goal, Module, Binder),
    few_solutions(Var-Before, bound_by(Binder, Var, Earlier), Solutions),
    \+ ( member(Value-_, Solutions), var(Value) ),
    !,
    member(Var-Before, Solutions).
resolved(_, _).

%!  resolved_list(?List, +Before:list) is nondet.
%
%   Like resolved/2, for List and each of its tails.

resolved_list(List, Before) :-
    resolved(List, Before),
    (   nonvar(List),
        List = [_|Tail]
    ->  resolved_list(Tail, Before)
    ;   true
    ).

%!  resolved_arguments(+Goal:callable, +Before:list) is nondet.
%
%   Like resolved/2, for the variables of Goal.

resolved_arguments(Goal, Before) :-
    term_variables(Goal, Vars),
    (   few_solutions(Vars, maplist(resolved_in(Before), Vars), Solutions)
    ->  member(Vars, Solutions)
    ;   true
    ).

resolved_in(Before, Term) :-
    resolved(Term, Before).

% The search can be exponential in the length of a body, so its effort is bounded too.
few_solutions(Template, Goal, Solutions) :-
    Limit = 256,
    call_with_inference_limit(once(findnsols(Limit, Template, Goal, Solutions)), 50_000, Result),
    Result \== inference_limit_exceeded,
    length(Solutions, Count),
    Count < Limit.

% binder(+Goal, +Module, -Binder) is nondet: the ways in which Goal may bind a variable.

binder((A, B), Module, sequence([Module:B, Module:A])).
binder((A -> B), Module, sequence([Module:B, Module:A])).
binder((A *-> B), Module, sequence([Module:B, Module:A])).
binder((A ; B), Module, either(Module:A, Module:B)).
binder(Module:Goal, _, sequence([Module:Goal])).
binder(A = B, _, compute([maybe(A), maybe(B)], unify_with_occurs_check(A, B))).
binder(Term =.. List, _, compute([list(List), first(List)], Term =.. List)).
binder(Term =.. List, _, compute([bound(Term)], Term =.. List)).
binder(functor(Term, Name, Arity), _, compute([bound(Name), bound(Arity)], functor(Term, Name, Arity))).
binder(compound_name_arguments(Term, Name, Args), _,
       compute([bound(Name), list(Args)], Term =.. [Name|Args])).
binder(atom_concat(A, B, Atom), _, compute([bound(A), bound(B)], atom_concat(A, B, Atom))).
binder(append(Front, Back, List), _, compute([list(Front)], append(Front, Back, List))).
binder(member(X, List), _, compute([list(List)], member(X, List))).
binder(memberchk(X, List), _, compute([list(List)], member(X, List))).
binder(Goal, Module, compute([], clause(Module:Goal, true))) :-
    atom(Module),
    callable(Goal),
    current_predicate(_, Module:Goal),
    predicate_property(Module:Goal, number_of_rules(0)),
    \+ predicate_property(Module:Goal, dynamic),
    \+ predicate_kind(Module:Goal, forward(_)).

bound_by(sequence(Goals), Var, Earlier) :-
    append(Goals, Earlier, Before),
    resolved(Var, Before).
bound_by(either(A, B), Var, Earlier) :-
    (   resolved(Var, [A|Earlier])
    ;   resolved(Var, [B|Earlier])
    ).
bound_by(compute(Needs, Goal), Var, Earlier) :-
    maplist(supply(Earlier), Needs),
    (   maplist(met, Needs)
    ->  catch(Goal, error(_, _), true),
        acyclic_term(Goal),
        resolved(Var, Earlier)
    ;   true
    ).

supply(Before, maybe(Term)) :-
    !,
    resolved(Term, Before).
supply(Before, bound(Term)) :-
    !,
    resolved(Term, Before).
supply(Before, list(List)) :-
    !,
    resolved_list(List, Before).
supply(Before, first(List)) :-
    (   nonvar(List),
        List = [First|_]
    ->  resolved(First, Before)
    ;   true
    ).

met(maybe(_)).
met(bound(Term)) :-
    nonvar(Term).
met(list(List)) :-
    is_list(List).
met(first([First|_])) :-
    nonvar(First).
