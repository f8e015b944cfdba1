/* MTLFunctionConstantValues. */
#ifndef HOSTMETAL_SHADING_CONSTANTS_H
#define HOSTMETAL_SHADING_CONSTANTS_H

#include "shading/engine_link.h"

struct constant_values {
    struct object object;
    struct shader_constant *at; /* In the order in which they were set. */
    size_t count;
};

extern struct class_spec constant_values_class;

#endif
