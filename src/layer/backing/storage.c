#include "backing/storage.h"

#include <unistd.h>

#include "checks/metal_handle.h"
#include "core/memory.h"
#include "util/numbers.h"
#include "util/once.h"
#include "util/pages.h"

/* Where the planes go in one buffer or surface. */
struct arrangement {
    size_t offsets[MAX_PLANES], pitches[MAX_PLANES];
    size_t size;
};

static size_t row_alignment(const struct device *device, const struct plane *plane)
{
    enum {
        FOR_FORMATS_WITHOUT_A_QUERY = 64
    };
    if (plane->format->kind != FORMAT_COLOR)
        return FOR_FORMATS_WITHOUT_A_QUERY;
    return vkmtl_device_minimum_linear_texture_alignment(device->metal, plane->format->metal);
}

bool layout_suits_metal(const struct device *device, const struct image *image,
                        const struct driver_layout *layout)
{
    for (uint32_t i = 0; i < image->plane_count; i++) {
        const struct plane *plane = &image->sharing->planes[i];
        if (!layout->pitches[i] || plane->format->kind != FORMAT_COLOR ||
            (layout->pitches[i] | layout->offsets[i]) % row_alignment(device, plane))
            return false;
    }
    return true;
}

static struct arrangement arrange(const struct device *device, const struct image *image,
                                  const struct driver_layout *layout)
{
    const bool follows_driver = layout_suits_metal(device, image, layout);
    struct arrangement arrangement = {0};
    size_t binding_start = 0;
    for (uint32_t i = 0; i < image->plane_count; i++) {
        const struct plane *plane = &image->sharing->planes[i];
        const VkExtent3D extent = image_plane_extent(image, i);
        if (!follows_driver) {
            arrangement.offsets[i] = arrangement.size;
            arrangement.pitches[i] = round_up(divide_up(extent.width, plane->format->block_width) *
                                                  plane->format->block_bytes,
                                              row_alignment(device, plane));
        } else {
            if (i < image_driver_binding_count(image)) {
                binding_start = arrangement.size;
                arrangement.size += layout->requirements[i].size + device->driver->read_slack;
            }
            arrangement.offsets[i] = binding_start + layout->offsets[i];
            arrangement.pitches[i] = layout->pitches[i];
        }
        const size_t end = arrangement.offsets[i] + arrangement.pitches[i] * extent.height;
        arrangement.size = round_up(MAX(arrangement.size, end), page_size());
    }
    return arrangement;
}

static vkmtl_texture_type type_of(const struct image *image)
{
    if (image->type == VK_IMAGE_TYPE_3D)
        return VKMTL_TEXTURE_TYPE_3D;
    /* Metal's 1D textures have no levels, blocks or depth, and cannot be drawn to. */
    const bool is_1d = image->type == VK_IMAGE_TYPE_1D && image->levels == 1 &&
                       image->sharing->format->kind == FORMAT_COLOR &&
                       !(image->usage & VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT);
    if (is_1d)
        return image->layers > 1 ? VKMTL_TEXTURE_TYPE_1D_ARRAY : VKMTL_TEXTURE_TYPE_1D;
    return image->layers > 1 ? VKMTL_TEXTURE_TYPE_2D_ARRAY : VKMTL_TEXTURE_TYPE_2D;
}

static vkmtl_texture_descriptor describe_plane(const struct image *image, uint32_t plane)
{
    const struct format *format = image->sharing->planes[plane].format;
    const VkExtent3D extent = image_plane_extent(image, plane);
    return (vkmtl_texture_descriptor){
        .texture_type = type_of(image),
        .pixel_format = format->metal,
        .width = extent.width,
        .height = extent.height,
        .depth = extent.depth,
        .mipmap_level_count = image->levels,
        .array_length = image->layers,
        .storage_mode = VKMTL_STORAGE_MODE_SHARED,
        .usage = format_texture_usage(format, image->usage | image->stencil_usage, image->flags),
    };
}

