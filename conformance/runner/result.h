/* How a case ended. */
#ifndef RUNNER_RESULT_H
#define RUNNER_RESULT_H

#include <stdbool.h>

#include "harness/case.h"

enum verdict {
    VERDICT_PASSED,
    VERDICT_FAILED,
    VERDICT_SKIPPED,
    VERDICT_COUNT,
};

struct result {
    const struct test_case *test_case;
    enum verdict verdict;
    bool ends_run;    /* A failure that says that no case can run. */
    char reason[512]; /* One line; empty for a pass. */
    char *output;     /* Owned; the end of what the case printed, or NULL. */
    double seconds;
};

#endif
