/* From the planner's term to a plan:
 *
 *     plan(Steps, Distinct, FanOut, Next)      Next is a plan or `none`
 *     step(Kind, Ins, Outs, Options)           an input is a variable or c(Constant)
 *
 * Variables are numbered by binding them. */
#include "swi/handle.h"

#define CONSTANT 0x80000000U

typedef struct reader {
  ol_plan *plan;
  uint32_t variables;
} reader;

static bool read_operand(term_t term, void *item, void *argument) {
  reader *in = argument;
  int number = 0;
  if (PL_is_variable(term) && !PL_unify_integer(term, in->variables++))
    return false;
  if (PL_get_integer(term, &number)) {
    *(uint32_t *)item = (uint32_t)number;
    return number >= 0 && (uint32_t)number < in->variables;
  }
  ol_value value = 0;
  term_t constant = ol_swi_argument(term, 1);
  *(uint32_t *)item = CONSTANT | (uint32_t)in->plan->constants.size;
  return constant && ol_swi_get_value(constant, &value) &&
         ol_swi_status(ol_words_append(&in->plan->constants, &value, 1));
}

static bool read_operands(term_t list, ol_words *words, reader *in) {
  return ol_swi_read_list(list, &words->items, &words->size, sizeof(uint32_t), read_operand, in);
}

static bool read_key(term_t list, uint32_t width, ol_layout *layout) {
  bool in_key[OL_MAX_ARITY] = {false};
  term_t element = PL_new_term_ref();
  for (size_t column = 0; list && element && PL_get_list(list, element, list);) {
    if (!PL_get_size_ex(element, &column) || column >= width)
      return false;
    in_key[column] = true;
  }
  ol_layout_init(layout, width, in_key);
  return layout->row_width > 0;
}

/* Relation-KeyColumns */
static bool read_access(term_t term, void *item, void *unused) {
  (void)unused;
  ol_access *access = item;
  return ol_swi_get_relation(ol_swi_argument(term, 1), &access->relation) &&
         read_key(ol_swi_argument(term, 2), access->relation->width, &access->layout);
}

static ol_function function_of(term_t name, term_t arity, size_t *count) {
  char *text = NULL;
  return name && arity && PL_get_atom_chars(name, &text) && PL_get_size_ex(arity, count)
             ? ol_function_named(text, *count)
             : NULL;
}

/* The number of an input, or Name/Arity. `argument` follows the depth of the stack. */
static bool read_instruction(term_t term, void *item, void *argument) {
  ol_instruction *instruction = item;
  size_t *depth = argument;
  size_t operand = 0;
  bool ok = PL_is_integer(term) && PL_get_size_ex(term, &operand);
  if (!ok) {
    instruction->function =
        function_of(ol_swi_argument(term, 1), ol_swi_argument(term, 2), &operand);
    ok = instruction->function && operand <= *depth;
    *depth -= operand;
  }
  instruction->operand = (uint32_t)operand;
  return ok && ++*depth <= OL_MAX_STACK;
}

static bool read_unsigned(term_t term, unsigned *number) {
  size_t size = 0;
  bool ok = term && PL_get_size_ex(term, &size);
  *number = (unsigned)size;
  return ok;
}

static bool read_option(term_t option, ol_step *step) {
  enum { NEW, PURE, NEGATED, ON, LATE, ACCEPTS, CODE, GOAL };
  static const char *const names[] = {"new",     "pure", "negated", "on", "late",
                                      "accepts", "code", "goal",    NULL};
  unsigned choice = 0;
  size_t depth = 0;
  if (!ol_swi_get_choice(option, names, &choice))
    return false;
  term_t value = choice > NEGATED ? ol_swi_argument(option, 1) : 0;
  switch (choice) {
  case NEW:
    return step->from_delta = true;
  case PURE:
    return step->pure = true;
  case NEGATED:
    return step->negated = true;
  case ON:
    return ol_swi_read_list(value, &step->accesses, &step->access_count, sizeof(ol_access),
                            read_access, NULL) &&
           step->access_count <= OL_MAX_WAYS;
  case LATE:
    return read_unsigned(value, &step->late);
  case ACCEPTS:
    return read_unsigned(value, &step->accepts);
  case CODE:
    return ol_swi_read_list(value, &step->code, &step->code_length, sizeof(ol_instruction),
                            read_instruction, &depth);
  default:
    step->goal = value ? PL_record(value) : NULL;
    return step->goal != NULL;
  }
}

static bool read_step(term_t term, void *item, void *in) {
  static const char *const kinds[] = {
      "unit",    "scan", "expand",   "probe", "exists", "member", "intersect",
      "compare", "tie",  "kind",     "build", "match",  "is",     "test",
      "between", "call", "distinct", "emit",  "fold",   "seed",   NULL};
  _Static_assert(OL_COUNT(kinds) == OL_STEP_SEED + 2, "a name for each ol_step_kind");
  ol_step *step = item;
  step->late = OL_NO_COLUMN;
  unsigned kind = 0;
  term_t options = ol_swi_argument(term, 4);
  term_t option = PL_new_term_ref();
  bool ok = options && option && ol_swi_get_choice(ol_swi_argument(term, 1), kinds, &kind) &&
            read_operands(ol_swi_argument(term, 2), &step->ins, in) &&
            read_operands(ol_swi_argument(term, 3), &step->outs, in);
  step->kind = (ol_step_kind)kind;
  while (ok && PL_get_list(options, option, options))
    ok = read_option(option, step);
  return ok;
}

/* The linker wants the constants first. */
static void renumber(ol_words *operands, size_t constants) {
  for (size_t i = 0; i < operands->size; i++)
    operands->items[i] = operands->items[i] & CONSTANT ? operands->items[i] & ~CONSTANT
                                                       : operands->items[i] + (uint32_t)constants;
}

static bool read_plan(term_t term, ol_plan *plan) {
  reader in = {.plan = plan};
  int distinct = 0;
  term_t details = ol_swi_argument(term, 2);
  if (!ol_swi_read_list(ol_swi_argument(term, 1), &plan->steps, &plan->step_count, sizeof(ol_step),
                        read_step, &in) ||
      !details || !PL_get_bool_ex(details, &distinct) || !PL_get_arg(3, term, details) ||
      !PL_get_float_ex(details, &plan->fan_out))
    return false;
  plan->distinct = distinct;
  for (size_t s = 0; s < plan->step_count; s++) {
    renumber(&plan->steps[s].ins, plan->constants.size);
    renumber(&plan->steps[s].outs, plan->constants.size);
  }
  ol_status status = ol_plan_link(plan, plan->constants.size + in.variables);
  return status != OL_BAD_INPUT && ol_swi_status(status);
}

bool ol_swi_get_plan(term_t term, ol_plan **plan) {
  for (; term && PL_is_compound(term); term = ol_swi_argument(term, 4), plan = &(*plan)->next) {
    *plan = ol_alloc_zeroed(1, sizeof **plan);
    if (!*plan)
      return ol_swi_status(OL_NO_MEMORY);
    if (!read_plan(term, *plan))
      return !PL_exception(0) && PL_domain_error("plan", term);
  }
  return term != 0;
}
