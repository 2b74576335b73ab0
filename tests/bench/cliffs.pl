:- module(bench_cliffs,
          [ cliffs/1
          ]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(filesex), [directory_file_path/3, make_directory_path/1]).
:- use_module(library(lists), [append/3, member/2, reverse/2]).
:- use_module(library(option), [option/2]).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module(library(readutil), [read_file_to_terms/3]).
:- use_module(library(terms), [mapsubterms/3]).
:- use_module('../random/listing', [program_text/2]).
:- use_module('../reference/syntax').
:- use_module('../support/files', [with_files/3]).
:- use_module(data).
:- use_module(engines).
:- use_module(facts, [fact_row/2]).
:- use_module(measure, [measure/3]).
:- use_module(report).

/** <module> The same program, written in other ways and over other kinds of value

Each variant counts the workload's main relation, which none of them changes in size.
*/

counted(debian, needs(_, _)).
counted(closure, path(_, _)).
counted(points_to, points(_, _)).
counted(context, tainted(_, _, _, _, _)).
counted(triangles, triangle(_, _, _)).

variants([right_linear, swapped_columns, bad_order, atoms, floats, wide_integers, compounds]).

%!  cliffs(+Options:list) is det.

cliffs(Options) :-
    variants(Variants),
    table_head("Time of each variant, relative to the program as written",
               [workload, as_written|Variants]),
    option(workloads(Workloads), Options),
    forall(( counted(Workload, _), memberchk(Workload, Workloads) ),
           ( run_variant(Workload, Options, as_written, Base),
             maplist(variant_cell(Workload, Options, Base), Variants, Cells),
             table_row([Workload, Base|Cells])
           )).

variant_cell(Workload, Options, Base, Variant, Cell) :-
    (   run_variant(Workload, Options, Variant, Result)
    ->  (   Result = failed(_)
        ->  Cell = Result
        ;   ratio(Result, Base, Cell)
        )
    ;   Cell = none
    ).

% Fails if the variant does not apply.
run_variant(Workload, Options, Variant, Result) :-
    option(scale(Scale), Options),
    option(threads(Threads), Options),
    counting_program(Workload, Clauses0),
    data_folder(Workload, Scale, Folder0),
    variant(Variant, Workload, Clauses0-Folder0, Clauses-Folder),
    program_text(Clauses, Text),
    with_files(['variant.pl'-Text], Home,
               ( directory_file_path(Home, 'variant.pl', Program),
                 ordlog_command(Program, Folder, Threads, Command),
                 measure(Command, Options, Measured)
               )),
    right_answer(Workload, Scale, Options, Answer),
    (   string(Answer)
    ->  split_string(Answer, "\t", "", [Count|_])
    ;   Count = Answer
    ),
    checked(Count, Measured, Result).

counting_program(Workload, Clauses) :-
    program_file(Workload, pl, File),
    read_file_to_terms(File, All, [module(reference_syntax)]),
    counted(Workload, Goal),
    findall(Clause, ( member(Clause, All), ( Clause = (:- _) ; Clause = (Goal <- _) ) ), Kept),
    append(Kept, [(answer(Count) <- Count = count : {Goal})], Clauses).

variant(as_written, _, Program, Program) :- !.
variant(Variant, Workload, Clauses0-Folder0, Clauses-Folder) :-
    value_kind(Variant, Type, _),
    !,
    Workload \== debian,
    maplist(typed_input(Type), Clauses0, Clauses),
    converted_folder(Variant, Folder0, Folder).
variant(Variant, Workload, Clauses0-Folder, Clauses-Folder) :-
    counted(Workload, Goal),
    maplist(rewritten(Variant, Goal), Clauses0, Clauses),
    Clauses \=@= Clauses0.

rewritten(right_linear, _, Rule0, Rule) :-
    Rule0 = (Head <- First, Second),
    Head =.. [Path, X, Z],
    First =.. [Path, Start, Y],
    Start == X,
    Second =.. [Edge, _, _],
    !,
    Step =.. [Edge, X, Y],
    Rest =.. [Path, Y, Z],
    Rule = (Head <- Step, Rest).
rewritten(swapped_columns, Goal, Rule0, Rule) :-
    !,
    mapsubterms(reversed_columns(Goal), Rule0, Rule).
rewritten(bad_order, _, (Head <- Body0), (Head <- Body)) :-
    !,
    comma_list(Body0, Goals0),
    (   Goals0 = [A, B, C]
    ->  Goals = [C, A, B]
    ;   reverse(Goals0, Goals)
    ),
    comma_list(Body, Goals).
rewritten(_, _, Clause, Clause).

reversed_columns(Goal, Atom, Reversed) :-
    subsumes_term(Goal, Atom),
    Atom =.. [Name|Arguments],
    reverse(Arguments, Backwards),
    Reversed =.. [Name|Backwards].

% value_kind(Variant, ColumnType, Conversion)
value_kind(atoms, atom, Integer-"n~d"-Integer).
value_kind(floats, float, Integer-"~d.5"-Integer).
value_kind(wide_integers, integer, Integer-"~d"-Wide) :-
    Wide = (Integer * 0x9E3779B97F4A7C15) mod (1 << 63).
value_kind(compounds, term, Integer-"n(~d)"-Integer).

typed_input(Type, Clause0, Clause) :-
    (   Clause0 = (:- dl_input(Name/Arity, File))
    ->  length(Types, Arity),
        maplist(=(Type), Types),
        Spec =.. [Name|Types],
        Clause = (:- dl_input(Spec, File))
    ;   Clause = Clause0
    ).

converted_folder(Variant, Original, Folder) :-
    directory_file_path(Original, Variant, Folder),
    (   exists_directory(Folder)
    ->  true
    ;   atom_concat(Folder, '.part', Partial),
        make_directory_path(Partial),
        directory_file_path(Original, '*.facts', Pattern),
        expand_file_name(Pattern, Files),
        maplist(convert_file(Variant, Partial), Files),
        rename_file(Partial, Folder)
    ).

convert_file(Variant, Folder, Original) :-
    file_base_name(Original, Name),
    directory_file_path(Folder, Name, File),
    setup_call_cleanup(open(File, write, Out),
                       forall(fact_row(Original, Values), write_row(Out, Variant, Values)),
                       close(Out)).

write_row(Out, Variant, [Value|Values]) :-
    value_kind(Variant, _, Value-Format-Expression),
    Number is Expression,
    format(Out, Format, [Number]),
    (   Values == []
    ->  nl(Out)
    ;   put_char(Out, '\t'),
        write_row(Out, Variant, Values)
    ).
