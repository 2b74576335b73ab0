% WordNet's hypernyms, read as subclass axioms.

:- use_module(library(ordlog)).
:- dl_input(subclass_of(synset, hypernym), 'wordnet_hypernym.csv.gz').

% WordNet has neither rules nor disjointness axioms. These are made up. WordNet files both the dog and
% the hyena under the canines, but only the dog is also set apart from another canine.

:- dynamic implies/2.

disjoint_with('hyena.n.02117135', 'cat.n.02121620').
disjoint_with('hyena.n.02117135', 'big_cat.n.02127808').
disjoint_with('dog.n.02084071', 'cat.n.02121620').
disjoint_with('dog.n.02084071', 'big_cat.n.02127808').
disjoint_with('dog.n.02084071', 'wolf.n.02114100').

:- ensure_loaded(anomalies).
