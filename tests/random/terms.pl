:- module(random_terms,
          [ bound_variable/3,
            operand/4,
            matching_term/5,
            built_term/4,
            expression/5,
            random_key/3
          ]).
:- use_module(library(apply), [foldl/5, include/3, maplist/3]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module(library(random), [maybe/1, random_member/2]).
:- use_module(choice).
:- use_module(values).

/** <module> Random arguments, expressions and keys

A scope is a list of `Variable-Type`, for the variables that are bound so far.
*/

%!  bound_variable(+Scope, +Type, -Variable) is semidet.

bound_variable(Scope, Type, Variable) :-
    include(has_type(Type), Scope, Fitting),
    random_member(Variable-_, Fitting).

has_type(Type, _-Own) :-
    once(fits(Own, Type)).

%!  operand(+Domain, +Scope, +Type, -Term) is det.
%
%   A bound variable if there is one, and now and then a constant.

operand(Domain, Scope, Type, Term) :-
    (   maybe(0.93), bound_variable(Scope, Type, Term)
    ->  true
    ;   random_value(Domain, Type, Term)
    ).

%!  matching_term(+Domain, +Type, -Term, +Scope0, -Scope) is det.
%
%   An argument for a body atom.

matching_term(Domain, Type, Term, Scope0, Scope) :-
    weighted([10-new, 7-joined, 1-constant, 12-pattern], Kind),
    matching_term(Kind, Domain, Type, Term, Scope0, Scope),
    !.

matching_term(new, _, Type, Variable, Scope, [Variable-Type|Scope]).
matching_term(joined, _, Type, Variable, Scope, Scope) :-
    include(is_exactly(Type), Scope, Same),
    random_member(Variable-_, Same).
matching_term(constant, Domain, Type, Value, Scope, Scope) :-
    random_value(Domain, Type, Value).
matching_term(pattern, Domain, pair, Pattern, Scope0, Scope) :-
    foldl(matching_term(Domain), [node, int], [Node, Integer], Scope0, Scope),
    random_member(Pattern, [pair(Node, Integer), pair(Node, Integer), [Node|Integer]]).

is_exactly(Type, _-Type).

%!  built_term(+Domain, +Scope, +Type, -Term) is det.
%
%   An argument for a head. It builds only from nodes and integers, so recursion stays finite.

built_term(Domain, Scope, Type, Term) :-
    (   memberchk(Type, [pair, any]), maybe(0.3)
    ->  maplist(operand(Domain, Scope), [node, int], [Node, Integer]),
        random_member(Term, [pair(Node, Integer), [Node|Integer]])
    ;   operand(Domain, Scope, Type, Term)
    ).

%!  expression(+Domain, +Scope, +Depth:nonneg, +Type:oneof([int,num]), -Expression) is det.
%
%   An expression that raises no error.

expression(Domain, Scope, Depth, Type, Expression) :-
    (   ( Depth =:= 0 ; maybe(0.15) )
    ->  operand(Domain, Scope, Type, Expression)
    ;   Less is Depth - 1,
        expression(Domain, Scope, Less, Type, A),
        expression(Domain, Scope, Less, Type, B),
        random_member(Divisor, [-3, -1, 2, 3, 7]),
        random_member(Shift, [0, 1, 5, 31, 33]),
        operations(Type, A, B, Divisor, Shift, Operations),
        random_member(Expression, Operations)
    ).

operations(int, A, B, Divisor, Shift,
           [ A + B, A + B, A - B, A * B, -A, abs(A), sign(A), min(A, B), max(A, B), A // Divisor,
             A mod Divisor, A rem Divisor, A div Divisor, A >> Shift, A << Shift, A /\ B, A \/ B,
             A xor B, \ A, gcd(A, B), A ^ 2, A ** 2
           ]).
operations(num, A, B, Divisor, _,
           [ A + B, A - B, A * B, -A, abs(A), sign(A), min(A, B), max(A, B), A / Divisor, A / 4.0,
             float(A), truncate(A), round(A), floor(A), ceiling(A), integer(A), sqrt(abs(A)),
             float_integer_part(float(A)), A ** 2
           ]).

%!  random_key(+Scope, +Extras:list, -Key:list) is det.
%
%   Up to three elements: variables of Scope and some of Extras, a few of them descending.

random_key(Scope, Extras, Key) :-
    pairs_keys(Scope, Variables),
    random_list(1, 3, key_element(Variables, Extras), Key).

key_element(Variables, Extras, Element) :-
    (   maybe(0.2), random_member(Element, Extras)
    ->  true
    ;   random_member(Variable, Variables)
    ->  random_member(Element, [Variable, Variable, desc(Variable)])
    ;   Element = 0
    ).
