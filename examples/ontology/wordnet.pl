% WordNet's hypernyms, read as subclass axioms.

:- use_module(library(ordlog)).
:- dl_input(subclass_of(synset, hypernym), 'wordnet_hypernym.csv.gz').

% WordNet has neither rules nor disjointness axioms. These are made up.

% "Every carnivore is a dog", written the wrong way round.
implies(['carnivore.n.02075296'(X)], 'dog.n.02084071'(X)).

% The dog and the hyena are both filed as canines, but only the dog is set apart from another canine.
disjoint_with('hyena.n.02117135', 'cat.n.02121620').
disjoint_with('hyena.n.02117135', 'big_cat.n.02127808').
disjoint_with('dog.n.02084071', 'cat.n.02121620').
disjoint_with('dog.n.02084071', 'big_cat.n.02127808').
disjoint_with('dog.n.02084071', 'wolf.n.02114100').

:- ensure_loaded(anomalies).

%> circularity canine.n.02083346
%> circularity carnivore.n.02075296
%> circularity dog.n.02084071
%> lonely_disjoint hyena.n.02117135
