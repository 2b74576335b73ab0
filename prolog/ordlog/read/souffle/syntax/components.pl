:- module(ordlog_souffle_components,
          [ instantiate_components/2
          ]).
:- use_module(library(apply), [convlist/3, exclude/3, foldl/4, maplist/3]).
:- use_module(library(assoc), [get_assoc/3, ord_list_to_assoc/2]).
:- use_module(library(lists), [append/3, member/2, same_length/2]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module(library(terms), [mapsubterms/3]).
:- use_module('../fault', [check_all/2, convert_all/3, fault/3]).

/** <module> Souffle's components

An instance is a copy of its component's items and of those it inherits, with the parameters replaced,
and with the instance's name in front of each name that the copy declares. Other names are left for
the enclosing instances to qualify.

A scope lists the components around a place, innermost first. The last one stands for the program. A
binding is a list of `Parameter-Argument`.
*/

%!  instantiate_components(+Items0:list, -Items:list) is det.
%
%   Items has the content of each instance in the place of its `.init`, and no components.

instantiate_components(Items0, Items) :-
    Program = component('', [], [], Items0, _),
    check_component([], Program),
    convert_all(item(context([Program], [], [], 0)), Items0, Items).

%   The context is context(Scope, Binding, Overridden, Depth).

item(Context, instance(Name, Use, _)) -->
    !,
    { Context = context(Scope, Binding, _, Depth),
      phrase(content(context(Scope, Binding, [], Depth), Use), Items0),
      qualify(Name, Items0, Items)
    },
    list(Items).
item(_, Item) -->
    { Item = component(_, _, _, _, _) ; Item = override(_, _) },
    !.
item(context(_, Binding, Overridden, _), Item0) -->
    (   { without_overridden(Overridden, Item0, Item1) }
    ->  { Binding == [] -> Item = Item1 ; mapsubterms(bound_type(Binding), Item1, Item) },
        [Item]
    ;   []
    ).

list(Items, List, Tail) :-
    append(Items, Tail, List).

content(context(Scope0, Binding0, Overridden, Depth0), Use) -->
    { deeper(Depth0, Use, Depth),
      resolve(Use, Scope0, Binding0, Scope, Binding),
      Scope = [component(_, _, Bases, Items, _)|Enclosing],
      findall(Name, member(override(Name, _), Items), ForBases, Overridden)
    },
    foldl(content(context(Enclosing, Binding, ForBases, Depth)), Bases),
    foldl(item(context(Scope, Binding, Overridden, Depth)), Items).

deeper(Depth0, use(Name, _, Place), Depth) :-
    (   Depth0 < 100
    ->  Depth is Depth0 + 1
    ;   fault(Place, "Component ~w contains or inherits itself without end", [Name])
    ).

resolve(use(Name0, Arguments0, Place), Scope0, Binding0, Scope, Binding) :-
    bound_name(Binding0, Name0, Name),
    (   lookup(Name, Scope0, Binding0, [], Scope)
    ->  Scope = [component(_, Parameters, _, _, _)|_]
    ;   fault(Place, "Component ~w is not defined", [Name])
    ),
    (   same_length(Parameters, Arguments0)
    ->  maplist(bound_name(Binding0), Arguments0, Arguments),
        pairs_keys_values(Binding, Parameters, Arguments)
    ;   length(Parameters, Count),
        fault(Place, "Component ~w takes ~d parameter(s)", [Name, Count])
    ).

%   lookup(+Name, +Scope, +Binding, +Entered, -Found): Found is the scope inside component Name.
%   Entered holds the components whose bases are being searched.

lookup(Name, Scope, _, _, [Component|Scope]) :-
    Scope = [component(_, _, _, Items, _)|_],
    Component = component(Name, _, _, _, _),
    memberchk(Component, Items).
lookup(Name, Scope, Binding, Entered, Found) :-
    base_scope(Scope, Binding, Entered, Entered1, BaseScope),
    lookup(Name, BaseScope, Binding, Entered1, Found).
lookup(Name, [_|Enclosing], Binding, Entered, Found) :-
    lookup(Name, Enclosing, Binding, Entered, Found).

base_scope([component(Own, _, Bases, _, Place)|Enclosing], Binding, Entered, [Own-Place|Entered],
           Scope) :-
    \+ memberchk(Own-Place, Entered),
    member(use(Base0, _, _), Bases),
    bound_name(Binding, Base0, Base),
    once(lookup(Base, Enclosing, Binding, [Own-Place|Entered], Scope)).

bound_name(Binding, Name0, Name) :-
    (   memberchk(Name0-Name1, Binding)
    ->  Name = Name1
    ;   Name = Name0
    ).

bound_type(Binding, type(Name0), type(Name)) :-
    bound_name(Binding, Name0, Name).

without_overridden(Names, rule(Heads0, Body, Plan, Place), rule(Heads, Body, Plan, Place)) :-
    !,
    exclude(overridden(Names), Heads0, Heads),
    Heads \== [].
without_overridden(Names, Item, Item) :-
    \+ ( ( Item = fact(Head, _) ; Item = subsumption(Head, _, _, _) ),
         overridden(Names, Head)
       ).

overridden(Names, atom(rel(Name), _, _)) :-
    memberchk(Name, Names).

qualify(Instance, Items0, Items) :-
    findall(Name-true, ( member(Item, Items0), declares(Item, Name) ), Pairs0),
    sort(Pairs0, Pairs),
    ord_list_to_assoc(Pairs, Declared),
    mapsubterms(qualified(Instance, Declared), Items0, Items).

declares(relation(Name, _, _, _), Name).
declares(definition(Name, _, _), Name).
declares(definition(_, adt(Branches), _), Name) :-
    member(branch(Name, _, _), Branches).

qualified(Instance, Declared, Tagged0, Tagged) :-
    ( Tagged0 = rel(Name0), Tagged = rel(Name) ; Tagged0 = type(Name0), Tagged = type(Name) ),
    get_assoc(Tagged0, Declared, _),
    atomic_list_concat([Instance, '.', Name0], Name).

%   What can be checked of a component without its arguments, so also if it has no instance.

check_component(Enclosing, Component) :-
    Component = component(_, _, Bases, Items, _),
    Scope = [Component|Enclosing],
    convlist(local_name, Items, Names),
    msort(Names, Sorted),
    forall(append(_, [What-Name-_, What-Name-Place|_], Sorted),
           fault(Place, "The ~w ~w is defined twice", [What, Name])),
    check_all(check_use(Scope, Enclosing), Bases),
    check_all(check_item(Scope), Items).

local_name(component(Name, _, _, _, Place), component-Name-Place).
local_name(instance(Name, _, Place), instance-Name-Place).

check_item(Scope, Item) :-
    (   Item = component(_, _, _, _, _)
    ->  check_component(Scope, Item)
    ;   Item = instance(_, Use, _)
    ->  check_use(Scope, Scope, Use)
    ;   Item = override(Name, Place)
    ->  check_override(Scope, Name, Place)
    ;   true
    ).

check_use(Scope, _, use(Name, _, _)) :-
    member(component(_, Parameters, _, _, _), Scope),
    memberchk(Name, Parameters),
    !.
check_use(_, Searched, Use) :-
    resolve(Use, Searched, [], _, _).

check_override(Scope, Name, Place) :-
    Scope = [component(_, _, _, Items, _)|_],
    (   memberchk(relation(rel(Name), _, _, _), Items)
    ->  fault(Place, "Cannot override ~w, which is not inherited", [Name])
    ;   inherited(Scope, [], relation(rel(Name), _, Qualifiers, _)),
        \+ memberchk(overridable, Qualifiers)
    ->  fault(Place, "Cannot override ~w, which is not declared overridable", [Name])
    ;   true
    ).

inherited(Scope, Entered0, Item) :-
    base_scope(Scope, [], Entered0, Entered, BaseScope),
    (   BaseScope = [component(_, _, _, Items, _)|_],
        member(Item, Items)
    ;   inherited(BaseScope, Entered, Item)
    ).