void plane_locate_in_surface(struct plane *plane, vkmtl_iosurface *surface, size_t index)
{
    plane->bytes = vkmtl_iosurface_base_address_of_plane(surface, index);
    plane->pitch = vkmtl_iosurface_bytes_per_row_of_plane(surface, index);
    const uint8_t *end =
        (uint8_t *)vkmtl_iosurface_base_address(surface) + vkmtl_iosurface_alloc_size(surface);
    for (size_t other = vkmtl_iosurface_plane_count(surface); other-- > 0;) {
        const uint8_t *start =
            other == index ? end : vkmtl_iosurface_base_address_of_plane(surface, other);
        if (start > plane->bytes && start < end)
            end = start;
    }
    plane->room = (size_t)(end - plane->bytes);
}

void plane_locate_in_texture(const struct device *device, struct plane *plane,
                             vkmtl_texture *texture)
{
    for (vkmtl_texture *parent; (parent = vkmtl_texture_parent_texture(texture)) != NULL;)
        texture = parent;
    if (!storage_is_addressable(device, vkmtl_resource_storage_mode(texture)))
        return;
    vkmtl_iosurface *surface = vkmtl_texture_iosurface(texture);
    vkmtl_buffer *buffer = surface ? NULL : vkmtl_texture_buffer(texture);
    if (surface) {
        plane_locate_in_surface(plane, surface, vkmtl_texture_iosurface_plane(texture));
    } else if (buffer) {
        const size_t offset = vkmtl_texture_buffer_offset(texture);
        plane->bytes = (uint8_t *)vkmtl_buffer_contents(buffer) + offset;
        plane->pitch = vkmtl_texture_buffer_bytes_per_row(texture);
        plane->room = vkmtl_buffer_length(buffer) - offset;
    }
}

static bool put_on_buffer(const struct device *device, struct image *image, uint32_t index,
                          vkmtl_buffer *buffer, size_t offset, size_t pitch)
{
    struct plane *plane = &image->sharing->planes[index];
    vkmtl_texture_descriptor descriptor = describe_plane(image, index);
    descriptor.storage_mode = vkmtl_resource_storage_mode(buffer);
    descriptor.write_combined =
        vkmtl_resource_resource_options(buffer) & VKMTL_RESOURCE_CPU_CACHE_MODE_WRITE_COMBINED;
    plane->texture = vkmtl_buffer_new_texture(buffer, &descriptor, offset, pitch);
    if (plane->texture)
        plane_locate_in_texture(device, plane, plane->texture);
    return plane->texture != NULL;
}

/* NULL when the machine has no descriptor or shared memory to spare; a shadow will do then. */
static vkmtl_buffer *new_movable_buffer(const struct device *device, struct sharing *sharing,
                                        size_t size)
{
    uint8_t *pages = pages_map_shareable(size, &sharing->pages_descriptor);
    vkmtl_buffer *buffer = pages ? pages_into_buffer(device->metal, pages, size) : NULL;
    sharing->pages_size = size;
    if (pages && !buffer) {
        pages_unmap(pages, size);
        storage_close_descriptor(sharing);
    }
    return buffer;
}

static bool create_on_buffer(const struct device *device, struct image *image,
                             const struct arrangement *arrangement, bool is_movable)
{
    vkmtl_buffer *buffer =
        is_movable ? new_movable_buffer(device, image->sharing, arrangement->size) : NULL;
    if (!buffer)
        buffer = vkmtl_device_new_buffer(device->metal, arrangement->size,
                                         VKMTL_RESOURCE_STORAGE_MODE_SHARED);
    bool made = buffer != NULL;
    for (uint32_t i = 0; made && i < image->plane_count; i++)
        made = put_on_buffer(device, image, i, buffer, arrangement->offsets[i],
                             arrangement->pitches[i]);
    vkmtl_release(buffer);
    return made;
}

