/* Where the program is. */
#ifndef HOSTMETAL_APPLE_MACH_O_DYLD_H
#define HOSTMETAL_APPLE_MACH_O_DYLD_H

#include <hostmetal_base.h>

/* 0, or else -1, with the room that it needs in `capacity`. */
HOSTMETAL_EXTERN int _NSGetExecutablePath(char *path, uint32_t *capacity);

#endif
