#include "harness/sharing.h"

#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "harness/export.h"
#include "harness/format.h"
#include "harness/memory.h"
#include "harness/texture.h"

static atomic_uint next_seed = 1000;

struct bytes fresh_bytes(size_t size)
{
    return bytes_pattern(size, next_seed++);
}

struct bytes fresh_pixels(const struct image *image, struct subresource subresource)
{
    return image_pattern(image, subresource, next_seed++);
}

const struct subresource *image_subresources(const struct image *image, size_t *count)
{
    const VkImageCreateInfo *info = &image->info;
    struct subresource *list = case_alloc(sizeof(*list) * 3 * info->mipLevels * info->arrayLayers);
    *count = 0;
    for (VkImageAspectFlags rest = format_aspects(info->format); rest; rest &= rest - 1)
        for (uint32_t level = 0; level < info->mipLevels; level++)
            for (uint32_t layer = 0; layer < info->arrayLayers; layer++)
                list[(*count)++] = (struct subresource){rest & -rest, level, layer};
    return list;
}

/* One way to reach an image's pixels: the first member that is set. */
struct side {
    const char *name;
    vkmtl_texture *const *planes;
    vkmtl_iosurface *surface;
    struct context *ctx;
    struct image *image;
};

static size_t plane_of(struct subresource subresource)
{
    return subresource.aspect == PLANE(2) ? 2 : subresource.aspect == PLANE(1) ? 1 : 0;
}

static void side_write(const struct side *side, struct subresource at, struct bytes pixels)
{
    if (side->planes)
        texture_write(side->planes[plane_of(at)], at, pixels);
    else if (side->surface)
        surface_write(side->surface, plane_of(at), pixels);
    else
        image_write(side->ctx, side->image, at, pixels);
}

static struct bytes side_read(const struct side *side, struct subresource at)
{
    if (side->planes)
        return texture_read(side->planes[plane_of(at)], at);
    if (side->surface)
        return surface_read(side->surface, plane_of(at));
    return image_read(side->ctx, side->image, at);
}

static void check_flow(const struct image *image, const struct side *writer,
                       const struct side *reader)
{
    size_t count;
    const struct subresource *all = image_subresources(image, &count);
    struct bytes *written = case_alloc(count * sizeof(*written));
    for (size_t i = 0; i < count; i++) {
        written[i] = fresh_pixels(image, all[i]);
        side_write(writer, all[i], written[i]);
    }
    for (size_t i = 0; i < count; i++) {
        const struct bytes found = side_read(reader, all[i]);
        /* The fourth byte of a copied 24-bit depth is undefined. */
        if (format_of_aspect(image->info.format, all[i].aspect)->vulkan ==
            VK_FORMAT_X8_D24_UNORM_PACK32)
            for (size_t byte = 3; byte < found.size; byte += 4)
                found.data[byte] = 0;
        char what[200];
        snprintf(what, sizeof(what), "%s aspect 0x%x level %u layer %u, from %s to %s,",
                 format_find(image->info.format)->name, all[i].aspect, all[i].level, all[i].layer,
                 writer->name, reader->name);
        check_bytes(__FILE__, __LINE__, what, found, written[i]);
    }
}

static void check_both_flows(struct context *ctx, struct image *image, const struct side *other)
{
    const struct side vulkan = {"Vulkan", .ctx = ctx, .image = image};
    check_flow(image, &vulkan, other);
    check_flow(image, other, &vulkan);
}

void check_planes_shared(struct context *ctx, struct image *image, vkmtl_texture *const planes[3])
{
    check_both_flows(ctx, image, &(struct side){"Metal", .planes = planes});
}

void check_texture_shared(struct context *ctx, struct image *image, vkmtl_texture *texture)
{
    check_planes_shared(ctx, image, (vkmtl_texture *[3]){texture});
}

void check_exports_shared(struct context *ctx, struct image *image)
{
    vkmtl_texture *planes[3] = {0};
    for (uint32_t i = 0; i < format_plane_count(image->info.format); i++)
        planes[i] = export_plane(ctx, image->handle, PLANE(i));
    check_planes_shared(ctx, image, planes);
}

void check_surface_shared(struct context *ctx, struct image *image, vkmtl_iosurface *surface)
{
    CHECK(vkmtl_is_iosurface(surface));
    check_both_flows(ctx, image, &(struct side){"the surface", .surface = surface});
}

void check_images_shared(struct context *first_ctx, struct image *first, struct context *second_ctx,
                         struct image *second)
{
    /* Leaving the undefined layout later could discard what the first image wrote. */
    if (second->layout == VK_IMAGE_LAYOUT_UNDEFINED)
        image_set_layout(second_ctx, second, VK_IMAGE_LAYOUT_GENERAL);
    check_both_flows(first_ctx, first,
                     &(struct side){"the second image", .ctx = second_ctx, .image = second});
}

