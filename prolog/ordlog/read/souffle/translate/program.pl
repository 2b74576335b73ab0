:- module(ordlog_souffle_program,
          [ program_terms/4
          ]).
:- use_module(library(apply), [exclude/3, maplist/4, partition/4]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../check/conjunctions', [item_clause/2, warn_of_singletons/1]).
:- use_module('../fault', [convert_all/3, place_source/3]).
:- use_module('../check/infer', [constant_value/4, infer_types/2]).
:- use_module(rules, [flat_terms//2]).
:- use_module('../check/schema', [relation_has/2, schema_relation/4, schema_relations/2, schema_types/2]).
:- use_module('../check/scope', [scoped_clause/2, variable_names/2]).
:- use_module(steps, [clause_goals/4]).
:- use_module(storage, [storage_terms//2]).
:- autoload(counters, [numbered_clauses/3]).
:- autoload(inline, [inline_table/3, inlined_clause/3, is_inlined/2]).
:- autoload(subsumption, [recheck_clause/2]).

/** <module> From Souffle's facts and rules to ordlog's

A rule goes through conjunctions.pl, scope.pl, infer.pl, inline.pl and steps.pl, and is then flat:
`flat(Heads, Scheduled, Source)`. rules.pl writes that in standard syntax, and storage.pl declares the
relations.
*/

%!  program_terms(+Module, +Schema, +Items:list, -Terms:list) is det.
%
%   Terms lists `Term-Source` for the relations of Schema and the facts and rules among Items.

program_terms(Module, Schema, Items, Terms) :-
    convert_all(typed_clauses(Schema), Items, Typed),
    schema_relations(Schema, Relations0),
    inlining(Relations0, Schema, Typed, Inlining),
    schema_types(Schema, Types),
    convert_all(flat_clauses(context(Module, Types), Inlining), Typed, Flat0),
    without_open(Flat0, Relations0, Flat1, Relations),
    (   member(flat(_, Scheduled, _), Flat1), memberchk(_-counter(_), Scheduled)
    ->  numbered_clauses(Schema, Flat1, Flat2)
    ;   Flat2 = Flat1
    ),
    partition(is_subsumption, Flat2, Subsumptions, Derivations),
    findall(Recheck, ( member(Rule, Subsumptions), recheck_clause(Rule, Recheck) ), Rechecks),
    append(Rechecks, Derivations, Flat),
    convert_all(storage_terms(program(Module, Schema, Subsumptions)), Relations, Declarations),
    convert_all(flat_terms(Schema), Flat, Rules),
    append(Declarations, Rules, Terms).

is_subsumption(flat([], _, _)).

%   A fact of plain constants is flat already.

typed_clauses(Schema, fact(atom(rel(Name), Arguments, Place), _)) -->
    { schema_relation(Schema, Name, Place, Relation),
      \+ relation_has(Relation, inline),
      Relation = relation(_, _, Columns, _, _),
      maplist(column_value, Arguments, Columns, Values)
    },
    !,
    { place_source(Place, [], Source) },
    [flat([atom(Name, Values)], [], Source)].
typed_clauses(Schema, Item, Clauses, Rest) :-
    findall(Clause,
            ( item_clause(Item, Written),
              scoped_clause(Written, Clause),
              infer_types(Schema, Clause)
            ),
            Clauses, Rest),
    warn_of_singletons(Item).

column_value(const(Constant, Place), _-type(_, Kind, _), Value) :-
    constant_value(Constant, Kind, Place, Value).

inlining(Relations, Schema, Typed, Inlining) :-
    (   member(Relation, Relations), relation_has(Relation, inline)
    ->  inline_table(Schema, Typed, Table),
        Inlining = inline(Table)
    ;   Inlining = none
    ).

flat_clauses(_, _, flat(Heads, Scheduled, Source)) -->
    !,
    [flat(Heads, Scheduled, Source)].
flat_clauses(Context, none, Clause) -->
    !,
    { flat_clause(Context, Clause, Flat) },
    [Flat].
flat_clauses(Context, inline(Table), Clause0, Flats, Rest) :-
    findall(Flat,
            ( inlined_clause(Table, Clause0, Clause),
              (   Clause = clause([atom(Name, _, _)], _, _), is_inlined(Table, Name)
              ->  catch(flat_clause(Context, Clause, Flat), error(ordlog(souffle(_, _)), _),
                        Flat = open(Name))
              ;   flat_clause(Context, Clause, Flat)
              )
            ),
            Flats, Rest).

flat_clause(Context, Clause, flat(Heads, Scheduled, Source)) :-
    clause_goals(Context, Clause, Heads, Scheduled),
    Clause = clause(Written, Literals, Place),
    variable_names([Written|Literals], Names),
    place_source(Place, Names, Source).

%   An inline relation that leaves a variable for its callers to bind is no predicate.

without_open(Flat0, Relations0, Flat, Relations) :-
    findall(Name, member(open(Name), Flat0), Open0),
    sort(Open0, Open),
    exclude(defines_any(Open), Flat0, Flat),
    exclude(defines_any(Open), Relations0, Relations).

defines_any(_, open(_)).
defines_any(Names, flat([atom(Name, _)], _, _)) :-
    memberchk(Name, Names).
defines_any(Names, relation(Name, _, _, _, _)) :-
    memberchk(Name, Names).
