#include "backing/mapped_image.h"

#include "backing/backings.h"
#include "backing/copier.h"
#include "backing/copy_memory.h"
#include "backing/shared_memory.h"

struct mapped_image {
    vkmtl_buffer *snapshot;
    uint8_t *bindings[MAX_PLANES]; /* Where the image starts in each memory. */
    /* Until the first merge, one side is right about everything. */
    enum {
        BOTH_COUNT,
        STORAGE_COUNTS,
        MEMORY_COUNTS
    } first;
};

static struct rows region_in_memory(struct device *device, const struct image *image,
                                    const struct region *region)
{
    const VkImageSubresource subresource = {region->part.aspect, region->level, region->layer};
    VkSubresourceLayout layout;
    device->next.GetImageSubresourceLayout(device->handle, OBJECT_HANDLE(VkImage, image),
                                           &subresource, &layout);
    uint8_t *start =
        image->shared->mapped->bindings[image_binding_count(image) > 1 ? region->part.plane : 0];
    return (struct rows){start + layout.offset, layout.rowPitch, layout.depthPitch};
}

static bool merge_region(struct device *device, const struct image *image,
                         const struct region *region)
{
    struct mapped_image *mapped = image->shared->mapped;
    const struct shape shape = region_shape(region);
    const struct rows agreed = region_in_snapshot(image, region, mapped->snapshot),
                      in_memory = region_in_memory(device, image, region);
    struct texel_map stored;
    if (!texel_map_begin(&stored, device, image, region, mapped->snapshot, snapshot_scratch(image)))
        return false;
    /* The side that does not count yet is made to look unchanged. */
    if (mapped->first != BOTH_COUNT)
        rows_copy(agreed, mapped->first == STORAGE_COUNTS ? in_memory : stored.rows, shape);
    const bool memory_changed = rows_copy_changes(stored.rows, in_memory, agreed, shape,
                                                  region->part.block_bytes, UPDATE_BASE);
    (void)rows_copy_changes(in_memory, stored.rows, agreed, shape, region->part.block_bytes,
                            UPDATE_BASE);
    if (texel_map_end(&stored, memory_changed))
        return true;
    /* The memory has it all now, so the next attempt starts from there. */
    mapped->first = MEMORY_COUNTS;
    return false;
}

/* Unless the driver's image is in the memory, nothing is done until somebody can look there. */
static bool is_seen(const struct image *image)
{
    const struct shared_image *shared = image->shared;
    bool seen = shared->copy_method == COPY_ON_HOST;
    for (uint32_t i = 0; i < image_binding_count(image); i++) {
        const struct memory *memory = shared->bindings[i].memory;
        seen |= memory->was_mapped || (memory->backing && !storage_is_imported(shared));
    }
    return seen;
}

static bool merge(struct device *device, const struct image *image)
{
    if (!image->shared->mapped || !image->shared->backing || !is_seen(image))
        return true;
    for (uint32_t i = 0; i < region_count(image); i++) {
        const struct region region = region_at(image, i);
        if (!merge_region(device, image, &region))
            return false;
    }
    image->shared->mapped->first = BOTH_COUNT;
    return true;
}

static bool merge_bindings(struct device *device, const struct image *image)
{
    bool done = true;
    for (uint32_t i = 0; i < image_binding_count(image); i++)
        done &= copied_memory_merge(device, image->shared->bindings[i].memory);
    return done;
}

bool mapped_image_merge(struct device *device, struct image *image)
{
    if (!image->shared || !image->shared->mapped)
        return true;
    pthread_mutex_lock(&device->backings->mapping_lock);
    const bool done =
        merge_bindings(device, image) && merge(device, image) && merge_bindings(device, image);
    pthread_mutex_unlock(&device->backings->mapping_lock);
    return done;
}

bool mapped_memory_merge(struct device *device, struct memory *memory)
{
    bool done = copied_memory_merge(device, memory);
    for (struct link *link = memory->bindings.first; link; link = link->next)
        done &= merge(device, CONTAINER_OF(link, struct binding, in_memory)->image);
    return done && (!memory->bindings.first || copied_memory_merge(device, memory));
}

bool mapped_image_is_possible(const struct device *device, const struct image *image)
{
    bool is_possible = true;
    for (uint32_t i = 0; i < image_binding_count(image); i++) {
        const struct memory *memory = image->shared->bindings[i].memory;
        is_possible &=
            memory &&
            (memory->bytes || memory->copy ||
             (memory_is_host_visible(device, memory) && memory->mapping_state != MAPPING_PLACED));
    }
    return is_possible;
}

static void mapped_image_free(struct mapped_image *mapped)
{
    vkmtl_release(mapped->snapshot);
    host_free(mapped);
}

VkResult mapped_image_start(struct device *device, struct image *image, bool storage_came_first)
{
    struct shared_image *shared = image->shared;
    struct mapped_image *mapped =
        image_follow(device, image) == VK_SUCCESS
            ? host_alloc(device->callbacks, sizeof(*mapped), VK_SYSTEM_ALLOCATION_SCOPE_OBJECT)
            : NULL;
    if (!mapped)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    mapped->snapshot = snapshot_new(device, image);
    bool is_ready = mapped->snapshot != NULL;

    pthread_mutex_lock(&device->backings->mapping_lock);
    const bool is_preinitialized = image->initial_layout == VK_IMAGE_LAYOUT_PREINITIALIZED &&
                                   shared->bindings[0].memory->was_mapped &&
                                   !storage_is_imported(shared);
    mapped->first = storage_came_first && !is_preinitialized ? STORAGE_COUNTS : MEMORY_COUNTS;
    for (uint32_t i = 0; is_ready && i < image_binding_count(image); i++) {
        uint8_t *bytes = NULL;
        is_ready = memory_driver_bytes(device, shared->bindings[i].memory, &bytes) == VK_SUCCESS;
        mapped->bindings[i] = is_ready ? bytes + shared->bindings[i].offset : NULL;
    }
    if (is_ready)
        shared->mapped = mapped;
    pthread_mutex_unlock(&device->backings->mapping_lock);
    if (!is_ready)
        mapped_image_free(mapped);
    return is_ready ? VK_SUCCESS : VK_ERROR_OUT_OF_HOST_MEMORY;
}

void mapped_image_stop(struct device *device, struct image *image)
{
    struct mapped_image *mapped = image->shared->mapped;
    if (!mapped)
        return;
    pthread_mutex_lock(&device->backings->mapping_lock);
    image->shared->mapped = NULL;
    pthread_mutex_unlock(&device->backings->mapping_lock);
    mapped_image_free(mapped);
}
