/* Metal's attributes as C++ expressions, so that clang works out their arguments. */
#ifndef SHADERS_COMPILER_ATTRIBUTES_H
#define SHADERS_COMPILER_ATTRIBUTES_H

#include "compiler/outline.h"

/* Adds an hm::Attributes for a parameter or a member. Gives whether they make it an input. */
bool add_attributes(const struct tokens *tokens, struct range declarator, struct text *out);

/* Refuses, by name, the first kind of shader in the source that is not built. */
bool require_supported_kinds(const struct tokens *tokens, struct shader_error *error);
/* For a source that did not compile: says so if it names a type that is not built. */
void explain_missing_types(const struct tokens *tokens, struct shader_error *error);

#endif
