#include "backing/storage.h"

#include "backing/shared_memory.h"
#include "checks/metal_handle.h"
#include "util/numbers.h"
#include "util/once.h"
#include "util/pages.h"

/* Where the planes go in one buffer or surface. */
struct arrangement {
    size_t offsets[MAX_PLANES], pitches[MAX_PLANES];
    size_t size;
};

static size_t row_alignment(const struct device *device, const struct image *image, uint32_t plane)
{
    const struct format *format = image->shared->planes[plane].format;
    const size_t of_surface = image->shared->storage_kind == STORAGE_SURFACE
                                  ? vkmtl_iosurface_row_alignment()
                                  : 1,
                 of_texture = format->kind == FORMAT_COLOR
                                  ? vkmtl_device_minimum_linear_texture_alignment(device->metal,
                                                                                  format->metal)
                                  : 1;
    /* Both are powers of two. */
    return MAX(of_surface, of_texture);
}

bool layout_suits_storage(const struct device *device, const struct image *image,
                          const struct driver_layout *layout)
{
    for (uint32_t i = 0; i < image->plane_count; i++) {
        if (!layout->pitches[i] || image->shared->planes[i].format->kind != FORMAT_COLOR ||
            (layout->pitches[i] | layout->offsets[i]) % row_alignment(device, image, i))
            return false;
    }
    return true;
}

