// All that the glue needs of a C++ library, so that a cross-built binary links none.
#include <stdlib.h>

#if defined(__ELF__)
// These are always exported otherwise, and would then stand in for the host's.
__asm__(".hidden _Znwm, _Znam, _ZdlPv, _ZdaPv");
#elif defined(__APPLE__)
__asm__(".private_extern __Znwm, __Znam, __ZdlPv, __ZdaPv");
#endif

void *operator new(size_t size) {
  void *memory = malloc(size ? size : 1);
  if (memory == nullptr) abort();
  return memory;
}

void *operator new[](size_t size) { return operator new(size); }
void operator delete(void *memory) noexcept { free(memory); }
void operator delete[](void *memory) noexcept { free(memory); }

extern "C" void __cxa_pure_virtual() { abort(); }
