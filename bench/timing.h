/* Timing several pieces of work against each other, in alternating rounds of one process. */
#ifndef BENCH_TIMING_H
#define BENCH_TIMING_H

#include "placement.h"
#include "row.h"

enum {
    MAX_ROUNDS = 1001,
};

struct effort {
    unsigned least_rounds, most_rounds;
    double process_ns; /* Once the rounds have taken this long, only the least number is made. */
    double round_ns;   /* A round repeats its work until the slowest arm takes this long. */
    unsigned divisor;  /* Of the populations that take long to build. */
};
extern struct effort effort;

struct arm {
    void (*run)(void *state);
    void *state;
};

double now_ns(void);
double sort_for_median(double *values, unsigned count);

/* The median of the rounds' ratios. One run counts as `operations` operations. */
struct figure compare(struct arm work, struct arm baseline, unsigned operations);
/* The same, with both arms' threads placed alike. */
struct figure compare_placed(enum placement placement, struct arm work, struct arm baseline);
/* The median of the rounds' differences, in nanoseconds. */
double time_added(struct arm work, struct arm baseline);
struct figure figure_of_value(double value);

#endif