static bool create_surface(struct image *image, const struct arrangement *arrangement)
{
    struct sharing *sharing = image->sharing;
    vkmtl_iosurface_descriptor descriptor = {
        .width = image->extent.width,
        .height = image->extent.height,
        .pixel_format = sharing->format->fourcc,
        .alloc_size = arrangement->size,
        .is_global = true,
    };
    if (image->plane_count == 1) {
        descriptor.bytes_per_element = sharing->format->block_bytes;
        descriptor.element_width = sharing->format->block_width;
        descriptor.bytes_per_row = arrangement->pitches[0];
    } else {
        descriptor.plane_count = image->plane_count;
    }
    for (uint32_t i = 0; i < descriptor.plane_count; i++) {
        const VkExtent3D extent = image_plane_extent(image, i);
        descriptor.planes[i] = (vkmtl_iosurface_plane_descriptor){
            .width = extent.width,
            .height = extent.height,
            .bytes_per_element = sharing->planes[i].format->block_bytes,
            .bytes_per_row = arrangement->pitches[i],
            .offset = arrangement->offsets[i],
            .size = arrangement->pitches[i] * extent.height,
        };
    }
    sharing->surface = vkmtl_iosurface_create(&descriptor);
    for (uint32_t i = 0; sharing->surface && i < image->plane_count; i++)
        plane_locate_in_surface(&sharing->planes[i], sharing->surface, i);
    return sharing->surface != NULL;
}

static VkResult conclude(const struct call *call, struct image *image, bool made)
{
    if (made) {
        image->sharing->has_storage = true;
        return VK_SUCCESS;
    }
    storage_release(image);
    report(call, NOTICE_FAILURE, &image->object,
           "Metal could not make storage for %u x %u x %u texels in %u layers", image->extent.width,
           image->extent.height, image->extent.depth, image->layers);
    return VK_ERROR_OUT_OF_DEVICE_MEMORY;
}

VkResult storage_create(const struct call *call, struct image *image,
                        const struct driver_layout *layout, enum storage_kind kind)
{
    const struct device *device = call->device;
    struct sharing *sharing = image->sharing;
    bool made = true;
    if (kind == STORAGE_SURFACE ||
        (image_is_flat(image) && sharing->planes[0].format->kind == FORMAT_COLOR)) {
        const struct arrangement arrangement = arrange(device, image, layout);
        made = kind == STORAGE_SURFACE
                   ? create_surface(image, &arrangement)
                   : create_on_buffer(device, image, &arrangement, kind == STORAGE_MOVABLE);
    } else {
        for (uint32_t i = 0; made && i < image->plane_count; i++) {
            const vkmtl_texture_descriptor descriptor = describe_plane(image, i);
            sharing->planes[i].texture = vkmtl_device_new_texture(device->metal, &descriptor);
            made = sharing->planes[i].texture != NULL;
        }
    }
    return conclude(call, image, made);
}

VkResult storage_create_in_bindings(const struct call *call, struct image *image,
                                    const struct driver_layout *layout)
{
    bool made = true;
    for (uint32_t i = 0; made && i < image->plane_count; i++) {
        const struct binding *binding = &image->sharing->bindings[image->is_disjoint ? i : 0];
        made = put_on_buffer(call->device, image, i, binding->memory->buffer,
                             binding->offset + layout->offsets[i], layout->pitches[i]);
    }
    return conclude(call, image, made);
}

vkmtl_iosurface *storage_surface(const struct image *image)
{
    const struct sharing *sharing = image->sharing;
    if (!sharing->is_imported)
        return sharing->surface;
    vkmtl_iosurface *surface = vkmtl_texture_iosurface(sharing->planes[0].texture);
    for (uint32_t i = 1; i < image->plane_count; i++) {
        if (vkmtl_texture_iosurface(sharing->planes[i].texture) != surface)
            return NULL;
    }
    return surface;
}

void storage_close_descriptor(struct sharing *sharing)
{
    if (sharing->pages_descriptor >= 0)
        close(sharing->pages_descriptor);
    sharing->pages_descriptor = -1;
}

void storage_release(struct image *image)
{
    struct sharing *sharing = image->sharing;
    for (uint32_t i = 0; i < image->plane_count; i++) {
        struct plane *plane = &sharing->planes[i];
        vkmtl_release(plane->swizzled);
        vkmtl_release(plane->texture);
        *plane = (struct plane){.format = plane->format};
    }
    vkmtl_release(sharing->surface);
    sharing->surface = NULL;
    sharing->was_brought = sharing->is_imported = false;
    atomic_store_explicit(&sharing->has_storage, false, memory_order_relaxed);
    storage_close_descriptor(sharing);
}

