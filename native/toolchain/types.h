/* Lets the compiler say what a type really is, as one character that src/toolchain/signatures.ts
 * reads from the object file:
 *
 *   b  bool             1 2 4  unsigned, of that many bytes      A B D  signed, of 1, 2 or 4 bytes
 *   w  a wider integer  f  floating point    v  void             ?  anything else
 *
 * It comes after the user's own code, so it includes nothing and prefixes every name.
 */
#ifndef MATHTABLE_TYPES_H
#define MATHTABLE_TYPES_H

#define MATHTABLE_INTEGER(T) (sizeof(T) > 4 ? 'w' : ((T)-1 > (T)0 ? '0' : '@') + (int)sizeof(T))

#ifdef __cplusplus

namespace mathtable_types {

template <typename T, bool = __is_enum(T)>
struct Of {
  static constexpr char code = '?';
};
template <typename T>
struct Of<T, true> : Of<__underlying_type(T)> {};

#define MATHTABLE_CODE(T, value)        \
  template <>                           \
  struct Of<T, false> {                 \
    static constexpr char code = value; \
  };
#define MATHTABLE_BOTH_SIGNS(T)                         \
  MATHTABLE_CODE(signed T, MATHTABLE_INTEGER(signed T)) \
  MATHTABLE_CODE(unsigned T, MATHTABLE_INTEGER(unsigned T))

MATHTABLE_BOTH_SIGNS(char)
MATHTABLE_BOTH_SIGNS(short)
MATHTABLE_BOTH_SIGNS(int)
MATHTABLE_BOTH_SIGNS(long)
MATHTABLE_BOTH_SIGNS(long long)
MATHTABLE_CODE(char, MATHTABLE_INTEGER(char))
MATHTABLE_CODE(wchar_t, MATHTABLE_INTEGER(wchar_t))
MATHTABLE_CODE(char16_t, '2')
MATHTABLE_CODE(char32_t, '4')
MATHTABLE_CODE(bool, 'b')
MATHTABLE_CODE(float, 'f')
MATHTABLE_CODE(double, 'f')
MATHTABLE_CODE(long double, 'f')
MATHTABLE_CODE(void, 'v')

template <typename T>
struct Of<const T, false> : Of<T> {};

template <int position, typename First, typename... Rest>
struct Nth : Nth<position - 1, Rest...> {};
template <typename First, typename... Rest>
struct Nth<0, First, Rest...> {
  typedef First type;
};

/* Only ever named inside decltype. Position 0 is the result, and the operands follow. */
template <int position, typename Result, typename... Operands>
Nth<position, Result, Operands...> part(Result (*)(Operands...));

}  // namespace mathtable_types

#define MATHTABLE_PART(function, position) \
  decltype(mathtable_types::part<position>(&function))::type
#define MATHTABLE_TYPE(T) mathtable_types::Of<T>::code

#else

/* An enum is compatible with the integer type that holds it. */
#define MATHTABLE_IS(T, U) __builtin_types_compatible_p(T, U)
#define MATHTABLE_BOTH_SIGNS(T, U, otherwise)                    \
  (MATHTABLE_IS(T, signed U)     ? MATHTABLE_INTEGER(signed U)   \
   : MATHTABLE_IS(T, unsigned U) ? MATHTABLE_INTEGER(unsigned U) \
                                 : otherwise)
#define MATHTABLE_OTHER(T)                                                                   \
  (MATHTABLE_IS(T, char)    ? MATHTABLE_INTEGER(char)                                        \
   : MATHTABLE_IS(T, _Bool) ? 'b'                                                            \
   : MATHTABLE_IS(T, void)  ? 'v'                                                            \
   : MATHTABLE_IS(T, float) || MATHTABLE_IS(T, double) || MATHTABLE_IS(T, long double) ? 'f' \
                                                                                       : '?')
#define MATHTABLE_LONG(T) \
  MATHTABLE_BOTH_SIGNS(T, long, MATHTABLE_BOTH_SIGNS(T, long long, MATHTABLE_OTHER(T)))
#define MATHTABLE_TYPE(T) \
  MATHTABLE_BOTH_SIGNS(   \
      T, char, MATHTABLE_BOTH_SIGNS(T, short, MATHTABLE_BOTH_SIGNS(T, int, MATHTABLE_LONG(T))))

#endif

#endif /* MATHTABLE_TYPES_H */
