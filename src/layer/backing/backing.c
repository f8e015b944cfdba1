#include "backing/backing.h"

#include "backing/storage.h"
#include "core/subresource.h"
#include "util/numbers.h"
#include "util/pages.h"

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

size_t image_binding_room(const struct image *image, const struct driver_layout *layout,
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
        else if (needs->size + device->driver->read_slack > image_binding_room(image, layout, i))
            why = "mirror, as the driver's padded image is larger than Metal's";
    }
    return why;
}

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

VkResult image_start_mirror(struct device *device, struct image *image)
{
    struct sharing *sharing = image->sharing;
    sharing->is_mirrored = true;
    sharing->layouts =
        host_alloc(device->callbacks, subresource_count(device, image) * sizeof(*sharing->layouts),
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
        const VkResult result = transfer_buffer_init(&plane->transfer, device, plane->bytes, size);
        if (result != VK_SUCCESS)
            return result;
    }
    return image_track(device, image);
}

VkResult image_conclude(const struct call *call, struct image *image, const struct target *targets,
                        const char *why_not_alias, VkResult result)
{
    const char *path =
        why_not_alias ? why_not_alias : "alias, as the driver's linear image is on Metal's bytes";
    if (result == VK_SUCCESS && targets)
        result = bind_below(call->device, image, targets);
    if (result != VK_SUCCESS) {
        if (targets)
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
    VkResult result = why_not_alias ? image_start_mirror(device, image) : VK_SUCCESS;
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
    return image_conclude(call, image, targets, why_not_alias, result);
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
        transfer_buffer_finish(&sharing->planes[i].transfer, device);
    host_free(sharing->layouts);
    sharing->layouts = NULL;
    vkmtl_release(sharing->snapshot);
    sharing->snapshot = NULL;
    sharing->is_mirrored = false;
}
