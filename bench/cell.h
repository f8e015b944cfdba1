/* One row on one driver: the figures of several processes, and how well they agree. */
#ifndef BENCH_CELL_H
#define BENCH_CELL_H

#include "child.h"
#include "row.h"

enum {
    /* The fewest whose range holds the median with about 95% confidence. */
    LEAST_PROCESSES = 5,
    MAX_PROCESSES = 301,
};

struct cell {
    struct answer answer; /* Of the latest process. */
    unsigned processes;   /* That gave a figure. */
    struct figure figures[MAX_PROCESSES];
};

struct summary {
    struct figure median;
    double low, high; /* Hold the median of all such processes with about 95% confidence. */
};

/* The cell must have a figure. */
struct summary cell_summary(const struct cell *cell);
/* Whether the figure repeats: within 0.05, or 5% for the large ratios outside the speed rows. */
bool cell_is_steady(const struct cell *cell, const struct row *row);

/* The value, then its interval if that is more than a point. */
struct text format_summary(const struct row *row, const struct summary *summary);

struct results {
    size_t driver_count;
    struct driver drivers[DRIVER_COUNT];
    struct answer versions[DRIVER_COUNT];
    bool chosen[MAX_ROWS];
    struct cell cells[MAX_ROWS][DRIVER_COUNT];
};

#endif
