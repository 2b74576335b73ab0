:- module(ordlog_directive,
          [ directive/1,
            directive_declarations/4
          ]).
:- use_module('../program/kind', [predicate_kind/2]).
:- use_module('../program/limits', [must_fit_arity/2]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2]).
:- autoload('../io/input', [input_definition/4]).
:- autoload('../rewrite/pattern/clause', [output_filter/1]).

/** <module> The dl_ directives

Checks each directive and turns it into declarations for the program store.
*/

%!  directive(+Goal) is semidet.

directive(dl_ordered(_)).
directive(dl_ordered_set(_)).
directive(dl_once(_)).
directive(dl_monotonic(_)).
directive(dl_keep(_)).
directive(dl_plugin(_, _)).
directive(dl_aggregate(_, _)).
directive(dl_escape(_)).
directive(dl_input(_, _)).
directive(dl_input(_, _, _)).
directive(ordlog:Declare) :-
    subsumes_term(declare(_, _), Declare).

%!  directive_declarations(+Goal, +Module, +Source, -Declarations:list) is semidet.
%
%   Each of Declarations is `Pred-Declaration`. Fails if Goal is no directive of ours.

directive_declarations(Goal, Module, Source, Declarations) :-
    nonvar(Goal),
    directive(Goal),
    catch(findall(Pred-What, declares(Goal, Module, Source, Pred, What), Declarations),
          ordlog_expected(Expected, Found),
          ( functor(Goal, Name, Arity),
            throw(error(ordlog(bad_directive(Name/Arity, Expected, Found)), Source))
          )).

declares(dl_ordered(Specs), Module, _, Pred, ordered) :-
    predicate(Specs, Module, Pred).
declares(dl_ordered_set(Specs), Module, _, Pred, ordered_set) :-
    predicate(Specs, Module, Pred).
declares(dl_once(Specs), Module, _, Pred, once) :-
    predicate(Specs, Module, Pred).
declares(dl_monotonic(Specs), Module, _, Pred, monotonic) :-
    predicate(Specs, Module, Named),
    imported(Named, Pred).
declares(dl_keep(Specs), Module, _, Home:Name/Arity, keep(Modes)) :-
    element(Specs, Module, Home, Spec),
    expect(( compound(Spec), \+ indicator(Spec, Home, _) ), 'a head such as dist(_, min)', Spec),
    Spec =.. [Name|Args],
    length(Args, Arity),
    maplist(keep_mode(Module), Args, Modes),
    expect(( member(Mode, Modes), Mode \== key ), 'a head with min, max or lattice(Name/3)', Spec).
declares(dl_plugin(Specs, Closure), Module, _, Pred, plugin(Preds, Qualified)) :-
    closure(Closure, Module, Qualified),
    findall(Plugged, predicate(Specs, Module, Plugged), Preds),
    member(Pred, Preds).
declares(dl_aggregate(Form, Closure), Module, _, Home:Name/0, aggregate(Qualified)) :-
    strip_module(Module:Form, Home, Name),
    expect(( atom(Name), \+ memberchk(Name, [count, sum, min, max, mean, list, set]) ),
           'the name of a new aggregate', Name),
    (   indicator(Closure, Module, Defining:Function/Arity)
    ->  expect(Arity == 2, 'a predicate of arity 2', Closure),
        Qualified = Defining:Function
    ;   closure(Closure, Module, Qualified)
    ).
% Only an .odl file has patterns, and its reader follows this directive itself.
declares(dl_escape(Filter), _, _, _, _) :-
    findall(Known, output_filter(Known), Filters),
    expect(( atom(Filter), memberchk(Filter, Filters) ), one_of(Filters), Filter),
    fail.
declares(dl_input(Spec, File), Module, Source, Pred, Declaration) :-
    declares(dl_input(Spec, File, []), Module, Source, Pred, Declaration).
declares(dl_input(Qualified, File, Options), Module, Source, Pred, input(Spec, File, Options)) :-
    strip_module(Module:Qualified, Named, Spec0),
    input_predicate(Spec0, Named, Spec, Pred),
    must_fit_arity(Pred, Source),
    input_definition(Pred, input(Spec, File, Options), Source, _).
declares(ordlog:declare(Indicator, Declaration), Module, _, Pred, Declaration) :-
    predicate(Indicator, Module, Pred).

input_predicate(Spec, Module, Plain, Pred) :-
    expect(callable(Spec), 'Name/Arity, or a head that lists the columns', Spec),
    (   Spec = _/_
    ->  predicate(Spec, Module, Pred),
        Pred = _:Plain
    ;   functor(Spec, Name, Arity),
        Pred = Module:Name/Arity,
        Plain = Spec
    ).

keep_mode(_, Arg, Mode), var(Arg) => Mode = key.
keep_mode(_, min, Mode) => Mode = min.
keep_mode(_, max, Mode) => Mode = max.
keep_mode(Module, lattice(Spec), Mode) =>
    strip_module(Module:Spec, Named, Plain),
    (   atom(Plain)
    ->  Mode = lattice(Named:Plain)
    ;   predicate(Plain, Named, Home:Name/Arity),
        expect(Arity == 3, 'lattice(Name/3)', lattice(Spec)),
        Mode = lattice(Home:Name)
    ).
keep_mode(_, Arg, _) =>
    throw(ordlog_expected(one_of(['_', min, max, 'lattice(Name/3)']), Arg)).

closure(Closure, Module, Home:Plain) :-
    strip_module(Module:Closure, Home, Plain),
    expect(callable(Plain), 'the name of a predicate', Plain).

predicate(Specs, Module, Pred) :-
    element(Specs, Module, Home, Spec),
    expect(indicator(Spec, Home, Pred), 'Name/Arity', Spec).

indicator(Spec, Module, Home:Name/Arity) :-
    nonvar(Spec),
    (   Spec = Qualified/Arity
    ;   Spec = Qualified//Short,
        integer(Short),
        Arity is Short + 2
    ),
    strip_module(Module:Qualified, Home, Name),
    atom(Name),
    integer(Arity),
    Arity >= 0.

% Like dynamic/1, a directive takes a list or a conjunction.
element(Specs, Module, Home, Element) :-
    strip_module(Module:Specs, Named, Plain),
    (   is_list(Plain)
    ->  member(Part, Plain),
        element(Part, Named, Home, Element)
    ;   subsumes_term((_, _), Plain)
    ->  arg(_, Plain, Part),
        element(Part, Named, Home, Element)
    ;   Home = Named,
        Element = Plain
    ).

imported(Module:Name/Arity, Pred) :-
    functor(Head, Name, Arity),
    (   current_predicate(Module:Name/Arity)
    ->  predicate_kind(Module:Head, Kind),
        arg(1, Kind, Pred)
    ;   Pred = Module:Name/Arity
    ).

:- meta_predicate expect(0, +, +).

expect(Test, What, Found) :-
    (   call(Test)
    ->  true
    ;   throw(ordlog_expected(What, Found))
    ).

:- multifile prolog:error_message//1.

prolog:error_message(ordlog(bad_directive(Directive, What, Found))) -->
    ['~q expects '-[Directive]], expected(What), [', but here is ~p'-[Found]].

expected(one_of(Choices)) -->
    !,
    { atomic_list_concat(Choices, ', ', Text) },
    ['one of ~w'-[Text]].
expected(Text) -->
    ['~w'-[Text]].
