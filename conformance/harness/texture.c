#include "harness/texture.h"

#include <pthread.h>
#include <string.h>

#include "harness/export.h"
#include "harness/format.h"

static pthread_once_t once = PTHREAD_ONCE_INIT;
static vkmtl_device *default_device;
static vkmtl_command_queue *own_queue;

/* Both last as long as the process, so that any cleanup may use them. */
static void create_device_and_queue(void)
{
    default_device = vkmtl_create_system_default_device();
    REQUIRE(default_device, "a Metal device");
    own_queue = vkmtl_device_new_command_queue(default_device);
    CHECK(own_queue);
}

vkmtl_device *metal_device(void)
{
    pthread_once(&once, create_device_and_queue);
    return default_device;
}

vkmtl_command_queue *metal_queue(void)
{
    pthread_once(&once, create_device_and_queue);
    return own_queue;
}

struct blit blit_begin(void)
{
    vkmtl_command_buffer *commands = vkmtl_command_queue_new_command_buffer(metal_queue());
    vkmtl_blit_encoder *encoder = vkmtl_command_buffer_new_blit_encoder(commands);
    CHECK(encoder);
    return (struct blit){commands, encoder};
}

void blit_run(struct blit blit)
{
    vkmtl_blit_encoder_end_encoding(blit.encoder);
    vkmtl_release(blit.encoder);
    vkmtl_command_buffer_commit(blit.commands);
    vkmtl_command_buffer_wait_until_completed(blit.commands);
    CHECK_EQ(vkmtl_command_buffer_status(blit.commands), VKMTL_COMMAND_BUFFER_STATUS_COMPLETED);
    vkmtl_release(blit.commands);
}

static vkmtl_texture_type texture_type(const VkImageCreateInfo *info)
{
    const bool layered = info->arrayLayers > 1;
    if (info->imageType == VK_IMAGE_TYPE_3D)
        return VKMTL_TEXTURE_TYPE_3D;
    if (info->imageType == VK_IMAGE_TYPE_1D)
        return layered ? VKMTL_TEXTURE_TYPE_1D_ARRAY : VKMTL_TEXTURE_TYPE_1D;
    if (info->flags & VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT)
        return info->arrayLayers > 6 ? VKMTL_TEXTURE_TYPE_CUBE_ARRAY : VKMTL_TEXTURE_TYPE_CUBE;
    if (info->samples != VK_SAMPLE_COUNT_1_BIT)
        return VKMTL_TEXTURE_TYPE_2D_MULTISAMPLE;
    return layered ? VKMTL_TEXTURE_TYPE_2D_ARRAY : VKMTL_TEXTURE_TYPE_2D;
}

vkmtl_texture_descriptor texture_descriptor(const struct image_options *options, uint32_t plane)
{
    const struct image image = {.info = image_info(options)};
    const VkImageCreateInfo *info = &image.info;
    const bool planar = format_plane_count(info->format) > 1;
    const struct subresource subresource = {.aspect = planar ? PLANE(plane) : 0};
    const VkExtent3D extent = image_region(&image, subresource).imageExtent;
    const VkImageUsageFlags attachment =
        VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
    const vkmtl_texture_descriptor descriptor = {
        .texture_type = texture_type(info),
        .pixel_format = planar ? format_of_aspect(info->format, subresource.aspect)->metal
                               : format_find(info->format)->metal,
        .width = extent.width,
        .height = extent.height,
        .depth = extent.depth,
        .mipmap_level_count = info->mipLevels,
        .sample_count = info->samples,
        .array_length =
            info->arrayLayers / (info->flags & VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT ? 6 : 1),
        .usage = VKMTL_TEXTURE_USAGE_SHADER_READ |
                 (info->usage & VK_IMAGE_USAGE_STORAGE_BIT ? VKMTL_TEXTURE_USAGE_SHADER_WRITE : 0) |
                 (info->usage & attachment ? VKMTL_TEXTURE_USAGE_RENDER_TARGET : 0) |
                 (info->flags & VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT
                      ? VKMTL_TEXTURE_USAGE_PIXEL_FORMAT_VIEW
                      : 0),
    };
    if (!vkmtl_device_supports_pixel_format(metal_device(), descriptor.pixel_format))
        case_skip("needs a Metal pixel format for %s", format_find(info->format)->name);
    return descriptor;
}

