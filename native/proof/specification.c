/* What `npm run prove` proves of mathtable.c, in ACSL. That file is included at the end, as it
 * ships. Integers in here are mathematical ones, and nothing is assumed: there is no axiom. */
#include <limits.h>

#include "../mathtable_modes.h"

// clang-format off

/*@
  logic integer arity(integer func) = func == SLOPE ? 4 : 2;

  // As in C, `/` truncates toward zero.
  logic integer exact(integer func, integer a, integer b, integer c, integer d) =
    func == ADD ? a + b :
    func == SUB ? a - b :
    func == MULT ? a * b :
    (d - b) / (c - a);

  predicate divides_by_zero(integer func, integer a, integer b, integer c, integer d) =
    func == SLOPE && a == c;

  predicate fits(integer x) = INT_MIN <= x <= INT_MAX;

  // `result` is an int, so it is the only one that is congruent to `x`.
  predicate is_low_32_bits(int result, integer x) = (x - result) % 0x100000000 == 0;

  // The one rule for overflow. `before` and `after` are *res.
  predicate narrows(integer x, integer mode, integer status, int before, int after) =
    fits(x) ? status == MATH_OK && after == x :
    mode == MATH_WRAP ? status == MATH_OK && is_low_32_bits(after, x) :
    mode == MATH_SATURATE ? status == MATH_OK && after == (x < 0 ? INT_MIN : INT_MAX) :
    status == MATH_OVERFLOW && after == before;

  predicate computes(integer func, integer a, integer b, integer c, integer d,
                     integer mode, integer status, int before, int after) =
    divides_by_zero(func, a, b, c, d) ? status == MATH_DIVIDE_BY_ZERO && after == before :
    narrows(exact(func, a, b, c, d), mode, status, before, after);

  logic integer checked(integer func, integer argc) =
    func < 0 || func >= MAX_FUNC_ID ? MATH_BAD_FUNCTION :
    argc != arity(func) ? MATH_BAD_ARGC :
    MATH_OK;

  // All that a call does, given valid pointers. `arg` is read as it was before the call.
  predicate answers{Before}(integer func, matharg_t *arg,
                            integer mode, integer status, int before, int after) =
    checked(func, arg->argc) != MATH_OK ?
      status == checked(func, arg->argc) && after == before :
    arg->argc == 2 ?
      computes(func, arg->arg.arg2[0], arg->arg.arg2[1], 0, 0, mode, status, before, after) :
      computes(func, arg->arg.arg4[0], arg->arg.arg4[1], arg->arg.arg4[2], arg->arg.arg4[3],
               mode, status, before, after);
*/

/* Nothing keeps `res` apart from `arg`, so it may point into it. */
#define CONTRACT(mode)                                                                      \
  requires arg == \null || \valid_read(arg);                                                \
  requires res == \null || \valid(res);                                                     \
  terminates \true;                                                                         \
  assigns *res;                                                                             \
  ensures null: arg == \null || res == \null ==> \result == MATH_NULL_POINTER;              \
  ensures untouched: \result != MATH_OK ==> *res == \old(*res);                             \
  ensures answer: arg != \null && res != \null ==>                                          \
    answers{Pre}(func, arg, mode, \result, \old(*res), *res)

/*@ CONTRACT(mode); */
int math_call_mode(mathfunctype_t func, const matharg_t *arg, int *res, mathmode_t mode);

/*@ CONTRACT(MATH_WRAP); */
int math_call(mathfunctype_t func, const matharg_t *arg, int *res);

/* The steps on the way. Each is proved too. */

/*@ terminates \true;
    assigns \nothing;
    ensures \result == checked(func, argc); */
int math_check(mathfunctype_t func, int argc);

/*@ terminates \true;
    assigns \nothing;
    ensures is_low_32_bits(\result, exact);
    ensures fits(exact) ==> \result == exact; */
static int low_32_bits(long long exact);

/*@ requires \valid(res);
    terminates \true;
    assigns *res;
    ensures narrows(exact, mode, \result, \old(*res), *res); */
static int narrow(long long exact, int *res, mathmode_t mode);

#define ENTRY(func, c, d)                                                                   \
  requires \valid_read(v + (0 .. arity(func) - 1)) && \valid(res);                          \
  terminates \true;                                                                         \
  assigns *res;                                                                             \
  ensures computes(func, \old(v[0]), \old(v[1]), \old(c), \old(d), mode, \result, \old(*res), *res)

/*@ ENTRY(ADD, 0, 0); */
static int add(const int *v, int *res, mathmode_t mode);

/*@ ENTRY(SUB, 0, 0); */
static int sub(const int *v, int *res, mathmode_t mode);

/*@ ENTRY(MULT, 0, 0); */
static int mult(const int *v, int *res, mathmode_t mode);

/*@ ENTRY(SLOPE, v[2], v[3]); */
static int slope(const int *v, int *res, mathmode_t mode);

// clang-format on

#include "../mathtable.c"
