/* Runs this program anew, so that each measurement has addresses and pages of its own. */
#ifndef BENCH_CHILD_H
#define BENCH_CHILD_H

#include "driver.h"

enum outcome {
    OUTCOME_MEASURED,
    OUTCOME_SKIPPED,
    OUTCOME_FAILED,
};

struct answer {
    enum outcome outcome;
    char last_line[256]; /* The result, or why there is none. */
};

/* `arguments` ends with NULL. All that a failed child printed goes to stderr. */
struct answer child_run(const struct driver *driver, const char *const *arguments);

#endif
