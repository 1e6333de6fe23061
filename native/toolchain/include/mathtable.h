/* The header for sources that have none of their own. With C linkage here, a C++ definition of
 * math_call compiles whether or not it says extern "C". */
#ifdef __cplusplus
extern "C" {
#endif

#include "../../mathtable.h"

#ifdef __cplusplus
}
#endif
