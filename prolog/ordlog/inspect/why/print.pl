:- module(ordlog_why_print, [print_proof/1]).
:- use_module(library(apply), [foldl/4, maplist/2]).
:- use_module(library(lists), [member/2]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module(library(readutil), [read_file_to_string/3]).
:- use_module('../text', [goal_text/2, place_text/2, write_noted/3]).

/** <module> Printing a proof

A tree, with the reasons for each fact indented below it, and then the text of the rules that it
used. The output is linear in the number of distinct facts: a fact is proved once, and a branch that
goes too deep continues as a tree of its own.
*/

deepest(16).

%!  print_proof(+Proof) is det.

print_proof(Proof) :-
    setup_call_cleanup(trie_new(Seen),
                       ( print_trees([Proof|Later], Later, Seen), print_rules(Seen) ),
                       trie_destroy(Seen)).

% The trees form a queue, whose open end is Later.
print_trees([Proof|Queue], Later0, Seen) :-
    node(0, Seen, Proof, Later0, Later),
    (   Queue == Later
    ->  true
    ;   nl,
        print_trees(Queue, Later, Seen)
    ).

node(Depth, Seen, Proof) -->
    { Proof = rule(Fact, Place, Reasons) },
    !,
    (   { Depth > 0, trie_lookup(Seen, fact(Fact, Place), Where) }
    ->  { line(Depth, Fact, 'proved ~w', [Where]) }
    ;   { deepest(Deepest), Depth >= Deepest }
    ->  { trie_insert(Seen, fact(Fact, Place), below),
          line(Depth, Fact, 'proved below', [])
        },
        [Proof]
    ;   { trie_update(Seen, fact(Fact, Place), above),
          trie_update(Seen, rule(Place), true),
          placed_line(Depth, Fact, rule, Place)
        },
        below(Depth, Seen, Reasons)
    ).
node(Depth, Seen, query(Body, Reasons)) -->
    !,
    { line(Depth, Body, query, []) },
    below(Depth, Seen, Reasons).
node(Depth, Seen, position(Goal, Proof)) -->
    !,
    { line(Depth, Goal, position, []) },
    below(Depth, Seen, [Proof]).
node(Depth, Seen, aggregate(Goal, Solutions)) -->
    !,
    { line(Depth, Goal, aggregate, []) },
    foldl(solution(Depth, Seen), Solutions).
node(Depth, _, Leaf) -->
    { leaf(Leaf, Depth) }.

solution(Depth, _, more) -->
    !,
    { Column is 2 * Depth + 2,
      format("~*c...~n", [Column, 0'\s])
    }.
solution(Depth, Seen, Reasons) -->
    below(Depth, Seen, Reasons).

below(Depth, Seen, Proofs) -->
    { Deeper is Depth + 1 },
    foldl(node(Deeper, Seen), Proofs).

leaf(fact(Fact, Place), Depth) :- placed_line(Depth, Fact, fact, Place).
leaf(input(Fact, File), Depth) :- input_name(File, Name), line(Depth, Fact, 'row of ~w', [Name]).
leaf(piece(Fact), Depth) :- line(Depth, Fact, 'piece of a pattern', []).
leaf(negation(Goal), Depth) :- line(Depth, Goal, 'no solution', []).
leaf(test(Goal), Depth) :- line(Depth, Goal, 'built in', []).
leaf(prolog(Goal), Depth) :- line(Depth, Goal, 'Prolog', []).
leaf(skipped(Goal), Depth) :- line(Depth, Goal, 'not run again, because of side effects', []).
leaf(unexplained(Fact), Depth) :-
    line(Depth, Fact, 'put there by a plugin, or derived from facts that are gone', []).

input_name(File, Name) :-
    (   File = stream(_)
    ->  Name = 'a stream'
    ;   format(atom(Path), "~w", [File]),
        file_base_name(Path, Name)
    ).

placed_line(Depth, Goal, What, Place) :-
    (   Place == asserted
    ->  line(Depth, Goal, 'asserted ~w', [What])
    ;   place_text(Place, Text),
        line(Depth, Goal, '~w at ~w', [What, Text])
    ).

line(Depth, Goal, Format, Arguments) :-
    Indent is 2 * Depth,
    goal_text(Goal, Text),
    format(atom(Note), Format, Arguments),
    write_noted(Indent, Text, Note).

print_rules(Seen) :-
    findall(File-Line, trie_gen(Seen, rule(File:Line)), Found),
    sort(Found, Places),
    group_pairs_by_key(Places, Files),
    maplist(print_file_rules, Files).

print_file_rules(File-Numbers) :-
    (   exists_file(File)
    ->  read_file_to_string(File, Text, [encoding(utf8)]),
        split_string(Text, "\n", "\r", List),
        Lines =.. [lines|List],
        nl,
        forall(member(Number, Numbers), print_rule(File, Lines, Number))
    ;   true
    ).

% A rule ends at the first line that ends with a full stop, before any comment.
print_rule(File, Lines, First) :-
    place_text(File:First, Place),
    Last is First + 9,
    (   between(First, Last, Number),
        arg(Number, Lines, Line),
        ( Number =:= First -> Label = Place ; Label = '' ),
        atom_length(Place, Width),
        format("~w~t~*|  ~w~n", [Label, Width, Line]),
        ends_rule(Line)
    ->  true
    ;   true
    ).

ends_rule(Line) :-
    string_concat(Line, " %", Padded),
    split_string(Padded, ".", " \t", [_|Afters]),
    member(After, Afters),
    member(Comment, ["%", "//"]),
    sub_string(After, 0, _, _, Comment),
    !.
