/* Plain functions with every type of operand and result. */
#include <stdbool.h>
#include <stdint.h>

uint32_t complement(uint32_t x) { return ~x; }
uint16_t mix(int8_t a, uint8_t b, int16_t c, uint16_t d) { return (uint16_t)(a + b + c + d); }
bool either(bool a, bool b) { return a || b; }
uint8_t third(int a, int b, int c) { return (uint8_t)(c + 0 * a * b); }
int twice(int x) { return x * 2; }

/* The compiler has an `abs` of its own, which must not be called in place of this. */
int abs(int x) { return x + 100; }
