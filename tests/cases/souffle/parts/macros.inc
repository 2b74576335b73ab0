#define BOTH_WAYS(relation) \
    relation(a, b) :- relation(b, a).
