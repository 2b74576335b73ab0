:- encoding(utf8).
:- use_module('../support/support').
:- use_module(reading).
:- use_module('../../prolog/ordlog/engine/relation').

% case(Text, Spec, Options, Rows), for a file named t.csv.
case("a,b\n\"x,y\",\"1\n\n2\"\n\"q\"\"\",5\"\n", p/2, [], [['q"', '5"'], ['x,y', '1\n\n2']]).
case("a\r\n\"1\r\n\r\n2\"\r\n\"3\r\n4\"", p/1, [], [['1\n\n2'], ['3\n4']]).
case("a\r\"1\r2\"\r", p/1, [], [['1\n2']]).
case("a\n\"1\r\n2\"\n", p/1, [], [['1\r\n2']]).
case("a,b\n1,x\n2,\n", p/2, [], [[1, x], [2, '']]).
case("a,b\n1,\n2,x", p/2, [], [[1, ''], [2, x]]).
case("n\n12345678901234567890123\n-9223372036854775808\n9223372036854775808\n", p/1, [],
     [[-9223372036854775808], [9223372036854775808], [12345678901234567890123]]).
case("zip,n\n10,10\n007,1.50\n", p/2, [], [['007', 1.5], ['10', 10]]).
case("a\n1.50\nx\n", p/1, [], [['1.50'], [x]]).
case("a\n+4912345\n", p/1, [], [['+4912345']]).
case("a,b,c,d\n007,1,2,x y\n", p(integer, float, number, string), [], [[7, 1.0, 2, "x y"]]).
case("a\n-inf\n+.5\n", p(float), [], [[Infinity], [0.5]]) :- Infinity is -inf.
case("t\n\"f(a_B1, g(007),dynamic)\"\n1234567890\n0x1F\n1.5\nn(1)+2\nis\n", p(term), [],
     [[1.5], [31], [1234567890], [is], [n(1)+2], [f(a_B1, g(7), dynamic)]]).
