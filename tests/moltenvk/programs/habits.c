/* Habits of real programs that break no rule. The cases run with like_moltenvk and without. */
#include <string.h>

#include "support.h"

static const struct {
    const char *name, *setting;
} modes[] = {{"like_moltenvk", LIKE_MOLTENVK}, {"plain", "VKMETAL_LIKE_MOLTENVK=0"}};

#define HABIT(sentence) CASE_TABLE(VKMETAL, sentence, modes)
#define HABIT_CONTEXT(...) CONTEXT(.environment = {row->setting}, __VA_ARGS__)

HABIT(casparcg_keeps_an_image_in_its_first_layout_while_the_producer_rewrites_it)
{
    struct context *ctx = HABIT_CONTEXT(.metal = METAL_OBJECTS_ONLY);
    const struct image_options options = {.format = VK_FORMAT_B8G8R8A8_UNORM, .width = 78};
    vkmtl_iosurface *surface = KEEP(surface_new(&options, 0, 0));
    const vkmtl_texture_descriptor descriptor = texture_descriptor(&options, 0);
    vkmtl_texture *texture =
        KEEP(vkmtl_device_new_texture_with_iosurface(metal_device(), &descriptor, surface, 0));
    struct image image = image_on_texture(ctx, &options, texture);
    for (int frame = 0; frame < 3; frame++) {
        const struct bytes pixels = fresh_pixels(&image, FIRST);
        surface_write(surface, 0, pixels);
        image.layout = VK_IMAGE_LAYOUT_UNDEFINED;
        CHECK_BYTES(image_read(ctx, &image, FIRST), pixels);
    }
}

HABIT(monado_imports_private_cubes_with_levels)
{
    struct context *ctx = HABIT_CONTEXT(.metal = METAL_OBJECTS_ONLY);
    const struct image_options options = {.width = 16,
                                          .height = 16,
                                          .levels = 3,
                                          .layers = 6,
                                          .flags = VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT};
    vkmtl_texture *texture = KEEP(texture_new(&options, 0, VKMTL_STORAGE_MODE_PRIVATE));
    struct image image = image_on_texture(ctx, &options, texture);
    check_texture_shared(ctx, &image, texture);
}

HABIT(an_engine_exports_before_it_binds_a_slice_of_one_allocation)
{
    struct context *ctx = HABIT_CONTEXT(.metal = METAL_OBJECTS_ONLY);
    struct image images[2];
    vkmtl_texture *textures[COUNT_OF(images)];
    for (size_t i = 0; i < COUNT_OF(images); i++) {
        images[i] = IMAGE(ctx, .next = DECLARE(TEXTURE, NULL), .binding = BIND_NOTHING);
        textures[i] = export_texture(ctx, images[i].handle);
    }
    const VkMemoryRequirements needs = image_requirements(ctx, &images[0]);
    const VkDeviceSize slice = round_up(needs.size, needs.alignment);
    VkDeviceMemory pool = memory_allocate(ctx, 3 * slice, needs.memoryTypeBits, NULL);
    for (size_t i = 0; i < COUNT_OF(images); i++) {
        const VkBindImageMemoryInfo bind = {VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_INFO, NULL,
                                            images[i].handle, pool, (i + 1) * slice};
        CHECK_VK(vkBindImageMemory2(ctx->device, 1, &bind));
    }
    for (size_t i = 0; i < COUNT_OF(images); i++) {
        CHECK(export_texture(ctx, images[i].handle) == textures[i]);
        check_texture_shared(ctx, &images[i], textures[i]);
    }
}

HABIT(avalonia_finds_the_metal_device_by_its_luid)
{
    const struct context *ctx = HABIT_CONTEXT(.no_device = true);
    VkPhysicalDeviceIDProperties ids = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ID_PROPERTIES};
    vkGetPhysicalDeviceProperties2(
        ctx->physical_device,
        &(VkPhysicalDeviceProperties2){.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
                                       .pNext = &ids});
    uint64_t registry_id = 0;
    for (size_t i = 0; i < VK_LUID_SIZE; i++)
        registry_id = registry_id << 8 | ids.deviceLUID[i];
    CHECK(ids.deviceLUIDValid);
    CHECK_EQ(registry_id, vkmtl_device_registry_id(metal_device()));
}

HABIT(syphon_brings_a_surface_without_a_pixel_format_and_binds_memory_too)
{
    struct context *ctx = HABIT_CONTEXT(.metal = METAL_OBJECTS_ONLY);
    vkmtl_iosurface *surface = KEEP(vkmtl_iosurface_create(
        &(vkmtl_iosurface_descriptor){.width = 50, .height = 30, .bytes_per_element = 4}));
    struct image image = IMAGE(ctx, .format = VK_FORMAT_B8G8R8A8_UNORM, .width = 50, .height = 30,
                               .next = IMPORT_SURFACE(surface, NULL));
    check_surface_shared(ctx, &image, surface);
}

