#include "backing/mapped_image.h"

#include "backing/texels.h"

struct shadow {
    enum shadow_kind kind;
    vkmtl_buffer *snapshot;
    /* Until the first reconciliation, one side is right about everything. */
    enum {
        BOTH_COUNT,
        STORAGE_COUNTS,
        MEMORY_COUNTS
    } first;
};

static uint32_t region_count(const struct image *image)
{
    return format_part_count(image->sharing->format) * image->levels * image->layers;
}

static struct region region_at(const struct image *image, uint32_t index)
{
    return region_whole(image, index / image->layers / image->levels,
                        index / image->layers % image->levels, index % image->layers);
}

static struct rows region_in_memory(struct device *device, const struct image *image,
                                    const struct region *region)
{
    const struct binding *binding =
        &image->sharing->bindings[image_binding_count(image) > 1 ? region->part.plane : 0];
    const VkImageSubresource subresource = {region->part.aspect, region->level, region->layer};
    VkSubresourceLayout layout;
    device->next.GetImageSubresourceLayout(device->handle, OBJECT_HANDLE(VkImage, image),
                                           &subresource, &layout);
    return (struct rows){binding->memory->bytes + binding->offset + layout.offset, layout.rowPitch,
                         layout.depthPitch};
}

static bool reconcile_region(struct device *device, const struct image *image,
                             const struct region *region)
{
    struct shadow *shadow = image->sharing->shadow;
    const struct shape shape = region_shape(region);
    const struct rows agreed = region_in_snapshot(image, region, shadow->snapshot),
                      mapped = region_in_memory(device, image, region);
    struct texel_map stored;
    if (!texel_map_begin(&stored, device, image, region, shadow->snapshot, snapshot_scratch(image)))
        return false;
    /* The side that does not count yet is made to look unchanged. */
    if (shadow->first != BOTH_COUNT)
        rows_copy(agreed, shadow->first == STORAGE_COUNTS ? mapped : stored.rows, shape);
    const bool memory_changed = rows_copy_changes(stored.rows, mapped, agreed, shape,
                                                  region->part.block_bytes, UPDATE_BASE);
    (void)rows_copy_changes(mapped, stored.rows, agreed, shape, region->part.block_bytes,
                            UPDATE_BASE);
    if (!memory_changed || texel_map_write_back(&stored))
        return true;
    /* The memory has it all now, so the next attempt starts from there. */
    shadow->first = MEMORY_COUNTS;
    return false;
}

static bool reconcile(struct device *device, const struct image *image)
{
    struct shadow *shadow = image->sharing->shadow;
    bool is_seen = shadow->kind == SHADOW_HOLDS_IMAGE;
    for (uint32_t i = 0; i < image_binding_count(image); i++)
        is_seen |= image->sharing->bindings[i].memory->was_mapped;
    if (!is_seen)
        return true;
    for (uint32_t i = 0; i < region_count(image); i++) {
        const struct region region = region_at(image, i);
        if (!reconcile_region(device, image, &region))
            return false;
    }
    shadow->first = BOTH_COUNT;
    return true;
}

bool shadow_reconcile(struct device *device, struct image *image)
{
    if (!image->sharing->shadow)
        return true;
    pthread_mutex_lock(&device->shadow_lock);
    const bool done = reconcile(device, image);
    pthread_mutex_unlock(&device->shadow_lock);
    return done;
}

void shadows_reconcile_memory(struct device *device, struct memory *memory)
{
    for (struct link *link = memory->bindings.first; link; link = link->next) {
        const struct image *image = CONTAINER_OF(link, struct binding, in_memory)->image;
        if (image->sharing->shadow)
            (void)reconcile(device, image);
    }
}

static void shadow_free(struct shadow *shadow)
{
    vkmtl_release(shadow->snapshot);
    host_free(shadow);
}

VkResult shadow_start(struct device *device, struct image *image, enum shadow_kind kind,
                      bool storage_came_first)
{
    struct sharing *sharing = image->sharing;
    VkResult result = image_track(device, image);
    struct shadow *shadow = result == VK_SUCCESS ? host_alloc(device->callbacks, sizeof(*shadow),
                                                              VK_SYSTEM_ALLOCATION_SCOPE_OBJECT)
                                                 : NULL;
    if (!shadow || (shadow->snapshot = snapshot_new(device, image)) == NULL) {
        host_free(shadow);
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    shadow->kind = kind;

    pthread_mutex_lock(&device->shadow_lock);
    const bool is_preinitialized = image->asked_preinitialized &&
                                   sharing->bindings[0].memory->was_mapped && !sharing->was_brought;
    shadow->first = storage_came_first && !is_preinitialized ? STORAGE_COUNTS : MEMORY_COUNTS;
    for (uint32_t i = 0; result == VK_SUCCESS && i < image_binding_count(image); i++)
        result = memory_keep_mapped(device, sharing->bindings[i].memory);
    sharing->shadow = shadow;
    if (result == VK_SUCCESS && !reconcile(device, image))
        result = VK_ERROR_OUT_OF_HOST_MEMORY;
    if (result != VK_SUCCESS)
        sharing->shadow = NULL;
    pthread_mutex_unlock(&device->shadow_lock);
    if (result != VK_SUCCESS)
        shadow_free(shadow);
    return result == VK_ERROR_MEMORY_MAP_FAILED ? VK_ERROR_OUT_OF_HOST_MEMORY : result;
}

void shadow_stop(struct device *device, struct image *image)
{
    struct sharing *sharing = image->sharing;
    struct shadow *shadow = sharing->shadow;
    if (!shadow)
        return;
    pthread_mutex_lock(&device->shadow_lock);
    sharing->shadow = NULL;
    pthread_mutex_unlock(&device->shadow_lock);
    shadow_free(shadow);
}
