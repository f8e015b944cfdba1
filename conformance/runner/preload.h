/* Loading the driver and the validation layer once, for the processes that a fork makes. */
#ifndef RUNNER_PRELOAD_H
#define RUNNER_PRELOAD_H

#include <stdbool.h>

/*
 * Loads their libraries and calls nothing in them, so each case still starts from nothing. False
 * where a case cannot run in a bare fork, as with Apple's frameworks.
 */
bool preload_for_forks(void);

#endif
