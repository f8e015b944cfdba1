/* Threads run one after another, so a SIMD-group function or a derivative must find out which of
 * them are at the same place. These marks let the engine follow each thread's path. */
#ifndef SHADERS_COMPILER_FLOW_H
#define SHADERS_COMPILER_FLOW_H

#include "compiler/tokens.h"

/* Whether the source names a SIMD-group or quad function. */
bool uses_simd_functions(const struct tokens *tokens);
/* `body` is what lies between a function's braces. */
void mark_flow(struct tokens *tokens, struct range body);

#endif
