name(ordlog).
version('0.1.0').
title('Fast bottom-up Datalog with order, aggregates and Prolog built-ins').
keywords([datalog, 'deductive database', 'forward chaining', aggregation, ranking, souffle]).
pack_version(2).