case("t\n\"f('A', [1])\"\nx.\n\"\"\"s\"\"\"\n", p(term), [], [["s"], [x], [f('A', [1])]]).
case("a,b,c\n1,2,3\n", p(c, a), [], [[3, 1]]).
case("name,date\nx,2020-02-29\n", p(date, name), [], [['2020-02-29', x]]).
case("a,A\n1,2\n", p('A'), [], [[2]]).
case("1,2\n3,4\n", p/2, [header(false)], [[1, 2], [3, 4]]).
case("x,2020\n3,4\n", p/2, [header(true)], [[3, 4]]).
case("1,5;2\n3,5;4\n", p/2, [header(false)], [[1.5, 2], [3.5, 4]]).
case("\"junk\nmore\na::b\n1::2\n", p/2, [skip(2), separator("::")], [[1, 2]]).
case("a,b\n,x\n", p(integer, atom), [empty(0)], [[0, x]]).
case("a;b\n1.234;x\n", p/2, [decimal(',')], [[1234, x]]).
case("a;b\n1.234;x\n", p/2, [decimal('.')], [[1.234, x]]).
case("a;b\n1,234;x\n", p/2, [], [[1.234, x]]).
case("a;b\n1.234;0.5\n", p/2, [], [[1.234, 0.5]]).
case("a;b\n192.168.100.200;0,5\n", p/2, [], [['192.168.100.200', 0.5]]).
case("d\n03/04/21\n", p(date), [date_format('%m/%d/%y')], [[date(2021, 3, 4)]]).
case("d\n44259\n", p(date), [date_format(serial)], [[date(2021, 3, 4)]]).
case("d,e\n03/04/2021,13/04/2021\n", p(date, date), [], [[date(2021, 4, 3), date(2021, 4, 13)]]).
case("a,b\n\" x \", y \n", p/2, [], [[' x ', y]]).
case("a,b\nx, y \n", p/2, [trim(false)], [[x, ' y ']]).
case("a,b\n\"x\" y,z\n", p/2, [quotes(false)], [['"x" y', z]]).
case("a\nx;y\nz\n", p/1, [], [['x;y'], [z]]).
case("a,b\n", p/2, [], []).
case("", p/2, [header(false)], []).
case(bytes([0'a, 10, 0xc3, 0xa9, 10]), p/1, [encoding('ISO-8859-1')], [['Ã©']]).

% The same for t.facts.
facts_case("1\t \"x\" \r\n\n2\t\n", p/2, [], [[1, ' "x" '], [2, '']]).
facts_case("1\tx\n", p(from:float, to), [], [[1.0, x]]).
facts_case("b\ta\n1\t2\n", p(a, b), [header(true)], [[2, 1]]).
facts_case("a\n\nb\rc\r\n", p(atom), [dialect(souffle)], [[''], [a], ['b\rc']]).
facts_case("h\n+7\t007\tmore\n", p(integer, integer), [dialect(souffle), header(true)], [[7, 7]]).
facts_case("[1, 2], x, 3\n", p(integer, convert(user:length_of)),
           [dialect(souffle), separator(', '), columns([2, 0])], [[3, 6]]).
facts_case("12\n-100\n", p(integer(user:length_of)), [dialect(souffle)], [[4], [12]]).
facts_case("()\n", p/0, [dialect(souffle)], [[]]).

length_of(Text, Length) :-
    string_length(Text, Length).

% Rows that look alike, then Last, with so small a chunk that Last lies in a late slice.
long_file(Header, Format, Last, Text) :-
    findall(Line, ( between(1, 400, N), format(string(Line), Format, [N]) ), Lines),
    append([Header|Lines], [Last], All),
    atomics_to_string(All, Text).

small_chunks(Goal) :-
    setup_call_cleanup(tuning(chunk_bytes, Old, 64), once(Goal), tuning(chunk_bytes, _, Old)).

:- begin_tests(cells).

test(csv, [forall(case(Text, Spec, Options, Expected)), Rows == Expected]) :-
    read_rows('t.csv'-Text, Spec, Options, Rows).

test(facts, [forall(facts_case(Text, Spec, Options, Expected)), Rows == Expected]) :-
    read_rows('t.facts'-Text, Spec, Options, Rows).

test(one_warning_for_each_column, Rows == [[1, null, null], [2, 5, null], [3, null, date(2020, 1, 1)]]) :-
    read_rows('t.csv'-"a,b,c\n1,,\n2,5,\n3,,2020-01-01\n", p(a, b, c:date), [],
              Rows+[warning-First, warning-Second]),
    says(First, ["t.csv:2", "column b", "null", "empty("]),
    says(Second, ["column c"]).

test(missing_value_makes_text, Rows == [['1'], ['n/a']]) :-
    read_rows('t.csv'-"pay\n1\nn/a\n", p(pay), [], Rows+[warning-Message]),
    says(Message, ["t.csv:3", "column pay", "atoms", "n/a"]).

test(totals_row) :-
    read_rows('t.csv'-"a,b\nx,1\nTotal,1\n", p/2, [], _+[warning-Message]),
    says(Message, ["t.csv:3", "totals"]).

test(units_row) :-
    read_rows('t.csv'-"a,b\nkg,m\n1,2\n3,4\n", p/2, [], _+[warning-Message]),
    says(Message, ["t.csv:2", "skip"]).

test(late_text) :-
    long_file("a,b\n", "~d.50,1\n", "x,2\n", Text),
    small_chunks(read_rows('t.csv'-Text, p/2, [], Rows)),
    length(Rows, 401),
    memberchk(['7.50', 1], Rows).

test(late_decimal_comma) :-
    long_file("a;b\n", "~d.000;x\n", "0,5;x\n", Text),
    small_chunks(read_rows('t.csv'-Text, p/2, [], Rows)),
    Rows = [[0.5, x], [1000, x]|_].

test(late_day_first, First == [date(2021, 4, 3), 1]) :-
    long_file("a,b\n", "03/04/2021,~d\n", "13/04/2021,0\n", Text),
    small_chunks(read_rows('t.csv'-Text, p(date, integer), [], [First|_])).

test(late_windows_byte) :-
    long_file("a,b\n", "~d,~`xt~400|\n", "0,", Text),
    string_codes(Text, Codes),
    append(Codes, [0x80], Bytes),
    read_rows('t.csv'-bytes(Bytes), p/2, [], [[0, '€']|_]).

test(late_fault) :-
    long_file("a,b\n", "~d,\"two\nlines\"\n", "short\n", Text),
    small_chunks(read_fault('t.csv'-Text, p/2, [], Message)),
    says(Message, ["t.csv:802:", "short row"]).

test(cell_larger_than_the_window, Length == 3000000) :-
    format(string(Text), "a,b~n1,~*c~n", [3000000, 0'x]),
    read_rows('t.csv'-Text, p/2, [], [[1, Cell]]),
    atom_length(Cell, Length).

test(stream, Rows == [[1, é]]) :-
    open_string("1\té\n", In),
    read_file(stream(In), p(integer, atom), [dialect(souffle)], Rows, []),
    close(In).

:- end_tests(cells).
