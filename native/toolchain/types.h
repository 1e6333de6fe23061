/* Lets the compiler say what a type really is, as a number that src/toolchain/probe.ts reads from
 * the assembly: a kind, plus the size in bytes, plus the bits for a pointer.
 *
 * It goes with the user's own code, so it includes nothing and prefixes every name.
 */
#ifndef MATHTABLE_TYPES_H
#define MATHTABLE_TYPES_H

enum {
  MATHTABLE_UNSIGNED = 0x100,
  MATHTABLE_SIGNED = 0x200,
  MATHTABLE_FLOAT = 0x300,
  MATHTABLE_BOOL = 0x400,
  MATHTABLE_VOID = 0x500,
  MATHTABLE_CHAR = 0x600, /* only behind a pointer, where it may be text */
  MATHTABLE_OTHER_POINTER = 0x700,
  MATHTABLE_REFERENCE = 0x800,
  MATHTABLE_METHOD = 0x900,
  MATHTABLE_STRUCT = 0xa00,
  MATHTABLE_OTHER = 0xb00,
  MATHTABLE_POINTER = 0x1000,
  MATHTABLE_CONST = 0x2000
};

#define MATHTABLE_INTEGER(T) \
  ((int)((T)-1 > (T)0 ? MATHTABLE_UNSIGNED : MATHTABLE_SIGNED) + (int)sizeof(T))

/* Writes one number into the assembly, under a label. */
#define MATHTABLE_SAY(label, value) \
  __asm__ volatile(".ascii \"mathtable " label " %0\"" ::"i"(value))

/* -1 unless it is a constant that an `int` can hold. */
#define MATHTABLE_CONSTANT(value) \
  (__builtin_constant_p(value) && (value) < 0x7fffffff ? (int)(value) : -1)

#ifdef __cplusplus

namespace mathtable_types {

template <typename T, bool = __is_enum(T), bool = __is_class(T) || __is_union(T)>
struct Of {
  /* A number, unless it is one of the types below. */
  template <typename U>
  static constexpr auto number(int) -> decltype((int)(U(1) < U(2)) + (int)(U(1) / U(2))) {
    return U(1) / U(2) > U(0) ? MATHTABLE_FLOAT + (int)sizeof(U) : MATHTABLE_INTEGER(U);
  }
  template <typename U>
  static constexpr int number(...) {
    return MATHTABLE_OTHER;
  }
  static constexpr int code = number<T>(0), element = code;
};

template <int own, int as_element = own>
struct Is {
  static constexpr int code = own, element = as_element;
};

template <typename T>
struct Of<T, true, false> : Is<Of<__underlying_type(T)>::code> {};
template <typename T>
struct Of<T, false, true> : Is<MATHTABLE_STRUCT> {};
template <typename T>
struct Of<T &, false, false> : Is<MATHTABLE_REFERENCE> {};
template <typename T>
struct Of<T &&, false, false> : Is<MATHTABLE_REFERENCE> {};
template <typename T>
struct Of<const T, false, false> : Of<T> {};
template <>
struct Of<bool, false, false> : Is<MATHTABLE_BOOL + 1> {};
template <>
struct Of<void, false, false> : Is<MATHTABLE_VOID> {};
template <>
struct Of<char, false, false> : Is<MATHTABLE_INTEGER(char), MATHTABLE_CHAR + 1> {};

template <int element, int bits>
struct PointerTo
    : Is<(element < MATHTABLE_OTHER_POINTER ? element : MATHTABLE_OTHER_POINTER) + bits,
         MATHTABLE_OTHER_POINTER> {};
template <typename T>
struct Of<T *, false, false> : PointerTo<Of<T>::element, MATHTABLE_POINTER> {};
template <typename T>
struct Of<const T *, false, false>
    : PointerTo<Of<T>::element, MATHTABLE_POINTER + MATHTABLE_CONST> {};

/* Past the end of the list, there is `void`. */
template <int position, typename... Types>
struct Nth {
  typedef void type;
};
template <int position, typename First, typename... Rest>
struct Nth<position, First, Rest...> : Nth<position - 1, Rest...> {};
template <typename First, typename... Rest>
struct Nth<0, First, Rest...> {
  typedef First type;
};

/* The enum itself, of an operand that may be a pointer or a reference to one. */
template <typename T>
struct Bare {
  typedef T type;
};
template <typename T>
struct Bare<T *> : Bare<T> {};
template <typename T>
struct Bare<T &> : Bare<T> {};

template <typename T>
struct Pointee;
template <typename T>
struct Pointee<T *> {
  typedef T type;
};
template <typename T>
struct Pointee<const T *> : Pointee<T *> {};

/* The symbol of this function spells out the type. */
template <typename T>
void named() {}

struct Method {};
template <>
struct Of<Method, false, true> : Is<MATHTABLE_METHOD> {};

/* Only ever named inside decltype. Position 0 is the result, and the operands follow. */
template <int position, typename Result, typename... Operands>
Nth<position, Result, Operands...> part(Result (*)(Operands...));
template <int position, typename Member, typename Class>
Nth<0, Method> part(Member Class::*);

}  // namespace mathtable_types

