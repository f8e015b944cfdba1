/* What clang is asked to do. */
#ifndef SHADERS_COMPILER_CLANG_H
#define SHADERS_COMPILER_CLANG_H

#include <limits.h>

#include "compiler/digest.h"

enum {
    MAX_UNIT_BYTES = 16 << 20,
    MAX_LINKED_UNITS = 16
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
/* These two take rewritten source. The second gives amended LLVM assembly. */
bool clang_check(const struct clang *clang, const struct text *source, struct shader_error *error);
bool clang_translate(const struct clang *clang, const struct text *source, bool is_entry,
                     struct text *code, struct shader_error *error);
/* Makes a shared object of the assembly of some units. */
bool clang_link(const struct clang *clang, const struct text *codes, size_t count,
                struct text *object, struct shader_error *error);

#endif
