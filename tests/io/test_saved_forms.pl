:- encoding(utf8).
:- use_module('../support/support').
:- use_module(reading).
:- use_module(library(zlib)).
:- use_module(library(utf8)).

% One table, saved in the ways that people and spreadsheets save it.

staff([ ['Bob, Jr.', -3500, 0.125, date(2020, 12, 25)],
        ['Zoë “Z”', 1200000, 2250.5, date(2021, 3, 4)]
      ]).

spec(emp(full_name, pay:integer, rate, hired:date)).
spec(emp(atom, integer, float, date)).

clean("full_name,pay,rate,hired\n\c
       Zoë “Z”,1200000,2250.5,2021-03-04\n\c
       \"Bob, Jr.\",-3500,0.125,2020-12-25\n").

form(clean, Text) :- clean(Text).
form(Name, Text) :- clean(Clean), edit(Name, Edits), foldl(replaced, Edits, Clean, Text).
form(Name, Text) :- clean(Clean), framing(Name, Before, After), atomics_to_string([Before, Clean, After], Text).
form(no_last_line_end, Text) :- clean(Clean), sub_string(Clean, 0, _, 1, Text).
form(sep_line, Text) :- form(semicolons, Table), string_concat("sep=;\n", Table, Text).
form(Name, bytes(Bytes)) :- clean(Clean), string_codes(Clean, Codes), encoded(Name, Codes, Bytes).

edit(crlf, ["\n"-"\r\n"]).
edit(cr, ["\n"-"\r"]).
edit(blank_rows, ["\n"-"\n\n  \n,,,\n"]).
edit(blanks_around_cells, [", "-"#", ","-" , ", "#"-", "]).
edit(trailing_separator, ["\n"-",\n"]).
edit(header_spelling, ["full_name"-"Full Name ", "pay"-"PAY"]).
edit(header_on_two_lines, ["full_name"-"\"full\r\nname\""]).
edit(quoted_numbers, ["1200000"-"\"1200000\"", "0.125"-"\"0.125\""]).
edit(semicolons, [", "-"#", ","-";", "#"-", "]).
edit(tabs, [", "-"#", ","-"\t", "#"-", "]).
edit(bars, [", "-"#", ","-"|", "#"-", "]).
edit(decimal_commas, [", "-"#", ","-";", "#"-", ", ".5"-",5", ".125"-",125"]).
edit(german, [ ", "-"#", ","-";", "#"-", ", "2250.5"-"2.250,5", "0.125"-"0,125", "1200000"-"1.200.000",
               "-3500"-"-3.500", "2021-03-04"-"04.03.2021", "2020-12-25"-"25.12.2020" ]).
edit(french, [", "-"#", ","-";", "#"-", ", "2250.5"-"2\u00A0250,5", "0.125"-"0,125", "1200000"-"1\u202F200\u202F000"]).
edit(thousands, ["1200000"-"\"1,200,000\"", "-3500"-"\"−3,500\""]).
edit(exponents, ["1200000"-"1.2E+6", "-3500"-"-3500.0", "0.125"-"1.25e-1"]).
edit(day_first, ["2021-03-04"-"04/03/2021", "2020-12-25"-"25/12/2020"]).
edit(month_first, ["2021-03-04"-"3/4/2021", "2020-12-25"-"12/25/2020"]).
edit(month_names, ["2021-03-04"-"4 Mar 2021", "2020-12-25"-"\"December 25, 2020\""]).
edit(midnight, ["2021-03-04"-"2021-03-04T00:00:00Z", "2020-12-25"-"2020/12/25 00:00"]).

framing(title, "Staff\n", "").
framing(padded_title, "Staff,,,\n,,,\n", "\n\n").
framing(export_details, "Exported,2024-01-01\nBy,Ann\n\n", "").

encoded(byte_order_mark, Codes, Bytes) :- phrase(utf8_codes([0xfeff|Codes]), Bytes).
encoded(utf16le, Codes, Bytes) :- foldl(unit(little), [0xfeff|Codes], Bytes, []).
encoded(utf16be, Codes, Bytes) :- foldl(unit(big), [0xfeff|Codes], Bytes, []).
encoded(unmarked_utf16, Codes, Bytes) :- foldl(unit(little), Codes, Bytes, []).
encoded(windows_1252, Codes, Bytes) :- maplist(windows_byte, Codes, Bytes).

unit(little, Code) --> { divmod(Code, 256, High, Low) }, [Low, High].
unit(big, Code) --> { divmod(Code, 256, High, Low) }, [High, Low].

windows_byte(Code, Byte) :-
    ( memberchk(Code-Mapped, [0x201c-0x93, 0x201d-0x94]) -> Byte = Mapped ; Byte = Code ).

replaced(Old-New, Text0, Text) :-
    atomic_list_concat(Parts, Old, Text0),
    atomic_list_concat(Parts, New, Atom),
    atom_string(Atom, Text).

gzipped(Content, Path) :-
    setup_call_cleanup(gzopen(Path, write, Out, [type(binary)]),
                       put_content(Content, Out),
                       close(Out)).

put_content(bytes(Bytes), Out) :- !, maplist(put_byte(Out), Bytes).
put_content(Text, Out) :- string_bytes(Text, Bytes, utf8), put_content(bytes(Bytes), Out).

:- begin_tests(saved_forms).

test(same_facts, [forall((form(Name, Content), spec(Spec))), Name-Rows == Name-Staff]) :-
    staff(Staff),
    read_rows('staff.csv'-Content, Spec, [], Rows).

test(gzipped, [forall((member(Name, [clean, utf16le, windows_1252]), form(Name, Content))), Rows == Staff]) :-
    staff(Staff),
    once(spec(Spec)),
    with_folder(Folder, ( directory_file_path(Folder, 'staff.csv.gz', Path),
                          gzipped(Content, Path),
                          read_file(Path, Spec, [], Rows, []) )).

test(truncated_gzip) :-
    findall(Line, ( between(1, 50000, N), format(string(Line), "~d\t~d~n", [N, N*N]) ), Lines),
    atomics_to_string(Lines, Text),
    with_folder(Folder, ( directory_file_path(Folder, 'e.facts.gz', Path),
                          gzipped(Text, Path),
                          setup_call_cleanup(open(Path, update, Out, [type(binary)]),
                                             ( seek(Out, 100000, bof, _), set_end_of_stream(Out) ),
                                             close(Out)),
                          error_text(read_file(Path, e/2, [], _, _), Message) )),
    says(Message, ["e.facts.gz", "cannot be read"]).

:- end_tests(saved_forms).
