/* Timing several pieces of work against each other, in alternating rounds. */
#ifndef BENCH_TIMING_H
#define BENCH_TIMING_H

#include "row.h"

enum {
    MAX_ROUNDS = 1001,
};

struct effort {
    unsigned rounds;
    double round_ns;  /* A round repeats its work until the slowest arm takes this long. */
    unsigned divisor; /* Of the populations that take long to build. */
};
extern struct effort effort;

struct arm {
    void (*run)(void *state);
    void *state;
};

struct samples {
    double at[MAX_ROUNDS];
};

/* Fills one `samples` for each arm with the nanoseconds that one run took in each round. */
void time_arms(const struct arm *arms, size_t count, struct samples *samples);

/* The median and quartiles of the rounds' ratios. One run counts as `operations` operations. */
struct figure figure_of_ratios(const struct samples *work, const struct samples *baseline,
                               unsigned operations);
struct figure compare(struct arm work, struct arm baseline, unsigned operations);
struct figure figure_of_value(double value);

#endif
