/* Counts the lines of a report file: "rule", "tolerated" or "refusal", a tab and a name. */
#ifndef VKMETAL_CLI_SUMMARY_H
#define VKMETAL_CLI_SUMMARY_H

#include <stdbool.h>
#include <stdio.h>

/* Prints the counts on stderr, and appends the lines to `copy` if given. True if all are
 * tolerated. */
bool summarize_report(FILE *report, FILE *copy);

#endif
