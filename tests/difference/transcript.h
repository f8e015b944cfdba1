/* What one run of a program saw, line by line. It lives until the case ends. */
#ifndef TESTS_DIFFERENCE_TRANSCRIPT_H
#define TESTS_DIFFERENCE_TRANSCRIPT_H

#include "harness/harness.h"

struct transcript {
    struct line *first, *last;
};

void transcript_add(struct transcript *transcript, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
/* Adds a line with the size and a hash. */
void transcript_add_bytes(struct transcript *transcript, const char *what, struct bytes bytes);

/* Describes the first line that differs, or gives NULL. */
const char *transcript_difference(const struct transcript *without, const struct transcript *with);
/* The same, where `with` may have more lines between those of `without`. */
const char *transcript_omission(const struct transcript *without, const struct transcript *with);

#endif
