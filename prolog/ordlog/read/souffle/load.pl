:- module(ordlog_souffle_load,
          [ souffle_load/3,
            souffle_terms/3
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../terms', [load_terms/4]).
:- use_module('check/conjunctions', [inner_node/2]).
:- use_module('files/parameters', [symbol_fields/3]).
:- use_module('syntax/parse', [tokens_items/2]).
:- use_module('syntax/preprocess', [file_tokens/2]).
:- use_module('check/schema', [check_name_clashes/1, items_schema/2, schema_relations/2]).
:- use_module('translate/program', [program_terms/4]).
:- autoload('syntax/components', [instantiate_components/2]).
:- autoload('runtime/ordinals', [expect_symbols/2]).

/** <module> The reader of Souffle's language

| folder | job |
| --- | --- |
| `syntax/` | a file to tokens, tokens to items, and components to their instances |
| `check/` | what the items declare; each rule to clauses, with scopes and types |
| `translate/` | typed clauses and declarations to terms |
| `runtime/` | what those terms call: functors, and the sieves behind `eqrel`, choice and subsumption |
| `files/` | `.input` and `.output`, and their formats |

The terms are facts, `<-` rules and declarations, as any other reader gives. A program with a fault
loads nothing.
*/

%!  souffle_load(+File, +Module, +Options:list) is det.
%
%   Loads File into Module, with the Options of load_files/2.

souffle_load(File, Module, Options) :-
    current_prolog_flag(stack_limit, Usual),
    call_cleanup(\+ \+ ( souffle_terms(File, Module, Terms),
                         load_terms(File, Module, Terms, Options)
                       ),
                 ( trim_stacks, set_prolog_flag(stack_limit, Usual) )).

%!  souffle_terms(+File, +Module, -Terms:list) is det.
%
%   Terms lists `Term-Source`. User-defined functors are predicates of Module. The flag
%   `stack_limit` is left raised, as by file_tokens/2.
%
%   @error ordlog(souffle(Text, Others)), as fault.pl describes.

souffle_terms(File, Module, Terms) :-
    file_items(File, Items),
    items_schema(Items, Schema),
    program_terms(Module, Schema, Items, Terms),
    (   member(Item, Items), needs_ordinals(Item)
    ->  announce_symbols(Schema, Items)
    ;   true
    ).

file_items(File, Items) :-
    file_tokens(File, Tokens),
    tokens_items(Tokens, Written),
    check_name_clashes(Written),
    (   ( memberchk(component(_, _, _, _, _), Written) ; memberchk(instance(_, _, _), Written) )
    ->  instantiate_components(Written, Items)
    ;   Items = Written
    ).

needs_ordinals(relation(_, _, Qualifiers, _)) :-
    memberchk(choice(_), Qualifiers).
needs_ordinals(Item) :-
    clause_node(Item, apply(Functor, _, _)),
    memberchk(Functor, [ord, autoinc, cast(_)]).

clause_node(fact(Head, _), Node) :-
    inner_node(Head, Node).
clause_node(rule(Heads, Body, _, _), Node) :-
    inner_node([Body|Heads], Node).
clause_node(subsumption(_, _, Body, _), Node) :-
    inner_node(Body, Node).

announce_symbols(Schema, Items) :-
    findall(Symbol, ( member(Item, Items), clause_node(Item, const(symbol(Symbol), _)) ), Symbols),
    schema_relations(Schema, Relations),
    findall(Fields, ( member(Relation, Relations), symbol_fields(Schema, Relation, Fields) ), Inputs),
    expect_symbols(Symbols, Inputs).
