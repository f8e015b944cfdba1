/* Results as JUnit XML. */
#ifndef RUNNER_JUNIT_H
#define RUNNER_JUNIT_H

#include <stdio.h>

#include "runner/result.h"

/* Writes one test suite for each class. The caller checks the stream for errors. */
void junit_write(FILE *file, const struct result *results, size_t count);

#endif
