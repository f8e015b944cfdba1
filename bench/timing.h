/* Timing several pieces of work against each other, in alternating rounds of one process. */
#ifndef BENCH_TIMING_H
#define BENCH_TIMING_H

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

struct samples {
    unsigned count;
    double at[MAX_ROUNDS];
};

double now_ns(void);
double sort_for_median(double *values, unsigned count);

/* Fills one `samples` for each arm with the nanoseconds that one run took in each round. */
void time_arms(const struct arm *arms, size_t count, struct samples *samples);

/* The median of the rounds' ratios. One run counts as `operations` operations. */
struct figure figure_of_ratios(const struct samples *work, const struct samples *baseline,
                               unsigned operations);
struct figure compare(struct arm work, struct arm baseline, unsigned operations);
struct figure figure_of_value(double value);

#endif
