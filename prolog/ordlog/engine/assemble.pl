:- module(ordlog_assemble,
          [ assemble_stratum/4,
            has_exact_rounds/2,
            job_rule/2,
            rule_schedule/3,
            head_relation/2
          ]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/3, maplist/4]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(lists), [append/3, max_member/2, member/2, nth0/3]).
:- use_module(library(ordsets), [ord_subtract/3]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module('../analyse/variables', [is_among/2]).
:- use_module(relation, [relation_about/4, relation_new/4]).

/** <module> From core rules to the description of a stratum

This does what needs no data: it numbers the stratum's own relations, finds the recursive atoms, and
chooses how each own relation is grouped. `c/swi/stratum.c` describes the result. Each rule in it
carries a job, which C hands to the planner when the rule first has work:

    job(Rule, Schedule, Member, Members)

Member is the member column of the head's relation. Members has one element for each positive atom:
the member column of its relation if the rule is recursive through it, and otherwise `none`.
*/

%!  job_rule(+Job, -Rule) is det.

job_rule(job(Rule, _, _, _), Rule).

%!  rule_schedule(+Wrapped, -Rule, -Schedule:oneof([on_new_rows, every_round, once])) is det.

rule_schedule(every_round(Rule), Rule, every_round).
rule_schedule(once(Rule), Rule, once).
rule_schedule(rule(Head, Body, Source), rule(Head, Body, Source), on_new_rows).

%!  head_relation(+Head, -Relation) is det.

head_relation(Head, Relation) :-
    arg(1, Head, Relation).

%!  assemble_stratum(+Rules:list, :Options:list, -Description, -Waiting:list) is det.
%
%   Waiting are the new relations in which rows wait at a gate.

assemble_stratum(Wrapped, Module:Options, Description, Waiting) :-
    Description = stratum(Targets, Compiled, Gates, After, Exact, Relations),
    maplist(rule_schedule, Wrapped, Rules, Schedules),
    foldl(option_gate(Module), Options, Barriers, []),
    maplist(arg(1), Barriers, Waiting),
    own_relations(Rules, Options, Barriers, Own),
    voters(Rules, Options, Voters),
    member_columns(Voters, Own, Targets),
    foldl(numbered_target, Targets, Pairs, 0, _),
    list_to_assoc(Pairs, Numbers),
    maplist(compile_rule(Numbers, Barriers), Rules, Schedules, Compiled),
    maplist(compile_gate(Numbers), Barriers, Gates),
    after_round(Options, Module, After),
    ( has_exact_rounds(Wrapped, Options) -> Exact = true ; Exact = false ),
    other_relations(Rules, Own, Others),
    append(Own, Others, Relations).

option_gate(Module, Option) -->
    (   { gate_option(Option, Module, Waiting, Relation, How) }
    ->  { relation_about(Relation, Label, Arity, _),
          relation_new(Label, Arity, [], Waiting)
        },
        [gate(Waiting, Relation, How)]
    ;   []
    ).

gate_option(hold(Relation, Level), _, _, Relation, Level).
gate_option(sieve(Relation, Closure), Module, Waiting, Relation,
            call(Module:Closure, Waiting, Relation)).

after_round(Options, Module, After) :-
    (   memberchk(after_round(Goal), Options)
    ->  After = Module:Goal
    ;   After = none
    ).

%!  has_exact_rounds(+Rules:list, +Options:list) is semidet.

has_exact_rounds(Rules, Options) :-
    (   memberchk(every_round(_), Rules)
    ;   member(Option, [exact_rounds, after_round(_), sieve(_, _)]),
        memberchk(Option, Options)
    ),
    !.

own_relations(Rules, Options, Barriers, Own) :-
    findall(Relation,
            (   member(rule(atom(Relation, _), _, _), Rules)
            ;   member(rule(fold(Relation, _, _, _), _, _), Rules)
            ;   member(own(Relation), Options)
            ;   member(gate(From, To, _), Barriers),
                member(Relation, [From, To])
            ),
            Found),
    sort(Found, Own).

other_relations(Rules, Own, Others) :-
    findall(Relation,
            (   member(rule(_, Body, _), Rules),
                member(Literal, Body),
                ( Literal = atom(Relation, _) ; Literal = absent(Relation, _) )
            ),
            Found),
    sort(Found, Read),
    ord_subtract(Read, Own, Others).

numbered_target(target(Relation, Member), Relation-own(Number, Member), Number, Next) :-
    Next is Number + 1.

compile_gate(Numbers, gate(Waiting, Relation, How), gate(From, To, How)) :-
    get_assoc(Waiting, Numbers, own(From, _)),
    get_assoc(Relation, Numbers, own(To, _)).

compile_rule(Numbers, Barriers, Rule, Schedule,
             rule(Target, Schedule, Reads, Folds, job(Rule, Schedule, Member, Members))) :-
    Rule = rule(Head, Body, _),
    head_relation(Head, Relation),
    (   memberchk(gate(Waiting, Relation, _), Barriers)
    ->  get_assoc(Waiting, Numbers, own(Target, Member))
    ;   get_assoc(Relation, Numbers, own(Target, Member))
    ),
    head_folds(Head, Folds),
    reads(Body, first, Head-Schedule, Numbers, Reads, Members).

head_folds(atom(_, _), none).
head_folds(fold(_, Keys, Folds, _), folds(Width, Folds)) :-
    length(Keys, Width).

reads([], _, _, _, [], []).
reads([Literal|Literals], Place, Head-Schedule, Numbers, Reads0, Members0) :-
    (   Literal = atom(Relation, _)
    ->  Reads0 = [read(Relation, Target, Needed)|Reads],
        Members0 = [Member|Members],
        (   may_recur(Head, Schedule, Place),
            get_assoc(Relation, Numbers, own(Target, Member))
        ->  true
        ;   Target-Member = none-none
        ),
        needed(Head, Place, Needed)
    ;   Reads0-Members0 = Reads-Members
    ),
    reads(Literals, later, Head-Schedule, Numbers, Reads, Members).

may_recur(atom(_, _), on_new_rows, _).
may_recur(fold(_, _, _, _), on_new_rows, first).

%   Whether the rule derives nothing while the atom has no rows.

needed(atom(_, _), _, true).
needed(fold(_, Keys, _, Seeding), Place, Needed) :-
    (   Keys \== [],
        ( Seeding == plain ; Place == first )
    ->  Needed = true
    ;   Needed = false
    ).

%   The rules that were split know best which column a recursion passes on.

voters(Rules, Options, Voters) :-
    (   memberchk(split_from(Originals), Options)
    ->  append(Originals, Rules, Voters)
    ;   Voters = Rules
    ).

%!  member_columns(+Rules, +Own, -Targets) is det.
%
%   The best member column is one that the rules only pass on, above all from a recursive atom: they
%   can then move its values a group at a time. A computed column comes next, as the others
%   make the better key. The last column wins a tie.

member_columns(Rules, Own, Targets) :-
    maplist(present, Own, Marked),
    list_to_assoc(Marked, IsOwn),
    findall(Vote, vote(Rules, IsOwn, Vote), Votes),
    election(Votes, Own, First),
    findall(Vote, agreement(Rules, First, Vote), AllVotes, Votes),
    election(AllVotes, Own, Targets).

election(Votes, Own, Targets) :-
    msort(Votes, Sorted),
    group_pairs_by_key(Sorted, Grouped),
    list_to_assoc(Grouped, Ballots),
    maplist(elected(Ballots), Own, Targets).

%   Of equally good columns, one that comes from the member of another own relation wins.

agreement(Rules, Targets, Relation-(Column-10)) :-
    Targets = [_, _|_],
    findall(Own-Member, member(target(Own, Member), Targets), Pairs),
    list_to_assoc(Pairs, Members),
    member(rule(atom(Relation, Args), Body, _), Rules),
    member(atom(Read, ReadArgs), Body),
    Read \== Relation,
    get_assoc(Read, Members, Member),
    nth0(Member, ReadArgs, Passed),
    nth0(Column, Args, Arg),
    Arg == Passed.

present(Relation, Relation-true).

vote(Rules, IsOwn, Relation-(Column-Weight)) :-
    member(rule(atom(Relation, Args), Body, _), Rules),
    Args = [_, _|_],
    term_singletons(Body, Passed),
    nth0(Column, Args, Arg),
    (   nonvar(Arg)
    ->  ground(Arg),
        Weight = -1
    ;   member(Literal, Body),
        computes(Literal, Result),
        Result == Arg
    ->  Weight = 2
    ;   is_among(Passed, Arg),
        member(atom(Read, ReadArgs), Body),
        is_among(ReadArgs, Arg),
        (   Read == Relation,
            nth0(Column, ReadArgs, InPlace),
            InPlace == Arg
        ->  Weight = 150
        ;   get_assoc(Read, IsOwn, _)
        ->  Weight = 100
        ;   Weight = 1
        )
    ).

computes(arith(Result is _), Result).
computes(arith(Result is _, _), Result).

elected(Ballots, Relation, target(Relation, Member)) :-
    relation_about(Relation, _, Arity, _),
    Last is max(0, Arity - 1),
    (   get_assoc(Relation, Ballots, Votes)
    ->  findall(Score-Column,
                ( between(0, Last, Column), foldl(add_vote(Column), Votes, 0, Score) ),
                Scores),
        max_member(_-Member, Scores)
    ;   Member = Last
    ).

add_vote(Column, Voted-Weight, Score0, Score) :-
    (   Voted == Column
    ->  Score is Score0 + Weight
    ;   Score = Score0
    ).
