/* Counts the lines of a report file: "rule<TAB>VUID" and "refusal<TAB>call". */
#ifndef VKMETAL_CLI_SUMMARY_H
#define VKMETAL_CLI_SUMMARY_H

#include <stdbool.h>
#include <stdio.h>

/* Prints the counts on stderr, and appends the lines to `copy` if given. True if there are none. */
bool summarize_report(FILE *report, FILE *copy);

#endif
