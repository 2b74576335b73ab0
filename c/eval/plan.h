/* A plan: one way to fire a rule, as a pipeline of steps from a source to a sink.
 *
 * Batches of bindings flow through it, one array for each variable. A step reads `ins`, makes
 * `outs`, and picks the rows of its input that each row of its output continues. The variables that
 * later steps need are carried along by those picks. No step changes its input.
 *
 * The planner names variables. ol_plan_link gives each a column of its own for each step. */
#ifndef OL_EVAL_PLAN_H
#define OL_EVAL_PLAN_H

#include "eval/host.h"
#include "store/relation.h"
#include "value/arith.h"

#define OL_NO_COLUMN UINT32_MAX

typedef enum ol_step_kind {
  OL_STEP_UNIT,      /* source: one row that binds nothing */
  OL_STEP_SCAN,      /* source: the rows under the key `ins`; outs: each column, then a handle */
  OL_STEP_EXPAND,    /* from the scan's handle to the values of its late column */
  OL_STEP_PROBE,     /* the rows under the key `ins` */
  OL_STEP_EXISTS,    /* whether the key `ins` has rows */
  OL_STEP_MEMBER,    /* whether the last of `ins` is in the group of the others */
  OL_STEP_INTERSECT, /* the members common to several groups, whose keys are `ins` */
  OL_STEP_COMPARE,   /* two values in standard order */
  OL_STEP_TIE,       /* whether two values tie in key order */
  OL_STEP_KIND,      /* the kind of a value */
  OL_STEP_BUILD,     /* a compound from its name and arguments */
  OL_STEP_MATCH,     /* the arguments of a compound, given with the name it must have */
  OL_STEP_IS,        /* the value of one expression */
  OL_STEP_TEST,      /* two expressions in numeric order */
  OL_STEP_BETWEEN,   /* the integers between two bounds; or whether a third input is one of them */
  OL_STEP_CALL,      /* the solutions of a goal of the host */
  OL_STEP_DISTINCT,  /* drops rows that it remembers having seen */
  OL_STEP_EMIT,      /* sink: rows for the head */
  OL_STEP_FOLD,      /* sink: the keys, then a value for each fold */
  OL_STEP_SEED,      /* sink: keys whose groups exist even without solutions */
} ol_step_kind;

typedef struct ol_access {
  ol_relation *relation;
  ol_layout layout;
  const ol_index *index; /* during a firing; NULL where the step needs none */
  bool held;             /* the firing counts as a reader of the relation */
} ol_access;

/* Postfix code: applies `function` to the top `operand` numbers, or pushes input `operand`. */
typedef struct ol_instruction {
  ol_function function;
  uint32_t operand;
} ol_instruction;

enum { OL_MAX_STACK = 64, OL_MAX_WAYS = 3 };

typedef struct ol_step {
  ol_step_kind kind;
  ol_words ins;
  ol_words outs;  /* once linked, OL_NO_COLUMN for one that nothing reads */
  ol_words carry; /* pairs of columns: from, to */
  ol_access *accesses;
  size_t access_count;
  bool from_delta;  /* SCAN: only the rows that are new */
  uint32_t late;    /* SCAN: the column that the handle stands for, or OL_NO_COLUMN */
  bool negated;     /* EXISTS, MEMBER, TIE */
  bool pure;        /* CALL: the same inputs give the same solutions */
  unsigned accepts; /* COMPARE, TEST: a mask of outcomes; KIND: of kinds */
  ol_instruction *code;
  size_t code_length;
  void *goal; /* CALL; for arithmetic, what runs a batch that is undecided, or NULL */
} ol_step;

typedef struct ol_plan {
  struct ol_plan *next; /* runs afterwards, into the same fold */
  ol_step *steps;
  size_t step_count;
  ol_words constants; /* the variables, and then the columns, from 0 on stand for these */
  ol_value *constant_columns;
  size_t columns;
  size_t batch;   /* rows in a column */
  size_t morsel;  /* rows to take from the source at a time, as last adjusted */
  bool serial;    /* some step calls the host */
  bool distinct;  /* no row reaches the sink twice */
  double fan_out; /* rows handled for each row of the source: a guess, and then a measurement */
} ol_plan;

/* `variables` is how many the steps name, the constants included. OL_BAD_INPUT if a step reads one
 * that no earlier step binds. */
ol_status ol_plan_link(ol_plan *plan, size_t variables);

/* Frees the plan and those after it. They may be half built. */
void ol_plan_free(ol_plan *plan, const ol_host *host);

#endif
