:- module(ordlog_delta_rule,
          [ maintenance_method/2,
            fold_widths/4,
            delta_rules/3
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/3, member/2]).

/** <module> The core rules that maintain a unit

A change is `Relation-delta(Added, Removed)`. A _variant_ of a rule has the solutions that one
changed literal takes away (on the old inputs) or brings (on the new).
*/

%!  maintenance_method(+Definitions:list, -Method) is det.
%
%   Method is rederive(Negates), `refold` or `none`. Negates tells whether a rule has a negation.

maintenance_method(Definitions, Method) :-
    findall(Rule, ( member(Rule, Definitions), Rule \= relation(_, _, []) ), Rules),
    (   forall(member(Rule, Rules), Rule = rule(atom(_, _), _, _)),
        \+ negates_own(Rules)
    ->  (   member(rule(_, Body, _), Rules),
            memberchk(absent(_, _), Body)
        ->  Method = rederive(true)
        ;   Method = rederive(false)
        )
    ;   Rules = [Rule],
        refoldable(Rule)
    ->  Method = refold
    ;   Method = none
    ).

negates_own(Rules) :-
    member(rule(_, Body, _), Rules),
    member(absent(Id, _), Body),
    memberchk(rule(atom(Id, _), _, _), Rules).

% A fold with one group gains nothing, and binding the keys first would change a Prolog call.
refoldable(rule(fold(Id, Keys, _, Seeding), Body, _)) :-
    Keys \== [],
    \+ memberchk(atom(Id, _), Body),
    \+ memberchk(call(_), Body),
    (   Seeding == seeded
    ->  Body = [atom(_, SeedArgs)|_],
        term_variables(SeedArgs, Seeded),
        term_variables(Seeded-Keys, All),
        All == Seeded
    ;   true
    ).

%!  fold_widths(+Rule, -Relation, -Keys:nonneg, -Seed:nonneg) is det.
%
%   The number of the keys of a fold rule, and of the columns of its seed.

fold_widths(rule(fold(Relation, Keys, _, Seeding), Body, _), Relation, KeyWidth, SeedWidth) :-
    length(Keys, KeyWidth),
    (   Seeding == seeded
    ->  Body = [atom(_, Args)|_],
        length(Args, SeedWidth)
    ;   SeedWidth = 0
    ).

%!  delta_rules(+Step, +Rules:list, -DeltaRules:list) is det.
%
%   Own and Inputs are lists of changes, and Groups is groups(Keys, Seeds). Step is
%
%     - lost(changes(Own, Inputs))
%       Derives as removed each own row with a derivation that the changes end.
%     - gained(Logging, changes(Own, Inputs))
%       For a closed run: derives the removed rows that still follow, and all new ones. If Logging
%       is `logged`, both are also derived as added.
%     - groups_before(Groups, Inputs), groups_after(Groups, Inputs)
%       Derive the keys of the groups that lose a solution, and of those that gain one. The second
%       also derives the seeds of all those groups.
%     - refolded(Groups, Change)
%       Derives the old rows of those groups as removed, and their new rows as added.

delta_rules(Step, Rules, DeltaRules) :-
    findall(DeltaRule, delta_rule(Step, Rules, DeltaRule), DeltaRules).

delta_rule(lost(changes(Own, Inputs)), Rules, rule(atom(Lost, Args), Body, Source)) :-
    append(Own, Inputs, Changes),
    member(Rule, Rules),
    Rule = rule(atom(Relation, Args), _, Source),
    memberchk(Relation-delta(_, Lost), Own),
    variant(losing, Changes, Rule, Body).
delta_rule(gained(_, changes(Own, Inputs)), Rules, DeltaRule) :-
    member(Rule, Rules),
    gaining_rule(Own, Inputs, Rule, DeltaRule).
delta_rule(gained(logged, changes(Own, _)), Rules, rule(atom(Added, Args), [Atom], Source)) :-
    member(Relation-delta(Added, _), Own),
    memberchk(rule(atom(Relation, HeadArgs), _, Source), Rules),
    maplist(fresh_variable, HeadArgs, Args),
    Atom = atom(Relation, Args).
