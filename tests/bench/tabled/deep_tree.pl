:- dynamic child/2.
input(child/2, child).

node(Parent) :- forall(child(Parent, Name), ( format("(~w", [Name]), node(Name), write(")") )).

answer([Text]) :- with_output_to(string(Text), ( write("tree: "), node(0) )).
