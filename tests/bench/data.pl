:- module(bench_data,
          [ main_workload/1,
            data_folder/3,
            bench_file/2,
            program_file/3,
            recorded_answer/3
          ]).
:- use_module(library(filesex), [directory_file_path/3, make_directory_path/1]).
:- use_module(library(lists), [member/2]).
:- use_module(library(process), [process_create/3]).
:- use_module('../support/files', [project_path/2, write_file/2]).

/** <module> The workloads, their data and their right answers
*/

%!  main_workload(?Name:atom) is nondet.
%
%   The workloads that are compared with other engines.

main_workload(Name) :-
    member(Name, [ debian, closure, same_gen, points_to, alias, context, triangles, reach, chain,
                   group, rank, report
                 ]).

data_set(bound_left, Set) => Set = reach.
data_set(bound_right, Set) => Set = reach.
data_set(next_loop, Set) => Set = chain.
data_set(deep_tree, Set) => Set = tree.
data_set(Workload, Set) => Set = Workload.

%!  data_folder(+Workload:atom, +Scale:number, -Folder:atom) is det.
%
%   Makes the data on first use, and keeps it in `ordlog-bench` in the system's temporary folder.

data_folder(Workload, Scale, Folder) :-
    data_set(Workload, Set),
    current_prolog_flag(tmp_dir, Temporary),
    (   Scale =:= 1
    ->  format(atom(Folder), "~w/ordlog-bench/~w", [Temporary, Set])
    ;   format(atom(Folder), "~w/ordlog-bench/~w-x~g", [Temporary, Set, Scale])
    ),
    directory_file_path(Folder, done, Done),
    (   exists_file(Done)
    ->  true
    ;   make_directory_path(Folder),
        bench_file('make_data.py', Script),
        process_create(path(python3), [Script, Set, Scale, Folder], []),
        write_file(Done, "")
    ).

%!  bench_file(+Relative:atom, -File:atom) is det.

bench_file(Relative, File) :-
    directory_file_path('tests/bench', Relative, Path),
    project_path(Path, File).

%!  program_file(+Workload:atom, ?Extension:atom, -File:atom) is nondet.

program_file(Workload, Extension, File) :-
    member(Extension, [pl, odl, dl, sql]),
    format(atom(Relative), "programs/~w.~w", [Workload, Extension]),
    bench_file(Relative, File),
    exists_file(File).

%!  recorded_answer(?Workload:atom, ?Scale:number, ?Answer:string) is nondet.
%
%   What a peer or a program written for that one question gave, never ordlog. Debian's tenfold data is
%   ten separate copies. A long answer is recorded as its SHA-256.

recorded_answer(debian, 1, "8051899\t62\t226111430").
recorded_answer(closure, 1, "9000000\t13495500000").
recorded_answer(same_gen, 1, "2030350").
recorded_answer(points_to, 1, "3157832\t287570565258").
recorded_answer(alias, 1, "778411\t366738\t2669231").
recorded_answer(context, 1, "5423268\t24422647571").
recorded_answer(triangles, 1, "3088985\t12351042264").
recorded_answer(reach, 1, "979967\t19667").
recorded_answer(chain, 1, "49500550").
recorded_answer(group, 1, "659798994\t13343\t74983378727").
recorded_answer(rank, 1, "224790000807\t4500001496662").
recorded_answer(report, 1, "02948152ba2570a8956ac98ac0cf224fe004d3b9e2d0830549ab892ff888eda1").
recorded_answer(deep_tree, 1, "7d94e18aece4d26f42cf788a9d2388ff242455f24bde42ae9c99496589b54dec").
recorded_answer(deep_tree, 0.1, "caebf7991fb3af3b172ead7a6c453e214d4b243c81b2820de6febd232bcae861").
recorded_answer(next_loop, 1, "49500550").
recorded_answer(next_loop, 0.1, "4964633").
recorded_answer(report, 10, "53a9cf66d8c22a7c8e3b7305cc1a8c6876d102fe524da219c5ff013c23b3fcc0").
recorded_answer(group, 10, "2099341052\t42045\t7506026703207").
recorded_answer(rank, 10, "22493163207310\t450000014961740").
recorded_answer(bound_left, 1, "979967").
recorded_answer(chain, 10, "495001884").
recorded_answer(same_gen, 10, "20303500").
recorded_answer(reach, 10, "9801239\t195078").
recorded_answer(points_to, 10, "32335360\t32082184410626").
recorded_answer(alias, 10, "8328957\t3876839\t28398632").
recorded_answer(bound_right, 1, "979967").
recorded_answer(roads, 1, "245168\t85998369").
recorded_answer(closure, 10, "90003169\t426885030567").
recorded_answer(debian, 10, "80518990\t620\t2261114300").
recorded_answer(triangles, 10, "31342916\t734463047848").
