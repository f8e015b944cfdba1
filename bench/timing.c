#include "timing.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

struct effort effort = {.rounds = 61, .round_ns = 10e6, .divisor = 1};

static double now_ns(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e9 + (double)now.tv_nsec;
}

static double time_runs(const struct arm *arm, unsigned runs)
{
    const double start = now_ns();
    for (unsigned i = 0; i < runs; i++)
        arm->run(arm->state);
    return now_ns() - start;
}

/* Also warms caches, page tables and lazily started threads. */
static unsigned calibrate(const struct arm *arms, size_t count)
{
    for (size_t i = 0; i < count; i++)
        time_runs(&arms[i], 2);
    for (unsigned runs = 1;; runs *= 2) {
        double slowest = 0;
        for (size_t i = 0; i < count; i++)
            slowest = fmax(slowest, time_runs(&arms[i], runs));
        if (slowest >= effort.round_ns)
            return runs;
    }
}

void time_arms(const struct arm *arms, size_t count, struct samples *samples)
{
    const unsigned runs = calibrate(arms, count);
    for (unsigned round = 0; round < effort.rounds; round++) {
        for (size_t turn = 0; turn < count; turn++) {
            const size_t i = (turn + round) % count;
            /* Untimed, so that no arm gains from having been the last to run. */
            time_runs(&arms[i], 1);
            samples[i].at[round] = time_runs(&arms[i], runs) / runs;
        }
    }
}

static int compare_doubles(const void *left, const void *right)
{
    const double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

static double quantile(struct samples samples, double share)
{
    qsort(samples.at, effort.rounds, sizeof samples.at[0], compare_doubles);
    return samples.at[lround(share * (effort.rounds - 1))];
}

struct figure figure_of_ratios(const struct samples *work, const struct samples *baseline,
                               unsigned operations)
{
    struct samples ratios = {{0}};
    for (unsigned round = 0; round < effort.rounds; round++)
        ratios.at[round] = work->at[round] / baseline->at[round];
    return (struct figure){
        .value = quantile(ratios, 0.5),
        .low = quantile(ratios, 0.25),
        .high = quantile(ratios, 0.75),
        .work = quantile(*work, 0.5) / operations,
        .baseline = quantile(*baseline, 0.5) / operations,
    };
}

struct figure compare(struct arm work, struct arm baseline, unsigned operations)
{
    struct samples samples[2];
    time_arms((const struct arm[]){work, baseline}, 2, samples);
    return figure_of_ratios(&samples[0], &samples[1], operations);
}

struct figure figure_of_value(double value)
{
    return (struct figure){.value = value, .low = value, .high = value};
}
