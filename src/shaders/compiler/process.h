/* Running a program, with no shell between. */
#ifndef SHADERS_COMPILER_PROCESS_H
#define SHADERS_COMPILER_PROCESS_H

#include "compiler/text.h"

/* The first argument is a path. What a program that fails has printed becomes the error. It is
 * killed when it takes too long, or prints more than `limit` bytes. */
bool process_run(const char *const *arguments, const struct text *input, struct text *output,
                 size_t limit, struct shader_error *error);

#endif
