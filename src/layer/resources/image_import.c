#include "resources/image_import.h"

#include "backing/backing.h"
#include "backing/backings.h"
#include "backing/storage.h"
#include "checks/metal_handle.h"

#define MISFIT(...) (report(call, NOTICE_MISFIT, &image->object, __VA_ARGS__), false)

/* A cube counts six. */
static size_t texture_slice_count(vkmtl_texture *texture)
{
    const vkmtl_texture_type type = vkmtl_texture_texture_type(texture);
    return vkmtl_texture_array_length(texture) *
           (type == VKMTL_TEXTURE_TYPE_CUBE || type == VKMTL_TEXTURE_TYPE_CUBE_ARRAY ? 6 : 1);
}

static bool check_shape(const struct call *call, const struct image *image, uint32_t plane,
                        vkmtl_texture *texture, enum message message)
{
    const VkExtent3D extent = image_plane_extent(image, plane);
    const size_t width = vkmtl_texture_width(texture), height = vkmtl_texture_height(texture),
                 depth = vkmtl_texture_depth(texture);
    const size_t levels = vkmtl_texture_mipmap_level_count(texture),
                 slices = texture_slice_count(texture);
    if (width == extent.width && height == extent.height && depth == extent.depth &&
        levels == image->levels && slices == image->layers)
        return true;
    report(call, message, &image->object,
           "the texture is %zu x %zu x %zu with %zu levels and %zu layers, and plane %u of the "
           "image is %u x %u x %u with %u levels and %u layers",
           width, height, depth, levels, slices, plane, extent.width, extent.height, extent.depth,
           image->levels, image->layers);
    return false;
}

static bool check_texels(const struct call *call, const struct image *image, uint32_t plane,
                         vkmtl_texture *texture)
{
    const struct format *wanted = format_of_plane(image->format, plane);
    const vkmtl_pixel_format metal = vkmtl_texture_pixel_format(texture);
    const struct format *found = metal == wanted->metal ? wanted : format_of_metal(metal);
    if (!found || (found != wanted &&
                   (format_has_depth_or_stencil(found) || format_has_depth_or_stencil(wanted))))
        return MISFIT("the texture has pixel format %d, and plane %u of the image needs %d", metal,
                      plane, wanted->metal);
    if (found->block_bytes != wanted->block_bytes || found->block_width != wanted->block_width ||
        found->block_height != wanted->block_height)
        return MISFIT("the texture has %u bytes for %u x %u texels, and plane %u of the image has "
                      "%u bytes for %u x %u",
                      found->block_bytes, found->block_width, found->block_height, plane,
                      wanted->block_bytes, wanted->block_width, wanted->block_height);
    const size_t samples = vkmtl_texture_sample_count(texture);
    if (samples != 1)
        return MISFIT("the texture has %zu samples, and the image has 1", samples);
    if (vkmtl_resource_storage_mode(texture) == VKMTL_STORAGE_MODE_MEMORYLESS)
        return MISFIT("the texture is memoryless, and the image needs texels that last");
    return true;
}

bool image_check_texture(const struct call *call, const struct image *image, uint32_t plane,
                         vkmtl_texture *texture)
{
    if (!vkmtl_is_texture(texture))
        return MISFIT("mtlTexture is %s, and an MTLTexture is needed",
                      metal_object_description(texture));
    if (!is_same_metal_device(call->device, vkmtl_resource_device(texture)))
        return MISFIT("the texture is of another Metal device");
    return check_shape(call, image, plane, texture, NOTICE_MISFIT) &&
           check_texels(call, image, plane, texture);
}

static void take_plane(const struct device *device, struct image *image, uint32_t index,
                       vkmtl_texture *texture)
{
    struct plane *plane = &image->shared->planes[index];
    atomic_store_explicit(&plane->texture, vkmtl_retain(texture), memory_order_release);
    /* A texture on a buffer has one level and layer, but need not belong to a 2D image. */
    if (image_is_flat(image))
        plane_locate_in_texture(device, plane, texture);
}

static void set_origin(struct image *image, enum storage_origin origin)
{
    atomic_store_explicit(&image->shared->origin, origin, memory_order_release);
}

