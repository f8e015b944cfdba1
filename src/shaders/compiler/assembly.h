/* Changes to a shader's LLVM assembly, before it is optimized. */
#ifndef SHADERS_COMPILER_ASSEMBLY_H
#define SHADERS_COMPILER_ASSEMBLY_H

#include "compiler/text.h"

/* A processor traps on a division by zero, and on the least integer divided by -1, where a GPU
 * gives some value: each such division becomes one by 1. Shifts take their counts as Metal does.
 * In the unit of the entry point, the optimizer is left free to drop what that does not use. */
void amend_assembly(const char *code, bool is_entry, struct text *amended);

#endif
