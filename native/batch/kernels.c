/* Which kernels this machine can run. */
#include "kernels.h"

const mathkernel_t math_kernels[] = {
    {"portable", math_kernel_portable},
#if HAS_AVX
    {"avx2", math_kernel_avx2},
    {"avx512", math_kernel_avx512},
#endif
};

#if HAS_AVX
#include <cpuid.h>

/* The registers that the OS saves on a task switch, as bits of XCR0. */
enum { SAVES_YMM = 0x06, SAVES_ZMM = 0xe6 };

static bool has(unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; }

/* Not __builtin_cpu_supports: some toolchains lack the table that it reads, and link anyway. */
int math_kernel_count(void) {
  unsigned eax, ebx, ecx, edx, saved;
  if (!__get_cpuid(1, &eax, &ebx, &ecx, &edx) || !has(ecx, bit_OSXSAVE | bit_AVX)) return 1;
  __asm__ volatile("xgetbv" : "=a"(saved), "=d"(edx) : "c"(0));
  if (!__get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx)) return 1;
  if (!has(saved, SAVES_YMM) || !has(ebx, bit_AVX2)) return 1;
  const unsigned avx512 = bit_AVX512F | bit_AVX512BW | bit_AVX512DQ | (unsigned)bit_AVX512VL;
  return has(saved, SAVES_ZMM) && has(ebx, avx512) ? 3 : 2;
}
#else
int math_kernel_count(void) { return 1; }
#endif
