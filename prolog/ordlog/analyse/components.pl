:- module(ordlog_components,
          [ components/2,
            component_numbers/3
          ]).

/** <module> Strongly connected components

Tarjan's algorithm, in time linear in the size of the graph. The vertices are the integers from 1,
and a graph is a compound whose Nth argument lists the successors of vertex N.
*/

%!  components(+Graph:compound, -Components:list(list(positive_integer))) is det.
%
%   Each component comes after all those that it reaches, and lists its vertices in the order in
%   which a depth-first search from 1, 2, ... meets them.

components(Graph, Components) :-
    compound_name_arity(Graph, _, Size),
    compound_name_arity(Marks, marks, Size),
    search_from(1, Size, search(Graph, Marks), Components, []).

% The mark of a vertex is unbound until the search meets it. Then it is mark(Height, Done): its
% height on the stack of unfinished vertices, and a variable that is bound when it leaves the stack.

search_from(Vertex, Size, Search, Components0, Components) :-
    (   Vertex > Size
    ->  Components0 = Components
    ;   visit(Vertex, Search, 0, _, stack(0, []), _, Components0, Components1),
        Next is Vertex + 1,
        search_from(Next, Size, Search, Components1, Components)
    ).

visit(Vertex, Search, Low0, Low, Stack0, Stack) -->
    { Search = search(_, Marks),
      arg(Vertex, Marks, Mark)
    },
    (   { var(Mark) }
    ->  enter(Vertex, Mark, Search, Reached, Stack0, Stack),
        { Low is min(Low0, Reached) }
    ;   { Mark = mark(Height, Done),
          Stack = Stack0,
          ( var(Done) -> Low is min(Low0, Height) ; Low = Low0 )
        }
    ).

enter(Vertex, mark(Height, _), Search, Low, Stack0, Stack) -->
    { Search = search(Graph, Marks),
      Stack0 = stack(Below, Vertices),
      Height is Below + 1,
      arg(Vertex, Graph, Successors)
    },
    visit_all(Successors, Search, Height, Low, stack(Height, [Vertex|Vertices]), Stack1),
    (   { Low =:= Height }
    ->  { Stack1 = stack(_, Open),
          pop_to(Open, Vertex, Marks, [], Component),
          Stack = Stack0
        },
        [Component]
    ;   { Stack = Stack1 }
    ).

visit_all([], _, Low, Low, Stack, Stack) -->
    [].
visit_all([Vertex|Vertices], Search, Low0, Low, Stack0, Stack) -->
    visit(Vertex, Search, Low0, Low1, Stack0, Stack1),
    visit_all(Vertices, Search, Low1, Low, Stack1, Stack).

pop_to([Vertex|Open], Root, Marks, Popped, Component) :-
    arg(Vertex, Marks, mark(_, done)),
    (   Vertex == Root
    ->  Component = [Vertex|Popped]
    ;   pop_to(Open, Root, Marks, [Vertex|Popped], Component)
    ).

%!  component_numbers(+Components:list(list(positive_integer)), +Size:nonneg, -Numbers:compound) is det.
%
%   The Nth of the Size arguments of Numbers is the position in Components of vertex N's component.

component_numbers(Components, Size, Numbers) :-
    compound_name_arity(Numbers, numbers, Size),
    number_components(Components, 1, Numbers).

number_components([], _, _).
number_components([Component|Components], Number, Numbers) :-
    number_vertices(Component, Number, Numbers),
    Next is Number + 1,
    number_components(Components, Next, Numbers).

number_vertices([], _, _).
number_vertices([Vertex|Vertices], Number, Numbers) :-
    arg(Vertex, Numbers, Number),
    number_vertices(Vertices, Number, Numbers).
