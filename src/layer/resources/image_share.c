#include "resources/image_share.h"

#include "backing/backing.h"
#include "backing/copy.h"
#include "backing/mapped_image.h"
#include "backing/storage.h"
#include "resources/image_bind.h"
#include "resources/image_import.h"
#include "resources/image_plan.h"
#include "resources/image_requirements.h"

/* Returns whether the image has any view. Their textures are of its former storage. */
static bool renew_views(struct device *device, struct image *image)
{
    bool has_views = false;
    brief_lock(&device->objects_lock);
    MAP_FOR_EACH (struct image_view, view, &device->objects[OBJECT_IMAGE_VIEW]) {
        if (view->image != image)
            continue;
        has_views = true;
        object_set_watched_locked(device, &view->object, image_is_followed(image));
        for (uint32_t i = 0; i < image->plane_count; i++)
            vkmtl_release(atomic_exchange(&view->textures[i], NULL));
    }
    brief_unlock(&device->objects_lock);
    return has_views;
}

/* Command buffers and descriptor sets that exist now may use the image, and nothing says which do.
 */
static void suspect_earlier_users(struct device *device, struct image *image, bool has_views)
{
    struct shared_image *shared = image->shared;
    pthread_mutex_lock(&device->backings->follow_lock);
    const uint64_t now = device_tick(device);
    shared->unseen_by_commands = now;
    if (has_views && ((image->kind.usage | image->stencil_usage) & DESCRIPTOR_USAGE)) {
        device->unseen_images += !shared->unseen_by_descriptors;
        shared->unseen_by_descriptors = now;
    }
    device->backings->last_late_share = now;
    pthread_mutex_unlock(&device->backings->follow_lock);
}

static VkResult add_record(struct device *device, struct image *image)
{
    enum placement placement = PLACED_ALREADY;
    if (!image->is_swapchains && !image->memory[0].place.memory)
        placement = kind_is_linear(image->kind) || (image->kind.flags & VK_IMAGE_CREATE_ALIAS_BIT)
                        ? PLACED_BY_PROGRAM
                        : PLACED_BY_LAYER;
    const VkResult result =
        shared_image_add(device, image, placement, image_texture_kind(device, image));
    if (result != VK_SUCCESS || image->is_swapchains)
        return result;
    image_fill_requirements(device, image);
    for (uint32_t i = 0; i < image_binding_count(image) && !image->memory[i].own; i++) {
        struct memory *memory = find_memory(device, image->memory[i].place.memory);
        if (memory)
            image_add_binding(device, image, i, memory, image->memory[i].place.offset);
    }
    return VK_SUCCESS;
}

static VkResult choose_backing(const struct call *call, struct image *image, bool was_transferred)
{
    const VkResult result = backing_bind_image(call, image, NULL);
    /* The table holds one reference, and each view another. */
    const bool has_views = image->object.references > 1 && renew_views(call->device, image);
    if (result == VK_SUCCESS && !was_transferred && image_is_followed(image) &&
        image->shared->placement == PLACED_ALREADY)
        suspect_earlier_users(call->device, image, has_views);
    return result;
}

static VkResult ensure_storage(const struct call *call, struct image *image, bool wants_surface)
{
    VkResult result = image->shared ? VK_SUCCESS : add_record(call->device, image);
    if (result != VK_SUCCESS)
        return result;
    struct shared_image *shared = image->shared;
    if (wants_surface && !image_has_storage(image) && image_suits_surface(image))
        shared->storage_kind = STORAGE_SURFACE;
    if (!shared->backing && shared->placement != PLACED_BY_PROGRAM)
        result = choose_backing(call, image, false);
    if (result != VK_SUCCESS || image->obstacle)
        return result;
    if (shared->backing || image_has_storage(image))
        return copy_wake(call, image);
    if (image->samples != VK_SAMPLE_COUNT_1_BIT) {
        report(call, NOTICE_UNSHAREABLE, &image->object,
               "a multisampled image has its texture only once it is bound");
        return VK_SUCCESS;
    }
    /* It waits for the program's memory, which must then be made to show these. */
    struct driver_layout layout;
    driver_layout_read(&layout, call->device, image);
    return storage_create(call, image, &layout);
}

