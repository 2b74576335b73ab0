:- module(ordlog_souffle_storage,
          [ storage_terms//2
          ]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [same_length/2]).
:- use_module('../fault', [fault/3, place_source/3]).
:- use_module('../files/parameters', [input_declaration/5, output_declaration/6]).
:- use_module(rules, [flat_terms//2, helper_name/3, stored_relation/3]).
:- use_module('../check/schema', [relation_has/2]).
:- autoload('../runtime/sieves', [sieve/4]).
:- autoload(subsumption, [kept_extreme/2, rules_reads/2, subsumption_rules/5]).

/** <module> The declarations of a Souffle relation
*/

%!  storage_terms(+Program, +Relation)// is det.
%
%   A `Term-Source` for each declaration of Relation and of its helpers, and for the rules between
%   them. Program is `program(Module, Schema, FlatSubsumptionRules)`.

storage_terms(Program, Relation) -->
    { Relation = relation(Name, Own, Columns, Traits, Place),
      length(Columns, Arity),
      stored_relation(Relation, Stored, StoredArity),
      place_source(Place, [], Source)
    },
    declare(Own/Arity, forward, Source),
    (   { Stored == Own }
    ->  []
    ;   { same_length(Columns, Terms), Head =.. [Own|Terms] },
        copying(Program, goal(Head), atom(Name, Terms), Source)
    ),
    filters(Program, Relation, Stored/StoredArity, Source),
    foldl(directive(Program, Relation), Traits).

declare(Indicator, Declaration, Source) -->
    [(:- ordlog:declare(Indicator, Declaration))-Source].

copying(program(_, Schema, _), Head, Goal, Source) -->
    flat_terms(Schema, flat([Head], [[]-Goal], Source)).

directive(program(_, Schema, _), Relation, io(Directive, Parameters, Place)) -->
    { Directive == output ; Directive == printsize },
    !,
    { Relation = relation(_, Own, Columns, _, _),
      length(Columns, Arity),
      output_declaration(Schema, Relation, Directive, Parameters, Place, Declaration),
      place_source(Place, [], Source)
    },
    (   { Declaration = souffle_output(Title, size), relation_has(Relation, eqrel) }
    ->  { stored_relation(Relation, Classes, _) },
        declare(Classes/2, souffle_output(Title, pairs), Source)
    ;   declare(Own/Arity, Declaration, Source)
    ).
directive(Program, Relation, io(input, Parameters, Place)) -->
    !,
    { Program = program(_, Schema, _),
      Relation = relation(Name, Own, Columns, _, _),
      length(Columns, Arity),
      input_declaration(Schema, Relation, Parameters, Place, Declaration),
      place_source(Place, [], Source)
    },
    (   { stored_relation(Relation, Own, _) }
    ->  declare(Own/Arity, Declaration, Source)
    ;   { helper_name(Name, input, Helper), length(Terms, Arity), Goal =.. [Helper|Terms] },
        declare(Helper/Arity, Declaration, Source),
        copying(Program, atom(Name, Terms), goal(Goal), Source)
    ).
directive(_, _, _) -->
    [].

%   What stands between the rows that rules derive and the relation. sieves.pl describes the filters.

filters(Program, Relation, Name/Arity, Source) -->
    { findall(Filter, filter(Program, Relation, Filter), Filters) },
    (   { Filters == [] }
    ->  []
    ;   { Filters = [subsumption(Rules)], kept_extreme(Rules, Modes) }
    ->  declare(Name/Arity, keep(Modes), Source)
    ;   { ( memberchk(subsumption(Rules), Filters) -> rules_reads(Rules, Reads) ; Reads = [] ),
          Closure = ordlog_souffle_storage:sieve(filters(Filters, Arity, Reads, Source))
        },
        declare(Name/Arity, sieve(Reads, Closure), Source)
    ).

filter(_, Relation, limit(Size)) :-
    relation_has(Relation, io(limitsize, Parameters, Place)),
    (   memberchk(n=Text, Parameters), atom_number(Text, Size), integer(Size)
    ->  true
    ;   fault(Place, ".limitsize needs a number of facts, as in (n=1000)", [])
    ).
filter(_, Relation, choice(Domains)) :-
    findall(Domain, relation_has(Relation, choice(Domain)), Domains),
    Domains \== [].
filter(program(Module, Schema, Flats), Relation, subsumption(Rules)) :-
    once(relation_has(Relation, subsumptive)),
    subsumption_rules(Module, Schema, Relation, Flats, Rules).
filter(_, Relation, equivalence) :-
    once(relation_has(Relation, eqrel)).
