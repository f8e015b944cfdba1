/* What clang is asked to do. */
#ifndef SHADERS_COMPILER_CLANG_H
#define SHADERS_COMPILER_CLANG_H

#include <limits.h>

#include "compiler/digest.h"

enum {
    MAX_UNIT_BYTES = 16 << 20
};

struct clang {
    char path[PATH_MAX];
    const char *headers;
    bool checks_addresses; /* The process runs under AddressSanitizer. */
    /* Of all that decides what is made of a source: compiler, headers, flags and processor. */
    struct digest identity;
};

bool clang_find(struct clang *clang, struct shader_error *error);
/* The result has line markers for the user's files alone. */
bool clang_preprocess(const struct clang *clang, const struct shader_source *source,
                      struct text *result, bool *reads_other_files, struct shader_error *error);
/* These take rewritten source. The second gives a shared object. */
bool clang_check(const struct clang *clang, const struct text *source, struct shader_error *error);
bool clang_compile(const struct clang *clang, const struct text *source, struct text *object,
                   struct shader_error *error);

#endif
