/* Runs each case in a process of its own, so that a crash or a hang fails only that case. */
#ifndef RUNNER_PROCESS_H
#define RUNNER_PROCESS_H

#include "runner/options.h"
#include "runner/result.h"

/*
 * Fills `results`, whose cases are set, and calls `finished` as each one ends. A case's process is
 * a fork where that is safe, and else this program again, with `--case NAME` after `argv`.
 * Returns NULL, or the result that ended the run early.
 */
const struct result *process_run_all(int argc, char **argv, const struct options *options,
                                     struct result *results, size_t count,
                                     void (*finished)(const struct options *options,
                                                      const struct result *result, size_t done,
                                                      size_t count));

#endif
