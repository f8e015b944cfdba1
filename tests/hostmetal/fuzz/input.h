/* Turns a fuzzer's bytes into arguments. Past the end they are zero. */
#ifndef TESTS_HOSTMETAL_FUZZ_INPUT_H
#define TESTS_HOSTMETAL_FUZZ_INPUT_H

#include <IOSurface/IOSurface.h>

struct input {
    const uint8_t *bytes;
    size_t left;
};

uint8_t take_byte(struct input *input);
/* Mostly small, and otherwise near a power of two, where checks overflow. */
size_t take_size(struct input *input);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

/* Aborts unless every plane lies in the surface, and writes to both ends of each. Accepts NULL. */
void check_and_release_surface(IOSurfaceRef surface);

#endif
