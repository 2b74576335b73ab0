:- module(ordlog_souffle_grammar,
          [ token//1,
            peek//2,
            expect//1,
            expected//1,
            identifier//1,
            qualified_name//1,
            separated//3,
            enclosed//3
          ]).
:- use_module('../fault', [fault/3]).
:- use_module(tokens, [token_text/2]).

/** <module> Pieces of the grammar

The grammar is deterministic. It looks ahead to choose a rule, and a rule that is chosen succeeds or
throws a syntax error at the first token that does not fit.
*/

:- meta_predicate
    separated(3, +, -, ?, ?),
    enclosed(3, +, -, ?, ?).

%!  token(?Token)// is semidet.

token(Token) -->
    [t(Token, _)].

%!  peek(?Token, -Place)// is semidet.
%
%   Token comes next, and is left in the input.

peek(Token, Place, Tokens, Tokens) :-
    Tokens = [t(Token, Place)|_].

%!  expect(+Token)// is det.

expect(Token) -->
    (   token(Token)
    ->  []
    ;   { token_text(Token, Text) },
        expected(Text)
    ).

%!  expected(+What:string)// is det.
%
%   Throws the syntax error that What should come next.

expected(What) -->
    peek(Token, Place),
    { token_text(Token, Found),
      fault(Place, "Syntax error: expected ~s, but found ~s", [What, Found])
    }.

%!  identifier(-Name:atom)// is det.

identifier(Name) -->
    (   token(id(Name))
    ->  []
    ;   expected("a name")
    ).

%!  qualified_name(-Name:atom)// is det.
%
%   Identifiers joined by dots.

qualified_name(Name) -->
    identifier(First),
    (   token('.'), peek(id(_), _)
    ->  qualified_name(Rest),
        { atomic_list_concat([First, '.', Rest], Name) }
    ;   { Name = First }
    ).

%!  separated(:Element, +Separator, -Elements:list)// is det.
%
%   One Element or more.

separated(Element, Separator, [First|Rest]) -->
    call(Element, First),
    (   token(Separator)
    ->  separated(Element, Separator, Rest)
    ;   { Rest = [] }
    ).

%!  enclosed(:Element, +Open, -Elements:list)// is det.
%
%   Any number of Element with commas between them, in the brackets that start with Open.

enclosed(Element, Open, Elements) -->
    { closing(Open, Close) },
    expect(Open),
    (   token(Close)
    ->  { Elements = [] }
    ;   separated(Element, ',', Elements),
        (   token(Close)
        ->  []
        ;   { format(string(What), "`,` or `~w`", [Close]) },
            expected(What)
        )
    ).

closing('(', ')').
closing('[', ']').
closing('{', '}').
closing(<, >).
