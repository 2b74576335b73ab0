:- module(ordlog_normal_aggregate,
          [ is_aggregate/1,
            aggregate_parts/4,
            no_aggregate_among/2
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../program/kind', [predicate_kind/2]).
:- use_module('../program/source', [source_term//2]).
:- use_module('../program/store', [declaration/3]).

/** <module> How an aggregate is written

`Form : {Body}` is an ordinary term to Prolog's reader. So an aggregate in the wrong place, or one
without its braces, would be taken as a value that matches nothing. Such slips are errors here.

The form of an aggregate is `count`, `sum(E)`, `min(E)`, `max(E)`, `mean(E)`, `list(T)`, `set(T)`,
or `custom(Module:Closure, T)` for one that dl_aggregate/2 declares.
*/

%!  is_aggregate(@Term) is semidet.
%
%   Term is meant as an aggregate. That includes `count : {p(_)} + 1`, which reads as
%   `count : ({p(_)} + 1)`.

is_aggregate(Form:Term), callable(Form) => starts_with_braces(Term).
is_aggregate(_) => fail.

starts_with_braces({_}) => true.
starts_with_braces(Term), compound(Term), compound_name_arguments(Term, Name, [Left, _]) =>
    current_op(_, yfx, Name),
    starts_with_braces(Left).
starts_with_braces(_) => fail.

%!  aggregate_parts(+Aggregate, +In:pair, -Form, -Goal) is det.
%
%   In is Module-Source, where Aggregate is written.
%
%   @error ordlog(bare_aggregate) or ordlog(unknown_aggregate(Name/Arity)).

aggregate_parts(Written:Braced, Module-Source, Form, Goal) :-
    functor(Written, Name, Arity),
    (   Braced = {Goal},
        form(Written, Module, Form)
    ->  true
    ;   ( Braced \= {_} ; Arity == 2, current_op(_, yfx, Name) ; Name/Arity == (-)/1 )
    ->  throw(error(ordlog(bare_aggregate), Source))
    ;   throw(error(ordlog(unknown_aggregate(Name/Arity)), Source))
    ).

form(Written, Module, Form) :-
    callable(Written),
    functor(Written, Name, Arity),
    (   memberchk(Name/Arity, [count/0, sum/1, min/1, max/1, mean/1, list/1, set/1])
    ->  Form = Written
    ;   Arity == 1,
        default_module(Module, Declaring),
        declaration(Declaring:Name/0, aggregate(Closure), _)
    ->  arg(1, Written, Term),
        Form = custom(Closure, Term)
    ).

%!  no_aggregate_among(@Terms:list, +In:pair) is det.
%
%   Terms stand where no aggregate is evaluated. In is Module-Source.
%
%   @error ordlog(misplaced_aggregate(Term, Source)) or ordlog(unbraced_aggregate(Term, Source)) if
%   one of them is meant as an aggregate, or as arithmetic on one.

no_aggregate_among(Terms, Module-Source) :-
    (   member(Term, Terms),
        operand(Term, Written:Body),
        form(Written, Module, _),
        slip(Body, Module, Slip)
    ->  Fault =.. [Slip, Written:Body, Source],
        throw(error(ordlog(Fault), Source))
    ;   true
    ).

operand(Term, Operand) :-
    compound(Term),
    (   Operand = Term
    ;   current_arithmetic_function(Term),
        arg(_, Term, Argument),
        operand(Argument, Operand)
    ).

slip(Body, _, Slip), starts_with_braces(Body) => Slip = misplaced_aggregate.
slip((_, _), _, Slip) => Slip = unbraced_aggregate.
slip(Body, Module, Slip) =>
    compound(Body),
    predicate_kind(Module:Body, Kind),
    memberchk(Kind, [forward(_), facts(_)]),
    Slip = unbraced_aggregate.

:- multifile prolog:error_message//1.

prolog:error_message(ordlog(bare_aggregate)) -->
    [ 'Inside an expression an aggregate needs parentheses, as in N is (count : {p(_)}) + 1.' ].
prolog:error_message(ordlog(unknown_aggregate(Form))) -->
    [ 'Unknown aggregate ~q. The forms are count, sum(E), min(E), max(E), mean(E),'-[Form], nl,
      'list(T), set(T) and those that dl_aggregate/2 declares.'
    ].
prolog:error_message(ordlog(misplaced_aggregate(Aggregate, Source))) -->
    [ 'The aggregate ' ], source_term(Aggregate, Source), [ ' would not be evaluated here.', nl,
      'Give its result a name in the body, as in N = count : {p(_)}, and use that.'
    ].
prolog:error_message(ordlog(unbraced_aggregate(Aggregate, Source))) -->
    [ 'The body of ' ], source_term(Aggregate, Source),
    [ ' needs braces, as in N = count : {p(_)}.' ].
