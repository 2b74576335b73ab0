:- encoding(utf8).
:- use_module('../support/support').

% faulty(Text, Line:Column, Words): Text gives one error.
faulty("ok.\noutput(#\n  text\n", 2:7, "unclosed pattern").
faulty("output(#text).\n", 1:7, "unclosed pattern").
faulty("a(#\n  text\n\nb(#\n  more\n#).\n", 1:2, "unclosed pattern").
faulty("a(#x#) b.\n", 1:7, "after the pattern").
faulty("a(#x#) < - b.\n", 1:7, "after the pattern").
faulty("name(‘Nina’).\n", 1:6, "curly quote ‘").
faulty("name(“Nina”).\n", 1:6, "curly quote “").
faulty("name('Nina’).\n", 1:11, "curly quote ’").
faulty("name('Nina).\nname('Bob').\n", 1:6, "unclosed quote").
faulty("q(1).\np<X>(X) :- q(X).\n", 2:2, "a key on a :- clause").
faulty("p(#x#) :- true.\n", 1:8, "a pattern on a :- clause").
faulty("q(1).\np(#\n  <$X|htlm>\n#) <- q(X).\n", 3:7, "unknown filter htlm").
faulty(":- dl_escape(xml).\n", 1:14, "unknown filter xml").
faulty("p(X)(#<$X|raw|url>#).\n", 1:11, "must come last").
faulty("p(#\n  a <$x> b.\n#).\n", 2:5, "<$Variable>").
faulty("p(#a <#> b#).\n", 1:6, "<#name>").
faulty("p<J|X>(#a#) <- q(J, X).\n", 1:2, "partitioned by its arguments").
faulty("p<a|b|c>(x).\n", 1:2, "at most one |").
faulty("p<^X(X) ← q(X).\n", 1:2, "unclosed key").
faulty("p<-X>(X) <- q(X).\n", 1:2, "descending key").
faulty("p[1](a).\n", 1:2, "belongs in a body").
faulty("p(X) ← q(X ∧ r(X).\n", 1:9, "unclosed bracket").
faulty("p(X) ← q(X)].\n", 1:12, "matches no open bracket").
faulty("p<X>(X) ← q(X)\nr(1).\n", 1:15, "a full stop or a comma is missing").
faulty("q(1).\nq(2)  % the end\n", 2:5, "no full stop").
faulty("p(X) ← q[N](X) ∧ N <= 3.\n", 1:20, "write =<").
faulty("p(X) ← q(X) ∧ X > −1.\n", 1:19, "write -").
faulty("a<1>(x). é<^X>(X) ← q[N](X) ∧ N ≤ 3 x.\n", 1:37, "Operator expected").
faulty("p(#\n  a\n#) ← q(X) r(X).\n", 3:11, "Operator expected").
faulty("/* never\nclosed.\n", 1:1, "unclosed comment").
faulty("q(1).\n← q(_).\n← q(1).\n", 3:1, "only one query").
faulty(":- encoding(iso_latin_1).\n", 1:12, "always utf8").

errors(Text, Module, Errors) :-
    load_program_messages(odl, Text, Module, Messages),
    findall(Error, member(error-Error, Messages), Errors).

:- begin_tests(odl_syntax_errors).

test(names_place_and_cause, forall(faulty(Text, Line:Column, Words))) :-
    errors(Text, _, Errors),
    format(string(Place), "program.odl:~d:~d: Syntax error: ", [Line, Column]),
    split_string(Text, "\n", "", Lines),
    nth1(Line, Lines, Shown),
    Indent is Column + 3,
    format(string(Marked), "~w~n~*c^", [Shown, Indent, 0'\s]),
    assertion(( Errors = [Error], contains_all(Error, [Place, Words, Marked]) )).

test(goes_on_after_errors, Found == [1, 2, 3]) :-
    errors("ok(1).\na(‘x’).\nok(2).\np(#\n  <$x>.\n#).\nb(1 x).\nok(3).\n", Module, [A, B, C]),
    assertion(maplist(contains_all, [A, B, C], [["odl:2:"], ["odl:5:"], ["odl:7:"]])),
    findall(N, Module:ok(N), Found).

test(rule_keeps_its_place) :-
    errors("p(#\n  a\n#).\nq<1>(a). q<2>(b). r(X, Y) ← q(X) ∧ ¬q(Y).\n", _, [Error]),
    assertion(contains_all(Error, ["program.odl:4:19:"])).

test(not_utf8) :-
    ordlog_on(['p.odl'-bytes(`ok.\nname('Ren\xE9\').\n`)], ['p.odl'], result(1, "", Errors)),
    assertion(contains_all(Errors, ["p.odl:2:10:", "not UTF-8"])).

:- end_tests(odl_syntax_errors).
