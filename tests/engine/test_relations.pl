:- use_module(core).

awkward(Value) :-
    current_output(Stream),
    Big is 10**30,
    Negative is -Big,
    NaN is nan,
    member(Value, [0, -1073741825, 2147483648, Big, Negative, -1r3, 1.0, 0.0, -0.0, NaN, a, "a", '', "",
                   [], '[]', {}, 'caf\xe9\', '\x65e5\', 'a\0\b', f(), f(a, "s"), [1, [2]], '[|]'(a, b),
                   point{x: 1}, Stream]).

nested(0, leaf) :- !.
nested(Depth, node(Inner, x)) :-
    Less is Depth - 1,
    nested(Less, Inner).

:- begin_tests(relations).

test(values_come_back_in_standard_order, Rows =@= Sorted) :-
    findall([Value], awkward(Value), Given),
    msort(Given, Sorted),
    relation(1, Given, Relation),
    rows(Relation, Rows).

test(each_value_finds_only_itself, Misses == []) :-
    findall([Value, Value], awkward(Value), Given),
    relation(2, Given, Relation),
    findall(V, ( awkward(V), \+ findall(W, relation_row(Relation, r(V, W)), [V]) ), Misses).

test(deep_and_long_terms, Found == Deep-Long) :-
    nested(200000, Deep),
    numlist(1, 200000, Long),
    relation(1, [[Deep-Long]], Relation),
    relation_row(Relation, r(Found)).

test(cyclic_term, error(type_error(acyclic_term, _))) :-
    Term = f(Term),
    relation(1, [[Term]], _).

test(non_ground_row_adds_nothing, Rows == [[a]]) :-
    relation(1, [[a]], Relation),
    catch(relation_add(Relation, [r(b), r(f(_))]), error(instantiation_error, _), true),
    rows(Relation, Rows).

test(no_choice_point_after_the_last_fit, X-Y == 1-b) :-
    relation(2, [[1, 1], [2, 3], [f(b), 4], [g(b), 5]], Relation),
    relation_row(Relation, r(X, X)),
    relation_row(Relation, r(f(Y), _)).

test(a_call_keeps_its_answers, Seen == [1, 2, 3]) :-
    relation(1, [[1], [2], [3]], Relation),
    findall(X, ( relation_row(Relation, r(X)), relation_clear(Relation) ), Seen).

test(keep, Rows == [[a, 1, 9], [b, 5, 5]]) :-
    relation_new(test, 3, [keep([key, min, max])], Relation),
    relation_add(Relation, [r(a, 3, 9), r(b, 5, 5)]),
    \+ relation_row(Relation, r(_, 1, _)),
    relation_add(Relation, [r(a, 1, 2)]),
    \+ relation_row(Relation, r(_, 3, _)),
    rows(Relation, Rows).

test(handles_differ, Count == 100) :-
    findall(Relation, ( between(1, 100, _), relation(1, [], Relation) ), Relations),
    sort(Relations, Distinct),
    length(Distinct, Count).

test(outlet, Seen == [false, true-2, false]) :-
    relation(2, [[1, 2]], Relation),
    outlet_new(Outlet),
    published_row(Outlet, r(_), Before),
    outlet_publish(Outlet, Relation),
    published_row(Outlet, r(Last), During),
    relation_free(Relation),
    published_row(Outlet, r(_), After),
    Seen = [Before, During-Last, After].

test(sweep_keeps_what_relations_hold, Rows == [[f(kept, 2.5)]]) :-
    relation(1, [[f(kept, 2.5)]], Kept),
    findall([g(I, "text")], between(1, 5000, I), Many),
    relation(1, Many, Dropped),
    relation_free(Dropped),
    memory_used(Before),
    sweep_values,
    memory_used(After),
    assertion(After < Before),
    relation(1, Many, _),
    rows(Kept, Rows).

:- end_tests(relations).
