/* Turns preprocessed MSL into C++ for the standard library in msl/. */
#ifndef SHADERS_COMPILER_REWRITE_H
#define SHADERS_COMPILER_REWRITE_H

#include "compiler/tokens.h"

/* What a source is rewritten for. With no function it is only to be checked. */
struct purpose {
    struct shader_choice choice;
    const char *variant; /* The definition of HM_VARIANT, or NULL. */
};

/* Adds the entry points of a unit's source to a library. */
bool list_functions(const char *source, const struct shader_unit *unit,
                    struct shader_library *library, struct shader_error *error);
/* Adds what the C++ starts with, which is all that depends on the constants and the variant. */
void add_definitions(const struct purpose *purpose, struct text *out);
bool rewrite(const char *source, const struct purpose *purpose, struct text *out,
             struct shader_error *error);

/* A function constant that has no value, and is used, leaves a symbol undefined: this and its name.
 */
#define MISSING_CONSTANT "hm_missing_constant_"

#endif
