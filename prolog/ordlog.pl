:- module(ordlog,
          [ dl_query/1,
            dl_refresh/0,
            dl_ordered/1,
            dl_ordered_set/1,
            dl_escape/1,
            dl_print/1,
            dl_aggregate/2,
            dl_keep/1,
            dl_monotonic/1,
            dl_once/1,
            dl_plugin/2,
            tp_operator/3,
            tp_iteration/3,
            tp_iteration/4,
            tp_stratify/3,
            dl_input/2,
            dl_input/3,
            dl_save/2,
            dl_save/3,
            dl_explain/1,
            dl_profile/1,
            dl_why/1,
            dl_why/2,
            op(1200, xfx, <-),
            op(750, yfx, partition_by),
            op(750, yfx, order_by),
            op(750, yfx, @)
          ]).
:- use_module(ordlog/lazy, []).
:- use_module(ordlog/read/clause, [declare_now/2]).
:- use_module(ordlog/read/syntaxes, []).
:- use_module(ordlog/run/builtins, []).
:- use_module(ordlog/run/call, [drop_results/0]).
:- autoload('ordlog/run/query', [query/1]).

/** <module> Bottom-up Datalog with order, aggregates and Prolog built-ins

A rule written with `<-` is a forward rule. It runs bottom-up, in C, when its predicate is called.
The result is kept, and follows every assert, retract and reload.

```
:- use_module(library(ordlog)).

edge(a, b).  edge(b, c).  edge(c, a).

path(X, Y) <- edge(X, Y).
path(X, Z) <- path(X, Y), edge(Y, Z).

?- path(a, Z).
```

With the library loaded, consult/1 also takes `.odl` files, in Brass's notation, and Souffle's
`.dl`.

The Prolog flags `ordlog_threads`, `ordlog_max_memory` and `ordlog_max_rounds` bound an evaluation.
*/

:- meta_predicate
    dl_query(:),
    dl_ordered(:),
    dl_ordered_set(:),
    dl_escape(:),
    dl_print(1),
    dl_aggregate(:, 2),
    dl_keep(:),
    dl_monotonic(:),
    dl_once(:),
    dl_plugin(:, 3),
    dl_input(:, +),
    dl_input(:, +, +),
    dl_save(:, +),
    dl_save(:, +, +),
    dl_explain(:),
    dl_profile(0),
    dl_why(:),
    dl_why(:, -).

%!  calls(+Goal, -Callee, -Polarity:oneof([positive,negative])) is nondet.
%
%   Hook: Goal calls Callee in a way that the call graph cannot see.

:- multifile calls/3.
:- dynamic calls/3.

%!  dl_query(:Body) is nondet.
%
%   Runs a rule body as a query, so that it may use positions and aggregates. Binds the variables
%   that occur outside every negation and aggregate. Answers come in the order of the body's ordered
%   literals, or else in standard order.

dl_query(Body) :-
    query(Body).

%!  dl_refresh is det.
%
%   Drops all results. Call it after a change to what cannot be watched, such as a file or a clock.

dl_refresh :-
    drop_results.

                /*******************************
                *          DIRECTIVES          *
                *******************************/

%!  dl_ordered(:Indicators) is det.
%
%   Declares ordered predicates: each fact has a key, and a call lists the facts by their keys.

dl_ordered(Module:Indicators) :-
    declare_now(Module, dl_ordered(Indicators)).

%!  dl_ordered_set(:Indicators) is det.
%
%   Like dl_ordered/1, but each fact has one entry: of those derived in the earliest round, the one
%   with the least key.

dl_ordered_set(Module:Indicators) :-
    declare_now(Module, dl_ordered_set(Indicators)).

%!  dl_escape(:Filter) is det.
%
%   The patterns in the rest of the file escape their values by Filter, not as HTML. It is one of
%   `raw`, `html`, `url`, `json`, `csv`, `sql`, `shell` and `latex`.

dl_escape(Module:Filter) :-
    declare_now(Module, dl_escape(Filter)).

%!  dl_aggregate(:Name, :Closure) is det.
%
%   Adds the aggregate `Name(T) : {Body}`. Its value is the Result of call(Closure, SortedBag,
%   Result), which may fail.

dl_aggregate(Module:Name, Closure) :-
    declare_now(Module, dl_aggregate(Name, Closure)).

%!  dl_keep(:Head) is det.
%
%   The predicate of Head keeps only the best value for each combination of Head's `_` arguments,
%   also inside recursion. The other arguments are `min`, `max` or lattice(Name/3).

