/* A library is checked, preprocessed source. Its functions are compiled when pipelines need them.
 */
#ifndef SHADERS_COMPILER_LIBRARY_H
#define SHADERS_COMPILER_LIBRARY_H

#include "compiler/digest.h"

/* One source file. */
struct shader_unit {
    struct shader_unit *next;
    struct digest digest;
    char source[];
};

struct shader_library *library_compile(const struct shader_source *source,
                                       struct shader_error *error);
bool library_add_unit(struct shader_library *library, const char *source, size_t size,
                      struct shader_error *error);
bool library_merge(struct shader_library *to, struct shader_library *from,
                   struct shader_error *error);
/* Accepts NULL. */
void library_free(struct shader_library *library);

#endif