void image_take_texture(const struct device *device, struct image *image, vkmtl_texture *texture)
{
    take_plane(device, image, 0, texture);
    set_origin(image, STORAGE_IMPORTED_TEXTURES);
}

static bool adopt_textures(const struct call *call, struct image *image,
                           const VkImportMetalTextureInfoEXT *first)
{
    static const struct plane_rules rules = {RULE_IMPORT_PLANE_VALUE, RULE_IMPORT_NOT_A_PLANE,
                                             RULE_IMPORT_NOT_FIRST_PLANE,
                                             RULE_IMPORT_MISSING_PLANE};
    bool fits = true;
    uint32_t count = 0;
    CHAIN_FOR_EACH (link, (const VkBaseInStructure *)first) {
        if (link->sType != VK_STRUCTURE_TYPE_IMPORT_METAL_TEXTURE_INFO_EXT)
            continue;
        const VkImportMetalTextureInfoEXT *info = (const VkImportMetalTextureInfoEXT *)link;
        const int plane =
            check_plane(call, &image->object, &rules, info->plane, image->plane_count);
        if (plane < 0 || !image_check_texture(call, image, (uint32_t)plane, info->mtlTexture)) {
            fits = false;
        } else if (image->shared->planes[plane].texture) {
            fits = MISFIT("2 textures are imported for plane %d, which takes 1", plane);
        } else {
            take_plane(call->device, image, (uint32_t)plane, info->mtlTexture);
            count++;
        }
    }
    if (fits && count != image->plane_count)
        return MISFIT("%u textures are imported, and the format has %u planes", count,
                      image->plane_count);
    if (fits)
        set_origin(image, STORAGE_IMPORTED_TEXTURES);
    return fits;
}

bool image_check_surface_shape(const struct call *call, const struct image *image)
{
    return image_suits_surface(image) ||
           MISFIT(
               "the image is %uD with %u levels, %u layers and format %d, and an IOSurface is 2D "
               "with 1 level, 1 layer and uncompressed colour",
               image->kind.type + 1, image->levels, image->layers, image->kind.format);
}

static bool check_surface_plane(const struct call *call, const struct image *image,
                                vkmtl_iosurface *surface, uint32_t index)
{
    const struct format *format = format_of_plane(image->format, index);
    const VkExtent3D extent = image_plane_extent(image, index);
    const size_t width = vkmtl_iosurface_width_of_plane(surface, index),
                 height = vkmtl_iosurface_height_of_plane(surface, index);
    if (width != extent.width || height != extent.height)
        return MISFIT("plane %u of the IOSurface is %zu x %zu, and the image's is %u x %u", index,
                      width, height, extent.width, extent.height);
    /* Its elements are tiles, and Metal judges the format when it makes the texture. */
    if (surface_is_compressed(surface))
        return true;
    const size_t bytes = vkmtl_iosurface_bytes_per_element_of_plane(surface, index);
    const size_t across = vkmtl_iosurface_element_width_of_plane(surface, index),
                 down = vkmtl_iosurface_element_height_of_plane(surface, index);
    if (bytes * format->block_width != format->block_bytes * across || down != 1)
        return MISFIT("plane %u of the IOSurface has %zu bytes for %zu x %zu texels, and the "
                      "image's has %u bytes for %u x 1",
                      index, bytes, across, down, format->block_bytes, format->block_width);

    struct plane plane = {0};
    plane_locate_in_surface(&plane, surface, index);
    const size_t row =
        (width + format->block_width - 1) / format->block_width * format->block_bytes;
    if (plane.pitch < row || plane.room < row || (plane.room - row) / plane.pitch < height - 1)
        return MISFIT("plane %u of the IOSurface has %zu bytes in rows of %zu, and the image needs "
                      "%zu rows of %zu",
                      index, plane.room, plane.pitch, height, row);
    return true;
}

