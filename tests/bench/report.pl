:- module(bench_report,
          [ table_head/2,
            table_row/1,
            comparison_head/1,
            comparison/5,
            ratio/3,
            failures/1
          ]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [same_length/2]).

/** <module> Results as Markdown tables

A cell is text, `times(Ratio)`, `seconds(S)`, `megabytes(M)`, `none` or a result of measure/3.
*/

%!  table_head(+Title:text, +Columns:list) is det.

table_head(Title, Columns) :-
    format("~n## ~w~n~n", [Title]),
    table_row(Columns),
    same_length(Columns, Rules),
    maplist(=(---), Rules),
    table_row(Rules).

%!  table_row(+Cells:list) is det.

table_row(Cells) :-
    maplist(cell_text, Cells, Texts),
    atomic_list_concat(Texts, ' | ', Line),
    format("| ~w |~n", [Line]),
    flush_output.

%!  comparison_head(+Title:text) is det.
%!  comparison(+What:text, +Cell, +Baseline:text, +BaselineCell, +Goal:text) is det.
%
%   A table whose rows set one figure against another.

comparison_head(Title) :-
    table_head(Title, [measurement, ordlog, against, baseline, 'ordlog / baseline', goal]).

comparison(What, Cell, Baseline, BaselineCell, Goal) :-
    ratio(Cell, BaselineCell, Ratio),
    table_row([What, Cell, Baseline, BaselineCell, Ratio, Goal]).

%!  ratio(+Cell, +Divisor, -Ratio) is det.
%
%   Ratio is a cell too. It is a bound if a run was stopped at its limit.

ratio(Cell, Divisor, Ratio) :-
    (   amount(Cell, A), amount(Divisor, B), B > 0
    ->  Quotient is A / B,
        bounded(Cell, Divisor, Quotient, Ratio)
    ;   Ratio = none
    ).

bounded(over(_), over(_), _, Ratio) => Ratio = none.
bounded(over(_), _, Quotient, Ratio) => Ratio = above(times(Quotient)).
bounded(_, over(_), Quotient, Ratio) => Ratio = below(times(Quotient)).
bounded(_, _, Quotient, Ratio) => Ratio = times(Quotient).

amount(Result, Seconds) :- is_dict(Result), !, get_dict(seconds, Result, Seconds).
amount(seconds(Seconds), Seconds).
amount(over(Seconds), Seconds).
amount(megabytes(Megabytes), Megabytes).

%!  failures(-Count:nonneg) is det.
%
%   How many failed runs the tables have shown.

failures(Count) :-
    get_flag(bench_failures, Count).

cell_text(Result, Text), is_dict(Result) =>
    maplist(cell_text, [seconds(Result.seconds), megabytes(Result.megabytes)], [Time, Memory]),
    (   get_dict(unchecked, Result, true)
    ->  format(string(Text), "~w, ~w, unchecked", [Time, Memory])
    ;   format(string(Text), "~w, ~w", [Time, Memory])
    ).
cell_text(seconds(Seconds), Text), Seconds < 1.0e-4 => format(string(Text), "~0f ns", [Seconds * 1.0e9]).
cell_text(seconds(Seconds), Text), Seconds < 0.1 => format(string(Text), "~1f ms", [Seconds * 1000]).
cell_text(seconds(Seconds), Text) => format(string(Text), "~2f s", [Seconds]).
cell_text(megabytes(Megabytes), Text) => format(string(Text), "~0f MB", [Megabytes]).
cell_text(times(Ratio), Text), Ratio < 0.1 => format(string(Text), "1/~0f", [1 / Ratio]).
cell_text(times(Ratio), Text) => format(string(Text), "~2f", [Ratio]).
cell_text(above(Cell), Text) => cell_text(Cell, Plain), string_concat("> ", Plain, Text).
cell_text(below(Cell), Text) => cell_text(Cell, Plain), string_concat("< ", Plain, Text).
cell_text(over(Limit), Text) => format(string(Text), "> ~w s", [Limit]).
cell_text(none, Text) => Text = "".
cell_text(failed(Why), Text) =>
    flag(bench_failures, Count, Count + 1),
    format(user_error, "A run failed: ~w~n", [Why]),
    Text = "FAILED".
cell_text(Plain, Text) => Text = Plain.
