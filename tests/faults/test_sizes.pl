% The limits of docs/limits.md: a rule at a limit works, and one past it is refused with its place.
:- use_module('../support/support').
:- use_module(library(ordlog)).
:- use_module(library(ordlog/program/limits), [limit/2]).

% program(?Limit, +Size, -Text): answer/1 has the one answer 1.
program(arity, N, Text) :-
    repeated(N, "1", Ones),
    numbered(N, "X~d", Xs),
    member(Rules,
           [ "answer(X1) <- f(Xs).",
             "p(Xs) partition_by [X1, X2] order_by [desc(X3)] <- f(Xs).
              answer(N) <- p(Xs) @ [N, rank:N, dense_rank:N, next:nil, prev:nil], f(Xs).",
             ":- dl_ordered_set(p/Arity). p(Xs) <- f(Xs). p(Xs) <- p(Xs), f(Xs).
              answer(N) <- p(Xs) @ [N], f(Xs).",
             "p(Xs) <- _ = max(Y) : {f(Xs), Y = X1}. answer(X1) <- p(Xs), f(Xs)."
           ]),
    foldl(filled_in, ['Arity'-N, 'Xs'-Xs], Rules, Filled),
    format(string(Text), ":- style_check(-singleton). f(~w). ~w", [Ones, Filled]).
program(goals, N, Text) :-
    Others is N - 1,
    numbered(Others, "X < ~d + 1", Tests),
    format(string(Text), "e(1). answer(X) <- e(X), ~w.", [Tests]).
program(recursive_goals, N, Text) :-
    repeated(N, "answer(X)", Goals),
    format(string(Text), "answer(1). answer(X) <- ~w.", [Goals]).
program(nesting, N, Text) :-
    member(Open-Close, ["\\+ (e(X), "-")", "0 < count : {e(X), "-"}"]),
    nested(N, Open, "e(X)", Close, Goal),
    format(string(Text), "e(1). answer(X) <- e(X), ~w.", [Goal]).
program(conditions, N, Text) :-
    nested(N, "(", "e(X)", " -> e(X) ; X = 2)", Goal),
    format(string(Text), "e(1). answer(X) <- e(X), ~w.", [Goal]).
program(compounds, N, Text) :-
    nested(N, "s(", "X", ")", Term),
    format(string(Text), "e(1). p(~w) <- e(X). answer(N) <- N = count : {p(_)}.", [Term]).

repeated(N, Text, Joined) :-
    string_concat(Text, "~i", Format),
    numbered(N, Format, Joined).

numbered(N, Format, Joined) :-
    findall(Text, ( between(1, N, I), format(string(Text), Format, [I]) ), Texts),
    atomic_list_concat(Texts, ', ', Joined).

nested(N, Open, Core, Close, Text) :-
    findall(Part,
            ( between(1, N, _), Part = Open ; Part = Core ; between(1, N, _), Part = Close ),
            Parts),
    atomic_list_concat(Parts, Text).

filled_in(Name-Value, Text0, Text) :-
    atomic_list_concat(Parts, Name, Text0),
    format(atom(Glue), "~w", [Value]),
    atomic_list_concat(Parts, Glue, Text).

refused_at_load(Text, Most) :-
    load_program_messages(pl, Text, Module, Messages),
    unload_program(Module),
    format(string(Words), "limit of ~D", [Most]),
    once(( member(error-Message, Messages), contains_all(Message, ["program.pl:", Words]) )).

:- begin_tests(sizes).

test(at_the_limit, [forall(( limit(Name, Most), program(Name, Most, Text) )), Answers == [1]]) :-
    with_program(Text, Module, solutions(X, Module:answer(X), Answers)).

test(past_the_limit, forall(( limit(Name, Most), Size is Most + 1, program(Name, Size, Text) ))) :-
    refused_at_load(Text, Most).

test(pattern_is_no_large_term) :-
    repeated(600, "<$X>", Text),
    format(string(Program), "e(1). output(#~w#) <- e(X).", [Text]),
    repeated(600, "1", Expected),
    with_program(odl, Program, Module, with_output_to(atom(Printed), dl_print(Module:output))),
    assertion(Printed == Expected).

test(wide_input) :-
    refused_at_load(":- dl_input(p/1000000000, 'p.csv').", 240).

test(wide_helper_relation) :-
    numbered(150, "X~d", Xs),
    numbered(150, "Y~d", Ys),
    repeated(150, "1", Ones),
    format(string(Text),
           ":- style_check(-singleton). f(~w). g(1).
            answer(N) <- N = count : {f(~w), f(~w), ( g(X1) ; g(Y1) )}.", [Ones, Xs, Ys]),
    with_program(Text, Module, error_text(Module:answer(_), Message)),
    contains_all(Message, ["program.pl:", "limit of 255"]).

test(manual_states_each, forall(limit(_, Most))) :-
    project_path('docs/limits.md', Path),
    read_file_to_string(Path, Manual, []),
    format(string(Cell), "| ~D |", [Most]),
    contains_all(Manual, [Cell]).

:- end_tests(sizes).
