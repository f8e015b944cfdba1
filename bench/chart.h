/* An SVG bar chart of the speed rows, each as a share of its limit. */
#ifndef BENCH_CHART_H
#define BENCH_CHART_H

#include <stdio.h>

#include "cell.h"

void chart_write(FILE *svg, const struct results *results);

#endif
