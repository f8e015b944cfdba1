/* Each API has bytes of its own, and the layer copies around each run of command buffers. */
#include "backing/copy.h"

#include <string.h>

#include "backing/backings.h"
#include "backing/copy_memory.h"
#include "backing/driver_image.h"
#include "backing/heap_storage.h"
#include "backing/mapped_image.h"
#include "backing/storage.h"
#include "backing/transfers.h"
#include "util/numbers.h"

static const char *plan_image(struct device *device, const struct image *image,
                              struct image_form *form)
{
    if (image->samples != VK_SAMPLE_COUNT_1_BIT)
        return "Vulkan cannot copy samples to a buffer";
    *form = image_shared_form(device, image);
    /* The memory that the program binds may be Metal's. */
    if (image->shared->placement == PLACED_BY_PROGRAM &&
        !image_form_add_type(device, image, form, HOST_HANDLE_TYPE))
        (void)image_form_add_type(device, image, form, HEAP_HANDLE_TYPE);
    return NULL;
}

bool images_are_twins(const struct image *one, const struct image *other)
{
    return memcmp(&one->kind, &other->kind, sizeof(one->kind)) == 0 &&
           memcmp(&one->extent, &other->extent, sizeof(one->extent)) == 0 &&
           one->levels == other->levels && one->layers == other->layers &&
           one->form.kind.tiling == other->form.kind.tiling;
}

/* Another image that aliases this one in memory, and for which `suits` holds. Needs the mapping
 * lock. */
static struct image *find_twin(const struct image *image,
                               bool (*suits)(const struct image *image, const struct image *twin))
{
    const struct binding *own = &image->shared->bindings[0];
    if (!(image->kind.flags & VK_IMAGE_CREATE_ALIAS_BIT) || image_form_is_disjoint(image) ||
        !own->memory)
        return NULL;
    for (const struct link *link = own->memory->bindings.first; link; link = link->next) {
        const struct binding *other = CONTAINER_OF(link, struct binding, in_memory);
        if (other != own && other->offset == own->offset && other->image->shared->backing &&
            images_are_twins(image, other->image) && (!suits || suits(image, other->image)))
            return other->image;
    }
    return NULL;
}

static bool can_lend(const struct image *image, const struct image *twin)
{
    return image_has_storage(twin) && !storage_is_imported(twin->shared) &&
           (image->shared->storage_kind != STORAGE_SURFACE || twin->shared->surface);
}

/* Twins get the same Metal objects. */
static bool borrow_storage(struct device *device, struct image *image)
{
    pthread_mutex_lock(&device->backings->mapping_lock);
    const struct image *twin = find_twin(image, can_lend);
    if (twin)
        storage_borrow(image, twin->shared);
    pthread_mutex_unlock(&device->backings->mapping_lock);
    return twin != NULL;
}

/* A write through either twin must reach the texture of the other, so neither may lie dormant. */
static VkResult wake_twin(const struct call *call, const struct image *image, bool *has_twin)
{
    struct device *device = call->device;
    pthread_mutex_lock(&device->backings->follow_lock);
    pthread_mutex_lock(&device->backings->mapping_lock);
    struct image *twin = find_twin(image, NULL);
    /* One that is no longer followed is being destroyed. */
    const bool wakes = twin && twin->shared->is_dormant && image_is_followed(twin);
    if (wakes)
        object_ref(&twin->object);
    pthread_mutex_unlock(&device->backings->mapping_lock);
    pthread_mutex_unlock(&device->backings->follow_lock);
    *has_twin = twin != NULL;
    if (!wakes)
        return VK_SUCCESS;
    const VkResult result = copy_wake(call, twin);
    object_unref(device, &twin->object);
    return result;
}

/* The texture is then where the program expects the image, and the driver's image may be anywhere.
 */
static VkResult try_storage_on_heap(const struct call *call, struct image *image)
{
    const struct shared_image *shared = image->shared;
    if (!image_is_heap_texture(image) || !shared->bindings[0].memory ||
        !shared->bindings[0].memory->heap)
        return VK_SUCCESS;
    const char *obstacle = image_has_storage(image) || shared->storage_kind == STORAGE_SURFACE
                               ? "it has an IOSurface, or was exported before it was bound"
                               : NULL;
    const VkResult result =
        obstacle ? VK_SUCCESS : heap_storage_create_in_bindings(call, image, &obstacle);
    if (obstacle)
        report(call, NOTICE_UNSHAREABLE, &image->object,
               "a Metal texture on the heap need not have the image's texels: %s", obstacle);
    return result;
}

static enum copy_method choose_method(const struct device *device, const struct image *image)
{
    /* Where others can write the driver's bytes, plain loads would undo that. */
    const bool has_other_writers = kind_is_linear(image->kind) ||
                                   (image->handle_types & ~(VkFlags)TEXTURE_HANDLE_TYPE) ||
                                   (image->kind.flags & VK_IMAGE_CREATE_ALIAS_BIT);
    if (!has_other_writers || image->memory[0].own)
        return COPY_ON_QUEUE;
    return kind_is_linear(image->form.kind) && mapped_image_is_possible(device, image)
               ? COPY_ON_HOST
               : COPY_MERGING;
}

static VkResult import_storage(struct device *device, struct image *image)
{
    for (uint32_t i = 0; i < image->plane_count; i++) {
        /* Vulkan counts a buffer's rows in texels; any other pitch goes through staging. */
        struct plane *plane = &image->shared->planes[i];
        if (!plane->bytes ||
            ((uintptr_t)plane->bytes | plane->pitch) % MAX(plane->format->block_bytes, 4U))
            continue;
        const size_t size = MIN(plane->room, plane->pitch * image_plane_extent(image, i).height);
        const VkResult result =
            transfer_buffer_import(&plane->transfer, device, plane->bytes, size);
        if (result != VK_SUCCESS && !import_was_refused(result))
            return result;
    }
    return VK_SUCCESS;
}

