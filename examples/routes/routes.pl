% The shortest route from one town to every other, with the way it takes.
% The roads form cycles. The recursion ends because only the best route to each town is kept.
:- use_module(library(ordlog)).

road(ash, birch, 7).   road(ash, cedar, 9).    road(ash, fir, 14).
road(birch, cedar, 10).  road(birch, dale, 15).  road(cedar, dale, 11).
road(cedar, fir, 2).   road(dale, elm, 6).     road(elm, fir, 9).

link(A, B, Km) <- road(A, B, Km) ; road(B, A, Km).

% Km-Stops compares by distance first. The stops are in reverse, so that routes share their starts.
:- dl_keep(best(_, min)).

best(ash, 0-[ash]).
best(To, Km-[To|Stops]) <- best(From, Km0-Stops), link(From, To, Step), Km is Km0 + Step.

answer(Town, Km, Route) <- best(Town, Km-Stops), reverse(Stops, Route).

%> ash 0 [ash]
%> birch 7 [ash,birch]
%> cedar 9 [ash,cedar]
%> dale 20 [ash,cedar,dale]
%> elm 20 [ash,cedar,fir,elm]
%> fir 11 [ash,cedar,fir]
