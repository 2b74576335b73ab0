:- module(ordlog_describe, [job_plans/4]).
:- use_module(library(apply), [convlist/3, foldl/4, maplist/2, maplist/3]).
:- use_module(library(lists), [nth0/3, nth1/3]).
:- use_module(library(terms), [mapsubterms/3]).
:- use_module('../inspect/names', [id_name/2]).
:- use_module(planner, [plan_rule/4]).
:- use_module(relation, [relation_about/4]).

/** <module> Plans as text
*/

%!  job_plans(+Job, +Caution:nonneg, +Deltas:list, -Plans:list(string)) is det.
%
%   Plans are those that the present sizes give for the atoms Deltas, or if there are none, for all
%   that the rule can start from.

job_plans(Job, Caution, Used, Plans) :-
    (   Used == []
    ->  possible_deltas(Job, Deltas)
    ;   Deltas = Used
    ),
    maplist(plan_text(Job, Caution), Deltas, Plans).

possible_deltas(job(_, _, _, Members), Deltas) :-
    findall(Delta, ( nth1(Delta, Members, Member), Member \== none ), Recursive),
    (   Recursive == []
    ->  Deltas = [0]
    ;   Deltas = Recursive
    ).

plan_text(Job0, Caution, Delta, Text) :-
    copy_term(Job0, Job),
    plan_rule(Job, Delta, Caution, plan(Steps, _, _, _)),
    maplist(arg(5), Steps, Notes0),
    arg(1, Job, rule(_, _, Source)),
    name_variables(Source),
    mapsubterms(operand_term, Notes0, Notes),
    term_variables(Notes, Unnamed),
    foldl(name_anonymously, Unnamed, 1, _),
    convlist(note_text, Notes, Parts),
    (   Parts == []
    ->  Text = "a fact"
    ;   atomic_list_concat(Parts, '; ', Joined),
        atom_string(Joined, Text)
    ).

name_variables(Source) :-
    (   Source = source(_, _, _, Names),
        is_list(Names)
    ->  maplist(name_variable, Names)
    ;   true
    ).

name_variable(Name = Variable) :-
    (   ( var(Variable) -> Slot = Variable ; Variable = v(_, Slot, _) ),
        var(Slot)
    ->  Slot = '$VAR'(Name)
    ;   true
    ).

name_anonymously('$VAR'(Name), Number, Next) :-
    atom_concat('_', Number, Name),
    Next is Number + 1.

operand_term(Operand, Term) :-
    compound(Operand),
    (   Operand = v(Bit, Term, _)
    ->  integer(Bit)
    ;   Operand = c(Term)
    ).

note_text(Note, Text) :-
    note_format(Note, Format, Terms),
    maplist(term_text, Terms, Texts),
    format(string(Text), Format, Texts).

term_text(Term, Text) :-
    format(string(Text), '~W',
           [Term, [quoted(true), numbervars(true), spacing(next_argument), max_depth(12)]]).

note_format(scan(Rows, Atom, Key, _), Format, [Goal]) :-
    atom_goal(Atom, Goal),
    (   Rows == new
    ->  Format = 'scan new ~s'
    ;   Key == []
    ->  Format = 'scan ~s'
    ;   Format = 'look up ~s'
    ).
note_format(expand(Variable), 'spread ~s', [Variable]).
note_format(join(Atom, Key), 'join ~s on ~s', [Goal, Values]) :-
    atom_goal(Atom, Goal),
    arg(2, Atom, Args),
    maplist(column_of(Args), Key, Values).
note_format(test(Atom), 'check ~s', [Goal]) :-
    atom_goal(Atom, Goal).
note_format(absent(Relation, Args), 'check \\+ ~s', [Goal]) :-
    atom_goal(atom(Relation, Args), Goal).
note_format(intersect(Variable, Atoms), 'intersect ~s for ~s', [Goals, Variable]) :-
    maplist(atom_goal, Atoms, Goals).
note_format(match(Whole, Name, Parts), 'match ~s', [Whole = Term]) :-
    compound_name_arguments(Term, Name, Parts).
note_format(build(Whole, Name, Parts), 'build ~s', [Whole = Term]) :-
    compound_name_arguments(Term, Name, Parts).
note_format(goal(Goal), '~s', [Goal]).
note_format(prolog(Goal), 'call Prolog: ~s', [Goal]).

column_of(Args, Column, Arg) :-
    nth0(Column, Args, Arg).

atom_goal(Atom, Goal) :-
    arg(1, Atom, Relation),
    arg(2, Atom, Operands),
    relation_about(Relation, Label, Arity, _),
    id_name(Label, Name),
    (   Arity =:= 0
    ->  Goal = Name
    ;   maplist(shown_operand, Operands, Args),
        Goal =.. [Name|Args]
    ).

shown_operand(Operand, Arg) :-
    (   Operand == any
    ->  Arg = '$VAR'('_')
    ;   Arg = Operand
    ).