VkResult image_ensure_storage(const struct call *call, struct image *image, bool wants_surface)
{
    struct backings *backings = call->device->backings;
    if (image->obstacle ||
        (image_has_storage(image) && !image->shared->is_dormant && image->shared->was_exported))
        return VK_SUCCESS;
    pthread_mutex_lock(&backings->storage_lock);
    const VkResult result = ensure_storage(call, image, wants_surface);
    pthread_mutex_unlock(&backings->storage_lock);
    return result;
}

/* The driver's image stays where it is, which may be in the storage that goes. */
static bool drop_storage(struct device *device, struct image *image)
{
    struct shared_image *shared = image->shared;
    if (shared->backing && shared->backing != &copy_backing) {
        if (!ARRAY_RESERVE(device->callbacks, &shared->retired, MAX_PLANES + 1U))
            return false;
        shared->retired.items[shared->retired.count++] = vkmtl_retain(shared->surface);
        for (uint32_t i = 0; i < image->plane_count; i++)
            shared->retired.items[shared->retired.count++] =
                vkmtl_retain(shared->planes[i].texture);
    }
    mapped_image_stop(device, image);
    pthread_mutex_lock(&device->backings->follow_lock);
    shared->placement =
        shared->backing || shared->placement == PLACED_ALREADY ? PLACED_ALREADY : PLACED_BY_LAYER;
    backing_release_image(device, image);
    pthread_mutex_unlock(&device->backings->follow_lock);
    return true;
}

static VkResult move(const struct call *call, struct image *image, vkmtl_texture *texture,
                     vkmtl_iosurface *surface)
{
    struct device *device = call->device;
    const bool was_transferred = image_is_transferred(image);
    VkResult result = image->shared ? VK_SUCCESS : add_record(device, image);
    if (result != VK_SUCCESS || !drop_storage(device, image))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    image->shared->storage_kind = texture ? STORAGE_TEXTURE : STORAGE_SURFACE;
    if (texture)
        image_take_texture(device, image, texture);
    else if (surface)
        result = image_take_surface(call, image, surface);
    if (result == VK_SUCCESS)
        result = choose_backing(call, image, was_transferred);
    if (result == VK_SUCCESS)
        result = copy_wake(call, image);
    return result == VK_SUCCESS ? image_show_in_mapping(device, image) : result;
}

VkResult image_move(const struct call *call, struct image *image, vkmtl_texture *texture,
                    vkmtl_iosurface *surface)
{
    const char *obstacle = image_import_obstacle(call->device, image, 0);
    if (!obstacle && texture && image->plane_count > 1)
        obstacle = "a texture has one plane, and its format has more";
    if (obstacle)
        report(call, NOTICE_MISFIT, &image->object, "the image cannot be on a Metal object: %s",
               obstacle);
    if (obstacle || !(texture ? image_check_texture(call, image, 0, texture)
                              : image_check_surface_shape(call, image) &&
                                    (!surface || image_check_surface(call, image, surface))))
        return VK_ERROR_INITIALIZATION_FAILED;

    /* The program may hand back what the image is on, of which the image may be the only owner. */
    vkmtl_object *kept = vkmtl_retain(texture ? (vkmtl_object *)texture : surface);
    pthread_mutex_lock(&call->device->backings->storage_lock);
    const bool is_there =
        kept && image_has_storage(image) &&
        (texture ? texture == image->shared->planes[0].texture : surface == storage_surface(image));
    const VkResult result = is_there ? VK_SUCCESS : move(call, image, texture, surface);
    pthread_mutex_unlock(&call->device->backings->storage_lock);
    vkmtl_release(kept);
    return result;
}
