/* How this thread rounds, and whether it flushes tiny numbers to zero. A library's constructor may
 * change both. <fenv.h> would need libm, which the addon does not link. */
#ifndef MATHTABLE_FLOAT_MODE_H
#define MATHTABLE_FLOAT_MODE_H

#include <stdint.h>

typedef uint64_t float_mode_t;

#if defined(__GNUC__) && (defined(__x86_64__) || defined(__i386__))

/* The SSE control word without its six status bits, and above it the x87 control word. */
static inline float_mode_t float_mode(void) {
  uint32_t sse;
  uint16_t x87;
  __asm__ volatile("stmxcsr %0\n\tfnstcw %1" : "=m"(sse), "=m"(x87));
  return (float_mode_t)x87 << 32 | (sse & ~0x3fu);
}

static inline void set_float_mode(float_mode_t mode) {
  const uint32_t sse = (uint32_t)mode;
  const uint16_t x87 = (uint16_t)(mode >> 32);
  __asm__ volatile("ldmxcsr %0\n\tfldcw %1" : : "m"(sse), "m"(x87) : "memory");
}

#elif defined(__GNUC__) && defined(__aarch64__)

static inline float_mode_t float_mode(void) {
  float_mode_t mode;
  __asm__ volatile("mrs %0, fpcr" : "=r"(mode));
  return mode;
}

static inline void set_float_mode(float_mode_t mode) {
  __asm__ volatile("msr fpcr, %0" : : "r"(mode) : "memory");
}

#elif defined(_MSC_VER)

#include <float.h>

static inline float_mode_t float_mode(void) { return _controlfp(0, 0); }
static inline void set_float_mode(float_mode_t mode) {
  _controlfp((unsigned)mode, _MCW_RC | _MCW_DN);
}

#else

#include <fenv.h>

static inline float_mode_t float_mode(void) { return (float_mode_t)fegetround(); }
static inline void set_float_mode(float_mode_t mode) { fesetround((int)mode); }

#endif

#endif /* MATHTABLE_FLOAT_MODE_H */
