:- module(ordlog_library_goals,
          [ library_goal/2,
            library_module/1,
            positive_argument/2,
            maps_lists/1,
            inspects/2,
            side_effect/3
          ]).

/** <module> What is known about built-in and library predicates

The call graph never reads library code. It takes the goal arguments of a library predicate from its
`meta_predicate` declaration, and the rest from these tables.
*/

%!  library_goal(+Goal, -Home:atom) is semidet.
%
%   The qualified Goal calls a predicate of the library module Home, which is then loaded. Nothing is
%   imported, as the program may yet define that name itself.

library_goal(Goal, Home) :-
    predicate_property(Goal, implementation_module(Home)),
    (   \+ module_property(Home, file(_)),
        Home \== system,
        predicate_property(Goal, autoload(File))
    ->  use_module(File, [])
    ;   true
    ),
    library_module(Home).

%!  library_module(+Module:atom) is semidet.
%
%   Module belongs to SWI-Prolog or to this pack.

library_module(Module) :-
    (   module_property(Module, class(Class)),
        memberchk(Class, [system, library, development])
    ->  true
    ;   module_property(Module, file(File)),
        module_property(ordlog, file(Face)),
        file_name_extension(Root, _, Face),
        sub_atom(File, 0, _, _, Root)
    ).

%!  positive_argument(+Name:atom, +Number:positive_integer) is semidet.
%
%   More solutions of this goal argument take no solution from the predicate. Any other is negative.

positive_argument(Name, Number) :-
    positive_arguments(Name, Numbers),
    memberchk(Number, Numbers).

positive_arguments(maplist, [1]).
positive_arguments(foldl, [1]).
positive_arguments(scanl, [1]).
positive_arguments(mapargs, [1]).
positive_arguments(map_assoc, [1]).
positive_arguments(map_list_to_pairs, [1]).
positive_arguments(phrase, [1]).
positive_arguments(call_dcg, [1]).
positive_arguments(catch, [1, 3]).
positive_arguments(catch_with_backtrace, [1, 3]).
positive_arguments(call_cleanup, [1]).
positive_arguments(setup_call_cleanup, [2]).
positive_arguments(setup_call_catcher_cleanup, [2]).
positive_arguments(distinct, [1]).
positive_arguments(order_by, [2]).
positive_arguments(freeze, [2]).
positive_arguments(when, [2]).
positive_arguments(time, [1]).

%!  maps_lists(+Name:atom) is semidet.
%
%   The predicate calls its first argument on the elements of the list that follows.

maps_lists(maplist).
maps_lists(foldl).
maps_lists(scanl).
maps_lists(include).
maps_lists(exclude).
maps_lists(partition).
maps_lists(convlist).

%!  inspects(+Goal:callable, -Clause) is semidet.
%
%   Goal reads the clauses that match Clause.

inspects(clause(Head, _), Head).
inspects(clause(Head, _, _), Head).
inspects(nth_clause(Head, _, _), Head).
inspects(predicate_property(Head, Property), Head) :-
    subsumes_term(number_of_clauses(_), Property).
inspects(retract(Clause), Clause).

%!  side_effect(+Goal:callable, +Module:atom, -Kind) is semidet.
%
%   Goal, defined in Module, has an effect that backtracking does not undo. Kind is `output` if it
%   only writes to the current output, `database` if it changes clauses, and else `state`.

side_effect(format(Sink, _, _), _, state) :-
    !,
    \+ compound(Sink).
side_effect(Goal, Module, Kind) :-
    functor(Goal, Name, Arity, _),
    (   writer(Name, Arities)
    ->  ( memberchk(Arity, Arities) -> Kind = output ; Kind = state )
    ;   (   Module == persistency
        ;   memberchk(Name, [assert, asserta, assertz, retract, retractall, abolish, erase, tp_iteration])
        )
    ->  Kind = database
    ;   (   acting_module(Module)
        ;   action(Name)
        ;   action_prefix(Prefix),
            sub_atom(Name, 0, _, _, Prefix)
        )
    ->  Kind = state
    ).

% writer(?Name, ?Arities): the forms with these arities take no stream.

writer(write, [1]).
writer(writeln, [1]).
writer(writeq, [1]).
writer(print, [1]).
writer(write_canonical, [1]).
writer(write_term, [2]).
writer(writef, [1, 2]).
writer(format, [1, 2]).
writer(nl, [0]).
writer(tab, [1]).
writer(put_char, [1]).
writer(put_code, [1]).
writer(put_byte, [1]).
writer(portray_clause, [1]).
writer(listing, [0, 1, 2]).
writer(print_term, []).
writer(flush_output, [0]).
writer(dl_print, [1]).

acting_module(ansi_term).
acting_module(broadcast).
acting_module(gensym).
acting_module(http_client).
acting_module(odbc).
acting_module(process).
acting_module(socket).

action_prefix(csv_write).
action_prefix(json_write).
action_prefix(rdf_assert).
action_prefix(rdf_retract).
action_prefix(read_line_).
action_prefix(read_stream_).
action_prefix(trie_insert).

action(Name) :-
    actions(Names),
    memberchk(Name, Names).

actions([ recorda, recordz, flag, set_flag, nb_setval, nb_linkval, nb_delete, trie_update,
          trie_delete, set_prolog_flag, set_setting, set_random, op, consult, load_files, halt
        ]).
actions([ read, read_term, read_clause, read_string, get_char, get_code, get_byte, get_single_char,
          open, close, see, seen, tell, told, seek, set_input, set_output, copy_stream_data,
          ttyflush, print_message, print_message_lines, debug
        ]).
actions([ shell, sleep, setenv, unsetenv, delete_file, rename_file, copy_file, make_directory,
          make_directory_path, delete_directory, http_open, thread_create, thread_signal,
          thread_send_message, thread_get_message, engine_next, dl_save
        ]).
