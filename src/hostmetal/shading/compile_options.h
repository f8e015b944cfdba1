/* MTLCompileOptions. */
#ifndef HOSTMETAL_SHADING_COMPILE_OPTIONS_H
#define HOSTMETAL_SHADING_COMPILE_OPTIONS_H

#include "shading/engine_link.h"
#include "shading/records.h"

struct compile_options;

extern struct record_class compile_options_class;

/* Gives the source the options, which may be NULL. The flags are to be freed even after a refusal.
 */
bool apply_options(struct call call, const struct compile_options *options,
                   struct shader_source *source);
void free_flags(struct shader_source *source);

#endif