bool image_check_surface(const struct call *call, const struct image *image,
                         vkmtl_iosurface *surface)
{
    if (!vkmtl_is_iosurface(surface))
        return MISFIT("ioSurface is %s, and an IOSurface is needed",
                      metal_object_description(surface));
    const size_t counted = vkmtl_iosurface_plane_count(surface), planes = counted ? counted : 1;
    if (planes != image->plane_count)
        return MISFIT("the IOSurface has %zu planes, and the image's format has %u; import one "
                      "plane through a texture",
                      planes, image->plane_count);
    for (uint32_t i = 0; i < image->plane_count; i++) {
        if (!check_surface_plane(call, image, surface, i))
            return false;
    }
    return true;
}

VkResult image_take_surface(const struct call *call, struct image *image, vkmtl_iosurface *surface)
{
    image->shared->surface = vkmtl_retain(surface);
    for (uint32_t i = 0; i < image->plane_count; i++) {
        plane_locate_in_surface(&image->shared->planes[i], surface, i);
        /* Only Metal's blits can reach compressed texels. */
        if (!image->shared->planes[i].bytes && !storage_texture(call, image, i)) {
            storage_release(image);
            return VK_ERROR_INITIALIZATION_FAILED;
        }
    }
    set_origin(image, STORAGE_IMPORTED_SURFACE);
    return VK_SUCCESS;
}

VkResult image_adopt(const struct call *call, struct image *image, const struct creation *creation)
{
    vkmtl_iosurface *surface = creation->surface ? creation->surface->ioSurface : NULL;
    bool fits = true;
    if (creation->texture)
        fits = adopt_textures(call, image, creation->texture) &&
               (!surface || surface == storage_surface(image) ||
                MISFIT("the imported textures are not on the imported IOSurface"));
    else if (surface && (fits = image_check_surface(call, image, surface)))
        return image_take_surface(call, image, surface);
    return fits ? VK_SUCCESS : VK_ERROR_INITIALIZATION_FAILED;
}

const char *image_import_obstacle(const struct device *device, const struct image *image,
                                  VkExternalMemoryHandleTypeFlagBits type)
{
    const bool is_bytes = type == BUFFER_HANDLE_TYPE || type == HEAP_HANDLE_TYPE;
    if (image->obstacle && !(is_bytes && image->obstacle == OBSTACLE_UNDECLARED_TRANSFERS))
        return image_obstacle_text(image->obstacle);
    if (image->samples != VK_SAMPLE_COUNT_1_BIT)
        return image_obstacle_text(OBSTACLE_MULTISAMPLED);
    /* Without host imports the memory is a copy, which takes any image. */
    if (type == BUFFER_HANDLE_TYPE && device->backings->host_memory_types &&
        image_metal_types(device, image) && !(image->form.handle_types & HOST_HANDLE_TYPE))
        return "the driver cannot put such an image in host memory";
    if (type != TEXTURE_HANDLE_TYPE)
        return NULL;
    if (image->plane_count > 1)
        return "a texture has one plane, and its format has more";
    return image->shared && image_expects_export(device, image)
               ? NULL
               : "it was created without that handle type";
}

bool image_check_texture_memory(const struct call *call, const struct image *image,
                                vkmtl_texture *texture)
{
    if (!check_shape(call, image, 0, texture, RULE_TEXTURE_IMPORT_SHAPE) ||
        !check_texels(call, image, 0, texture))
        return false;
    const bool is_placed = image_has_storage(image) || image->shared->backing;
    return !is_placed || image->shared->planes[0].texture == texture ||
           MISFIT("the image is on another texture already");
}

VkResult image_take_texture_memory(const struct call *call, struct image *image,
                                   vkmtl_texture *texture)
{
    struct backings *backings = call->device->backings;
    struct shared_image *shared = image->shared;
    VkResult result = VK_SUCCESS;
    pthread_mutex_lock(&backings->storage_lock);
    const bool is_new = !image_has_storage(image);
    if (is_new) {
        image_take_texture(call->device, image, texture);
        shared->storage_kind = STORAGE_TEXTURE;
    }
    if (!shared->backing) {
        shared->placement = PLACED_BY_LAYER;
        result = backing_bind_image(call, image, NULL);
    }
    if (result != VK_SUCCESS) {
        shared->placement = PLACED_BY_PROGRAM;
        if (is_new)
            storage_release(image);
    }
    pthread_mutex_unlock(&backings->storage_lock);
    return result;
}