delta_rule(groups_before(groups(Touched, _), Inputs), [Rule], KeyRule) :-
    key_rule(losing, Touched, Inputs, Rule, KeyRule).
delta_rule(groups_after(groups(Touched, _), Inputs), [Rule], KeyRule) :-
    key_rule(gaining, Touched, Inputs, Rule, KeyRule).
delta_rule(groups_after(groups(Touched, Seeds), _), [Rule], SeedRule) :-
    Rule = rule(fold(_, Keys, _, seeded), [atom(Seed, Args)|_], Source),
    SeedRule = rule(atom(Seeds, Args), [atom(Touched, Keys), atom(Seed, Args)], Source).
delta_rule(refolded(groups(Touched, _), Relation-delta(_, Removed)), [Rule], OldRows) :-
    Rule = rule(fold(_, Keys0, Folds, _), _, Source),
    maplist(fresh_variable, Keys0, Keys),
    maplist(fresh_variable, Folds, Results),
    append(Keys, Results, Args),
    OldRows = rule(atom(Removed, Args), [atom(Touched, Keys), atom(Relation, Args)], Source).
delta_rule(refolded(groups(Touched, Seeds), _-delta(Added, _)), [Rule], NewRows) :-
    Rule = rule(fold(_, Keys, Folds, Seeding), Body0, Source),
    (   Seeding == seeded
    ->  Body0 = [atom(_, Args)|Rest],
        Body = [atom(Seeds, Args)|Rest]
    ;   Body = [atom(Touched, Keys)|Body0]
    ),
    NewRows = rule(fold(Added, Keys, Folds, Seeding), Body, Source).

fresh_variable(_, _).

gaining_rule(Own, _, rule(Head, Body0, Source), once(rule(Head, Body, Source))) :-
    Head = atom(Relation, Args),
    memberchk(Relation-delta(_, Lost), Own),
    restricted(atom(Lost, Args), Body0, Body).
gaining_rule(_, Inputs, Rule, once(rule(Head, Body, Source))) :-
    Rule = rule(Head, _, Source),
    variant(gaining, Inputs, Rule, Body).
gaining_rule(Own, _, Rule, Rule) :-
    Rule = rule(_, Body, _),
    once(( member(atom(Relation, _), Body), memberchk(Relation-_, Own) )).

% A row of the seed is a group even without solutions.
key_rule(Side, Touched, Inputs, Rule, rule(atom(Touched, Keys), Body, Source)) :-
    Rule = rule(fold(_, Keys, _, Seeding), Literals, Source),
    (   variant(Side, Inputs, Rule, Body)
    ;   Seeding == seeded,
        Literals = [Seed|_],
        variant(Side, Inputs, rule(Keys, [Seed], Source), Body)
    ).

variant(Side, Changes, rule(Head, Body0, _), Body) :-
    append(Before, [Literal|After], Body0),
    (   Literal = atom(Relation, Args)
    ->  memberchk(Relation-Delta, Changes),
        present_rows(Side, Delta, Rows),
        (   memberchk(call(_), Body0)
        ->  append(Before, [atom(Rows, Args)|After], Body)
        ;   append([atom(Rows, Args)|Before], After, Body)
        )
    ;   Literal = absent(Relation, Args),
        memberchk(Relation-Delta, Changes),
        blocking_rows(Side, Delta, Rows),
        term_variables(Head-Before-After, Shared),
        copy_term(Shared-Args, Shared-Apart),
        restricted(atom(Rows, Apart), Body0, Body)
    ).

present_rows(losing, delta(_, Removed), Removed).
present_rows(gaining, delta(Added, _), Added).

blocking_rows(losing, delta(Added, _), Added).
blocking_rows(gaining, delta(_, Removed), Removed).

% A Prolog goal must see just the bindings that it sees in the rule as written.
restricted(Atom, Body0, Body) :-
    (   memberchk(call(_), Body0)
    ->  append(Body0, [Atom], Body)
    ;   Body = [Atom|Body0]
    ).
