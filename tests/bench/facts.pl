:- module(bench_facts,
          [ fact_row/2,
            assert_facts/2
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(readutil), [read_line_to_string/2]).

/** <module> Reading `.facts` files in plain Prolog
*/

:- meta_predicate assert_facts(:, +).

%!  fact_row(+File, -Values:list) is nondet.
%
%   Cells are integers or atoms.

fact_row(File, Values) :-
    setup_call_cleanup(open(File, read, In, [encoding(utf8)]), stream_row(In, Values), close(In)).

stream_row(In, Values) :-
    repeat,
    read_line_to_string(In, Line),
    (   Line == end_of_file
    ->  !,
        fail
    ;   split_string(Line, "\t", "", Cells),
        maplist(cell_value, Cells, Values)
    ).

cell_value(Cell, Value) :-
    (   number_string(Value, Cell), integer(Value)
    ->  true
    ;   atom_string(Value, Cell)
    ).

%!  assert_facts(:Name, +File) is det.

assert_facts(Module:Name, File) :-
    forall(fact_row(File, Values), ( Fact =.. [Name|Values], assertz(Module:Fact) )).
