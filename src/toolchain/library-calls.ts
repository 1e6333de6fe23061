// What is known of the functions and data that come from the system's libraries. Whatever is not listed
// here is taken to have state, and to write files.

const anyOf = (...patterns: string[]): RegExp =>
  new RegExp(`^(${patterns.join(' ').split(' ').join('|')})$`);

/** Their answers follow from their operands alone. Some print, allocate or end the process. */
const STATELESS = anyOf(
  '(a?(sin|cos|tan)h?|atan2|sincos|exp(2|10|m1)?|log(2|10|1p|b)?|ilogb|pow|sqrt|cbrt|hypot|erfc?)[fl]?',
  '([tl]gamma|[jy][01n]|ceil|floor|trunc|l?l?(round|rint)|roundeven|nearbyint|fmod|remainder|remquo)[fl]?',
  '(fabs|fdim|fmax|fmin|fma|frexp|ldexp|scalbl?n|modf|copysign|nan|next(after|toward))[fl]?',
  '(isnan|isinf|isfinite|finite|isnormal|signbit|fpclassify)[fdl]? sincosf?_stret',
  '(c(abs|arg|exp|log|pow|sqrt|proj|a?(sin|cos|tan)h?)|conj)[fl]? (l|ll|imax)?(abs|div) ffsl?l? (hton|ntoh)[sl]',
  'w?mem(r?chr|cmp|p?cpy|ccpy|move|set|mem) memset_pattern16 (explicit_)?bzero bcmp bcopy qsort bsearch',
  '(str|wcs)(n?len|n?cmp|n?casecmp|n?icmp|[nl]?cpy|[nl]?cat|r?chr|chrnul|(case)?str|c?spn|pbrk|n?dup|sep|tok_r)',
  'stpn?cpy strto([dfl]|ld|ll|ull?|u?imax|umax) ato(f|i|ll?) strerror rand_r inet_(pton|ntop|aton|addr)',
  'isw?(alnum|alpha|ascii|blank|cntrl|x?digit|graph|lower|print|punct|space|upper) tow?(lower|upper)',
  'ctype_\\w+_loc maskrune DefaultRuneLocale',
  '(m|c|re|aligned_)alloc reallocarray posix_memalign free',
  'v?(f|s|sn|as)?printf v?sscanf f?puts f?putc putchar fwrite fflush perror std(out|err)p? acrt_iob_func',
  'abort [eE]xit assert(_fail|_rtn)? wassert (sig)?(set|long)jmp u?sleep nanosleep',
  // On arm64, a register or a condition looks like a symbol, if the source has a word like it.
  '[xwbhsdqv]\\d\\d? [wx]zr sp eq ne [hl][sio] [gl][te] mi pl v[sc] c[sc] lsl lsr asr ror got tls_?desc',
);

/** What compilers call by themselves. Each has underscores before it. */
const COMPILERS_OWN = anyOf(
  '[a-z]+[sdtxh][ifc][23] (fix|float)\\w+[sdtx][ifc] u?divmod[dt]i4 stack_chk_(fail|guard) chkstk(_ms|_darwin)?',
  'tls_get_addr tlv_bootstrap tls_index emutls_get_address dso_handle GLOBAL_OFFSET_TABLE_ gmon_start__',
  'ITM_\\w+ cpu_(model|features2|indicator_init) (atomic|sync|aarch64|asan|ubsan)_\\w+',
  'cxa_\\w+ Unwind_\\w+ gxx_personality_\\w+ dynamic_cast',
);

/** They have state of their own, or read the clock, but change nothing outside the process. */
const STATEFUL = anyOf(
  's?rand(om)? [a-z]rand48 arc4random\\w* getrandom getentropy strtok getenv getpid errno(_location)? error',
  'fe(get|set|update|hold|clear|test|raise)\\w+ (set|use)locale',
  'time clock clock_gettime gettimeofday (gm|local|mk|strf)time(_r)? pthread_(mutex_\\w+|once|self)',
);

/** The C++ library's operators `new` and `delete`, and its names in `std`. */
const CPP_LIBRARY =
  /^_Z(n[wa]|d[la]|(T[VIST]|Thn\d+_|Tv\w+?_n\d+_)?N?K?(S[tabsiod]|9__gnu_cxx|10__cxxabiv1)|TIP?K?[a-z]$)/;
const CPP_FILES = /fstream|filebuf|basic_file|filesystem|__fs/;
const CPP_STATE = /random_device|chrono|thread|3cin/;

/** The same function has other names under `_FORTIFY_SOURCE`, on Apple's systems and on Windows. */
const bare = (symbol: string): string =>
  symbol.replace(/^_+(isoc\d\d_|mingw_|ms_)?|_chk$|_finite$|[$@].*/g, '');

/** Whether it sets a mode that any function may depend on, by its arithmetic or through the C library. */
export const setsMode = (symbol: string): boolean =>
  /^(fe(setround|setenv|updateenv)|(set|use)locale|control(fp|87)(_s)?)$|locale6global/.test(
    bare(symbol),
  );

export const allocates = (symbol: string): boolean =>
  /alloc|memalign|strn?dup|^_Zn[wa]/.test(symbol);

export function isStateless(symbol: string): boolean {
  return CPP_LIBRARY.test(symbol)
    ? !CPP_FILES.test(symbol) && !CPP_STATE.test(symbol)
    : STATELESS.test(bare(symbol)) || (symbol.startsWith('_') && COMPILERS_OWN.test(bare(symbol)));
}

/** Whether it might change a file, start a process or use the network. */
export function mayChangeFiles(symbol: string): boolean {
  return CPP_LIBRARY.test(symbol)
    ? CPP_FILES.test(symbol)
    : !isStateless(symbol) && !STATEFUL.test(bare(symbol));
}
