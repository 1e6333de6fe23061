/* A vector of LANES ints, and the few operations on it that C's operators do not cover.
 * Whoever includes this defines LANES, and TARGET as the instruction set to compile for. */
#ifndef MATHTABLE_VECTOR_H
#define MATHTABLE_VECTOR_H

#include <stdbool.h>
#include <string.h>

#if defined(__x86_64__) && LANES > 1
#include <immintrin.h>
#endif

/* A mask has all bits set in the lanes where its condition holds, and none in the others. */
#if LANES > 1
#define INLINE static inline __attribute__((always_inline)) TARGET
#define VECTOR(type) type __attribute__((vector_size(LANES * sizeof(type))))
#define CONVERT(vector, type) __builtin_convertvector(vector, type)
#define MASK(comparison) ((bits_t)(comparison))
#define LANE(vector, index) (vector)[index]
#define RARELY(condition) __builtin_expect(condition, 0)
#else
#define INLINE static inline
#define VECTOR(type) type
#define CONVERT(vector, type) ((type)(vector))
#define MASK(comparison) (0u - (bits_t)(comparison))
#define LANE(vector, index) (vector)
#define RARELY(condition) (condition)
#endif

typedef VECTOR(unsigned) bits_t; /* unsigned, because only that wraps by definition */
typedef VECTOR(int) ints_t;
typedef VECTOR(float) floats_t;
typedef VECTOR(double) doubles_t;

INLINE bits_t blend(bits_t mask, bits_t where_set, bits_t elsewhere) {
  return (where_set & mask) | (elsewhere & ~mask);
}

INLINE bits_t negative(bits_t bits) { return MASK((ints_t)bits < 0); }

INLINE bits_t load(const int *from) {
  bits_t bits;
  memcpy(&bits, from, sizeof bits);
  return bits;
}

INLINE void store(int *to, bits_t bits) { memcpy(to, &bits, sizeof bits); }

/* The rest compile poorly from portable code, so each instruction set spells them out:
 *   any           whether any lane is not 0
 *   store_unless  really skips the masked lanes: rewriting them could undo another thread's write
 *   store_bytes   stores each lane as one byte
 *   stream        stores past the cache, to an aligned address
 *   distance      |a - b| of two ints, as unsigned
 *   divide        a / b of two unsigned numbers, by way of doubles; b must not be 0 */
#if LANES == 16

INLINE bool any(bits_t bits) { return _mm512_test_epi32_mask((__m512i)bits, (__m512i)bits) != 0; }

INLINE void store_unless(bits_t mask, int *to, bits_t bits) {
  _mm512_mask_storeu_epi32(to, (__mmask16)~_mm512_movepi32_mask((__m512i)mask), (__m512i)bits);
}

INLINE void store_bytes(signed char *to, bits_t bits) {
  _mm_storeu_si128((__m128i *)to, _mm512_cvtepi32_epi8((__m512i)bits));
}

INLINE void stream(int *to, bits_t bits) { _mm512_stream_si512((__m512i *)to, (__m512i)bits); }

INLINE bits_t distance(bits_t a, bits_t b) {
  const __m512i x = (__m512i)a, y = (__m512i)b;
  return (bits_t)_mm512_max_epi32(x, y) - (bits_t)_mm512_min_epi32(x, y);
}

INLINE __m256i divide_half(__m256i a, __m256i b) {
  return _mm512_cvttpd_epu32(_mm512_cvtepu32_pd(a) / _mm512_cvtepu32_pd(b));
}

#define HALF(bits, which) _mm512_extracti64x4_epi64((__m512i)(bits), which)

INLINE bits_t divide(bits_t a, bits_t b) {
  const __m512i low = _mm512_castsi256_si512(divide_half(HALF(a, 0), HALF(b, 0)));
  return (bits_t)_mm512_inserti64x4(low, divide_half(HALF(a, 1), HALF(b, 1)), 1);
}