static struct arrangement arrange(const struct device *device, const struct image *image,
                                  const struct driver_layout *layout)
{
    const bool follows_driver = layout_suits_storage(device, image, layout);
    struct arrangement arrangement = {0};
    size_t binding_start = 0;
    for (uint32_t i = 0; i < image->plane_count; i++) {
        const struct plane *plane = &image->shared->planes[i];
        const VkExtent3D extent = image_plane_extent(image, i);
        if (!follows_driver) {
            arrangement.offsets[i] = arrangement.size;
            arrangement.pitches[i] = round_up(divide_up(extent.width, plane->format->block_width) *
                                                  plane->format->block_bytes,
                                              row_alignment(device, image, i));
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

/* Metal's 1D textures have no levels, blocks or depth, and cannot be drawn to. */
bool storage_is_one_dimensional(const struct image *image)
{
    return image->kind.type == VK_IMAGE_TYPE_1D && image->levels == 1 &&
           image->format->kind == FORMAT_COLOR &&
           !(image->kind.usage & VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT);
}

bool image_suits_surface(const struct image *image)
{
    return image_is_flat(image) &&
           (image->format->kind == FORMAT_PLANAR || image->format->kind <= FORMAT_PACKED_422);
}

static vkmtl_texture_type type_of(const struct image *image)
{
    const bool is_array = image->layers > 1;
    if (image->kind.type == VK_IMAGE_TYPE_3D)
        return VKMTL_TEXTURE_TYPE_3D;
    if (image->samples != VK_SAMPLE_COUNT_1_BIT)
        return is_array ? VKMTL_TEXTURE_TYPE_2D_MULTISAMPLE_ARRAY
                        : VKMTL_TEXTURE_TYPE_2D_MULTISAMPLE;
    if (storage_is_one_dimensional(image))
        return is_array ? VKMTL_TEXTURE_TYPE_1D_ARRAY : VKMTL_TEXTURE_TYPE_1D;
    return is_array ? VKMTL_TEXTURE_TYPE_2D_ARRAY : VKMTL_TEXTURE_TYPE_2D;
}

vkmtl_texture_descriptor storage_describe_plane(const struct image *image, uint32_t plane)
{
    const struct format *format = format_of_plane(image->format, plane);
    const VkExtent3D extent = image_plane_extent(image, plane);
    return (vkmtl_texture_descriptor){
        .texture_type = type_of(image),
        .pixel_format = format->metal,
        .width = extent.width,
        .height = extent.height,
        .depth = extent.depth,
        .mipmap_level_count = image->levels,
        .sample_count = image->samples,
        .array_length = image->layers,
        .storage_mode = VKMTL_STORAGE_MODE_SHARED,
        .usage = format_texture_usage(format, image->kind.usage | image->stencil_usage,
                                      image->kind.flags),
    };
}

/* The first letter of their pixel formats marks lossless and lossy compression. */
bool surface_is_compressed(vkmtl_iosurface *surface)
{
    const uint32_t mark = vkmtl_iosurface_pixel_format(surface) >> 24;
    return mark == '&' || mark == '-' || mark == '/' || mark == '|';
}

void plane_locate_in_surface(struct plane *plane, vkmtl_iosurface *surface, size_t index)
{
    if (surface_is_compressed(surface))
        return;
    plane->surface = surface;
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
    struct plane *plane = &image->shared->planes[index];
    vkmtl_texture_descriptor descriptor = storage_describe_plane(image, index);
    descriptor.storage_mode = vkmtl_resource_storage_mode(buffer);
    descriptor.write_combined =
        vkmtl_resource_resource_options(buffer) & VKMTL_RESOURCE_CPU_CACHE_MODE_WRITE_COMBINED;
    plane->texture = vkmtl_buffer_new_texture(buffer, &descriptor, offset, pitch);
    if (plane->texture)
        plane_locate_in_texture(device, plane, plane->texture);
    return plane->texture != NULL;
}

static vkmtl_buffer *new_movable_buffer(const struct device *device, size_t size)
{
    uint8_t *pages = pages_map_shareable(size);
    vkmtl_buffer *buffer = pages ? pages_into_buffer(device->metal, pages, size) : NULL;
    if (pages && !buffer)
        pages_unmap(pages, size);
    return buffer;
}

static bool create_on_buffer(const struct device *device, struct image *image,
                             const struct arrangement *arrangement, bool is_movable)
{
    vkmtl_buffer *buffer =
        is_movable ? new_movable_buffer(device, pages_round_for_buffer(arrangement->size))
                   : vkmtl_device_new_buffer(device->metal, arrangement->size,
                                             VKMTL_RESOURCE_STORAGE_MODE_SHARED);
    bool made = buffer != NULL;
    for (uint32_t i = 0; made && i < image->plane_count; i++)
        made = put_on_buffer(device, image, i, buffer, arrangement->offsets[i],
                             arrangement->pitches[i]);
    vkmtl_release(buffer);
    return made;
}

static bool create_surface(const struct device *device, struct image *image,
                           const struct arrangement *arrangement)
{
    struct shared_image *shared = image->shared;
    vkmtl_iosurface_descriptor descriptor = {
        .width = image->extent.width,
        .height = image->extent.height,
        .pixel_format = image->format->fourcc,
        .alloc_size = arrangement->size,
        /* Any process could open a global one, but programs written for MoltenVK count on that. */
        .is_global = device->instance->settings.like_moltenvk,
    };
    if (image->plane_count == 1) {
        descriptor.bytes_per_element = image->format->block_bytes;
        descriptor.element_width = image->format->block_width;
        descriptor.bytes_per_row = arrangement->pitches[0];
    } else {
        descriptor.plane_count = image->plane_count;
    }
    for (uint32_t i = 0; i < descriptor.plane_count; i++) {
        const VkExtent3D extent = image_plane_extent(image, i);
        descriptor.planes[i] = (vkmtl_iosurface_plane_descriptor){
            .width = extent.width,
            .height = extent.height,
            .bytes_per_element = shared->planes[i].format->block_bytes,
            .bytes_per_row = arrangement->pitches[i],
            .offset = arrangement->offsets[i],
            .size = arrangement->pitches[i] * extent.height,
        };
    }
    shared->surface = vkmtl_iosurface_create(&descriptor);
    for (uint32_t i = 0; shared->surface && i < image->plane_count; i++)
        plane_locate_in_surface(&shared->planes[i], shared->surface, i);
    return shared->surface != NULL;
}

static bool create_textures(const struct device *device, struct image *image)
{
    struct shared_image *shared = image->shared;
    bool made = true;
    for (uint32_t i = 0; made && i < image->plane_count; i++) {
        vkmtl_texture_descriptor descriptor = storage_describe_plane(image, i);
        if (shared->storage_kind == STORAGE_PRIVATE_TEXTURE)
            descriptor.storage_mode = VKMTL_STORAGE_MODE_PRIVATE;
        shared->planes[i].texture = vkmtl_device_new_texture(device->metal, &descriptor);
        made = shared->planes[i].texture != NULL;
    }
    return made;
}

VkResult storage_conclude(const struct call *call, struct image *image, bool was_made)
{
    if (was_made) {
        image->shared->origin = STORAGE_OWN;
        return VK_SUCCESS;
    }
    storage_release(image);
    report(call, NOTICE_FAILURE, &image->object,
           "Metal could not make storage for %u x %u x %u texels in %u layers", image->extent.width,
           image->extent.height, image->extent.depth, image->layers);
    return VK_ERROR_OUT_OF_DEVICE_MEMORY;
}

/* A linear image that is exported before it is bound. A GPU would keep to the first pages. */
static bool may_move(const struct device *device, const struct image *image,
                     const struct driver_layout *layout)
{
    return device->driver->is_cpu && image->shared->placement == PLACED_BY_PROGRAM &&
           !image->memory[0].place.memory && kind_is_linear(image->kind) &&
           !image_form_is_disjoint(image) && !image_metal_types(device, image) &&
           layout_suits_storage(device, image, layout);
}

VkResult storage_create(const struct call *call, struct image *image,
                        const struct driver_layout *layout)
{
    const struct device *device = call->device;
    struct shared_image *shared = image->shared;
    if (shared->storage_kind == STORAGE_SURFACE) {
        const struct arrangement arrangement = arrange(device, image, layout);
        return storage_conclude(call, image, create_surface(device, image, &arrangement));
    }
    if (shared->storage_kind == STORAGE_PRIVATE_TEXTURE || !image_is_flat(image) ||
        shared->planes[0].format->kind != FORMAT_COLOR)
        return storage_conclude(call, image, create_textures(device, image));

    const struct arrangement arrangement = arrange(device, image, layout);
    const bool is_movable = may_move(device, image, layout);
    const VkResult result =
        storage_conclude(call, image, create_on_buffer(device, image, &arrangement, is_movable));
    if (result == VK_SUCCESS && is_movable)
        shared->origin = STORAGE_OWN_MOVABLE;
    return result;
}

static const struct binding *binding_of_plane(const struct image *image, uint32_t plane)
{
    return &image->shared->bindings[image_binding_count(image) > 1 ? plane : 0];
}

VkResult storage_create_in_bindings(const struct call *call, struct image *image,
                                    const char **obstacle)
{
    struct device *device = call->device;
    struct driver_layout layout;
    driver_layout_read(&layout, device, image);
    for (uint32_t i = 0; !*obstacle && i < image->plane_count; i++) {
        const struct binding *binding = binding_of_plane(image, i);
        const VkResult result = backing_share_memory(call, binding->memory, SAME_BYTES_ONLY);
        if (result != VK_SUCCESS)
            return result;
        vkmtl_buffer *buffer = memory_buffer(binding->memory);
        layout.offsets[i] += binding->offset;
        if (!buffer)
            *obstacle = "no Metal buffer can be under its memory";
        else if (layout.offsets[i] + layout.pitches[i] * image_plane_extent(image, i).height >
                 vkmtl_buffer_length(buffer))
            *obstacle = "Metal's last row would end past its memory";
    }
    if (!*obstacle && !layout_suits_storage(device, image, &layout))
        *obstacle = "Metal does not accept the driver's row pitch or offset";
    if (*obstacle)
        return VK_SUCCESS;
    bool made = true;
    for (uint32_t i = 0; made && i < image->plane_count; i++)
        made = put_on_buffer(device, image, i, binding_of_plane(image, i)->memory->buffer,
                             layout.offsets[i], layout.pitches[i]);
    return storage_conclude(call, image, made);
}

bool storage_is_in_bindings(struct device *device, const struct image *image)
{
    struct driver_layout layout;
    driver_layout_read(&layout, device, image);
    for (uint32_t i = 0; i < image->plane_count; i++) {
        const struct binding *binding = binding_of_plane(image, i);
        const struct plane *plane = &image->shared->planes[i];
        if (!memory_is_host_import(binding->memory) || plane->pitch != layout.pitches[i] ||
            plane->bytes != binding->memory->bytes + binding->offset + layout.offsets[i])
            return false;
    }
    return true;
}

void storage_borrow(struct image *image, const struct shared_image *lender)
{
    struct shared_image *shared = image->shared;
    for (uint32_t i = 0; i < image->plane_count; i++) {
        const struct plane *plane = &lender->planes[i];
        shared->planes[i] = (struct plane){.format = plane->format,
                                           .texture = vkmtl_retain(plane->texture),
                                           .bytes = plane->bytes,
                                           .pitch = plane->pitch,
                                           .room = plane->room,
                                           .surface = plane->surface};
    }
    shared->surface = vkmtl_retain(lender->surface);
    shared->origin = STORAGE_OWN;
}

void storage_release(struct image *image)
{
    struct shared_image *shared = image->shared;
    for (uint32_t i = 0; i < image->plane_count; i++) {
        struct plane *plane = &shared->planes[i];
        vkmtl_release(plane->swizzled);
        vkmtl_release(plane->texture);
        *plane = (struct plane){.format = plane->format};
    }
    vkmtl_release(shared->surface);
    shared->surface = NULL;
    atomic_store_explicit(&shared->origin, STORAGE_NONE, memory_order_relaxed);
}

vkmtl_texture *storage_texture(const struct call *call, struct image *image, uint32_t plane)
{
    struct plane *own = &image->shared->planes[plane];
    if (own->texture)
        return own->texture;
    const vkmtl_texture_descriptor descriptor = storage_describe_plane(image, plane);
    vkmtl_texture *made = vkmtl_device_new_texture_with_iosurface(call->device->metal, &descriptor,
                                                                  image->shared->surface, plane);
    if (!made)
        report(call, NOTICE_FAILURE, &image->object,
               "Metal could not make a texture on plane %u of the IOSurface, which has %zu bytes a "
               "row",
               plane, vkmtl_iosurface_bytes_per_row_of_plane(image->shared->surface, plane));
    return texture_keep_first(&own->texture, made);
}

vkmtl_iosurface *storage_surface(const struct image *image)
{
    const struct shared_image *shared = image->shared;
    if (shared->origin != STORAGE_IMPORTED_TEXTURES)
        return shared->surface;
    vkmtl_iosurface *surface = vkmtl_texture_iosurface(shared->planes[0].texture);
    for (uint32_t i = 1; i < image->plane_count; i++) {
        if (vkmtl_texture_iosurface(shared->planes[i].texture) != surface)
            return NULL;
    }
    return surface;
}
