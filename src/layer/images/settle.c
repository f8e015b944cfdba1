#include "images/settle.h"

#include <string.h>

#include "images/shadow.h"
#include "images/storage.h"
#include "memory/pages.h"
#include "mirror/cells.h"
#include "util/numbers.h"

#define ALIAS_PATH "alias, as the driver's linear image is on Metal's bytes"

/* Where one of the driver's bindings would start, were the image on its storage. */
static uint8_t *binding_start(const struct image *image, const struct driver_layout *layout,
                              uint32_t binding)
{
    return image->sharing->planes[binding].bytes - layout->offsets[binding];
}

/* Whether the storage has its planes where the driver's image has them. */
static const char *layout_obstacle(const struct image *image, const struct driver_layout *layout)
{
    const struct sharing *sharing = image->sharing;
    if (sharing->path)
        return sharing->path;
    if (!image->takes_host_memory)
        return "mirror, as the driver cannot put the image in host memory";
    for (uint32_t i = 0; i < image->plane_count; i++) {
        const struct plane *plane = &sharing->planes[i];
        if (!plane->bytes)
            return "mirror, as Metal gives no address for a texture that is private or on no "
                   "buffer or IOSurface";
        if (plane->pitch != layout->pitches[i])
            return "mirror, as Metal's row pitch is not the driver's";
        const bool starts_binding = i < image_driver_binding_count(image);
        if (starts_binding ? layout->offsets[i] != 0
                           : plane->bytes != sharing->planes[0].bytes + layout->offsets[i])
            return "mirror, as Metal's planes are not where the driver puts them";
    }
    return NULL;
}

/* The bytes of the storage that one of the driver's bindings may cover. */
static size_t binding_room(const struct image *image, const struct driver_layout *layout,
                           uint32_t binding)
{
    const struct plane *last =
        &image->sharing->planes[image->is_disjoint ? binding : image->plane_count - 1U];
    return (size_t)(last->bytes + last->room - binding_start(image, layout, binding));
}

const char *image_alias_obstacle(const struct device *device, const struct image *image,
                                 const struct driver_layout *layout)
{
    const char *why = layout_obstacle(image, layout);
    for (uint32_t i = 0; !why && i < image_driver_binding_count(image); i++) {
        const VkMemoryRequirements *needs = &layout->requirements[i];
        const size_t start = (uintptr_t)binding_start(image, layout, i) % page_size();
        if (start % needs->alignment)
            why = "mirror, as Metal's bytes are not aligned as the driver needs";
        else if (needs->size + device->driver->read_slack > binding_room(image, layout, i))
            why = "mirror, as the driver's padded image is larger than Metal's";
    }
    return why;
}

struct target {
    VkDeviceMemory memory;
    VkDeviceSize offset;
};

static VkResult bind_below(struct device *device, const struct image *image,
                           const struct target *targets)
{
    VkImage handle = OBJECT_HANDLE(VkImage, image);
    if (!image->is_disjoint)
        return device->next.BindImageMemory(device->handle, handle, targets[0].memory,
                                            targets[0].offset);
    VkBindImagePlaneMemoryInfo planes[MAX_PLANES];
    VkBindImageMemoryInfo infos[MAX_PLANES];
    for (uint32_t i = 0; i < image->plane_count; i++) {
        planes[i] = (VkBindImagePlaneMemoryInfo){VK_STRUCTURE_TYPE_BIND_IMAGE_PLANE_MEMORY_INFO,
                                                 NULL, plane_aspect(i)};
        infos[i] = (VkBindImageMemoryInfo){VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_INFO, &planes[i],
                                           handle, targets[i].memory, targets[i].offset};
    }
    return device->next.BindImageMemory2(device->handle, image->plane_count, infos);
}

static VkResult start_mirror(struct device *device, struct image *image)
{
    struct sharing *sharing = image->sharing;
    sharing->is_mirrored = true;
    sharing->layouts =
        host_alloc(device->callbacks, cell_count(device, image) * sizeof(*sharing->layouts),
                   VK_SYSTEM_ALLOCATION_SCOPE_OBJECT);
    if (!sharing->layouts)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    for (uint32_t i = 0; i < image->plane_count; i++) {
        /* Vulkan counts a buffer's rows in texels; any other pitch goes through staging. */
        struct plane *plane = &sharing->planes[i];
        if (!plane->bytes ||
            ((uintptr_t)plane->bytes | plane->pitch) % MAX(plane->format->block_bytes, 4U))
            continue;
        const size_t size = MIN(plane->room, plane->pitch * image_plane_extent(image, i).height);
        const VkResult result = window_init(&plane->window, device, plane->bytes, size);
        if (result != VK_SUCCESS)
            return result;
    }
    return image_track(device, image);
}

/* Binding comes last, because it cannot be undone. */
static VkResult conclude(const struct call *call, struct image *image, const struct target *targets,
                         const char *path, VkResult result)
{
    if (result == VK_SUCCESS)
        result = bind_below(call->device, image, targets);
    if (result != VK_SUCCESS) {
        image_free_own_memory(call->device, image);
        image_unsettle(call->device, image);
        return result;
    }
    image->sharing->path = path;
    image->sharing->is_settled = true;
    storage_close_descriptor(image->sharing);
    trace(call, &image->object, "%s %u x %u, format %d: %s",
          image->sharing->was_brought ? "imported" : "shared", image->extent.width,
          image->extent.height, image->format, path);
    return VK_SUCCESS;
}

