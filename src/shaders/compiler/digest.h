/* SHA-256. */
#ifndef SHADERS_COMPILER_DIGEST_H
#define SHADERS_COMPILER_DIGEST_H

#include "compiler/text.h"

enum {
    DIGEST_DIGITS = 64
};

struct digest {
    char digits[DIGEST_DIGITS + 1];
};

struct digest digest_of(const char *bytes, size_t size);

/* A sealed text ends with the digest of the rest. */
void seal(struct text *text);
bool is_sealed(const char *bytes, size_t size);

#endif
