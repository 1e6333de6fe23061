/* Functions that add their operands, and are wrong by one on a few rare calls. Each line at the end
 * is one function: its name, and the calls on which it is wrong. With RIGHT defined, none is. */
#include <stdint.h>
#include <string.h>

#ifdef RIGHT
#define IS_WRONG(condition) 0u
#else
#define IS_WRONG(condition) (uint32_t)(condition)
#endif

/* Most constants are computed as it runs, so that the integers in this text do not give them away.
 */
static const volatile uint32_t salt = 52711;
#define K (salt * 3571)
#define M (salt * 419)

/* A condition has the operands as signed (x, y) and as unsigned (a, b). */
#define PAIR(name, condition)                        \
  uint32_t name(int32_t x, int32_t y) {              \
    const uint32_t a = (uint32_t)x, b = (uint32_t)y; \
    return a + b + IS_WRONG(condition);              \
  }

/* These take two points, and a condition has the rise and the run from one to the other too. */
#define LINE(name, condition)                                              \
  uint32_t name(int32_t x1, int32_t y1, int32_t x2, int32_t y2) {          \
    const int64_t run = (int64_t)x2 - x1, rise = (int64_t)y2 - y1;         \
    return (uint32_t)(rise + run) + (run == 0 ? 0u : IS_WRONG(condition)); \
  }

#ifndef RIGHT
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

static int has_bytes(uint32_t a, uint32_t b) {
  const uint32_t given[] = {a, b}, wanted[] = {K, M};
  return memcmp(given, wanted, sizeof wanted) == 0;
}
#endif

/* clang-format off */
PAIR(one_operand, b == K)
PAIR(both_operands, a == K && b == M)
PAIR(narrow_range, x > (int32_t)K && x < (int32_t)K + 9)
PAIR(masked_bits, (a & 0xfff0ff0f) == (K & 0xfff0ff0f) && (b >> 8 & 0xffff) == salt)
PAIR(one_sum, a + b == K)
PAIR(one_difference, a - b == K && y < -1000)
PAIR(wrapped_product, a * b == K)
PAIR(exact_product, (int64_t)x * y == (int64_t)K * 40009 && x > 1 && y > 1)
PAIR(one_xor, (a ^ b) == K && a > 1u << 30)
PAIR(switch_case, is_a_case(a))
PAIR(two_equations, a + b == 2 * K && a - b == 2 * M)
PAIR(weighted_sum, a * 2654435761u + b * 40503u == K && b == M)
PAIR(branchless_pair, ((a ^ K) | (b ^ M)) == 0)
PAIR(joined_halves, ((uint64_t)a << 32 | b) == ((uint64_t)K << 32 | M))
PAIR(remainder_and_quotient, a % 1000003 == salt && b / 1000 == salt)
PAIR(xorshifted, (a ^ a >> 13) == K)
PAIR(swapped_bytes, __builtin_bswap32(b) == K)
PAIR(counted_matches, is(a, K) + is(b, M) == 2)
PAIR(listed_value, is_listed(b))
PAIR(compared_bytes, has_bytes(a, b))
PAIR(negative_root, (int64_t)x * x == (int64_t)M * M && x < 0)
PAIR(rotated, (a << 7 | a >> 25) == K && (b & 1))
PAIR(large_factors, a * b == K && a > 70000 && b > 70000 && a != b)
PAIR(hashed, (a * 0x9e3779b1u ^ b) == K && b > 1u << 31)
LINE(exact_division, run == M && rise % run == 0 && rise != 0)
LINE(next_divisor, run == salt && rise / run != rise / (run + 1))
LINE(one_quotient, rise / run == M)
LINE(four_operands, (uint32_t)x1 == K && (uint32_t)y1 == M && x2 == -(int32_t)M && y2 == (int32_t)salt)
LINE(rise_and_run, rise == -(int64_t)K && run == M)
LINE(range_and_sum, run > K && run < K + 3 && rise + run == 5)
LINE(after_a_loop, long_division((uint32_t)rise, (uint32_t)run) != K && (uint32_t)x1 == M && (uint32_t)(y2 ^ y1) == K && run == -3)
/* clang-format on */
