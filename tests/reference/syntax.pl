:- module(reference_syntax,
          [ op(1200, xfx, <-),
            op(750, yfx, partition_by),
            op(750, yfx, order_by),
            op(750, yfx, @),
            clause_parts/4,
            head_parts/4,
            indicator/2,
            unspecified/1
          ]).

/** <module> The parts of a clause, as the reference evaluator sees them
*/

%!  clause_parts(+Clause, -Kind:oneof([forward,backward]), -Head, -Body) is semidet.
%
%   Fails for a directive. A fact is `backward`, with the body `true`.

clause_parts((:- _), _, _, _) :- !, fail.
clause_parts((Head <- Body), Kind, Head, Body) :- !, Kind = forward.
clause_parts((Head :- Body), Kind, Head, Body) :- !, Kind = backward.
clause_parts(Fact, backward, Fact, true).

%!  head_parts(+Head, -Atom, -Partition:list, -Key) is det.
%
%   Key is a list, or `default`.

head_parts(Inner order_by Key, Atom, Partition, Key) :-
    !,
    head_parts(Inner, Atom, Partition, _).
head_parts(Atom partition_by Partition, Atom, Partition, default) :- !.
head_parts(Atom, Atom, [], default).

%!  indicator(+Head, -Indicator) is det.

indicator(Head, Name/Arity) :-
    head_parts(Head, Atom, _, _),
    functor(Atom, Name, Arity).

%!  unspecified(+Why) is erroneous.
%
%   Gives up on a program that is wrong, or whose result the language leaves open.

unspecified(Why) :-
    throw(error(unspecified(Why), _)).