vkmtl_texture *texture_new(const struct image_options *options, uint32_t plane,
                           vkmtl_storage_mode storage)
{
    vkmtl_texture_descriptor descriptor = texture_descriptor(options, plane);
    descriptor.storage_mode = storage;
    vkmtl_texture *texture = vkmtl_device_new_texture(metal_device(), &descriptor);
    CHECK(texture);
    return texture;
}

vkmtl_iosurface *surface_new(const struct image_options *options, uint32_t pixel_format,
                             size_t pitch)
{
    const VkImageCreateInfo info = image_info(options);
    const struct format *format = format_find(info.format);
    vkmtl_iosurface_descriptor descriptor = {
        .width = info.extent.width, .height = info.extent.height, .pixel_format = pixel_format};
    if (format_plane_count(info.format) == 1) {
        descriptor.bytes_per_element = format->block_bytes;
        descriptor.bytes_per_row = pitch;
    }
    for (uint32_t plane = 0; plane < 3 && format->planes[plane]; plane++) {
        descriptor.planes[descriptor.plane_count++] = (vkmtl_iosurface_plane_descriptor){
            .width = info.extent.width / (plane ? format->chroma_width : 1),
            .height = info.extent.height / (plane ? format->chroma_height : 1),
            .bytes_per_element = format_find(format->planes[plane])->block_bytes,
            .bytes_per_row = pitch,
        };
    }
    vkmtl_iosurface *surface = vkmtl_iosurface_create(&descriptor);
    CHECK(surface);
    return surface;
}

/* How to move one subresource. */
struct transfer {
    vkmtl_texture_location location;
    vkmtl_region region;
    size_t row_bytes, slice_bytes, size;
    vkmtl_blit_option option;
    bool needs_blit;
};

static size_t at_level(size_t size, uint32_t level)
{
    return size >> level ? size >> level : 1;
}

static VkFormat vulkan_format(vkmtl_pixel_format metal)
{
    for (size_t i = 0; i < FORMAT_COUNT; i++)
        if (formats[i].metal == metal)
            return formats[i].vulkan;
    FAIL("the suite does not know MTLPixelFormat %d", metal);
}

static struct transfer plan_transfer(vkmtl_texture *texture, struct subresource subresource)
{
    CHECK(vkmtl_is_texture(texture));
    const VkFormat vulkan = vulkan_format(vkmtl_texture_pixel_format(texture));
    const struct format *format = format_of_aspect(vulkan, subresource.aspect);
    const vkmtl_size size = {at_level(vkmtl_texture_width(texture), subresource.level),
                             at_level(vkmtl_texture_height(texture), subresource.level),
                             at_level(vkmtl_texture_depth(texture), subresource.level)};
    struct transfer transfer = {
        .location = {.texture = texture, .slice = subresource.layer, .level = subresource.level},
        .region = {.size = size},
        .row_bytes = format_row_bytes(format, size.width),
    };
    transfer.slice_bytes = transfer.row_bytes * format_row_count(format, size.height);
    transfer.size = transfer.slice_bytes * size.depth;
    if (format_aspects(vulkan) == (VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT))
        transfer.option = subresource.aspect == VK_IMAGE_ASPECT_STENCIL_BIT
                              ? VKMTL_BLIT_OPTION_STENCIL_FROM_DEPTH_STENCIL
                              : VKMTL_BLIT_OPTION_DEPTH_FROM_DEPTH_STENCIL;
    transfer.needs_blit = transfer.option != VKMTL_BLIT_OPTION_NONE ||
                          vkmtl_resource_storage_mode(texture) != VKMTL_STORAGE_MODE_SHARED;
    return transfer;
}

static vkmtl_buffer_location new_staging(const struct transfer *transfer, struct bytes contents)
{
    vkmtl_buffer *buffer = vkmtl_device_new_buffer_with_bytes(
        metal_device(), contents.data, contents.size, VKMTL_RESOURCE_STORAGE_MODE_SHARED);
    CHECK(buffer);
    return (vkmtl_buffer_location){buffer, 0, transfer->row_bytes, transfer->slice_bytes};
}

