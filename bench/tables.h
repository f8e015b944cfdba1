/* The results as Markdown. */
#ifndef BENCH_TABLES_H
#define BENCH_TABLES_H

#include <stdio.h>

#include "cell.h"

void tables_write(FILE *page, const struct results *results);

#endif