dl_keep(Module:Head) :-
    declare_now(Module, dl_keep(Head)).

%!  dl_monotonic(:Indicators) is det.
%
%   Vouches that these predicates lose no answer when what they call gains one, so that all their
%   calls count as positive.

dl_monotonic(Module:Indicators) :-
    declare_now(Module, dl_monotonic(Indicators)).

%!  dl_once(:Indicators) is det.
%
%   Each ground instance of these predicates' rules fires once in an evaluation.

dl_once(Module:Indicators) :-
    declare_now(Module, dl_once(Indicators)).

%!  dl_plugin(:Indicators, :Closure) is det.
%
%   After each round, call(Closure, Known, Derived, Next) decides the facts of these predicates.
%   Known is the ordered set of their facts, and Derived lists every derivation. If it fails, Next
%   is the union.

dl_plugin(Module:Indicators, Closure) :-
    declare_now(Module, dl_plugin(Indicators, Closure)).

%!  dl_input(:Spec, +File) is det.
%!  dl_input(:Spec, +File, +Options:list) is det.
%
%   The rows of File are facts of a forward predicate. Spec is `Name/Arity`, a head whose arguments
%   are types, or a head whose arguments are `Column` or `Column:Type`. The file is read when a call
%   first needs it. Options are header/1, separator/1, encoding/1, skip/1, decimal/1, date_format/1
%   and empty/1; docs/data-files.md describes them.

dl_input(Spec, File) :-
    dl_input(Spec, File, []).

dl_input(Module:Spec, File, Options) :-
    declare_now(Module, dl_input(Spec, File, Options)).

                /*******************************
                *      LOADED WHEN CALLED      *
                *******************************/

%!  dl_print(:Closure) is det.
%
%   Writes each Piece of call(Closure, Piece) to the current output, as write/1 would.

dl_print(Closure) :-
    ordlog_lazy:dl_print(Closure).

%!  dl_save(:Goal, +File) is det.
%!  dl_save(:Goal, +File, +Options:list) is det.
%
%   Writes the answers of Goal to File, whole or not at all. The format follows the extension:
%   `.csv`, `.tsv`, `.facts`, `.json`, `.jsonl` or `.pl`.

dl_save(Goal, File) :-
    ordlog_lazy:dl_save(Goal, File).

dl_save(Goal, File, Options) :-
    ordlog_lazy:dl_save(Goal, File, Options).

%!  tp_operator(+Rules:list, +Module, -Facts:list) is det.
%
%   Facts are those that one round of Rules derives. Rules are `Head :- Body` terms and facts, whose
%   bodies run from left to right in Module.

tp_operator(Rules, Module, Facts) :-
    ordlog_lazy:tp_operator(Rules, Module, Facts).

%!  tp_iteration(+Rules:list, +Module, -Facts:list) is det.
%!  tp_iteration(+Rules:list, +Module, -Facts:list, +Options:list) is det.
%
%   Facts is the ordered set at the fixpoint of tp_operator/3, and stays visible in Module. The
%   plugin is Module:aggregate_facts/3 if that is defined. Options are once(true), plugin(Closure)
%   and stratify(true).

tp_iteration(Rules, Module, Facts) :-
    ordlog_lazy:tp_iteration(Rules, Module, Facts).

tp_iteration(Rules, Module, Facts, Options) :-
    ordlog_lazy:tp_iteration(Rules, Module, Facts, Options).

%!  tp_stratify(+Rules:list, +Module, -Strata:list(list)) is det.
%
%   Strata are the lists of Rules that belong together, lowest first.

tp_stratify(Rules, Module, Strata) :-
    ordlog_lazy:tp_stratify(Rules, Module, Strata).

%!  dl_explain(:Indicator) is det.
%
%   Prints the strata and plans that a predicate needs, and which of their goals call Prolog.

dl_explain(Indicator) :-
    ordlog_lazy:dl_explain(Indicator).

%!  dl_profile(:Goal) is semidet.
%
%   Calls Goal, and prints the time and the facts of each rule that ran.

dl_profile(Goal) :-
    ordlog_lazy:dl_profile(Goal).

%!  dl_why(:Fact) is semidet.
%!  dl_why(:Fact, -Proof) is nondet.
%
%   Prints a proof of Fact, or gives it as a term.

dl_why(Fact) :-
    ordlog_lazy:dl_why(Fact).

dl_why(Fact, Proof) :-
    ordlog_lazy:dl_why(Fact, Proof).
