/* The C library's header, with a Mac's additions for code that is compiled as a Mac's. */
#pragma GCC system_header

#include_next <string.h>

#if defined(__APPLE__) || defined(__OBJC__)
#include <hostmetal_string.h>
#endif
