/* Whole uses of the frameworks, for tests that starve them. */
#ifndef TESTS_HOSTMETAL_FRAMES_H
#define TESTS_HOSTMETAL_FRAMES_H

#include <stdbool.h>

/* Each says whether it worked, with the right bytes, and releases all that it made. None hands a
 * failed result on, so none may be refused. The list ends with NULL. */
extern bool (*const frame_scenarios[])(void);

#endif