HABIT(virglrenderer_maps_a_no_copy_buffer_that_it_imports)
{
    struct context *ctx = HABIT_CONTEXT(.metal = METAL_EXTERNAL_MEMORY_ONLY);
    const size_t size = 65536;
    vkmtl_buffer *buffer = metal_guarded_buffer(size);
    VkDeviceMemory memory = memory_import(ctx, HANDLE_TYPE(BUFFER), buffer, size);
    const struct bytes noise = fresh_bytes(size);
    memcpy(memory_map(ctx, memory), noise.data, size);
    CHECK_BYTES(buffer_read(ctx, buffer_place(ctx, memory, 0, size, HANDLE_TYPE(BUFFER)), 0, size),
                noise);
    CHECK_MEMORY(vkmtl_buffer_contents(buffer), noise.data, size);
}

HABIT(gfxstream_puts_an_image_of_each_device_on_one_heap)
{
    struct context *host = HABIT_CONTEXT(), *guest = CONTEXT(.share_instance = host);
    const struct image_options options = {.next = EXTERNAL_IMAGE(HANDLE_TYPE(HEAP), NULL),
                                          .binding = BIND_NOTHING};
    struct image first = image_create(host, &options), second = image_create(guest, &options);
    image_bind(host, &first, BIND_OWN_MEMORY, EXPORT_HANDLES(HANDLE_TYPE(HEAP), NULL));
    vkmtl_heap *heap = export_handle(host, first.memory[0], HANDLE_TYPE(HEAP));
    VkDeviceMemory imported =
        memory_import(guest, HANDLE_TYPE(HEAP), heap, image_requirements(guest, &second).size);
    CHECK_VK(vkBindImageMemory(guest->device, second.handle, imported, 0));
    check_images_shared(host, &first, guest, &second);
}

#ifdef VK_VERSION_1_4
/* Vulkan allows this only for a disjoint image, but validation 1.4 follows each plane anyway. */
HABIT(libplacebo_gives_each_plane_of_a_surface_its_own_layout)
{
    struct context *ctx = CONTEXT(.api_version = VK_API_VERSION_1_4,
                                  .environment = {row->setting, "VKMETAL_FORCE_MIRROR=1"});
    struct image_options options = {.format = VK_FORMAT_G8_B8R8_2PLANE_420_UNORM,
                                    .binding = BIND_NOTHING};
    vkmtl_iosurface *surface = KEEP(surface_new(&options, 0, 0));
    options.next = IMPORT_SURFACE(surface, NULL);
    struct image image = image_create(ctx, &options);
    VkImageLayout layouts[2] = {VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_UNDEFINED};
    for (uint32_t turn = 0; turn < 8; turn++) {
        const uint32_t plane = turn % 2;
        const bool writes = turn & 2;
        const struct subresource at = {.aspect = PLANE(plane)};
        const struct bytes pixels = fresh_pixels(&image, at);
        const struct buffer buffer =
            buffer_create_with(ctx, writes ? pixels : bytes_zero(pixels.size));
        const VkBufferImageCopy region = image_region(&image, at);
        const VkImageMemoryBarrier barrier = {
            .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
            .dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT,
            .oldLayout = layouts[plane],
            .newLayout = writes ? VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL
                                : VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
            .image = image.handle,
            .subresourceRange = {at.aspect, 0, 1, 0, 1}};
        layouts[plane] = barrier.newLayout;
        VkCommandBuffer commands = commands_begin(ctx);
        vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                             VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0, NULL, 0, NULL, 1, &barrier);
        if (writes) {
            vkCmdCopyBufferToImage(commands, buffer.handle, image.handle, layouts[plane], 1,
                                   &region);
        } else {
            surface_write(surface, plane, pixels);
            vkCmdCopyImageToBuffer(commands, image.handle, layouts[plane], buffer.handle, 1,
                                   &region);
        }
        commands_run(ctx, commands);
        CHECK_BYTES(surface_read(surface, plane), pixels);
        CHECK_MEMORY(buffer.data, pixels.data, pixels.size);
    }
}

HABIT(libplacebo_downloads_an_imported_plane_with_a_host_copy)
{
    struct context *ctx =
        HABIT_CONTEXT(.metal = METAL_OBJECTS_ONLY, .api_version = VK_API_VERSION_1_4);
    const struct image_options options = {.format = VK_FORMAT_R16G16_UNORM,
                                          .width = 129,
                                          .usage = VK_IMAGE_USAGE_SAMPLED_BIT |
                                                   VK_IMAGE_USAGE_TRANSFER_SRC_BIT |
                                                   VK_IMAGE_USAGE_HOST_TRANSFER_BIT};
    vkmtl_texture *texture = KEEP(texture_new(&options, 0, VKMTL_STORAGE_MODE_SHARED));
    struct image image = image_on_texture(ctx, &options, texture);
    for (int frame = 0; frame < 2; frame++) {
        const struct bytes pixels = fresh_pixels(&image, FIRST);
        texture_write(texture, FIRST, pixels);
        host_transition(ctx, &image, VK_IMAGE_LAYOUT_GENERAL);
        CHECK_BYTES(host_read(ctx, &image, FIRST), pixels);
    }
}
#endif
