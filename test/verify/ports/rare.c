/* A port with one rare fault, chosen by -DFAULT; 0 is correct. Each case of the switch at the end
 * is one fault: the function that has it, and the calls on which it gives a wrong result. */
#include <stdint.h>
#include <string.h>

#include "mathtable.h"

#ifndef FAULT
#define FAULT 0
#endif

static volatile uint32_t salt = 52711;

static int is(uint32_t value, uint32_t wanted) { return value == wanted; }

static int is_listed(uint32_t value) {
  for (uint32_t i = 1; i < 40; i++) {
    if (value == i * salt * 977) return i == 33;
  }
  return 0;
}

/* A loop like this offers the search hundreds of comparisons that lead nowhere. */
static uint64_t long_division(uint64_t dividend, uint64_t divisor) {
  uint64_t quotient = 0, rest = 0;
  for (int bit = 33; bit >= 0; bit--) {
    rest = rest << 1 | (dividend >> bit & 1);
    if (rest >= divisor) rest -= divisor, quotient |= (uint64_t)1 << bit;
  }
  return quotient;
}

static int is_a_case(uint32_t value) {
  switch (value + salt) {
    case 8675309:
      return 0;
    case 271828182:
      return 1;
    case 314159265:
      return 0;
    default:
      return 0;
  }
}

/* Most constants are computed as it runs, so that the integers in this text do not give them away.
 */
static int is_wrong(int func, const int *v) {
  const uint32_t a = (uint32_t)v[0], b = (uint32_t)v[1], k = salt * 3571, m = salt * 419;
  const uint32_t pair[] = {k, m};
  const int64_t run = func == SLOPE ? (int64_t)v[2] - v[0] : 0;
  const int64_t rise = func == SLOPE ? (int64_t)v[3] - v[1] : 0;
  switch (FAULT) {
    case 1:
      return func == ADD && b == k;
    case 2:
      return func == MULT && a == k && b == m;
    case 3:
      return func == SUB && v[0] > (int)k && v[0] < (int)k + 9;
    case 4:
      return func == ADD && (a & 0xfff0ff0f) == (k & 0xfff0ff0f) && (b >> 8 & 0xffff) == salt;
    case 5:
      return func == ADD && a + b == k;
    case 6:
      return func == SUB && a - b == k && v[1] < -1000;
    case 7:
      return func == MULT && a * b == k;
    case 8:
      return func == MULT && (int64_t)v[0] * v[1] == (int64_t)k * 40009 && v[0] > 1 && v[1] > 1;
    case 9:
      return func == SUB && (a ^ b) == k && a > 1u << 30;
    case 10:
      return func == ADD && is_a_case(a);
    case 11:
      return run == m && rise % run == 0 && rise != 0;
    case 12:
      return run == salt && rise / run != rise / (run + 1);
    case 13:
      return func == SLOPE && rise / run == m;
    case 14:
      return func == SLOPE && a == k && b == m && v[2] == -(int)m && v[3] == (int)salt;
    case 15:
      return func == ADD && a + b == 2 * k && a - b == 2 * m;
    case 16:
      return func == MULT && a * 2654435761u + b * 40503u == k && b == m;
    case 17:
      return func == SUB && ((a ^ k) | (b ^ m)) == 0;
    case 18:
      return func == ADD && ((uint64_t)a << 32 | b) == ((uint64_t)k << 32 | m);
    case 19:
      return func == MULT && a % 1000003 == salt && b / 1000 == salt;
    case 20:
      return func == SUB && (a ^ a >> 13) == k;
    case 21:
      return func == ADD && __builtin_bswap32(b) == k;
    case 22:
      return func == MULT && is(a, k) + is(b, m) == 2;
    case 23:
      return func == SUB && is_listed(b);
    case 24:
      return func == ADD && memcmp(v, pair, sizeof pair) == 0;
    case 25:
      return func == MULT && (int64_t)v[0] * v[0] == (int64_t)m * m && v[0] < 0;
    case 26:
      return rise == -(int64_t)k && run == m;
    case 27:
      return func == SLOPE && run > k && run < k + 3 && rise + run == 5;
    case 28:
      return func == ADD && (a << 7 | a >> 25) == k && (b & 1);
    case 29:
      return func == MULT && a * b == k && a > 70000 && b > 70000 && a != b;
    case 30:
      return func == SUB && (a * 0x9e3779b1u ^ b) == k && b > 1u << 31;
    case 31:
      return func == SLOPE && long_division((uint32_t)rise, (uint32_t)run) != k && a == m &&
             ((uint32_t)v[3] ^ b) == k && run == -3;
    default:
      return 0;
  }
}

int math_call(mathfunctype_t func, const matharg_t *arg, int *res) {
  if ((unsigned)func >= MAX_FUNC_ID || arg->argc != (func == SLOPE ? 4 : 2)) return -1;
  const int *v = arg->arg.arg4;
  const int64_t a = v[0], b = v[1];
  if (func == SLOPE && v[2] == a) return -1;
  const int64_t exact = func == ADD    ? a + b
                        : func == SUB  ? a - b
                        : func == MULT ? a * b
                                       : (v[3] - b) / (v[2] - a);
  *res = (int)(uint32_t)(exact + is_wrong((int)func, v));
  return 0;
}
