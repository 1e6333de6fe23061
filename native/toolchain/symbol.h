/* A C name as the linker has it, for `__asm__(SYMBOL("name"))`. */
#define TEXT_OF(x) #x
#define PREFIXED(prefix, name) TEXT_OF(prefix) name
#define SYMBOL(name) PREFIXED(__USER_LABEL_PREFIX__, name)
