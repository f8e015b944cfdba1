/* When a function is worth compiling again for one use of it. msl/variant.hpp says what that makes.
 */
#ifndef SHADERS_RUN_VARIANT_H
#define SHADERS_RUN_VARIANT_H

#include "run/program.h"

/* The only attachment of a fragment function. All zero for a kernel. */
struct variant_target {
    enum hm_layout layout;
    struct hm_blend blend;
};

/* Counts the threads that are about to run, and gives their variant if there is or should be one.
 * It may compile. Without one they give the same results more slowly, so nothing is an error. */
hm_span_function *find_variant(struct program *program, const struct hm_resource *resources,
                               struct variant_target target, uint64_t threads);

#endif
