:- module(ordlog_clause,
          [ source_clauses/3,
            declare_now/2
          ]).
:- use_module('../analyse/normal', [normal_body/3]).
:- use_module('../analyse/safety', [sub_literal/2]).
:- use_module('../analyse/scope', [scoped_rule/2]).
:- use_module('../program/kind', [thread_local_predicate/1]).
:- use_module('../program/limits', [must_fit_arity/2]).
:- use_module('../program/source', [load_source/1, source_term//2]).
:- use_module('../program/store', [declaration_entry/4, makes_forward/1, rule_entry/2]).
:- use_module(directive, [directive/1, directive_declarations/4]).
:- use_module(loading, []).
:- use_module(library(apply), [foldl/4, maplist/2]).
:- autoload('../rewrite/order/meta_goal', [position_query/4]).
:- autoload(terms, [next_term/2]).

/** <module> Rules and directives as Prolog reads them

Expands each to a clause of the program store, and to a directive that makes its predicate callable.
All three readers come through here: the other two wrap their terms as `ordlog:at(Source, Term)`.
*/

%!  source_clauses(+Term, +Source, -Clauses:list) is semidet.
%
%   Clauses stand for Term, which is read into the current source module. Fails for ordinary Prolog.

source_clauses(Term, Source, Clauses) :-
    prolog_load_context(module, Module),
    nonvar(Term),
    term_clauses(Term, Module, Source, Clauses).

term_clauses(Module:Term, _, Source, Clauses) :-
    atom(Module),
    nonvar(Term),
    term_clauses(Term, Module, Source, Clauses).
term_clauses((:- Directive), Module, Source, Clauses) :-
    directive_declarations(Directive, Module, Source, Declarations),
    foldl(declaration_clauses(Source), Declarations, Clauses, []).
term_clauses('<-'(Head, Body), Module, Source, Clauses) :-
    rule_clauses(Head, Body, Module, Source, Clauses).
term_clauses(order_by(Head, Key), Module, Source, Clauses) :-
    rule_clauses(order_by(Head, Key), true, Module, Source, Clauses).
term_clauses(partition_by(Head, Key), Module, Source, Clauses) :-
    rule_clauses(partition_by(Head, Key), true, Module, Source, Clauses).

declaration_clauses(Source, Pred-Declaration) -->
    (   { makes_forward(Declaration) }
    ->  { must_be_definable(Pred, Source) },
        [(:- discontiguous(Pred))]
    ;   []
    ),
    { declaration_entry(Pred, Declaration, Source, Entry) },
    [Entry, (:- ordlog_loading:declaration_added(Pred, Declaration))].

rule_clauses(Head, Body, Module, Source, Clauses) :-
    source_rule(Head, Body, Module, Source, Rule),
    Rule = rule(Pred, Args, _, Goal, _),
    (   current_prolog_flag(xref, true)
    ->  Pred = _:Name/_,
        Plain =.. [Name|Args],
        Clauses = [(Plain :- Goal)]
    ;   must_be_definable(Pred, Source),
        \+ \+ check_alone(Rule),
        rule_entry(Rule, Entry),
        Clauses = [(:- discontiguous(Pred)), Entry, (:- ordlog_loading:rule_added(Pred))]
    ).

source_rule(Keyed, Body, Module, Source, rule(Home:Name/Arity, Args, Order, Goal, Source)) :-
    strip_module(Module:Keyed, KeyedModule, Unqualified),
    head_order(Unqualified, Qualified, Order),
    strip_module(KeyedModule:Qualified, Home, Head),
    (   callable(Head),
        \+ reserved_head(Head)
    ->  Head =.. [Name|Args],
        length(Args, Arity)
    ;   throw(error(ordlog(bad_head(Keyed, Source)), Source))
    ),
    must_be_lists(Order, Source),
    (   Home == Module
    ->  Goal = Body
    ;   Goal = Module:Body
    ).

head_order(order_by(Left, Key), Head, Order) =>
    (   subsumes_term(partition_by(_, _), Left)
    ->  Left = partition_by(Head, Partition),
        Order = order(Partition, Key)
    ;   Head = Left,
        Order = order([], Key)
    ).
head_order(partition_by(Left, Partition), Head, Order) =>
    (   subsumes_term(order_by(_, _), Left)
    ->  Left = order_by(Head, Key),
        Order = order(Partition, Key)
    ;   Head = Left,
        Order = order(Partition, default)
    ).
head_order(Plain, Head, Order) =>
    Head = Plain,
    Order = none.

reserved_head(order_by(_, _)).
reserved_head(partition_by(_, _)).
reserved_head(@(_, _)).
reserved_head([_|_]).
reserved_head(_:_).

must_be_lists(none, _).
must_be_lists(order(Partition, Key), Source) :-
    (   \+ is_list(Partition)
    ->  throw(error(ordlog(not_a_key(partition_by, Partition, Source)), Source))
    ;   Key \== default,
        \+ is_list(Key)
    ->  throw(error(ordlog(not_a_key(order_by, Key, Source)), Source))
    ;   true
    ).

% Prolog lets a program redefine any built-in but those of ISO.
must_be_definable(Module:Name/Arity, Source) :-
    functor(Head, Name, Arity),
    (   current_predicate(system:Name/Arity),
        predicate_property(system:Head, iso)
    ->  throw(error(permission_error(define, built_in_procedure, Name/Arity), Source))
    ;   thread_local_predicate(Module:Name/Arity)
    ->  throw(error(ordlog(thread_local_forward(Module:Name/Arity)), Source))
    ;   must_fit_arity(Module:Name/Arity, Source)
    ).

% What the body names may not be loaded yet. So this rejects only what no later clause can mend, and
% leaves the rest to the end of the load.
check_alone(rule(Pred, Args, Order, Goal, Source)) :-
    Pred = Module:_,
    (   catch(normal_body(Module:Goal, Source, Body), Error, may_be_mended(Error)),
        nonvar(Body),
        \+ sub_literal(Body, call(_))
    ->  scoped_rule(rule(Pred, Args, Order, Body, Source), _)
    ;   true
    ).

may_be_mended(Error) :-
    (   Error = error(Formal, _),
        memberchk(Formal, [ existence_error(_, _), ordlog(no_relation(_, _)),
                            ordlog(unknown_aggregate(_))
                          ])
    ->  true
    ;   throw(Error)
    ).

%!  declare_now(+Module, +Directive) is det.
%
%   Directive is called as a goal. While a file loads, what it declares belongs to that file.

declare_now(Module, Directive) :-
    load_source(Source),
    directive_declarations(Directive, Module, Source, Declarations),
    foldl(declaration_clauses(Source), Declarations, Clauses, []),
    maplist(add_now(Source), Clauses).

add_now(_, (:- Goal)) :-
    !,
    call(Goal).
add_now(source(none, _, _, _), Entry) :-
    !,
    assertz(Entry).
add_now(_, Entry) :-
    compile_aux_clauses([Entry]).

                /*******************************
                *           THE HOOK           *
                *******************************/

expansion(Term, Clauses) :-
    prolog_load_context(module, Module),
    sees_library(Module),
    load_source(Source),
    source_clauses(Term, Source, Clauses).

sees_library(Module) :-
    default_module(Module, Super),
    (   current_predicate(Super:dl_query/1),
        predicate_property(Super:dl_query(_), imported_from(ordlog))
    ;   module_property(ordlog, file(File)),
        source_file_property(File, load_context(Super, _, _))
    ),
    !.

placed_expansion(Source, Term, Clauses) :-
    (   source_clauses(Term, Source, Found)
    ->  Clauses = Found
    ;   ( Term = (:- _) ; Term = (?- _) ; Term == end_of_file )
    ->  Clauses = Term
    ;   Source = source(File, Line, _, _),
        Clauses = '$source_location'(File, Line):Term
    ).

:- multifile prolog:error_message//1, prolog:message//1.

prolog:error_message(ordlog(bad_head(Head, Source))) -->
    source_term(Head, Source), [' cannot be the head of a forward rule'].
prolog:error_message(ordlog(not_a_key(Operator, Key, Source))) -->
    ['~w takes a list, but here is '-[Operator]], source_term(Key, Source).
prolog:error_message(type_error(module, Positions)) -->
    { is_list(Positions) },
    [ 'Prolog\'s own @/2 was called, which takes a module and not the positions ~p.'-[Positions],
      nl,
      'Write the literal inside dl_query/1.'
    ].

prolog:message(ordlog(key_on_backward_rule)) -->
    ['This clause defines order_by/2 or partition_by/2. A rule with a key is written with <-'].

warn_of_key(Head) :-
    compound(Head),
    compound_name_arguments(Head, Operator, [Keyed, Key]),
    memberchk(Operator, [order_by, partition_by]),
    callable(Keyed),
    \+ is_list(Keyed),
    is_list(Key),
    prolog_load_context(module, Module),
    sees_library(Module),
    print_message(warning, ordlog(key_on_backward_rule)).

% A `:-` clause may turn out to be a forward rule, and is then read back by clause/2. Prolog would
% refuse its positions as a module, and might compile away the `=` of its aggregates.
:- multifile system:goal_expansion/2.

system:goal_expansion(@(Goal, Positions), Query) :-
    is_list(Positions),
    prolog_load_context(module, Module),
    sees_library(Module),
    position_query(Module, Goal, Positions, Query).
system:goal_expansion(A = B, call(=, A, B)) :-
    once(( subsumes_term(_:{_}, A) ; subsumes_term(_:{_}, B) )),
    prolog_load_context(module, Module),
    sees_library(Module).

% One clause for each functor: indexing then passes over a plain fact at no cost.
:- multifile system:term_expansion/2.

system:term_expansion('<-'(Head, Body), Clauses) :-
    expansion('<-'(Head, Body), Clauses).
system:term_expansion(order_by(Head, Key), Clauses) :-
    expansion(order_by(Head, Key), Clauses).
system:term_expansion(partition_by(Head, Key), Clauses) :-
    expansion(partition_by(Head, Key), Clauses).
system:term_expansion((:- Directive), Clauses) :-
    nonvar(Directive),
    directive(Directive),
    expansion((:- Directive), Clauses).
system:term_expansion((Head :- _), _) :-
    warn_of_key(Head),
    fail.
system:term_expansion(Module:Term, Clauses) :-
    nonvar(Term),
    (   Module == ordlog,
        Term = at(Source, Placed)
    ->  placed_expansion(Source, Placed, Clauses)
    ;   Module-Term == ordlog-next
    ->  next_term(Placed, Source),
        placed_expansion(Source, Placed, Clauses)
    ;   compound(Term),
        compound_name_arity(Term, Name, 2),
        memberchk(Name, ['<-', order_by, partition_by]),
        expansion(Module:Term, Clauses)
    ).
