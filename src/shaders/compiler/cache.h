/* The user's cache of compiled code. It only saves work, so it has no errors. */
#ifndef SHADERS_COMPILER_CACHE_H
#define SHADERS_COMPILER_CACHE_H

#include "compiler/digest.h"

/* Fills an empty text, unless the entry is missing, damaged, another key's or another user's. */
bool cache_find(const struct digest *key, struct text *value);
void cache_store(const struct digest *key, const struct text *value);

#endif
