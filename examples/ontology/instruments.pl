% A small ontology with two faults.

subclass_of(strings, instrument).
subclass_of(keyboard, instrument).
subclass_of(violin, strings).
subclass_of(viola, strings).
subclass_of(cello, strings).
subclass_of(organ, keyboard).
subclass_of(piano, keyboard).           % once filed under strings
subclass_of(fiddle, violin).

disjoint_with(violin, viola).
disjoint_with(violin, cello).
disjoint_with(viola, cello).
disjoint_with(piano, violin).
disjoint_with(piano, viola).
disjoint_with(piano, cello).

implies([violin(X)], fiddle(X)).
implies([strings(X), bowed(X)], orchestral(X)).

:- ensure_loaded(anomalies).

%> circularity fiddle
%> circularity violin
%> lonely_disjoint piano
