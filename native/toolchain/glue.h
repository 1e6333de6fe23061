/* The start of every file that `build --glue` writes: what differs between compilers. */
#if defined(_MSC_VER) && !defined(__clang__)
#pragma warning(disable : 4996)
#define MATHTABLE_ASSERT static_assert
#else
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
#define MATHTABLE_ASSERT _Static_assert
#endif

#if defined(_WIN32) || defined(__CYGWIN__)
#define MATHTABLE_EXPORT __declspec(dllexport)
#elif defined(__GNUC__)
#define MATHTABLE_EXPORT __attribute__((visibility("default")))
#else
#define MATHTABLE_EXPORT
#endif

#ifdef _MSC_VER
#pragma section(".CRT$XCV", read)
#define MATHTABLE_AT_LOAD(function)                                                         \
  MATHTABLE_EXPORT __declspec(allocate(".CRT$XCV")) void (*const mathtable_at_load)(void) = \
      function;
#else
#define MATHTABLE_AT_LOAD(function) \
  __attribute__((constructor)) static void mathtable_at_load(void) { function(); }
#endif

#if defined(__STDC_VERSION__) && __STDC_VERSION__ >= 201112L
#define MATHTABLE_FLOAT_IS(value, wanted) \
  (_Generic(value, float : 1, double : 1, default : 0) == wanted)
#else
#define MATHTABLE_FLOAT_IS(value, wanted) 1
#endif

#define MATHTABLE_CHECK(value, bytes, is_float, what)                                          \
  MATHTABLE_ASSERT(                                                                            \
      sizeof(value) == bytes && MATHTABLE_FLOAT_IS(value, is_float),                           \
      what " had " #bytes                                                                      \
           " bytes where this glue was written, but has another size or kind on this target. " \
           "Give it a type of fixed size, or write the glue with CC set for this target.")
