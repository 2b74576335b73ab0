% Connected components: each node takes the least name that reaches it.
% That is one fact for each node, where the transitive closure would have one for each pair.
:- use_module(library(ordlog)).

wire(a, b).  wire(c, b).  wire(c, d).  wire(d, a).  wire(f, e).  wire(g, g).

linked(X, Y) <- wire(X, Y) ; wire(Y, X).

:- dl_keep(component(_, min)).

component(X, X) <- linked(X, _).
component(Y, Name) <- component(X, Name), linked(X, Y).

answer(Name, Size, Nodes) <-
    Size = count : {component(X, Name)},
    Nodes = set(X) : {component(X, Name)}.

%> a 4 [a,b,c,d]
%> e 2 [e,f]
%> g 1 [g]
