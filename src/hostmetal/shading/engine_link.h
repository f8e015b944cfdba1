/* The way to the shader engine, which is a library of its own. */
#ifndef HOSTMETAL_SHADING_ENGINE_LINK_H
#define HOSTMETAL_SHADING_ENGINE_LINK_H

#include "../shaders/engine.h"
#include "foundation/error.h"

/* Loads it at the first call. NULL with an error. */
const struct shader_engine *load_engine(struct shader_error *error);
/* For code that holds something which the engine made. */
const struct shader_engine *loaded_engine(void);

/* Gives false. */
__attribute__((format(printf, 3, 4))) bool
set_error(struct shader_error *error, enum shader_fault fault, const char *format, ...);
/* Refuses, or reports the system's failure. */
void report_error(struct call call, const struct shader_error *error);
/* `result` may be NULL. */
void return_error(struct call call, const struct shader_error *error, struct error **result);

#endif
