#include "backing/host_alias.h"

#include <string.h>

#include "backing/backing.h"
#include "backing/mapped_image.h"
#include "backing/storage.h"
#include "backing/texels.h"
#include "util/pages.h"

VkResult image_translate_binding(struct device *device, struct image *image, uint32_t binding,
                                 VkDeviceMemory *memory, VkDeviceSize *offset)
{
    const struct memory *record = find_memory(device, *memory);
    if (image) {
        image->memory = *memory;
        image->memory_offset = *offset;
    }
    if (!record || !memory_is_host_import(record))
        return VK_SUCCESS;
    if (!image || image->takes_host_memory || image->is_linear ||
        record->source == MEMORY_PROGRAM_HOST) {
        *offset += record->base_offset;
        return VK_SUCCESS;
    }
    /* Nobody can tell where the bytes of an optimal image are. */
    const VkMemoryRequirements needs = image_driver_requirements(device, image, binding);
    const VkResult result =
        image->own_memory[binding]
            ? VK_SUCCESS
            : allocate_driver_memory(device, &needs, &image->own_memory[binding]);
    *memory = image->own_memory[binding];
    *offset = 0;
    return result;
}

static bool storage_is_in_bindings(const struct image *image, const struct driver_layout *layout)
{
    for (uint32_t i = 0; i < image->plane_count; i++) {
        const struct binding *binding =
            &image->sharing->bindings[image_binding_count(image) > 1 ? i : 0];
        const struct plane *plane = &image->sharing->planes[i];
        if (!memory_is_host_import(binding->memory) || plane->pitch != layout->pitches[i] ||
            plane->bytes != binding->memory->bytes + binding->offset + layout->offsets[i])
            return false;
    }
    return true;
}

static bool bindings_are_host_visible(const struct image *image)
{
    bool visible = true;
    for (uint32_t i = 0; i < image_binding_count(image); i++)
        visible &= image->sharing->bindings[i].memory &&
                   image->sharing->bindings[i].memory->is_host_visible;
    return visible;
}

/* Shows the pages of a texture that was exported early in the program's memory too. */
static bool move_storage_into_binding(struct image *image)
{
    const struct sharing *sharing = image->sharing;
    const struct binding *binding = &sharing->bindings[0];
    const struct memory *memory = binding->memory;
    if (sharing->pages_descriptor < 0 || memory->source != MEMORY_PAGES ||
        binding->offset % page_size() || sharing->pages_size > sharing->requirements[0].size ||
        sharing->pages_size > memory->page_bytes - binding->offset)
        return false;
    if (image->asked_preinitialized && memory->was_mapped)
        memcpy(sharing->planes[0].bytes, memory->bytes + binding->offset, sharing->planes[0].room);
    return pages_map_again(sharing->pages_descriptor, memory->bytes + binding->offset,
                           sharing->pages_size);
}

/* Makes the textures on the program's memory. Sets `*why` when that cannot be. */
static VkResult try_storage_in_bindings(const struct call *call, struct image *image,
                                        const struct driver_layout *layout, const char **why)
{
    struct device *device = call->device;
    struct driver_layout placed = *layout;
    for (uint32_t i = 0; !*why && i < image->plane_count; i++) {
        const struct binding *binding = &image->sharing->bindings[image->is_disjoint ? i : 0];
        vkmtl_buffer *buffer = NULL;
        const VkResult result = memory_get_buffer(device, binding->memory, &buffer);
        if (result != VK_SUCCESS)
            return result;
        placed.offsets[i] += binding->offset;
        if (!buffer)
            *why = "mirror, as no Metal buffer can be under its memory";
        else if (placed.offsets[i] + placed.pitches[i] * image_plane_extent(image, i).height >
                 vkmtl_buffer_length(buffer))
            *why = "mirror, as Metal's last row would end past its memory";
    }
    if (!*why && !layout_suits_metal(device, image, &placed))
        *why = "mirror, as Metal does not accept the driver's row pitch or offset";
    return *why ? VK_SUCCESS : storage_create_in_bindings(call, image, layout);
}

static bool is_twin(const struct image *one, const struct image *other)
{
    return one->type == other->type && one->format == other->format &&
           memcmp(&one->extent, &other->extent, sizeof(one->extent)) == 0 &&
           one->levels == other->levels && one->layers == other->layers &&
           one->usage == other->usage && one->flags == other->flags &&
           one->is_linear == other->is_linear;
}

