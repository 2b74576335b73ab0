:- module(ordlog_inspect_text,
          [ goal_text/2,
            rule_text/2,
            computation_text/3,
            place_text/2,
            write_noted/3
          ]).
:- use_module(library(apply), [foldl/4, maplist/2, maplist/3]).
:- use_module('../program/store', [loader_declaration/4]).
:- use_module(literals, [body_term/2, literal_term/2]).
:- use_module(names, [id_text/2]).

/** <module> Goals, rules and places as text for people
*/

%!  goal_text(+Goal, -Text:string) is det.
%
%   Variables get letters, or `_` if they occur once.

goal_text(Goal, Text) :-
    named_text(Goal, [], Text).

%!  rule_text(+CoreRule, -Text:string) is det.
%
%   Variables keep the names of the rule's source where they have one.

rule_text(rule(Head, Body, source(_, _, _, Names)), Text) :-
    literal_term(Head, Fact),
    (   Body == []
    ->  Rule = Fact
    ;   body_term(Body, Goal),
        Rule = '<-'(Fact, Goal)
    ),
    named_text(Rule, Names, Text).

named_text(Term, Names, Text) :-
    copy_term_nat(Term-Names, Copy-Bindings),
    term_singletons(Copy, Singletons),
    maplist(name_variable, Bindings),
    maplist(name_variable('_'), Singletons),
    term_variables(Copy, Unnamed),
    foldl(give_letter(Names), Unnamed, 0, _),
    with_output_to(string(Text), write_goal(Copy, 1200)).

name_variable(Name = Variable) :-
    name_variable(Name, Variable).

name_variable(Name, Variable) :-
    ignore(Variable = '$VAR'(Name)).

give_letter(Names, '$VAR'(Name), From, Next) :-
    between(From, inf, Number),
    format(atom(Name), "~W", ['$VAR'(Number), [numbervars(true)]]),
    \+ memberchk(Name = _, Names),
    !,
    Next is Number + 1.

% Operators that make goals get blanks around them, which write_term/2 leaves out.
write_goal(Goal, Limit) :-
    (   spaced(Goal, Priority, Parts)
    ->  ( Priority > Limit -> Shown = ['(', Goal-Priority, ')'] ; Shown = Parts ),
        maplist(write_part, Shown)
    ;   write_term(Goal, [ numbervars(true), quoted(true), spacing(next_argument), module(ordlog),
                           priority(Limit)
                         ])
    ).

spaced(\+ Goal, 900, ['\\+ ', Goal-900]).
spaced(Form:{Body}, 200, [Form-199, ' : {', Body-1200, '}']).
spaced(Goal, Priority, [Left-LeftLimit, Gap, Right-RightLimit]) :-
    compound(Goal),
    compound_name_arguments(Goal, Name, [Left, Right]),
    current_op(Priority, Type, ordlog:Name),
    Priority >= 700,
    memberchk(Type-LeftDrop-RightDrop, [xfx-1-1, xfy-1-0, yfx-0-1]),
    LeftLimit is Priority - LeftDrop,
    RightLimit is Priority - RightDrop,
    ( Name == (',') -> Gap = ', ' ; atomic_list_concat([' ', Name, ' '], Gap) ).

write_part(Part) :-
    ( Part = Goal-Limit -> write_goal(Goal, Limit) ; write(Part) ).

%!  computation_text(+Id, +Inputs:list, -Text:atom) is det.
%
%   Text says how a relation that no rule derives is made from the relations Inputs.

computation_text(Id, Inputs, Text) :-
    (   Id = input(Pred, Number),
        loader_declaration(Pred, Number, input(_, File, _), _)
    ->  format(atom(Text), "read from ~w", [File])
    ;   Id = ranking(Ordered, _, _)
    ->  id_text(entries(Ordered), Entries),
        format(atom(Text), "sorted and numbered from ~w", [Entries])
    ;   Inputs == []
    ->  Text = computed
    ;   maplist(id_text, Inputs, Texts),
        atomic_list_concat(Texts, ', ', Joined),
        format(atom(Text), "computed from ~w", [Joined])
    ).

%!  place_text(+Place, -Text:atom) is det.
%
%   Place is `File:Line`, or a source. Text leaves out the folder, and is empty if there is no file.

place_text(source(File, Line, _, _), Text) :-
    ( File == none -> Text = '' ; place_text(File:Line, Text) ).
place_text(File:Line, Text) :-
    file_base_name(File, Base),
    atomic_list_concat([Base, Line], :, Text).

%!  write_noted(+Indent:nonneg, +Text, +Note:atom) is det.
%
%   Writes a line with Note as a comment, in a column of its own where Text leaves room.

write_noted(Indent, Text, Note) :-
    string_length(Text, Length),
    Gap is max(2, 52 - Indent - Length),
    (   Note == ''
    ->  format("~*c~w~n", [Indent, 0'\s, Text])
    ;   format("~*c~w~*c% ~w~n", [Indent, 0'\s, Text, Gap, 0'\s, Note])
    ).
