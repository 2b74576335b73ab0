:- module(ordlog_cycle,
          [ cycle_error/5
          ]).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(lists), [append/3, member/2, reverse/2]).
:- use_module('../program/source', [predicate_name//1, source_place//1]).

/** <module> The error for a cycle through a negative edge
*/

%!  cycle_error(+From, +Edge, +Graph:compound, +Numbers:compound, -Error) is det.
%
%   Error shows a shortest cycle of the call graph that takes the negative Edge from the vertex From,
%   and passes a forward predicate. Numbers gives each vertex's component.

cycle_error(From, Edge, Graph, Numbers, error(ordlog(unstratified(Steps)), Source)) :-
    Edge = edge(To, _, _),
    Search = search(Graph, Numbers),
    shortest_path(To, is_forward(Graph), Search, Forward, Onward),
    shortest_path(Forward, ==(From), Search, _, Back),
    append(Back, [Edge|Onward], Edges),
    steps(Edges, Forward, Graph, Steps),
    Steps = [step(_, _, _, Source)|_].

is_forward(Graph, Vertex) :-
    arg(Vertex, Graph, node(forward(_, _), _, _)).

shortest_path(Start, IsEnd, Search, End, Edges) :-
    trie_new(Seen),
    trie_insert(Seen, Start, true),
    breadth_first([Start-[]|Tail], Tail, IsEnd, Search, Seen, End-Reversed),
    reverse(Reversed, Edges).

breadth_first([Vertex-Path|Queue], Tail0, IsEnd, Search, Seen, Found) :-
    (   call(IsEnd, Vertex)
    ->  Found = Vertex-Path
    ;   Search = search(Graph, Numbers),
        arg(Vertex, Graph, node(_, Edges, _)),
        arg(Vertex, Numbers, Number),
        foldl(extension(Path, Numbers, Number, Seen), Edges, Tail0, Tail),
        breadth_first(Queue, Tail, IsEnd, Search, Seen, Found)
    ).

extension(Path, Numbers, Number, Seen, Edge) -->
    (   { Edge = edge(To, _, _),
          arg(To, Numbers, Number),
          trie_insert(Seen, To, true)
        }
    ->  [To-[Edge|Path]]
    ;   []
    ).

% A step is step(Caller, Sign, Callee, Source). A goal's node makes no step of its own, nor does an
% edge between two nodes for the `same` predicate.

steps([], _, _, []).
steps([edge(To, Sign0, Place)|Edges0], From, Graph, Steps) :-
    (   arg(To, Graph, node(goal(_, _), _, _))
    ->  Edges0 = [edge(Next, Inner, _)|Edges],
        ( Sign0 == positive -> Sign = Inner ; Sign = Sign0 ),
        steps([edge(Next, Sign, Place)|Edges], From, Graph, Steps)
    ;   Place == same
    ->  steps(Edges0, To, Graph, Steps)
    ;   maplist(vertex_predicate(Graph), [From, To], [Caller, Callee]),
        place_source(Place, Source),
        Steps = [step(Caller, Sign0, Callee, Source)|Rest],
        steps(Edges0, To, Graph, Rest)
    ).

vertex_predicate(Graph, Vertex, Pred) :-
    arg(Vertex, Graph, node(What, _, _)),
    arg(1, What, Pred).

place_source(literal(Rule, _), Source) =>
    arg(5, Rule, Whole),
    place_source(Whole, Source).
place_source(source(File, Line, Column, _), Source) =>
    Source = source(File, Line, Column, []).
place_source(clause(Clause), Source),
        clause_property(Clause, file(File)),
        clause_property(Clause, line_count(Line)) =>
    Source = source(File, Line, 0, []).
place_source(_, Source) =>
    Source = source(none, 0, 0, []).

:- multifile prolog:error_message//1.

prolog:error_message(ordlog(unstratified(Steps))) -->
    { Steps = [step(Pred, _, _, _)|_],
      once(member(step(_, negative(Why), _, _), Steps))
    },
    ['The rules cannot be stratified: '], predicate_name(Pred), [' depends on itself'], reason(Why),
    foldl(step, Steps),
    advice(Why, Steps).

step(step(Caller, Sign, Callee, Source)) -->
    [nl, '    '], source_place(Source), predicate_name(Caller),
    (   { Sign == plugin }
    ->  [' is tied by its plugin to '], predicate_name(Callee)
    ;   [' uses '], predicate_name(Callee),
        ( { Sign = negative(Why) } -> reason(Why) ; [] )
    ).

reason(negation) --> [' through negation'].
reason(position) --> [' through a position'].
reason(aggregate) --> [' through an aggregate'].
reason(cut) --> [' through a goal before a cut'].
reason(table) --> [' through a tabled predicate'].
reason(described) --> [' through a negative edge of ordlog:calls/3'].
reason(Name/Arity) -->
    (   { memberchk(Name, [\+, not]) }
    ->  reason(negation)
    ;   { memberchk(Name, [->, *->]) }
    ->  [' through the condition of ~w'-[Name]]
    ;   [' through ~q'-[Name/Arity]]
    ).

advice(negation, _) -->
    !.
advice(position, _) -->
    !,
    [ nl, 'A rule may be recursive through a plain row number that it uses only as an element of its own key.',
      nl, 'The key before that number must set the rule apart from all other clauses, as @ does.'
    ].
advice(aggregate, _) -->
    !,
    [nl, 'For a minimum or maximum inside recursion, use dl_keep/1, as in :- dl_keep(dist(_, min)).'].
advice(_, Steps) -->
    { once(member(step(Caller, negative(_), _, _), Steps)) },
    [nl, 'If more facts can never take an answer from '], predicate_name(Caller),
    [', declare that with dl_monotonic/1.'].
