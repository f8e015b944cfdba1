#include "timing.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

struct effort effort = {
    .least_rounds = 3, .most_rounds = 15, .process_ns = 200e6, .round_ns = 3e6, .divisor = 1};

struct samples {
    unsigned count;
    double at[MAX_ROUNDS];
};

double now_ns(void)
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
        time_runs(&arms[i], 1);
    for (unsigned runs = 1;; runs *= 2) {
        double slowest = 0;
        for (size_t i = 0; i < count; i++)
            slowest = fmax(slowest, time_runs(&arms[i], runs));
        if (slowest >= effort.round_ns)
            return runs;
    }
}

/* Fills one `samples` for each arm with the nanoseconds that one run took in each round. */
static void time_arms(const struct arm *arms, size_t count, struct samples *samples)
{
    const unsigned runs = calibrate(arms, count);
    const double deadline = now_ns() + effort.process_ns;
    for (unsigned round = 0;
         round < effort.least_rounds || (round < effort.most_rounds && now_ns() < deadline);
         round++) {
        /* The order is fixed, so that no arm gains from following itself. */
        for (size_t i = 0; i < count; i++) {
            if (runs > 1)
                time_runs(&arms[i], 1);
            samples[i].at[round] = time_runs(&arms[i], runs) / runs;
            samples[i].count = round + 1;
        }
    }
}

static int compare_doubles(const void *left, const void *right)
{
    const double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

double sort_for_median(double *values, unsigned count)
{
    qsort(values, count, sizeof *values, compare_doubles);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}

static double median(struct samples samples)
{
    return sort_for_median(samples.at, samples.count);
}

struct figure compare(struct arm work, struct arm baseline, unsigned operations)
{
    struct samples times[2] = {{0}}, ratios = {0};
    time_arms((const struct arm[]){work, baseline}, 2, times);
    for (; ratios.count < times[0].count; ratios.count++)
        ratios.at[ratios.count] = times[0].at[ratios.count] / times[1].at[ratios.count];
    return (struct figure){median(ratios), median(times[0]) / operations,
                           median(times[1]) / operations};
}

double time_added(struct arm work, struct arm baseline)
{
    struct samples times[2] = {{0}};
    time_arms((const struct arm[]){work, baseline}, 2, times);
    for (unsigned round = 0; round < times[0].count; round++)
        times[0].at[round] -= times[1].at[round];
    return median(times[0]);
}

struct figure compare_placed(enum placement placement, struct arm work, struct arm baseline)
{
    /* Some threads start with the first run. */
    time_runs(&work, 1);
    time_runs(&baseline, 1);
    threads_place(placement);
    return compare(work, baseline, 1);
}

struct figure figure_of_value(double value)
{
    return (struct figure){.value = value};
}
