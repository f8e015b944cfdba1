/* What the cases run against, as the command line chose it. */
#ifndef HARNESS_TARGET_H
#define HARNESS_TARGET_H

#include <stdbool.h>
#include <stdint.h>

enum {
    TARGET_MAX_LAYERS = 8
};

enum validation_mode {
    VALIDATION_IF_INSTALLED,
    VALIDATION_ON,
    VALIDATION_OFF,
};

struct target {
    bool driver_only; /* The driver's own implementation, without vkmetal's layer. */
    enum validation_mode validation;
    const char *layers_above[TARGET_MAX_LAYERS];
    const char *layers_beneath[TARGET_MAX_LAYERS];
    const char *layers_lowest[TARGET_MAX_LAYERS]; /* Beneath the validation layer too. */
    uint32_t device_index;
    uint32_t seed; /* Of the cases that play random sequences. */
};

extern struct target target;

#endif
