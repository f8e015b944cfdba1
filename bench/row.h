/* What is measured, and what came of it. */
#ifndef BENCH_ROW_H
#define BENCH_ROW_H

#include <stdbool.h>
#include <stddef.h>

/* Of one process. */
struct figure {
    double value;          /* What the limit applies to. */
    double work, baseline; /* Median nanoseconds, or 0 if the row is not timed. */
};

enum section {
    SECTION_SPEED,
    SECTION_MEMORY,
    SECTION_SCALING,
    SECTION_COMPILING,
    SECTION_FOR_SCALE,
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
    MAX_ROWS = 64
};

bool figure_is_timed(const struct figure *figure);
int row_decimals(const struct row *row);
bool row_meets(const struct row *row, double goal, double value);

struct text {
    char letters[64];
};
/* A value in the row's unit, with the digits that it deserves. */
struct text format_value(const struct row *row, double value);
/* "work / baseline". */
struct text format_times(const struct figure *figure);

#endif