#define MATHTABLE_PART(function, position) \
  decltype(mathtable_types::part<position>(&function))::type
#define MATHTABLE_TYPE(T) mathtable_types::Of<T>::code

/* A struct's alignment; 0 if zeroed memory is not one; -1 for any other type. */
#define MATHTABLE_ALIGNMENT(T) \
  (__is_class(T) || __is_union(T) ? (int)(__is_trivial(T) * alignof(T)) : -1)

#else

/* This ignores `const` and `volatile`. An enum is compatible with the integer type that holds it.
 */
#define MATHTABLE_IS(T, U) __builtin_types_compatible_p(T, U)
#define MATHTABLE_SIZED(T, U, kind) (MATHTABLE_IS(T, U) ? kind + (int)sizeof(U) : 0)
#define MATHTABLE_BOTH_SIGNS(T, U)                  \
  (MATHTABLE_SIZED(T, signed U, MATHTABLE_SIGNED) + \
   MATHTABLE_SIZED(T, unsigned U, MATHTABLE_UNSIGNED))

/* 0 for a type that is none of these. */
#define MATHTABLE_CODE(T)                                                                          \
  (MATHTABLE_BOTH_SIGNS(T, char) + MATHTABLE_BOTH_SIGNS(T, short) + MATHTABLE_BOTH_SIGNS(T, int) + \
   MATHTABLE_BOTH_SIGNS(T, long) + MATHTABLE_BOTH_SIGNS(T, long long) +                            \
   MATHTABLE_SIZED(T, float, MATHTABLE_FLOAT) + MATHTABLE_SIZED(T, double, MATHTABLE_FLOAT) +      \
   MATHTABLE_SIZED(T, long double, MATHTABLE_FLOAT) + MATHTABLE_SIZED(T, _Bool, MATHTABLE_BOOL) +  \
   MATHTABLE_IS(T, void) * MATHTABLE_VOID)

/* The builtin knows nothing of `void`. It gives 1 for an integer, 5 for a pointer, 8 for a float,
 * 12 for a struct and 13 for a union. */
#define MATHTABLE_VALUE(T) __builtin_choose_expr(MATHTABLE_IS(T, void), 0, *(T *)0)
#define MATHTABLE_CLASS(T) __builtin_classify_type(MATHTABLE_VALUE(T))

/* What T points to, if it is a pointer. */
#define MATHTABLE_ELEMENT(T) \
  __typeof__(*__builtin_choose_expr(MATHTABLE_CLASS(T) == 5, MATHTABLE_VALUE(T), (char *)0))

#define MATHTABLE_POINTER_TO(E) \
  (MATHTABLE_POINTER + MATHTABLE_IS(E *, const E *) * MATHTABLE_CONST + \
   (MATHTABLE_IS(E, char) ? MATHTABLE_CHAR + 1 : MATHTABLE_CODE(E) ?: MATHTABLE_OTHER_POINTER))

#define MATHTABLE_ALIGNMENT(T) (MATHTABLE_CLASS(T) >= 12 ? (int)__alignof__(T) : -1)

/* T is a typedef, and T_element is one of its MATHTABLE_ELEMENT. */
#define MATHTABLE_TYPE(T) \
  (MATHTABLE_CLASS(T) == 5 ? MATHTABLE_POINTER_TO(T##_element) \
   : MATHTABLE_IS(T, char) ? MATHTABLE_INTEGER(char) \
   : MATHTABLE_CODE(T) ?: MATHTABLE_CLASS(T) == 1 ? MATHTABLE_SIGNED + 16 \
   : MATHTABLE_CLASS(T) == 8 ? MATHTABLE_FLOAT \
   : MATHTABLE_CLASS(T) >= 12 ? MATHTABLE_STRUCT : MATHTABLE_OTHER)

#endif

#endif /* MATHTABLE_TYPES_H */