void check_buffer_shared(struct context *ctx, VkBuffer buffer, uint8_t *bytes, size_t size)
{
    const struct bytes from_vulkan = fresh_bytes(size);
    buffer_write(ctx, buffer, 0, from_vulkan);
    CHECK_MEMORY(bytes, from_vulkan.data, size);
    const struct bytes from_host = fresh_bytes(size);
    memcpy(bytes, from_host.data, size);
    CHECK_BYTES(buffer_read(ctx, buffer, 0, size), from_host);
}

VkBuffer buffer_place(struct context *ctx, VkDeviceMemory memory, VkDeviceSize offset,
                      VkDeviceSize size, VkExternalMemoryHandleTypeFlags handle_types)
{
    const void *external = EXTERNAL_BUFFER(handle_types, NULL);
    VkBuffer buffer = buffer_create_unbound(ctx, size, handle_types ? external : NULL);
    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(ctx->device, buffer, &needs);
    CHECK_EQ(offset % needs.alignment, 0);
    CHECK_VK(vkBindBufferMemory(ctx->device, buffer, memory, offset));
    return buffer;
}

VkDeviceMemory memory_import(struct context *ctx, VkExternalMemoryHandleTypeFlagBits type,
                             vkmtl_object *handle, VkDeviceSize size)
{
    return memory_allocate(ctx, size, handle_memory_types(ctx, type, handle),
                           IMPORT_HANDLE(type, handle, NULL));
}

struct image image_on_texture_memory(struct context *ctx, const struct image_options *options,
                                     vkmtl_texture *texture)
{
    struct image_options external = *options;
    external.next = EXTERNAL_IMAGE(HANDLE_TYPE(TEXTURE), NULL);
    external.binding = BIND_NOTHING;
    struct image image = image_create(ctx, &external);
    const uint32_t types = handle_memory_types(ctx, HANDLE_TYPE(TEXTURE), texture) &
                           image_requirements(ctx, &image).memoryTypeBits;
    image.memory[0] = memory_allocate(
        ctx, 0, types,
        IMPORT_HANDLE(HANDLE_TYPE(TEXTURE), texture, DEDICATED_TO(image.handle, NULL)));
    CHECK_VK(vkBindImageMemory(ctx->device, image.handle, image.memory[0], 0));
    return image;
}

struct image image_on_texture(struct context *ctx, const struct image_options *options,
                              vkmtl_texture *texture)
{
    struct image_options imported = *options;
    imported.next = IMPORT_TEXTURE(0, texture, options->next);
    imported.binding = BIND_NOTHING;
    return image_create(ctx, &imported);
}

uint8_t *host_pages(size_t size)
{
    uint8_t *bytes = case_alloc(round_up(size, page_size()) + page_size());
    return bytes + (round_up((uintptr_t)bytes, page_size()) - (uintptr_t)bytes);
}

uint32_t host_pointer_types(const struct context *ctx, const void *pages)
{
    VkMemoryHostPointerPropertiesEXT properties = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_HOST_POINTER_PROPERTIES_EXT};
    CHECK_VK(DEVICE_FUNCTION(ctx, vkGetMemoryHostPointerPropertiesEXT)(
        ctx->device, VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_ALLOCATION_BIT_EXT, pages, &properties));
    return properties.memoryTypeBits;
}

vkmtl_buffer *metal_buffer(size_t size)
{
    return KEEP(vkmtl_device_new_buffer(metal_device(), size, VKMTL_RESOURCE_STORAGE_MODE_SHARED));
}

vkmtl_heap *metal_heap(size_t size, vkmtl_heap_kind kind)
{
    const vkmtl_heap_descriptor descriptor = {.size = size, .type = kind};
    return KEEP(vkmtl_device_new_heap(metal_device(), &descriptor));
}

static void unmap_guarded(void *bytes, size_t length, void *context)
{
    (void)context;
    munmap((uint8_t *)bytes - page_size(), length + 2 * page_size());
}

vkmtl_buffer *metal_guarded_buffer(size_t size)
{
    size = round_up(size, page_size());
    uint8_t *pages = mmap(NULL, size + 2 * page_size(), PROT_NONE, MAP_SHARED | MAP_ANON, -1, 0);
    CHECK(pages != MAP_FAILED);
    CHECK_EQ(mprotect(pages + page_size(), size, PROT_READ | PROT_WRITE), 0);
    return KEEP(vkmtl_device_new_buffer_with_bytes_no_copy(metal_device(), pages + page_size(),
                                                           size, VKMTL_RESOURCE_STORAGE_MODE_SHARED,
                                                           unmap_guarded, NULL));
}

uint8_t *heap_bytes(vkmtl_heap *heap)
{
    CHECK(vkmtl_is_heap(heap));
    return vkmtl_buffer_contents(KEEP(vkmtl_heap_new_buffer_at_offset(
        heap, vkmtl_heap_size(heap), vkmtl_heap_resource_options(heap), 0)));
}

size_t page_size(void)
{
    return (size_t)sysconf(_SC_PAGESIZE);
}

size_t round_up(size_t value, size_t multiple)
{
    return (value + multiple - 1) / multiple * multiple;
}
