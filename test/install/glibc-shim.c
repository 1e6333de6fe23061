/* What Debian's libstdc++ and libgcc take from glibc, and musl lacks. It serves one test. */
#include <stdlib.h>

char __libc_single_threaded;
unsigned __cpu_model[4];

unsigned arc4random(void) { return (unsigned)rand(); }
int __cxa_thread_atexit_impl(void) { return 0; }
int __cpu_indicator_init(void) { return 0; }
int _dl_find_object(void) { return -1; }
void __strftime_l(void) { abort(); }
