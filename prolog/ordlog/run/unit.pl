:- module(ordlog_unit,
          [ node/3,
            unit/3,
            set_unit/3,
            clear_unit/2,
            unit_trait/2,
            uncomputed/1,
            unit_size/2,
            units_size/2,
            consumers/2,
            cone/2,
            scratch_relation/2,
            suspect/1,
            invalidate/1,
            discard/1,
            hide/1,
            free_strata/2,
            free_deltas/1
          ]).
:- use_module('../engine/relation',
              [ outlet_withdraw/1, relation_about/4, relation_clear/1, relation_free/1,
                relation_new/4, relation_size/2, tuning/3
              ]).
:- use_module('../engine/stratum', [stratum_free/1]).
:- use_module(state).
:- use_module(library(apply), [foldl/4, maplist/2, maplist/3]).
:- use_module(library(lists), [member/2, sum_list/2]).

/** <module> Units: the relations that are computed together

A unit is a strongly connected component of the definitions. It is known by a number, and has

  | plan      | rules(Rules, Options), computed(Id, Closure, Inputs), facts(Pred) or `marker` |
  | relations | those that it fills                                                           |
  | inputs    | the units that it needs                                                       |
  | opaque    | those inputs that it reads other than through an atom                         |
  | sources   | the dynamic predicates that it depends on, perhaps `anything` and `local`     |
  | traits    | see unit_trait/2                                                              |
  | status    | see below                                                                     |

A marker has no relation. It stands for the clauses of a Prolog predicate that a rule calls.

  | fresh    | up to date                                                                 |
  | suspect  | up to date but for what its inputs report when they are refreshed          |
  | stale    | to be computed again; it keeps the rows that its consumers saw, to compare |
  | void     | to be computed, and empty; each consumer is void or stale                  |
  | released | empty to save memory, while its consumers are right                        |
  | running  | being computed                                                             |

No consumer of a suspect, stale or void unit is fresh.
*/

%!  node(+Id, -Unit, -Relation) is semidet.
%
%   Id is compiled. Relation is `none` for a marker.

node(Id, Unit, Relation) :-
    state(node(Id), node(Unit, Relation, _)).

%!  unit(+Unit, +Field, ?Value) is semidet.
%!  set_unit(+Unit, +Field, +Value) is det.
%!  clear_unit(+Unit, +Field) is det.

unit(Unit, Field, Value) :-
    state(unit(Unit, Field), Value).

set_unit(Unit, Field, Value) :-
    set_state(unit(Unit, Field), Value).

clear_unit(Unit, Field) :-
    clear_state(unit(Unit, Field)).

%!  unit_trait(+Unit, ?Trait) is semidet.
%
%     - whole
%       It is only ever computed from scratch, and all of it.
%     - effects
%     - around(Closure)
%       Its stratum runs inside call(Closure, Goal).
%     - predicates(Preds)
%       The user's predicates that it defines.
%     - calls
%       It, or a unit below, calls Prolog goals.
%     - recursive
%     - bag, computed, facts
%       It has such a definition.

unit_trait(Unit, Trait) :-
    unit(Unit, traits, Traits),
    memberchk(Trait, Traits).

%!  uncomputed(+Unit) is semidet.
%
%   Unit has to be computed from scratch.

uncomputed(Unit) :-
    unit(Unit, status, Status),
    memberchk(Status, [void, stale, released]).

%!  unit_size(+Unit, -Rows:nonneg) is det.
%!  units_size(+Units:list, -Rows:nonneg) is det.

unit_size(Unit, Rows) :-
    unit(Unit, relations, Relations),
    maplist(relation_size, Relations, Sizes),
    sum_list(Sizes, Rows).

units_size(Units, Rows) :-
    maplist(unit_size, Units, Sizes),
    sum_list(Sizes, Rows).

%!  consumers(+Unit, -Consumers:list) is det.

consumers(Unit, Consumers) :-
    state_keys(consumer(Unit, _), Keys),
    findall(Consumer, member(consumer(_, Consumer), Keys), Consumers).

%!  cone(+Roots:list, -Units:list) is det.
%
%   Units are Roots and all that they need, lowest first.

cone(Roots, Units) :-
    setup_call_cleanup(trie_new(Seen), foldl(visit(Seen), Roots, Units, []), trie_destroy(Seen)).

visit(Seen, Unit, Units0, Units) :-
    (   trie_insert(Seen, Unit)
    ->  unit(Unit, inputs, Inputs),
        foldl(visit(Seen), Inputs, Units0, [Unit|Units])
    ;   Units0 = Units
    ).

%!  scratch_relation(+Like, -Relation) is det.
%
%   Relation is a new plain set with the columns of Like.

scratch_relation(Like, Relation) :-
    relation_about(Like, Label, Arity, _),
    relation_new(Label, Arity, [], Relation).

%!  suspect(+Unit) is det.
%
%   Something below Unit has changed.

suspect(Unit) :-
    unit(Unit, status, Status),
    (   Status == fresh
    ->  set_unit(Unit, status, suspect),
        each_consumer(Unit, suspect)
    ;   Status == released
    ->  discard(Unit)
    ;   true
    ).

%!  invalidate(+Unit) is det.
%
%   Unit has to be computed again.

invalidate(Unit) :-
    unit(Unit, status, Status),
    (   memberchk(Status, [stale, void, running])
    ->  true
    ;   Status \== released,
        worth_comparing(Unit)
    ->  set_unit(Unit, status, stale),
        free_deltas(Unit),
        each_consumer(Unit, suspect)
    ;   discard(Unit)
    ).

% Comparing the old rows with the new may spare the consumers most of their work.
worth_comparing(Unit) :-
    unit(Unit, relations, [_|_]),
    \+ unit_trait(Unit, bag),
    consumers(Unit, Consumers),
    once(( member(Consumer, Consumers),
           unit(Consumer, status, Status),
           memberchk(Status, [fresh, suspect])
         )),
    (   unit_trait(Unit, facts)
    ->  true
    ;   unit_size(Unit, Rows),
        tuning(compared_rows, Limit, _),
        Rows < Limit
    ).

%!  discard(+Unit) is det.
%
%   Frees the rows of Unit, whatever their state.

discard(Unit) :-
    set_unit(Unit, status, void),
    hide(Unit),
    free_deltas(Unit),
    unit(Unit, relations, Relations),
    maplist(relation_clear, Relations),
    each_consumer(Unit, invalidate).

:- meta_predicate each_consumer(+, 1).

each_consumer(Unit, Action) :-
    consumers(Unit, Consumers),
    maplist(Action, Consumers).

%!  hide(+Unit) is det.
%
%   Stops other threads from reading Unit, which is about to change.

hide(Unit) :-
    (   unit(Unit, outlets, Outlets)
    ->  maplist(outlet_withdraw, Outlets)
    ;   true
    ).

%!  free_strata(+Unit, ?Name) is det.
%
%   Frees the strata that were kept compiled for Unit under a name that matches Name.

free_strata(Unit, Name) :-
    state_keys(unit(Unit, stratum(Name)), Keys),
    forall(member(Key, Keys), ( state(Key, Stratum), clear_state(Key), stratum_free(Stratum) )).

%!  free_deltas(+Unit) is det.
%
%   Forgets what changed in the inputs of Unit, and in its own relations.

free_deltas(Unit) :-
    (   unit(Unit, deltas, Deltas)
    ->  free_strata(Unit, maintain(_)),
        clear_unit(Unit, deltas),
        forall(member(_-delta(Added, Removed), Deltas), maplist(relation_free, [Added, Removed]))
    ;   true
    ).
