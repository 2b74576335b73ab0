:- module(ordlog_among,
          [ is_among/2,
            all_among/2,
            variables_among/3
          ]).
:- use_module(library(apply), [include/3]).

/** <module> Membership in lists of variables, by identity
*/

%!  is_among(+Variables:list, @Variable) is semidet.

is_among([Known|Others], Variable) :-
    (   Known == Variable
    ->  true
    ;   is_among(Others, Variable)
    ).

%!  all_among(@Term, +Variables:list) is semidet.
%
%   Variables is a set, as term_variables/2 gives it.

all_among(Term, Variables) :-
    term_variables(Variables-Term, All),
    All == Variables.

%!  variables_among(@Term, +Known:list, -Variables:list) is det.

variables_among(Term, Known, Variables) :-
    term_variables(Term, All),
    include(is_among(Known), All, Variables).