VkResult image_settle(const struct call *call, struct image *image,
                      const struct driver_layout *layout, const char *why_not_alias)
{
    struct device *device = call->device;
    struct target targets[MAX_PLANES] = {0};
    VkResult result = why_not_alias ? start_mirror(device, image) : VK_SUCCESS;
    /* A later bind may add a shadow, after command buffers were recorded. */
    if (result == VK_SUCCESS && image->asked_linear)
        result = image_track(device, image);
    for (uint32_t i = 0; result == VK_SUCCESS && i < image_driver_binding_count(image); i++) {
        const VkMemoryRequirements *needs = &layout->requirements[i];
        struct host_import import = {0};
        if (why_not_alias)
            result = allocate_driver_memory(device, needs, &import.memory);
        else
            result = host_import_init(&import, device, binding_start(image, layout, i), needs->size,
                                      needs->memoryTypeBits, NULL, device->callbacks);
        image->own_memory[i] = import.memory;
        targets[i] = (struct target){import.memory, import.offset};
    }
    return conclude(call, image, targets, why_not_alias ? why_not_alias : ALIAS_PATH, result);
}

VkResult image_translate_binding(struct device *device, struct image *image, uint32_t binding,
                                 VkDeviceMemory *memory, VkDeviceSize *offset)
{
    const struct memory *record = find_memory(device, *memory);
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
        visible &= image->sharing->bindings[i].memory->is_host_visible;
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

/* Binds the driver's image to the program's memory, and brings the storage as close as it can. */
static VkResult place(const struct call *call, struct image *image,
                      const struct driver_layout *layout)
{
    struct device *device = call->device;
    struct sharing *sharing = image->sharing;
    const bool had_storage = sharing->has_storage;
    const char *why = sharing->path;
    VkResult result = VK_SUCCESS;
    if (had_storage && !why && !storage_is_in_bindings(image, layout) &&
        !move_storage_into_binding(image))
        why = "mirror, as it was exported before it was bound to this memory";
    if (!had_storage && !why && sharing->wants_surface)
        why = "mirror, as an IOSurface cannot be in the program's memory";
    if (!had_storage)
        result = try_storage_in_bindings(call, image, layout, &why);
    if (!had_storage && why && result == VK_SUCCESS)
        result = storage_create(call, image, layout,
                                sharing->wants_surface ? STORAGE_SURFACE : STORAGE_PLAIN);

    /* Where others can see the image's bytes, a mirror's loads would overwrite what they wrote. */
    const bool is_seen = image->asked_linear ||
                         (image->metal_types & ~(VkFlags)TEXTURE_HANDLE_TYPE) ||
                         (image->flags & VK_IMAGE_CREATE_ALIAS_BIT);
    if (why && result == VK_SUCCESS && is_seen && image->is_linear &&
        bindings_are_host_visible(image))
        result = shadow_start(device, image, SHADOW_HOLDS_IMAGE, had_storage);
    else if (why && result == VK_SUCCESS)
        result = start_mirror(device, image);

    struct target targets[MAX_PLANES] = {0};
    for (uint32_t i = 0; result == VK_SUCCESS && i < image_binding_count(image); i++) {
        targets[i] = (struct target){OBJECT_HANDLE(VkDeviceMemory, sharing->bindings[i].memory),
                                     sharing->bindings[i].offset};
        result = image_translate_binding(device, image, i, &targets[i].memory, &targets[i].offset);
    }
    result = conclude(call, image, targets, why ? why : ALIAS_PATH, result);
    if (result != VK_SUCCESS && !had_storage)
        storage_release(image);
    return result;
}

static VkResult use_bindings(const struct call *call, struct image *image)
{
    struct driver_layout layout;
    image_read_layout(call->device, image, &layout);
    if (!image->sharing->is_settled)
        return place(call, image, &layout);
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
    object_ref(&memory->object);
    *binding = (struct binding){.memory = memory, .offset = offset, .image = image};
    bool is_complete = true;
    for (uint32_t i = 0; i < image_binding_count(image); i++)
        is_complete &= sharing->bindings[i].memory != NULL;
    const VkResult result = is_complete ? use_bindings(call, image) : VK_SUCCESS;
    if (result != VK_SUCCESS) {
        shadow_stop(device, image);
        image_release_bindings(device, image);
    }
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
        memory->size > binding_room(image, &layout, 0))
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

void image_free_own_memory(struct device *device, struct image *image)
{
    for (uint32_t i = 0; i < MAX_PLANES; i++) {
        if (image->own_memory[i])
            device->next.FreeMemory(device->handle, image->own_memory[i], device->callbacks);
        image->own_memory[i] = VK_NULL_HANDLE;
    }
}

void image_unsettle(struct device *device, struct image *image)
{
    struct sharing *sharing = image->sharing;
    for (uint32_t i = 0; i < image->plane_count; i++)
        window_finish(&sharing->planes[i].window, device);
    host_free(sharing->layouts);
    sharing->layouts = NULL;
    sharing->is_mirrored = false;
}

void image_release_bindings(struct device *device, struct image *image)
{
    for (uint32_t i = 0; i < image->plane_count; i++) {
        struct binding *binding = &image->sharing->bindings[i];
        if (binding->memory)
            object_unref(device, &binding->memory->object);
        binding->memory = NULL;
    }
}
