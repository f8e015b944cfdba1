/* Arguments and errors. An example stops at its first error. */
#ifndef EXAMPLE_PROGRAM_H
#define EXAMPLE_PROGRAM_H

#include <stdint.h>

/* No wait should take this long. */
#define TIMEOUT_MS UINT64_C(60000)

struct options {
    const char *output; /* -o */
    uint32_t frames;    /* -n, if the default is not 0 */
    const char *input;  /* the operand, if there are no frames */
};

/* Overwrites the defaults in `options`. */
void parse_options(int argc, char **argv, struct options *options);

/* Prints one line and exits. */
__attribute__((format(printf, 1, 2))) _Noreturn void fail(const char *format, ...);

#endif
