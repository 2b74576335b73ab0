:- module(ordlog_specialise,
          [ specialised_call/6,
            specialised_rules/4
          ]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/3, maplist/4, partition/4]).
:- use_module(library(assoc), [empty_assoc/1, get_assoc/3, put_assoc/4]).
:- use_module(library(lists),
              [append/2, append/3, member/2, reverse/2, same_length/2, selectchk/4]).
:- use_module(library(ordsets), [ord_add_element/3, ord_disjoint/2, ord_union/3]).
:- use_module('../../analyse/safety', [sub_literal/2]).
:- use_module('../../analyse/scope', [scoped_rule/2]).
:- use_module('../../program/store', [declaration/3]).
:- use_module('../lower/context', [nesting/2]).
:- use_module(linear).
:- use_module('../lower', [lower_scoped//2]).
:- use_module(sideways).
:- autoload('../aggregate/keep', [keep_options/2]).
:- autoload(partition, [partition_rule/6]).

/** <module> Copies of strata that run on demand

A stratum is copied for each way in which it is entered. Within a copy, each predicate has one list
of modes: the arguments that all its uses there bind. If that leaves none, or the stratum is read
whole anywhere else, it is not copied. So a copy never holds more rows than the stratum would.

In a copy, `asked(Pred, Modes, Tag)` has the bound arguments that are wanted, and
`demanded(Pred, Modes, Tag)` the rows found. Tag sets the copies apart.

Under dl_keep/1 only keys can be asked for, and higher strata wait until the values are final.

The nonterminals pass on state(Whole, Copied, Known, Level, Definitions): the predicates read whole
and those copied, as ordered sets; what has been made of each entry and tag; the next free level for
held relations; and the definitions of the copies, newest first.
*/

% Keeps the rewrite of one stratum short, however long the chain of predicates below it.
most_copied(64).

:- meta_predicate
    specialised_call(+, +, 2, -, -, -),
    specialised_rules(+, 2, +, -).

%!  specialised_call(+Pred, +Modes, :Program, -Seed, -Answer, -Grouped:list) is semidet.
%
%   As demand_definitions/6, with the definitions grouped as in lower/helper.pl.

specialised_call(Pred, Modes, Program, Seed, Answer, [relation(Seed, Arity, []), Start|Grouped]) :-
    copy_id(seed, Pred, Modes, call, Seed),
    same_length(Modes, Args),
    bound_arguments(Modes, Args, Bound),
    length(Bound, Arity),
    settled(call_entry(Pred, Modes, root(Program, Seed)), [], Entry, _, Grouped),
    Entry = copy(Kept, Asked, Answer),
    bound_arguments(Kept, Args, Wanted),
    Start = rule(atom(Asked, Wanted), [atom(Seed, Bound)], source(none, 0, 0, [])).

call_entry(Pred, Modes, Root, Entry) -->
    entry(Pred, Modes, few, Root, Entry).

%!  specialised_rules(+ScopedRules:list, :Program, +Options:list, -Grouped:list) is semidet.
%
%   As demand_lower_rules/4. Fails if no predicate is copied.

specialised_rules(Scoped, Program, Options, Grouped) :-
    heads(Scoped, Own),
    variant_sha1(Scoped, Owner),
    settled(root_rules(Scoped, root(Program, Owner)), Own, Rules, Level, Copies),
    Copies \== [],
    lower_scoped(Rules, [level(Level)|Options], Grouped, Copies).

root_rules(Scoped, Root, Rules) -->
    { maplist(guided_freely, Scoped, Guided),
      maplist(unguarded_rule, Guided, Rules)
    },
    filled(Guided, [], few, Root).

guided_freely(Rule, Guided) :-
    arg(2, Rule, Args),
    maplist(free, Args, Modes),
    guided_rule(Modes, Rule, Guided).

free(_, f).

unguarded_rule(guided(rule(Id, Args, Order, _, Source), _, Body, _),
               rule(Id, Args, Order, Body, Source)).

heads(Rules, Ids) :-
    findall(Id, member(rule(Id, _, _, _, _), Rules), All),
    sort(All, Ids).

%   settled(:Start, +Whole, -Result, -Level, -Definitions)
%
%   Runs the nonterminal call(Start, Result), and again if it copied what it also reads whole.

settled(Start, Whole0, Result, Level, Definitions) :-
    empty_assoc(Known),
    call(Start, Result0, state(Whole0, [], Known, 0, []), State),
    State = state(Whole, Copied, _, Level0, Reversed),
    (   ord_disjoint(Whole, Copied)
    ->  Result-Level = Result0-Level0,
        reverse(Reversed, Groups),
        append(Groups, Definitions)
    ;   settled(Start, Whole, Result, Level, Definitions)
    ).

%   filled(+Guided:list, +Own:list, +Seeds, +Root)//
%
%   Fills the holes of the Guided rules. Own has Pred-Entry for the predicates of their own copy.
%   Seeds is `few` if their callers ask for a few values only.

filled(Guided, Own, Seeds, Root) -->
    { maplist(arg(4), Guided, Lists),
      append(Lists, Uses)
    },
    foldl(note_unbound, Uses),
    foldl(fill(Own, Seeds, Root), Uses).

note_unbound(use(Id, _, Modes, _, _)) -->
    (   { memberchk(b, Modes) }
    ->  []
    ;   read_whole(Id)
    ).

fill(Own, Seeds0, Root, use(Id, Args, Modes, Origin, Hole-Tail)) -->
    (   { Hole == Tail }
    ->  []
    ;   { memberchk(Id-Entry, Own) }
    ->  { reading(Entry, Id, Args, Hole, Tail) }
    ;   { seeds(Origin, Seeds0, Seeds) },
        entry(Id, Modes, Seeds, Root, Entry),
        { final_reading(Entry, Id, Args, Hole, Tail) }
    ).

seeds(constants, _, few).
seeds(caller, Seeds, Seeds).
seeds(relations, _, many).

reading(whole, Id, Args, [atom(Id, Args)|Tail], Tail).
reading(copy(Modes, Asked, Answer), _, Args, Hole, Tail) :-
    bound_arguments(Modes, Args, Bound),
    Hole = [demand(Asked, Bound), atom(Answer, Args)|Tail].

% A count has its result only when its body is final, which makes it a way to wait.
final_reading(Entry, Id, Args, Hole, Tail) :-
    (   Entry = copy(Modes, _, Answer),
        kept(Id, _)
    ->  maplist(bound_only, Modes, Args, Pattern),
        reading(Entry, Id, Pattern, Body, []),
        Hole = [aggregate(count, Body, _, []), atom(Answer, Args)|Tail]
    ;   reading(Entry, Id, Args, Hole, Tail)
    ).

bound_only(b, Arg, Arg).
bound_only(f, _, _).

kept(Id, Columns) :-
    once(declaration(Id, keep(Columns), _)).

key_modes(Id, Modes0, Modes) :-
    (   kept(Id, Columns)
    ->  maplist(key_mode, Columns, Modes0, Modes)
    ;   Modes = Modes0
    ).

key_mode(key, Given, Mode) => Mode = Given.
key_mode(_, _, Mode) => Mode = f.

%   entry(+Id, +Modes, +Seeds, +Root, -Entry)//
%
%   Entry is `whole`, or copy(Modes, Asked, Answer) for the modes that the copy keeps.

entry(Id, Modes, Seeds, _, Entry) -->
    known(Id-Modes-Seeds, Entry),
    !.
entry(Id, Modes, Seeds, Root, Entry) -->
    may_copy([Id]),
    { Root = root(Program, Owner),
      defining_rules(Id, Modes, Seeds, Program, Useful, Normal),
      heads(Normal, Preds)
    },
    may_copy(Preds),
    { maplist(scoped_rule, Normal, Scoped),
      unfolded_rules(Preds, Scoped, Rules),
      worth_copying(Preds, Rules, Program),
      copy(Id-Useful, Preds, Rules, Seeds, Owner, Copy),
      Copy = copy(_, Entries, _, _),
      memberchk(Id-Entry, Entries)
    },
    !,
    define(Copy, Preds, Seeds, Root),
    remember(Id-Modes-Seeds, Entry).
entry(Id, _, _, _, whole) -->
    read_whole(Id).

defining_rules(ranking(Pred, Positions, Limit), Modes0, Seeds, Program, Modes, Rules) =>
    call(Program, entries(Pred), Stratum),
    partition_rule(ranking(Pred, Positions, Limit), Modes0, Seeds, Stratum, Modes, Rule),
    Rules = [Rule].
defining_rules(Id, Modes0, _, Program, Modes, Rules) =>
    call(Program, Id, Stratum),
    key_modes(Id, Modes0, Modes),
    memberchk(b, Modes),
    reached_rules([Id], Stratum, Rules),
    heads(Rules, Preds),
    % Beside a kept predicate, any other also has the values that were improved on.
    \+ ( member(Kept, Preds), kept(Kept, _), member(Other, Preds), \+ kept(Other, _) ).

% The rewrite of order leaves rules in a stratum that are not part of its recursion.
reached_rules(Ids, Stratum0, Rules) :-
    partition(defines_one_of(Ids), Stratum0, Found, Stratum),
    (   Found == []
    ->  Rules = []
    ;   maplist(arg(4), Found, Bodies),
        findall(Id, sub_literal([or(Bodies)], atom(Id, _)), Read),
        append(Found, More, Rules),
        reached_rules(Read, Stratum, More)
    ).

defines_one_of(Ids, Rule) :-
    arg(1, Rule, Id),
    memberchk(Id, Ids).

worth_copying(Preds, Rules, Program) :-
    (   member(rule(_, _, _, Body, _), Rules),
        recursive(Preds, Body)
    ->  \+ single_source(Preds, Rules)
    ;   member(rule(_, _, _, [Literal|Literals], _), Rules),
        (   Literal-Literals = atom(Id, _)-[]
        ->  ( Id = ranking(_, _, _) ; call(Program, Id, _) )
        ;   true
        )
    ->  true
    ).

%   copy(+Entry, +Preds, +Rules, +Seeds, +Owner, -Copy)
%
%   Copy is copy(Tag, Entries, Relations, Demanded), whose rules are demanded(Head, Guard, Guided).

copy(Entry, Preds, Rules, Seeds, Owner, Copy) :-
    common_modes([Entry], Preds, Rules, Moded, Guided),
    memberchk(guided(_, first, _, _), Guided),
    (   factored_copy(Moded, Guided, Seeds, Owner-Rules, Factored)
    ->  Copy = Factored
    ;   tag(Owner-Rules-Moded, Tag),
        foldl(declared(Tag), Moded, Entries, Relations, []),
        maplist(guarded(Entries), Guided, Demanded),
        Copy = copy(Tag, Entries, Relations, Demanded)
    ).

factored_copy([Pred-Modes], Guided, Seeds, Origin, copy(Tag, [Entry], Relations, Demanded)) :-
    \+ kept(Pred, _),
    tag(Origin-Modes-factored, Tag),
    copy_id(via, Pred, Modes, Tag, Via),
    declared(Tag, Pred-Modes, Entry, Relations, [relation(Via, Pairs, [])]),
    Entry = Pred-copy(_, Asked, Answer),
    memberchk(relation(Asked, Width, _), Relations),
    Pairs is 2 * Width,
    factored_rules(Pred, Modes, Seeds, ids(Asked, Via, Answer), Guided, Demanded).

tag(Term, Tag) :-
    variant_sha1(Term, Digest),
    sub_atom(Digest, 0, 16, _, Tag).

copy_id(Kind, Pred, Modes, Tag, Id) :-
    atomic_list_concat(Modes, Letters),
    Id =.. [Kind, Pred, Letters, Tag].

declared(Tag, Pred-Modes, Pred-copy(Modes, Asked, Answer)) -->
    { copy_id(asked, Pred, Modes, Tag, Asked),
      copy_id(demanded, Pred, Modes, Tag, Answer),
      bound_arguments(Modes, Modes, Bound),
      length(Bound, Width),
      length(Modes, Arity),
      (   kept(Pred, _)
      ->  keep_options(Pred, Options)
      ;   Options = []
      )
    },
    [relation(Asked, Width, []), relation(Answer, Arity, Options)].

guarded(Entries, Guided, demanded(atom(Answer, Args), atom(Asked, Bound), Guided)) :-
    Guided = guided(rule(Pred, Args, _, _, _), _, _, _),
    memberchk(Pred-copy(Modes, Asked, Answer), Entries),
    bound_arguments(Modes, Args, Bound).

%   common_modes(+Moded0, +Preds, +Rules, -Moded, -Guided)
%
%   Moded has Pred-Modes for each of Preds that the entry reaches, and Guided their rules.

common_modes(Moded0, Preds, Rules, Moded, Guided) :-
    findall(One,
            ( member(Rule, Rules),
              arg(1, Rule, Pred),
              memberchk(Pred-Modes, Moded0),
              guided_rule(Modes, Rule, One)
            ),
            Guided0),
    maplist(arg(4), Guided0, Lists),
    append(Lists, Uses),
    foldl(meet_use(Preds), Uses, Moded0, Moded1),
    (   Moded1 == Moded0
    ->  Moded-Guided = Moded0-Guided0
    ;   common_modes(Moded1, Preds, Rules, Moded, Guided)
    ).

meet_use(Preds, use(Id, Args, Used, _, _), Moded0, Moded) :-
    (   memberchk(Id, Preds)
    ->  maplist(recursive_mode, Args, Used, Finite),
        key_modes(Id, Finite, Offered),
        (   selectchk(Id-Old, Moded0, Id-Modes, Moded)
        ->  maplist(both_modes, Old, Offered, Modes)
        ;   Modes = Offered,
            ord_add_element(Moded0, Id-Modes, Moded)
        ),
        memberchk(b, Modes)
    ;   Moded = Moded0
    ).

% A recursion that asks for ever larger terms would not end.
recursive_mode(Arg, _, Mode), compound(Arg), \+ ground(Arg) => Mode = f.
recursive_mode(_, Used, Mode) => Mode = Used.

both_modes(b, Offered, Offered).
both_modes(f, _, f).

%   define(+Copy, +Preds, +Seeds, +Root)//: adds the definitions of Copy, after those that it reads.

define(copy(Tag, _, _, _), _, _, _) -->
    known(Tag, _),
    !.
define(copy(Tag, Entries, Relations, Demanded), Preds, Seeds0, Root) -->
    { maplist(arg(3), Demanded, Guided),
      (   member(guided(rule(_, _, _, Body, _), _, _, _), Guided),
          recursive(Preds, Body)
      ->  Seeds = many
      ;   Seeds = Seeds0
      )
    },
    remember(Tag, defined),
    note_copied(Preds),
    filled(Guided, Entries, Seeds, Root),
    { maplist(demanded_rule, Demanded, Rules) },
    lowered(Tag, Relations, Rules).

demanded_rule(demanded(atom(Id, Args), Guard, guided(Rule, Place, Body0, _)), Demanded) :-
    arg(5, Rule, Source),
    (   Place == first
    ->  Body = [Guard|Body0]
    ;   append(Body0, [Guard], Body)
    ),
    Demanded = rule(Id, Args, none, Body, Source).

%   The state

known(Key, Value, State, State) :-
    arg(3, State, Known),
    get_assoc(Key, Known, Value).

remember(Key, Value, state(Whole, Copied, Known0, Level, Groups),
         state(Whole, Copied, Known, Level, Groups)) :-
    put_assoc(Key, Known0, Value, Known).

may_copy(Preds, State, State) :-
    State = state(Whole, Copied, _, _, _),
    ord_disjoint(Preds, Whole),
    length(Copied, Count),
    most_copied(Most),
    Count < Most.

read_whole(Id, state(Whole0, Copied, Known, Level, Groups),
           state(Whole, Copied, Known, Level, Groups)) :-
    ord_add_element(Whole0, Id, Whole).

note_copied(Preds, state(Whole, Copied0, Known, Level, Groups),
            state(Whole, Copied, Known, Level, Groups)) :-
    ord_union(Copied0, Preds, Copied).

lowered(Tag, Relations, Rules, state(Whole, Copied, Known, Level0, Groups),
        state(Whole, Copied, Known, Level, [Group|Groups])) :-
    lower_scoped(Rules, [on_demand(Tag), level(Level0)], Lowered, []),
    append(Relations, Lowered, Group),
    maplist(arg(4), Rules, Bodies),
    nesting([or(Bodies)], Depth),
    Level is Level0 + Depth.
