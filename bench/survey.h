/* Fills the results, spending processes on the figures that do not repeat yet. */
#ifndef BENCH_SURVEY_H
#define BENCH_SURVEY_H

#include "cell.h"

struct budget {
    unsigned processes; /* The most for one figure. */
    double seconds;     /* After this, no figure gets more than LEAST_PROCESSES. */
    const char *rounds; /* As given on the command line, or NULL. */
    bool quick;
};

/* Measures the chosen rows on the listed drivers. Returns whether none failed. */
bool survey(struct results *results, const struct budget *budget);

#endif
