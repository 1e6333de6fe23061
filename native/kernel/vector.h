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
#else
#define INLINE static inline
#define VECTOR(type) type
#define CONVERT(vector, type) ((type)(vector))
#define MASK(comparison) (0u - (bits_t)(comparison))
#define LANE(vector, index) (vector)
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

/* The rest compile poorly from portable code, so each instruction set spells them out.
 * store_unless really skips the masked lanes: writing back the old value could undo another
 * thread's write. stream stores past the cache, to an aligned address. */
#if LANES == 16

INLINE bool any(bits_t mask) { return _mm512_movepi32_mask((__m512i)mask) != 0; }

INLINE void store_unless(bits_t mask, int *to, bits_t bits) {
  _mm512_mask_storeu_epi32(to, (__mmask16)~_mm512_movepi32_mask((__m512i)mask), (__m512i)bits);
}

INLINE void store_bytes(signed char *to, bits_t bits) {
  _mm_storeu_si128((__m128i *)to, _mm512_cvtepi32_epi8((__m512i)bits));
}

INLINE void stream(int *to, bits_t bits) { _mm512_stream_si512((__m512i *)to, (__m512i)bits); }

#elif LANES == 8

INLINE bool any(bits_t mask) { return _mm256_movemask_epi8((__m256i)mask) != 0; }

INLINE void store_unless(bits_t mask, int *to, bits_t bits) {
  _mm256_maskstore_epi32(to, (__m256i)~mask, (__m256i)bits);
}

INLINE void store_bytes(signed char *to, bits_t bits) {
  const __m128i shorts = _mm_packs_epi32(_mm256_castsi256_si128((__m256i)bits),
                                         _mm256_extracti128_si256((__m256i)bits, 1));
  _mm_storel_epi64((__m128i *)to, _mm_packs_epi16(shorts, shorts));
}

INLINE void stream(int *to, bits_t bits) { _mm256_stream_si256((__m256i *)to, (__m256i)bits); }

#else

INLINE bool any(bits_t mask) {
  unsigned long long halves[2] = {0, 0};
  memcpy(halves, &mask, sizeof mask);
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
