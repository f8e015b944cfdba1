/* MTLLibrary and MTLFunction. */
#ifndef HOSTMETAL_SHADING_LIBRARY_H
#define HOSTMETAL_SHADING_LIBRARY_H

#include "shading/constants.h"
#include "shading/state.h"

struct function {
    struct state state;
    struct library *library;
    struct constant_values *constants; /* A copy, or NULL. */
    struct shader_choice choice;
};

extern struct class_spec library_class, function_class;
extern const struct category device_library_methods;

#endif
