:- dynamic address/2, assign/2, load/2, store/2.
input(address/2, address).
input(assign/2, assign).
input(load/2, load).
input(store/2, store).

:- table points/2.
points(P, O) :- address(P, O).
points(P, O) :- assign(P, Q), points(Q, O).
points(P, O) :- load(P, Q), points(Q, R), points(R, O).
points(R, O) :- store(P, Q), points(P, R), points(Q, O).

answer([N, S]) :- aggregate_all(r(count, sum(O)), points(_, O), r(N, S)).