/* Images that alias one another in memory get the same Metal objects. */
static bool borrow_storage(struct image *image)
{
    struct sharing *sharing = image->sharing;
    const struct binding *own = &sharing->bindings[0];
    if (!(image->flags & VK_IMAGE_CREATE_ALIAS_BIT) || image->is_disjoint || !own->memory)
        return false;
    for (const struct link *link = own->memory->bindings.first; link; link = link->next) {
        const struct binding *other = CONTAINER_OF(link, struct binding, in_memory);
        const struct sharing *lender = other->image->sharing;
        if (other == own || other->offset != own->offset || !lender->is_settled ||
            lender->was_brought || !is_twin(image, other->image) ||
            (sharing->wants_surface && !lender->surface))
            continue;
        for (uint32_t i = 0; i < image->plane_count; i++) {
            const struct plane *plane = &lender->planes[i];
            sharing->planes[i] = (struct plane){.format = plane->format,
                                                .texture = vkmtl_retain(plane->texture),
                                                .bytes = plane->bytes,
                                                .pitch = plane->pitch,
                                                .room = plane->room};
        }
        sharing->surface = vkmtl_retain(lender->surface);
        sharing->has_storage = true;
        return true;
    }
    return false;
}

static VkResult make_storage(const struct call *call, struct image *image,
                             const struct driver_layout *layout, const char **why)
{
    const bool wants_surface = image->sharing->wants_surface;
    if (!*why && wants_surface)
        *why = "mirror, as an IOSurface cannot be in the program's memory";
    VkResult result = *why ? VK_SUCCESS : try_storage_in_bindings(call, image, layout, why);
    if (result != VK_SUCCESS || !*why)
        return result;
    pthread_mutex_lock(&call->device->shadow_lock);
    const bool is_borrowed = borrow_storage(image);
    pthread_mutex_unlock(&call->device->shadow_lock);
    return is_borrowed ? VK_SUCCESS
                       : storage_create(call, image, layout,
                                        wants_surface ? STORAGE_SURFACE : STORAGE_PLAIN);
}

static VkResult start_copying(struct device *device, struct image *image, bool had_storage,
                              bool is_late)
{
    /* Where others can write the image's bytes, a plain mirror's loads would undo that. */
    const bool has_other_writers = is_late || image->asked_linear || image->has_foreign_types ||
                                   (image->metal_types & ~(VkFlags)TEXTURE_HANDLE_TYPE) ||
                                   (image->flags & VK_IMAGE_CREATE_ALIAS_BIT);
    if (has_other_writers && image->is_linear && bindings_are_host_visible(image))
        return shadow_start(device, image, SHADOW_HOLDS_IMAGE, had_storage);
    if (has_other_writers && (image->sharing->snapshot = snapshot_new(device, image)) == NULL)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    return image_start_mirror(device, image);
}

/* Puts the driver's image in the program's memory, unless it is there already, and brings the
 * storage as close to it as can be. */
static VkResult place(const struct call *call, struct image *image,
                      const struct driver_layout *layout, bool is_late)
{
    struct device *device = call->device;
    struct sharing *sharing = image->sharing;
    const bool had_storage = sharing->has_storage;
    const char *why = sharing->path;
    if (had_storage && !why && !storage_is_in_bindings(image, layout) &&
        !move_storage_into_binding(image))
        why = "mirror, as it was exported before it was bound to this memory";
    VkResult result = had_storage ? VK_SUCCESS : make_storage(call, image, layout, &why);
    if (why && result == VK_SUCCESS)
        result = start_copying(device, image, had_storage, is_late);

    struct target targets[MAX_PLANES] = {0};
    for (uint32_t i = 0; !is_late && result == VK_SUCCESS && i < image_binding_count(image); i++) {
        targets[i] = (struct target){OBJECT_HANDLE(VkDeviceMemory, sharing->bindings[i].memory),
                                     sharing->bindings[i].offset};
        result = image_translate_binding(device, image, i, &targets[i].memory, &targets[i].offset);
    }
    result = image_conclude(call, image, is_late ? NULL : targets, why, result);
    if (result != VK_SUCCESS)
        image_release_bindings(device, image);
    if (result != VK_SUCCESS && !had_storage)
        storage_release(image);
    return result;
}

static void add_binding(struct device *device, struct image *image, uint32_t index,
                        struct memory *memory, VkDeviceSize offset)
{
    struct binding *binding = &image->sharing->bindings[index];
    object_ref(&memory->object);
    *binding = (struct binding){.memory = memory, .offset = offset, .image = image};
    pthread_mutex_lock(&device->shadow_lock);
    list_add(&memory->bindings, &binding->in_memory);
    pthread_mutex_unlock(&device->shadow_lock);
}

static VkResult share_late(const struct call *call, struct image *image)
{
    struct device *device = call->device;
    const struct format *format = format_lookup(image->format);
    struct memory *memory =
        image->is_disjoint || image->own_memory[0] ? NULL : find_memory(device, image->memory);
    const bool may_alias = memory && image->is_linear && image_is_flat(image) &&
                           !device->instance->settings.force_mirror;
    const char *why = may_alias ? NULL : "mirror, as only a view of it was declared";
    const VkResult result =
        image->sharing ? VK_SUCCESS : image_add_sharing(device, image, format, why);
    if (result != VK_SUCCESS)
        return result;
    struct driver_layout layout;
    image_read_layout(device, image, &layout);
    image_fix_requirements(device, image, false, layout.requirements, image->sharing->requirements);
    if (memory)
        add_binding(device, image, 0, memory, image->memory_offset);
    return place(call, image, &layout, true);
}

