:- module(ordlog_variables,
          [ variables_outside/3,
            variables_shared/3,
            variables_within/2,
            variables_meet/2,
            is_among/2,
            renamed/3
          ]).
:- use_module(library(lists), [append/3]).

/** <module> Terms as sets of variables

Any term stands for the set of its variables, so `A-B` is a union. Results are lists in order of
first occurrence, which makes the rewrites of two variant rules variants too.
*/

%!  variables_outside(@Term, @Other, -Variables:list) is det.
%
%   Variables are those of Term that are not in Other.

variables_outside(Term, Other, Variables) :-
    term_variables(Other, Known),
    term_variables(Known-Term, All),
    append(Known, New, All),
    Variables = New.

%!  variables_shared(@Term, @Other, -Variables:list) is det.
%
%   Variables are those of Term that are also in Other.

variables_shared(Term, Other, Variables) :-
    variables_outside(Term, Other, Own),
    variables_outside(Term, Own, Variables).

%!  variables_within(@Term, @Other) is semidet.
%
%   Each variable of Term is in Other.

variables_within(Term, Other) :-
    variables_outside(Term, Other, []).

%!  variables_meet(@Term, @Other) is semidet.
%
%   Term and Other have a variable in common.

variables_meet(Term, Other) :-
    variables_shared(Term, Other, [_|_]).

%!  is_among(+Terms:list, @Term) is semidet.
%
%   Term is identical to one of Terms.

is_among([Known|Others], Term) :-
    (   Known == Term
    ->  true
    ;   is_among(Others, Term)
    ).

%!  renamed(@Old, @Term, -Copy) is det.
%
%   Copy is Term with fresh variables for those of Old. It shares the others.

renamed(Old, Term, Copy) :-
    variables_outside(Term, Old, Kept),
    copy_term(Kept-Term, Kept-Copy).
