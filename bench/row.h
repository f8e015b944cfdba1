/* What is measured, and what came of it. */
#ifndef BENCH_ROW_H
#define BENCH_ROW_H

#include <stdbool.h>
#include <stddef.h>

struct figure {
    double value;          /* What the limit applies to. */
    double low, high;      /* Its quartiles over the rounds; equal if it was measured once. */
    double work, baseline; /* Median nanoseconds, or 0 if the row is not timed. */
};

enum section {
    SECTION_SPEED,
    SECTION_MEMORY,
    SECTION_SCALING,
    SECTION_VALIDATION,
    SECTION_COUNT,
};

enum bound {
    AT_MOST,
    AT_LEAST,
    UNBOUNDED,
};

struct row {
    const char *name;
    const char *work, *baseline;
    struct figure (*measure)(void);
    const char *unit;
    enum section section;
    enum bound bound;
    double limit, aim; /* An aim of 0 is none. */
};

extern const struct row rows[];
extern const size_t row_count;

enum {
    DRIVER_COUNT = 2,
    MAX_ROWS = 64,
};

struct driver {
    const char *name;
    const char *manifest;
};
extern const struct driver drivers[DRIVER_COUNT];

struct results {
    struct figure figures[MAX_ROWS][DRIVER_COUNT];
    char driver_versions[DRIVER_COUNT][512];
    unsigned rounds;
};

bool row_meets(const struct row *row, double goal, double value);

struct text {
    char letters[64];
};
/* A value in the row's unit, with the digits that it deserves. */
struct text format_value(const struct row *row, double value);
/* The value, then its quartiles if it has any. */
struct text format_figure(const struct row *row, const struct figure *figure);
/* "work / baseline", or nothing if the row is not timed. */
struct text format_times(const struct figure *figure);

#endif
