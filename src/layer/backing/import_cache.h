/*
 * A player imports the planes of a small pool again every frame. What was checked and chosen for
 * one holds for its next import, which then needs only the driver's objects.
 */
#ifndef LAYER_BACKING_IMPORT_CACHE_H
#define LAYER_BACKING_IMPORT_CACHE_H

#include "backing/shared_image.h"

/* All that the outcome of an import depends on. */
struct import_key {
    vkmtl_fingerprint texture;
    uint64_t hash; /* Of `texture`. */
    const VkImageCreateInfo *info;
};

/* An image that was an alias of its texture. Nothing here is a reference. */
struct known_import {
    struct brief_lock lock; /* Whoever finds it held does without this entry. */
    vkmtl_fingerprint texture;
    VkImageCreateInfo info; /* Without its pointers. */
    struct image image;
    const char *obstacles[BACKING_COUNT];
    VkMemoryRequirements requirements;
    struct plane plane;
};

/* Both planes of as many frames as a decoder may keep. */
enum {
    KNOWN_IMPORTS = 64
};

struct import_cache {
    _Atomic uint64_t hashes[KNOWN_IMPORTS];
    struct known_import entries[KNOWN_IMPORTS];
    atomic_uint additions;
};

/* False unless the creation only imports one texture, which has a fingerprint. */
bool import_key_init(struct import_key *key, const struct device *device,
                     const VkImageCreateInfo *info);
/* Once that creation has succeeded. */
void import_cache_add(struct device *device, const struct import_key *key,
                      const struct image *image);
/* Locked, or NULL. */
struct known_import *import_cache_take(struct device *device, const struct import_key *key);
/* Makes a new record's image as the known one was made, on the texture that `info` imports. */
VkResult import_repeat(const struct call *call, struct image *image,
                       const struct known_import *known, const VkImageCreateInfo *info);

#endif
