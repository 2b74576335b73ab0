:- module(ordlog_souffle_subsumption,
          [ subsumption_rules/5,
            reads_relations/1,
            recheck_clause/2,
            rules_reads/2,
            kept_extreme/2
          ]).
:- use_module(library(apply), [maplist/3, maplist/4]).
:- use_module(library(lists), [append/3, member/2, select/3]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module('../fault', [unsupported/3]).
:- use_module(rules, [stored_row/4]).
:- use_module('../check/schema', [schema_relation/4]).

/** <module> Souffle's subsumption rules as core literals

A rule is `subsumes(Greater, Lesser, Literals, Source)`. Greater and Lesser are rows. Literals is the
whole body, in which the relations of those rows are `greater` and `lesser`. Any other use of the rule's
own relation is `own`, and another relation is its Pred.
*/

%!  subsumption_rules(+Module, +Schema, +Relation, +Flats:list, -Rules:list) is det.
%
%   Rules are those of the flat subsumption rules that belong to Relation.

subsumption_rules(Module, Schema, Relation, Flats, Rules) :-
    Relation = relation(Name, _, _, _, _),
    findall(subsumes(Greater, Lesser, Literals, Source),
            ( member(flat([], Scheduled, Source), Flats),
              pairs_values(Scheduled, Goals),
              memberchk(compared(lesser, Name, _), Goals),
              maplist(literal(Module-Schema, Relation, Source), Goals, Literals),
              memberchk(atom(greater, Greater), Literals),
              memberchk(atom(lesser, Lesser), Literals)
            ),
            Rules).

literal(_, _, _, core(Literal), Literal) :-
    !.
literal(_, Own, _, compared(Role, _, Terms), atom(Role, Row)) :-
    !,
    stored_row(Own, _, Terms, Row).
literal(In, Own, _, atom(Name, Terms), atom(Id, Row)) :-
    !,
    relation_row(In, Own, Name, Terms, Id, Row).
literal(In, Own, _, not([atom(Name, Terms)]), absent(Id, Row)) :-
    !,
    relation_row(In, Own, Name, Terms, Id, Row).
literal(_, _, source(File, Line, Column, _), _, _) :-
    unsupported(at(File, Line, Column),
                "An aggregate, autoinc() or a negated inline relation in a subsumption rule", []).

relation_row(Module-Schema, Own, Name, Terms, Id, Row) :-
    (   Own = relation(Name, _, _, _, _)
    ->  Id = own,
        stored_row(Own, _, Terms, Row)
    ;   schema_relation(Schema, Name, _, relation(_, Predicate, _, _, _)),
        length(Terms, Arity),
        Id = Module:Predicate/Arity,
        Row = Terms
    ).

%!  reads_relations(+Rule) is semidet.
%
%   The body of Rule has an atom besides the two that it compares.

reads_relations(subsumes(_, _, Literals, _)) :-
    member(atom(Id, _), Literals),
    Id \== lesser,
    Id \== greater,
    !.

%!  recheck_clause(+FlatSubsumption, -Flat) is semidet.
%
%   An old fact can become subsumed when another relation of the body grows. Flat then derives it
%   again, which brings it before the sieve.

recheck_clause(flat([], Scheduled0, Source), flat([atom(Name, Lesser)], Scheduled, Source)) :-
    memberchk(_-atom(_, _), Scheduled0),
    memberchk(_-compared(lesser, Name, Lesser), Scheduled0),
    memberchk(_-compared(greater, Name, Greater), Scheduled0),
    maplist(as_plain_atom, Scheduled0, Plain),
    append(Plain, [[]-core(test(Lesser \== Greater))], Scheduled).

as_plain_atom(Gives-Goal0, Gives-Goal) :-
    ( Goal0 = compared(_, Name, Terms) -> Goal = atom(Name, Terms) ; Goal = Goal0 ).

%!  rules_reads(+Rules:list, -Preds:ordset) is det.
%
%   Preds are the other relations that Rules read.

rules_reads(Rules, Preds) :-
    findall(Pred,
            ( member(subsumes(_, _, Literals, _), Rules),
              Pred = _:_,
              ( member(atom(Pred, _), Literals) ; member(absent(Pred, _), Literals) )
            ),
            Preds0),
    sort(Preds0, Preds).

%!  kept_extreme(+Rules:list, -Modes:list) is semidet.
%
%   Rules only keep the least or the greatest number in one column for each value of the others, as
%   dl_keep/1 does with Modes.

kept_extreme([subsumes(Greater, Lesser, Literals, _)], Modes) :-
    Literals = [_, _, _],
    memberchk(arith(Comparison, _), Literals),
    Comparison =.. [Operator, Left, Right],
    (   extreme(Operator, Mode, _), Better-Worse = Left-Right
    ;   extreme(Operator, _, Mode), Better-Worse = Right-Left
    ),
    maplist(column_mode(Better, Worse, Mode), Greater, Lesser, Modes),
    once(select(Mode, Modes, Keys)),
    \+ memberchk(Mode, Keys),
    term_variables([Worse|Greater], Distinct),
    Distinct == [Worse|Greater],
    !.

extreme(<, min, max).  extreme(=<, min, max).  extreme(>, max, min).  extreme(>=, max, min).

column_mode(Better, Worse, Extreme, Greater, Lesser, Mode) :-
    (   Greater == Better, Lesser == Worse
    ->  Mode = Extreme
    ;   Greater == Lesser,
        Mode = key
    ).
