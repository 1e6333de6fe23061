/* The harness for a math_call. Its one entry is here, since the user's library may have come
 * compiled. */
#include "../harness.h"

#include "../../batch/batch.h"

/* These are as in src/verify/math-call/catalogue.ts. */
enum { ID = 4, ARGC, ARITY, NULLS, NULL_ARG = 1, NULL_RES = 2 };
enum { UNWRITTEN = 1589100517 };

/* On the heap, where ASan sees an access past their ends. */
static matharg_t *arg;
static int *res;

static void call_rows(mathtable_rows_t *given) {
#define CELL(k) ((const int *)own.mathtable_columns[k])[at & own.mathtable_masks[k]]
  const mathtable_rows_t own = *given; /* or each call would make the compiler read it again */
  mathcall_fn *const their_call = (mathcall_fn *)library.entry;
  const bool is_mixed = own.mathtable_masks[ID];
  size_t at = own.mathtable_row;
  if (at == own.mathtable_end) return;
  for (int id = CELL(ID), argc = CELL(ARGC), nulls = CELL(NULLS); at < own.mathtable_end; at++) {
    if (is_mixed) {
      id = CELL(ID), argc = CELL(ARGC), nulls = CELL(NULLS);
      recovery.mode = float_mode(); /* the call before may have set it for good */
    }
    *arg = (matharg_t){argc, {.arg4 = {CELL(0), CELL(1), CELL(2), CELL(3)}}};
    *res = UNWRITTEN;
    given->mathtable_row = at;
    const int status = their_call(id, nulls & NULL_ARG ? NULL : arg, nulls & NULL_RES ? NULL : res);
    ((int *)own.mathtable_results)[at] = *res;
    if (status != 0) {
      record(*res == UNWRITTEN ? REFUSAL_UNWRITTEN : REFUSAL_WRITTEN, status, "");
    } else if (*res == UNWRITTEN && is_original && !nulls) {
      *res = ~UNWRITTEN; /* the result may just happen to be what was there */
      their_call(id, arg, res);
      if (*res != UNWRITTEN) abandon(UNDEFINED, 0, "reported success without writing *res");
    }
  }
}

static mathtable_entry_fn *entry_of(int id) {
  (void)id;
  if (!arg && !((arg = malloc(sizeof *arg)) && (res = malloc(sizeof *res)))) _Exit(2);
  return call_rows;
}
