/* Compiles a function, with the other units of its library that define what it calls. */
#ifndef SHADERS_COMPILER_LINKING_H
#define SHADERS_COMPILER_LINKING_H

#include "compiler/clang.h"
#include "compiler/rewrite.h"

bool build_object(const struct clang *clang, const struct purpose *purpose, struct text *object,
                  struct shader_error *error);

#endif