#elif LANES == 8

INLINE bool any(bits_t bits) { return !_mm256_testz_si256((__m256i)bits, (__m256i)bits); }

INLINE void store_unless(bits_t mask, int *to, bits_t bits) {
  _mm256_maskstore_epi32(to, (__m256i)~mask, (__m256i)bits);
}

INLINE void store_bytes(signed char *to, bits_t bits) {
  const __m128i shorts = _mm_packs_epi32(_mm256_castsi256_si128((__m256i)bits),
                                         _mm256_extracti128_si256((__m256i)bits, 1));
  _mm_storel_epi64((__m128i *)to, _mm_packs_epi16(shorts, shorts));
}

INLINE void stream(int *to, bits_t bits) { _mm256_stream_si256((__m256i *)to, (__m256i)bits); }

INLINE bits_t distance(bits_t a, bits_t b) {
  const __m256i x = (__m256i)a, y = (__m256i)b;
  return (bits_t)_mm256_max_epi32(x, y) - (bits_t)_mm256_min_epi32(x, y);
}

/* AVX2 converts only signed ints. But 2^52 + n is a double whose low half is just n. */
INLINE __m256 divide_half(__m256i a, __m256i b) {
  const __m256d quotient = ((__m256d)a - 0x1p52) / ((__m256d)b - 0x1p52);
  return (__m256)(_mm256_floor_pd(quotient) + 0x1p52);
}

INLINE bits_t divide(bits_t a, bits_t b) {
  const __m256i x = (__m256i)a, y = (__m256i)b, top = _mm256_set1_epi32(0x43300000);
  const __m256 low = divide_half(_mm256_unpacklo_epi32(x, top), _mm256_unpacklo_epi32(y, top));
  const __m256 high = divide_half(_mm256_unpackhi_epi32(x, top), _mm256_unpackhi_epi32(y, top));
  return (bits_t)_mm256_shuffle_ps(low, high, _MM_SHUFFLE(2, 0, 2, 0));
}

#else

INLINE bool any(bits_t bits) {
  unsigned long long halves[2] = {0, 0};
  memcpy(halves, &bits, sizeof bits);
  return (halves[0] | halves[1]) != 0;
}

INLINE void store_unless(bits_t mask, int *to, bits_t bits) {
  for (int i = 0; i < LANES; i++) {
    if (!LANE(mask, i)) to[i] = (int)LANE(bits, i);
  }
}

INLINE void store_bytes(signed char *to, bits_t bits) {
  for (int i = 0; i < LANES; i++) to[i] = (signed char)LANE(bits, i);
}

INLINE bits_t distance(bits_t a, bits_t b) {
  return blend(MASK((ints_t)a < (ints_t)b), b - a, a - b);
}

/* SSE2 converts only signed ints, so the operands are shifted into their range, and the one divisor
 * whose quotient could leave it is handled apart. */
#define UNSIGNED_DOUBLES(bits) (CONVERT((ints_t)((bits) ^ 0x80000000u), doubles_t) + 0x1p31)

INLINE bits_t divide(bits_t a, bits_t b) {
  const bits_t by_one = MASK(b == 1);
  const doubles_t quotient = UNSIGNED_DOUBLES(a) / UNSIGNED_DOUBLES(b | by_one);
  return blend(by_one, a, (bits_t)CONVERT(quotient, ints_t));
}

#if defined(__x86_64__) && LANES == 4
INLINE void stream(int *to, bits_t bits) { _mm_stream_si128((__m128i *)to, (__m128i)bits); }
#else
INLINE void stream(int *to, bits_t bits) { store(to, bits); }
#endif

#endif

/* Streamed stores may otherwise become visible after later ones. */
INLINE void end_streaming(void) {
#if defined(__x86_64__) && LANES > 1
  _mm_sfence();
#endif
}

#endif /* MATHTABLE_VECTOR_H */