struct bytes texture_read(vkmtl_texture *texture, struct subresource subresource)
{
    const struct transfer transfer = plan_transfer(texture, subresource);
    const struct bytes pixels = bytes_zero(transfer.size);
    if (!transfer.needs_blit) {
        vkmtl_texture_get_bytes(texture, pixels.data, transfer.row_bytes, transfer.slice_bytes,
                                transfer.region, subresource.level, subresource.layer);
        return pixels;
    }
    const vkmtl_buffer_location staging = new_staging(&transfer, pixels);
    const struct blit blit = blit_begin();
    vkmtl_blit_encoder_copy_texture_to_buffer(blit.encoder, transfer.location, staging,
                                              transfer.region.size, transfer.option);
    blit_run(blit);
    memcpy(pixels.data, vkmtl_buffer_contents(staging.buffer), pixels.size);
    vkmtl_release(staging.buffer);
    return pixels;
}

void texture_write(vkmtl_texture *texture, struct subresource subresource, struct bytes pixels)
{
    const struct transfer transfer = plan_transfer(texture, subresource);
    CHECK_EQ(transfer.size, pixels.size);
    if (!transfer.needs_blit) {
        vkmtl_texture_replace_region(texture, transfer.region, subresource.level, subresource.layer,
                                     pixels.data, transfer.row_bytes, transfer.slice_bytes);
        return;
    }
    const vkmtl_buffer_location staging = new_staging(&transfer, pixels);
    const struct blit blit = blit_begin();
    vkmtl_blit_encoder_copy_buffer_to_texture(blit.encoder, staging, transfer.location,
                                              transfer.region.size, transfer.option);
    blit_run(blit);
    vkmtl_release(staging.buffer);
}

struct bytes surface_read(vkmtl_iosurface *surface, size_t plane)
{
    CHECK(vkmtl_iosurface_lock(surface, VKMTL_IOSURFACE_LOCK_READ_ONLY, NULL));
    const size_t elements = vkmtl_iosurface_width_of_plane(surface, plane) /
                            vkmtl_iosurface_element_width_of_plane(surface, plane);
    const struct bytes pixels =
        rows_read(vkmtl_iosurface_base_address_of_plane(surface, plane),
                  vkmtl_iosurface_bytes_per_row_of_plane(surface, plane),
                  elements * vkmtl_iosurface_bytes_per_element_of_plane(surface, plane),
                  vkmtl_iosurface_height_of_plane(surface, plane));
    CHECK(vkmtl_iosurface_unlock(surface, VKMTL_IOSURFACE_LOCK_READ_ONLY, NULL));
    return pixels;
}

void surface_write(vkmtl_iosurface *surface, size_t plane, struct bytes pixels)
{
    CHECK(vkmtl_iosurface_lock(surface, 0, NULL));
    rows_write(vkmtl_iosurface_base_address_of_plane(surface, plane),
               vkmtl_iosurface_bytes_per_row_of_plane(surface, plane),
               vkmtl_iosurface_height_of_plane(surface, plane), pixels);
    CHECK(vkmtl_iosurface_unlock(surface, 0, NULL));
}

struct bytes rows_read(const void *base, size_t pitch, size_t row_bytes, size_t rows)
{
    CHECK(base && row_bytes <= pitch);
    const struct bytes pixels = bytes_zero(row_bytes * rows);
    for (size_t row = 0; row < rows; row++)
        memcpy(pixels.data + row * row_bytes, (const uint8_t *)base + row * pitch, row_bytes);
    return pixels;
}

void rows_write(void *base, size_t pitch, size_t rows, struct bytes pixels)
{
    CHECK(base && rows > 0 && pixels.size / rows <= pitch);
    const size_t row_bytes = pixels.size / rows;
    for (size_t row = 0; row < rows; row++)
        memcpy((uint8_t *)base + row * pitch, pixels.data + row * row_bytes, row_bytes);
}