VkResult image_share_late(const struct call *call, struct image *image)
{
    struct device *device = call->device;
    pthread_mutex_lock(&device->storage_lock);
    const bool is_due = image->memory && !image->obstacle && !image->lacks_transfers &&
                        !(image->sharing && image->sharing->is_settled);
    const VkResult result = is_due ? share_late(call, image) : VK_SUCCESS;
    pthread_mutex_unlock(&device->storage_lock);
    return result;
}

static VkResult use_bindings(const struct call *call, struct image *image)
{
    struct driver_layout layout;
    image_read_layout(call->device, image, &layout);
    if (!image->sharing->is_settled)
        return place(call, image, &layout, false);
    if (!bindings_are_host_visible(image) || storage_is_in_bindings(image, &layout))
        return VK_SUCCESS;
    return shadow_start(call->device, image, SHADOW_FOR_MAPPING, true);
}

VkResult image_bind(const struct call *call, struct image *image, uint32_t index,
                    struct memory *memory, VkDeviceSize offset)
{
    struct device *device = call->device;
    struct sharing *sharing = image->sharing;
    struct binding *binding = &sharing->bindings[index];
    /* Only a linear image shows through its memory. */
    if (binding->memory || (sharing->is_settled && !image->asked_linear))
        return VK_SUCCESS;
    const VkDeviceSize size = memory ? image_driver_requirements(device, image, index).size : 0;
    if (!memory || offset > memory->size || size > memory->size - offset) {
        report(call, NOTICE_MISFIT, &image->object,
               "the image needs %zu bytes from offset %zu, and the memory has %zu",
               (size_t)sharing->requirements[index].size, (size_t)offset,
               (size_t)(memory ? memory->size : 0));
        return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    }

    pthread_mutex_lock(&device->storage_lock);
    add_binding(device, image, index, memory, offset);
    bool is_complete = true;
    for (uint32_t i = 0; i < image_binding_count(image); i++)
        is_complete &= sharing->bindings[i].memory != NULL;
    const VkResult result = is_complete ? use_bindings(call, image) : VK_SUCCESS;
    if (result != VK_SUCCESS)
        image_release_bindings(device, image);
    pthread_mutex_unlock(&device->storage_lock);
    return result;
}

bool image_lend_bytes(struct device *device, struct image *image, struct memory *memory)
{
    const struct sharing *sharing = image->sharing;
    if (!sharing || !sharing->has_storage || !image->asked_linear || image->is_disjoint ||
        sharing->is_mirrored || (memory->export_types & HEAP_HANDLE_TYPE))
        return false;
    struct driver_layout layout;
    image_read_layout(device, image, &layout);
    if (image_alias_obstacle(device, image, &layout) ||
        memory->size > image_binding_room(image, &layout, 0))
        return false;

    vkmtl_texture *texture = sharing->planes[0].texture;
    vkmtl_buffer *buffer =
        texture && vkmtl_texture_buffer_offset(texture) == 0 ? vkmtl_texture_buffer(texture) : NULL;
    if (memory->is_declared || (memory->export_types & BUFFER_HANDLE_TYPE) || device->share_all) {
        if (!buffer)
            return false;
        memory->buffer = vkmtl_retain(buffer);
    }
    memory->keeper = vkmtl_retain(sharing->surface ? (vkmtl_object *)sharing->surface : texture);
    memory->source = MEMORY_METAL;
    memory->bytes = sharing->planes[0].bytes;
    return true;
}

VkResult image_give_texture_memory(const struct call *call, struct image *image,
                                   struct memory *memory)
{
    if (!image->sharing || image->plane_count > 1)
        return VK_SUCCESS;
    const VkResult result = image_bind(call, image, 0, memory, 0);
    if (result != VK_SUCCESS)
        return result;
    memory->texture = vkmtl_retain(image_texture(call, image, 0));
    return memory->texture ? VK_SUCCESS : VK_ERROR_OUT_OF_HOST_MEMORY;
}

void image_release_bindings(struct device *device, struct image *image)
{
    shadow_stop(device, image);
    for (uint32_t i = 0; i < image->plane_count; i++) {
        struct binding *binding = &image->sharing->bindings[i];
        if (!binding->memory)
            continue;
        pthread_mutex_lock(&device->shadow_lock);
        list_remove(&binding->in_memory);
        pthread_mutex_unlock(&device->shadow_lock);
        object_unref(device, &binding->memory->object);
        binding->memory = NULL;
    }
}
