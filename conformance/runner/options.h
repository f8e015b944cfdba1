/* What the command line asks for. */
#ifndef RUNNER_OPTIONS_H
#define RUNNER_OPTIONS_H

#include <stdbool.h>

#include "harness/case.h"

enum {
    OPTIONS_MAX_PATTERNS = 256,
    OPTIONS_MAX_JOBS = 64
};

struct patterns {
    const char *items[OPTIONS_MAX_PATTERNS];
    size_t count;
};

struct options {
    bool help;
    bool list;
    bool verbose;
    bool force_mirror;
    bool classes[2]; /* By enum case_class. */
    struct patterns include;
    struct patterns exclude;
    const char *single_case;
    const char *junit_path;
    unsigned timeout_seconds;
    unsigned jobs;
};

/* Also sets `target`. On a mistake, says what is wrong and returns false. */
bool options_parse(int argc, char **argv, struct options *options);
void options_print_help(void);
bool options_select(const struct options *options, const struct test_case *test_case);
bool pattern_matches(const char *pattern, const char *name);
const char *class_name(enum case_class case_class);

/* Prints one line to stderr, after the program's name. */
void complain(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
