/* The stored form of a library, which docs/shaders.md describes. */
#ifndef SHADERS_COMPILER_LIBRARY_FILE_H
#define SHADERS_COMPILER_LIBRARY_FILE_H

#include "compiler/library.h"

struct shader_library *library_open(struct shader_bytes file, struct shader_error *error);
struct shader_library *library_open_path(const char *path, struct shader_error *error);
/* A path of "-" is the standard output. */
bool library_save(const struct shader_library *library, const char *path,
                  struct shader_error *error);

#endif
