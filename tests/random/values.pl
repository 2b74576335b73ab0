:- encoding(utf8).
:- module(random_values,
          [ random_domain/2,
            random_value/3,
            random_fact/3,
            stray_value/1,
            fits/2
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/3, member/2, numlist/3]).
:- use_module(library(random), [random_member/2]).
:- use_module(choice).

/** <module> The values of a random program

Columns and variables have types, so that few programs end in an error.

  | `node`  | what is joined on: all of one kind, which differs from program to program           |
  | `small` | an integer that is safe as a bound                                                  |
  | `int`   | an integer, perhaps at the edge of a representation                                 |
  | `num`   | any number                                                                          |
  | `pair`  | `pair(Node, Int)`, `[Node|Int]` or `none`                                           |
  | `any`   | anything                                                                            |
*/

%!  fits(+Type, ?Wider) is nondet.

fits(Type, Type).
fits(small, int).
fits(small, num).
fits(int, num).
fits(Type, any) :- Type \== any.

%!  random_domain(+Nodes:positive_integer, -Domain:dict) is det.

random_domain(Size, domain{node: Nodes, int: Integers, num: Numbers, any: Anything, skew: Skew}) :-
    once(weighted([4-dense, 1-offset, 1-negative, 2-sparse, 2-wide, 1-straddling, 1-big, 3-atom,
                   1-string, 1-float, 1-compound, 1-list, 3-mixed], Kind)),
    numlist(1, Size, Indexes),
    maplist(node(Kind), Indexes, Nodes),
    integers(Integers),
    numbers(Numbers),
    assorted(Assorted),
    some_of(7, Assorted, Anything),
    random_member(Skew, [1, 1, 2, 3]).

node(dense, I, Node) :- Node is I - 1.
node(offset, I, Node) :- Node is I + 100000.
node(negative, I, Node) :- Node is 3 - I.
node(sparse, _, Node) :- Node is random(1 << 30).
node(wide, _, Node) :- Node is random(1 << 64) - (1 << 63).
node(straddling, I, Node) :-
    random_member(Bits, [0, 30, 31, 32, 61, 62, 63]),
    Node is (1 << Bits) + I - 3.
node(big, I, Node) :- Node is 10 ** 25 * (3 - I).
node(atom, I, Node) :-
    random_member(Start, [n, 'N', 'é', '日本', 'a long common prefix ']),
    atom_concat(Start, I, Node).
node(string, I, Node) :- node(atom, I, Atom), atom_string(Atom, Node).
node(float, I, Node) :- Node is (I - 3) / 4.0.
node(compound, I, f(Low, g(High))) :- Low is I mod 3, High is I // 3.
node(list, I, Node) :- Number is I * 7, number_codes(Number, Node).
node(mixed, I, Node) :-
    random_member(Kind, [dense, dense, sparse, wide, big, atom, string, float, compound, list]),
    node(Kind, I, Node).

integers(Integers) :-
    once(weighted([3-[], 2-[30, 31, 32], 2-[31, 53, 60, 61, 62, 63, 64]], Widths)),
    findall(Edge, ( member(Bits, Widths), member(Step, [-1, 0]), member(Sign, [-1, 1]),
                    Edge is Sign * (1 << Bits) + Step ),
            Edges),
    some_of(3, Edges, Large),
    some_of(4, [-7, -2, -1, 0, 1, 2, 3, 5, 100], Modest),
    append(Modest, Large, Integers).

numbers(Numbers) :-
    random_member(All, [ [-2.5, 0.0, 0.25, 0.5, 1.0, 3.0, 1024.5],
                         [-2.5, -1, 0, 0.0, 0.5, 1, 1.0, 2, 3.75],
                         [-3, 1r2, 0.75, 2, 5r4, 7.0]
                       ]),
    some_of(6, All, Numbers).

assorted([ 0, 1, 1.0, 0.0, -0.0, -1, 1r3, 1.0e100, 4611686018427387904, 100000000000000000000,
           a, "a", b, 'B', '', "", [], '[]', nil, null, 'é', '日本', "two words",
           '<a href="x">', 'it\'s', [a], [a, b], [1|2],
           f(a), f(1), f(1.0), f(a, b), g(a), a-1, {a}, date(2020, 1, 31)
         ]).

%!  stray_value(-Value) is det.
%
%   A value of any type, which the program may not hold at all.

stray_value(Value) :-
    assorted(Values),
    random_member(Value, Values).

%!  random_value(+Domain:dict, +Type, -Value) is det.

random_value(_, small, Value) =>
    Value is random(4).
random_value(Domain, pair, Value) =>
    maplist(random_value(Domain), [node, int], [Node, Integer]),
    random_member(Value, [pair(Node, Integer), pair(Node, Integer), [Node|Integer], none]).
random_value(Domain, Type, Value) =>
    get_dict(Type, Domain, Values),
    get_dict(skew, Domain, Skew),
    skewed_member(Skew, Values, Value).

%!  random_fact(+Domain:dict, +Relation, -Fact) is det.
%
%   Relation is `relation(Name, Types, Order)`.

random_fact(Domain, relation(Name, Types, _), Fact) :-
    maplist(random_value(Domain), Types, Values),
    Fact =.. [Name|Values].
