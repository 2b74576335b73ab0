:- module(random_hunt, []).
:- use_module(library(lists), [subtract/3]).
:- use_module(library(main), [argv_options/3, main/0]).
:- use_module(library(option), [merge_options/3]).
:- use_module(campaign, [campaign/2]).
:- use_module(programs, [all_features/1]).

/** <module> Compares the product with the reference evaluator on any number of random programs

    swipl tests/random/hunt.pl --kind=live --seed=1000 --count=5000 --without=plugin,hidden
*/

:- initialization(main, main).

opt_type(kind, kind, oneof([static, live, threaded])).
opt_type(seed, seed, integer).
opt_type(count, count, natural).
opt_type(faults, faults, natural).
opt_type(only, only, atom).
opt_type(without, without, atom).
opt_type(shrink, shrink, boolean).

opt_meta(only, 'FEATURES').
opt_meta(without, 'FEATURES').

opt_help(kind, "static (the default), live (with updates) or threaded (with updates during calls)").
opt_help(seed, "The first seed (default: 1)").
opt_help(count, "How many seeds to try (default: 1000)").
opt_help(faults, "Stop after so many faults (default: 3)").
opt_help(only, Help) :-
    all_features(Features),
    atomic_list_concat(Features, ', ', Names),
    string_concat("The features to use, joined by commas, out of: ", Names, Help).
opt_help(without, "Features to leave out").
opt_help(shrink, "Shrink each failing trial (the default)").

main(Argv) :-
    set_stream(user_output, encoding(utf8)),
    set_prolog_flag(verbose, normal),
    argv_options(Argv, [], Given),
    all_features(All),
    feature_option(only, Given, All, Wanted),
    feature_option(without, Given, [], Unwanted),
    subtract(Wanted, Unwanted, Features),
    merge_options(Given, [count(1000), features(Features)], Options),
    campaign(Options, tally(Agreed, Skipped, Faults)),
    format("~d agreed, ~d skipped, ~d failed~n", [Agreed, Skipped, Faults]),
    (   Faults =:= 0
    ->  true
    ;   halt(1)
    ).

feature_option(Name, Options, Default, Features) :-
    Option =.. [Name, Text],
    (   memberchk(Option, Options)
    ->  atomic_list_concat(Features, ',', Text)
    ;   Features = Default
    ).
