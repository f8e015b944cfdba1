#include "backing/import_cache.h"

#include <string.h>

#include "backing/backing.h"
#include "backing/backings.h"
#include "backing/driver_image.h"

#define BYTES_BETWEEN(type, first, end) (offsetof(type, end) - offsetof(type, first))
/* The members of an image that say what the program asked for, and what the driver has. */
#define DESCRIPTION_BYTES BYTES_BETWEEN(struct image, kind, shared)

bool import_key_init(struct import_key *key, const struct device *device,
                     const VkImageCreateInfo *info)
{
    const VkImportMetalTextureInfoEXT *import = info->pNext;
    if (!import || import->sType != VK_STRUCTURE_TYPE_IMPORT_METAL_TEXTURE_INFO_EXT ||
        import->pNext || info->sharingMode != VK_SHARING_MODE_EXCLUSIVE)
        return false;
    /* A repeat says nothing, so it must have nothing to report or trace. */
    if (import->plane != VK_IMAGE_ASPECT_PLANE_0_BIT || !device->enabled.metal_objects ||
        device->driver->has_metal_objects || device->instance->settings.trace)
        return false;
    key->info = info;
    if (!vkmtl_texture_get_fingerprint(import->mtlTexture, &key->texture))
        return false;
    const uint64_t *words = key->texture.words;
    key->hash = words[0] + words[1] + words[2] + (words[3] << 32);
    return true;
}

static bool has_key(const struct known_import *known, const struct import_key *key)
{
    return memcmp(&known->texture, &key->texture, sizeof(key->texture)) == 0 &&
           memcmp(&known->info.flags, &key->info->flags,
                  BYTES_BETWEEN(VkImageCreateInfo, flags, sharingMode)) == 0 &&
           known->info.initialLayout == key->info->initialLayout;
}

void import_cache_add(struct device *device, const struct import_key *key,
                      const struct image *image)
{
    struct import_cache *cache = &device->backings->imports;
    const struct shared_image *shared = image->shared;
    if (!shared || shared->backing != &host_alias_backing)
        return;
    const unsigned index = cache->additions++ % KNOWN_IMPORTS;
    struct known_import *known = &cache->entries[index];
    if (!brief_lock_try(&known->lock))
        return;
    atomic_store_explicit(&cache->hashes[index], key->hash, memory_order_relaxed);
    known->texture = key->texture;
    known->info = *key->info;
    known->info.pNext = NULL;
    known->info.pQueueFamilyIndices = NULL;
    memcpy(&known->image.kind, &image->kind, DESCRIPTION_BYTES);
    memcpy(known->obstacles, shared->obstacles, sizeof(known->obstacles));
    known->requirements = shared->requirements[0];
    known->plane = shared->planes[0];
    brief_unlock(&known->lock);
}

struct known_import *import_cache_take(struct device *device, const struct import_key *key)
{
    struct import_cache *cache = &device->backings->imports;
    for (size_t i = 0; i < KNOWN_IMPORTS; i++) {
        struct known_import *known = &cache->entries[i];
        if (atomic_load_explicit(&cache->hashes[i], memory_order_relaxed) != key->hash ||
            !brief_lock_try(&known->lock))
            continue;
        if (has_key(known, key))
            return known;
        brief_unlock(&known->lock);
    }
    return NULL;
}

VkResult import_repeat(const struct call *call, struct image *image,
                       const struct known_import *known, const VkImageCreateInfo *info)
{
    struct device *device = call->device;
    memcpy(&image->kind, &known->image.kind, DESCRIPTION_BYTES);
    VkResult result = shared_image_add(device, image, PLACED_BY_LAYER, STORAGE_TEXTURE);
    if (result != VK_SUCCESS)
        return result;
    struct shared_image *shared = image->shared;
    memcpy(shared->obstacles, known->obstacles, sizeof(shared->obstacles));
    shared->requirements[0] = known->requirements;
    struct plane *plane = shared->planes;
    *plane = known->plane;
    const VkImportMetalTextureInfoEXT *import = info->pNext;
    atomic_init(&plane->texture, vkmtl_retain(import->mtlTexture));
    atomic_init(&shared->origin, STORAGE_IMPORTED_TEXTURES);
    atomic_init(&shared->backing, &host_alias_backing);

    const struct memory_request request = {
        known->requirements.size, known->requirements.memoryTypeBits, NULL, device->callbacks};
    struct memory_place place;
    result = driver_image_create(device, image, &known->info);
    if (result != VK_SUCCESS ||
        (result = driver_memory_import(device, request, plane->bytes, &place)) != VK_SUCCESS)
        return result;
    image->memory[0].own = place.memory;
    result = driver_image_bind(call, image, &place);
    return result == VK_SUCCESS && host_alias_needs_runs(image) ? image_follow(device, image)
                                                                : result;
}