/* An image that waits for the program's memory gets storage of its own when exported first. */
static bool ensure_storage(const struct call *call, struct image *image)
{
    struct device *device = call->device;
    if (!image->sharing) {
        if (image->obstacle && (image->declared || device->share_all))
            report(call, NOTICE_UNSHAREABLE, &image->object, "the image has no Metal object: %s",
                   image->obstacle);
        return false;
    }
    if (image->sharing->has_storage || (!image->declared && !device->share_all))
        return image->sharing->has_storage;
    pthread_mutex_lock(&device->storage_lock);
    if (!image->sharing->has_storage) {
        struct driver_layout layout;
        image_read_layout(device, image, &layout);
        const bool can_move = device->driver->is_cpu && image->asked_linear &&
                              !image->is_disjoint && !image->metal_types &&
                              layout_suits_metal(device, image, &layout);
        (void)storage_create(call, image, &layout,
                             image->sharing->wants_surface ? STORAGE_SURFACE
                             : can_move                    ? STORAGE_MOVABLE
                                                           : STORAGE_PLAIN);
    }
    pthread_mutex_unlock(&device->storage_lock);
    return image->sharing->has_storage;
}

vkmtl_texture *image_unswizzled_texture(const struct call *call, struct image *image,
                                        uint32_t index)
{
    if (!ensure_storage(call, image))
        return NULL;
    struct plane *plane = &image->sharing->planes[index];
    if (plane->texture)
        return plane->texture;
    const vkmtl_texture_descriptor descriptor = describe_plane(image, index);
    vkmtl_texture *made = vkmtl_device_new_texture_with_iosurface(call->device->metal, &descriptor,
                                                                  image->sharing->surface, index);
    if (!made)
        report(call, NOTICE_FAILURE, &image->object,
               "Metal could not make a texture on plane %u of the IOSurface, which has %zu bytes a "
               "row",
               index, plane->pitch);
    return texture_keep_first(&plane->texture, made);
}

size_t texture_slice_count(vkmtl_texture *texture)
{
    const vkmtl_texture_type type = vkmtl_texture_texture_type(texture);
    return vkmtl_texture_array_length(texture) *
           (type == VKMTL_TEXTURE_TYPE_CUBE || type == VKMTL_TEXTURE_TYPE_CUBE_ARRAY ? 6 : 1);
}

vkmtl_texture *image_texture(const struct call *call, struct image *image, uint32_t index)
{
    vkmtl_texture *texture = image_unswizzled_texture(call, image, index);
    if (!texture)
        return NULL;
    struct plane *plane = &image->sharing->planes[index];
    if (!plane->format->swizzle || image->sharing->is_imported)
        return texture;
    if (plane->swizzled)
        return plane->swizzled;
    vkmtl_texture *made = vkmtl_texture_new_view(
        texture, plane->format->metal, vkmtl_texture_texture_type(texture),
        (vkmtl_range){0, image->levels}, (vkmtl_range){0, image->layers}, plane->format->swizzle);
    if (!made)
        report(call, NOTICE_FAILURE, &image->object,
               "Metal could not make a swizzled view of the texture");
    return texture_keep_first(&plane->swizzled, made);
}

vkmtl_iosurface *image_surface(const struct call *call, struct image *image)
{
    const bool is_expected = (image->declared & EXPORT_BIT(IOSURFACE)) || call->device->share_all;
    if (!is_expected)
        return image->sharing && image->sharing->has_storage ? storage_surface(image) : NULL;
    if (!ensure_storage(call, image))
        return NULL;
    vkmtl_iosurface *surface = storage_surface(image);
    if (!surface)
        report(
            call, NOTICE_UNSHAREABLE, &image->object, "no IOSurface is under the image: %s",
            image->sharing->is_imported
                ? "its imported textures are on none"
                : "it must be declared, 2D and of uncompressed colour, with 1 level and 1 layer");
    return surface;
}
