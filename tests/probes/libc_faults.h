/* Counts the calls that vkmetal's libraries make to libc for a resource, and fails a chosen one. */
#ifndef TESTS_PROBES_LIBC_FAULTS_H
#define TESTS_PROBES_LIBC_FAULTS_H

#include <stdbool.h>

enum libc_resource {
    LIBC_HEAP,
    LIBC_MAPPING,
    LIBC_DESCRIPTOR,
    LIBC_THREAD,
    LIBC_RESOURCE_COUNT,
};

/* Each thread has its own, so background work is never counted and never fails. */
struct libc_faults {
    unsigned long calls[LIBC_RESOURCE_COUNT];
    /* When positive, counts down with each call; the last one fails. */
    int calls_until_failure[LIBC_RESOURCE_COUNT];
};
extern _Thread_local struct libc_faults libc_faults;

/*
 * Redirects the imports of those libraries that are loaded by now; the layer is once an instance
 * has used it. Drivers, the loader and sanitizers keep libc as it is.
 */
void libc_faults_install(void);

/* Whether code at this address belongs to the layer. */
bool is_layer_code(const void *address);

#endif
