:- module(ordlog_helper,
          [ job_option/2,
            helper_relation//5,
            helper_rules//6,
            core_rule//3,
            is_helper/1,
            distinct_definitions/2
          ]).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(assoc), [empty_assoc/1, get_assoc/3, put_assoc/4]).
:- use_module(library(lists), [append/3]).

/** <module> The relations that a rewrite adds

A helper relation is named Kind(Hash), after what it is for and a hash of its rules. Rules that need
the same helper therefore share it, in one stratum or in several. The helpers of a copy that runs on
demand are its own, since they are part of its fixpoint.

The nonterminals here describe a list of definitions, in which those of a helper are grouped as
helper(Id, Definitions) until distinct_definitions/2 drops the repeats.

A job is job(Source, Options): the place of the rule, and the options of lower_scoped//2.
*/

%!  job_option(+Job, ?Option) is semidet.

job_option(job(_, Options), Option) :-
    memberchk(Option, Options).

%!  helper_relation(+Kind, +Columns:list, +Bodies:list, +Job, -Atom)// is det.
%
%   Atom reads a helper that holds Columns for each solution of each of the core Bodies.

helper_relation(Kind, Columns, Bodies, Job, atom(Id, Columns)) -->
    { length(Columns, Arity),
      maplist(headed(atom(Id, Columns)), Bodies, Rules)
    },
    helper_rules(Kind, Arity, [], Rules, Job, Id).

headed(Head, Body, Head-Body).

%!  helper_rules(+Kind, +Arity, +Options, +Rules:list, +Job, -Id)// is det.
%
%   Defines the helper Id by Rules, which are pairs Head-Body that hold the variable Id.

helper_rules(Kind, Arity, Options, Rules, Job, Id) -->
    { maplist(copy_term, Rules, Apart),
      ignore(job_option(Job, on_demand(Copy))),
      variant_sha1(Copy-Arity-Options-Apart, Digest),
      sub_atom(Digest, 0, 16, _, Hash),
      Id =.. [Kind, Hash],
      foldl(paired_rule(Job), Rules, Definitions, [])
    },
    [helper(Id, [relation(Id, Arity, Options)|Definitions])].

paired_rule(Job, Head-Body) -->
    core_rule(Head, Job, Body).

%!  core_rule(+Head, +Job, +Body:list)// is det.
%
%   A core rule that shares no variable with any other.

core_rule(Head, job(Source, _), Body) -->
    { copy_term(rule(Head, Body, Source), Rule) },
    [Rule].

%!  is_helper(@Id) is semidet.
%
%   Id has the form of a helper's name.

is_helper(Id) :-
    compound(Id),
    compound_name_arguments(Id, _, [Hash]),
    atom(Hash).

%!  distinct_definitions(+Grouped:list, -Definitions:list) is det.
%
%   Definitions define each helper of Grouped once, where it is first needed.

distinct_definitions(Grouped, Definitions) :-
    empty_assoc(Seen),
    foldl(distinct_definition, Grouped, Seen-Definitions, _-[]).

distinct_definition(helper(Id, Own), Seen0-Definitions, State) =>
    (   get_assoc(Id, Seen0, _)
    ->  State = Seen0-Definitions
    ;   put_assoc(Id, Seen0, true, Seen),
        append(Own, Rest, Definitions),
        State = Seen-Rest
    ).
distinct_definition(Definition, Seen-Definitions, State) =>
    Definitions = [Definition|Rest],
    State = Seen-Rest.