static void report_unfollowed(const struct call *call, const struct image *image)
{
    struct backings *backings = call->device->backings;
    if (backings->unfollowed.reason && !atomic_exchange(&backings->has_reported_unfollowed, true))
        report(call, NOTICE_UNFOLLOWED, &image->object,
               "the image is shared by copying, and what %s does to it may not reach Metal, nor "
               "see Metal's writes: %s",
               backings->unfollowed.name, backings->unfollowed.reason);
}

void copy_report_alias(const struct call *call, const struct image *image)
{
    if (image->has_swapchain_alias)
        report(
            call, NOTICE_UNSHAREABLE, &image->object,
            "the swapchain's image is shared by copying, and commands on its alias neither reach "
            "Metal nor see Metal's writes; use the swapchain's own image");
}

VkResult copy_start(const struct call *call, struct image *image, bool *has_texels)
{
    struct device *device = call->device;
    struct shared_image *shared = image->shared;
    const bool had_storage = image_has_storage(image);
    *has_texels = had_storage || borrow_storage(device, image);
    if (!*has_texels) {
        struct driver_layout layout;
        driver_layout_read(&layout, device, image);
        const VkResult result = storage_create(call, image, &layout);
        if (result != VK_SUCCESS)
            return result;
        write_hints_seal(image);
    }
    report_unfollowed(call, image);
    copy_report_alias(call, image);
    if (shared->copy_method == COPY_ON_HOST)
        return mapped_image_start(device, image, had_storage);
    if (shared->copy_method == COPY_MERGING)
        return (shared->snapshot = snapshot_new(device, image)) != NULL
                   ? VK_SUCCESS
                   : VK_ERROR_OUT_OF_HOST_MEMORY;
    return write_hints_start(device, image) ? import_storage(device, image)
                                            : VK_ERROR_OUT_OF_HOST_MEMORY;
}

void copy_stop(struct device *device, struct image *image)
{
    struct shared_image *shared = image->shared;
    for (uint32_t i = 0; i < image->plane_count; i++)
        transfer_buffer_finish(&shared->planes[i].transfer, device);
    vkmtl_release(shared->snapshot);
    shared->snapshot = NULL;
    host_free(shared->load_states);
    shared->load_states = NULL;
}

/* Metal cannot read or write a texture whose handle it never got. */
static bool may_lie_dormant(const struct device *device, const struct image *image, bool has_twin)
{
    const struct shared_image *shared = image->shared;
    if (image_has_storage(image) || shared->placement == PLACED_ALREADY)
        return !image_has_storage(image);
    /* Its first texels, or its mapping's, come through the storage. */
    if (image->initial_layout != VK_IMAGE_LAYOUT_UNDEFINED ||
        (kind_is_linear(image->kind) && shared->placement == PLACED_BY_LAYER))
        return false;
    /* A dump needs no export. */
    return !image_expects_export(device, image) ||
           (shared->copy_method != COPY_ON_HOST && !has_twin && !device->instance->settings.dump);
}

static VkResult create_image(const struct call *call, struct image *image,
                             struct memory_place *places, const char **obstacle)
{
    (void)obstacle;
    struct device *device = call->device;
    struct shared_image *shared = image->shared;
    const bool had_storage = image_has_storage(image);
    VkResult result =
        shared->placement == PLACED_BY_PROGRAM ? try_storage_on_heap(call, image) : VK_SUCCESS;
    const bool has_own_memory =
        shared->placement == PLACED_BY_LAYER || had_storage != image_has_storage(image);
    for (uint32_t i = 0; result == VK_SUCCESS && shared->placement != PLACED_ALREADY &&
                         i < image_driver_binding_count(image);
         i++)
        result = has_own_memory ? driver_image_allocate(device, image, i, &places[i])
                                : driver_image_find_place(call, image, i, &places[i]);
    bool has_twin = false;
    if (result == VK_SUCCESS && shared->placement == PLACED_BY_PROGRAM &&
        image_expects_export(device, image))
        result = wake_twin(call, image, &has_twin);
    if (result != VK_SUCCESS)
        return result;

    shared->copy_method = choose_method(device, image);
    bool has_texels = false;
    if (may_lie_dormant(device, image, has_twin))
        image_set_dormant(device, image, true);
    else
        result = copy_start(call, image, &has_texels);
    return result == VK_SUCCESS ? image_follow(device, image) : result;
}

static bool plan_run(struct transfers *transfers, struct device *device, struct run_uses *run,
                     const struct image_use *used)
{
    return (used->image->shared->is_dormant || transfers_add_surfaces(transfers, device, used)) &&
           (!image_is_transferred(used->image) ||
            transfers_add_copies(transfers, device, run, used));
}

static void destroy_image(struct device *device, struct image *image)
{
    copy_stop(device, image);
    image_set_dormant(device, image, false);
    image->shared->copy_method = COPY_NOTHING;
}

const struct backing copy_backing = {
    .name = "mirror (copy)",
    .plan_image = plan_image,
    .create_image = create_image,
    .plan_run = plan_run,
    .destroy_image = destroy_image,
    .allocate_memory = copy_allocate_memory,
    .share_memory = copy_share_memory,
    .destroy_memory = copy_destroy_memory,
};
