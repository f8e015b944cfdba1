#include "cell.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "timing.h"

static const double tolerance = 0.05;

/* How many of `count` sorted values lie outside the interval at each end, by the sign test. */
static unsigned outside_interval(unsigned count)
{
    double chance = pow(0.5, count), tail = chance;
    unsigned outside = 0;
    for (;; outside++) {
        chance *= (double)(count - outside) / (outside + 1);
        tail += chance;
        if (tail > 0.025)
            return outside;
    }
}

struct summary cell_summary(const struct cell *cell)
{
    const unsigned count = cell->processes, outside = outside_interval(count);
    double values[MAX_PROCESSES], work[MAX_PROCESSES], baseline[MAX_PROCESSES];
    for (unsigned i = 0; i < count; i++) {
        values[i] = cell->figures[i].value;
        work[i] = cell->figures[i].work;
        baseline[i] = cell->figures[i].baseline;
    }
    struct summary summary = {.median = {sort_for_median(values, count),
                                         sort_for_median(work, count),
                                         sort_for_median(baseline, count)}};
    summary.low = values[outside];
    summary.high = values[count - 1 - outside];
    return summary;
}

bool cell_is_steady(const struct cell *cell, const struct row *row)
{
    const struct summary summary = cell_summary(cell);
    if (!figure_is_timed(&summary.median))
        return true;
    const double scale = row->section == SECTION_SPEED ? 1 : fmax(summary.median.value, 1);
    return cell->processes >= LEAST_PROCESSES && summary.high - summary.low <= tolerance * scale;
}

struct text format_summary(const struct row *row, const struct summary *summary)
{
    struct text text = format_value(row, summary->median.value);
    const size_t used = strlen(text.letters);
    if (summary->low != summary->high)
        snprintf(text.letters + used, sizeof text.letters - used, " (%.*f to %.*f)",
                 row_decimals(row), summary->low, row_decimals(row), summary->high);
    return text;
}
