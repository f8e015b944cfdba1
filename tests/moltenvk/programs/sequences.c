/* The calls of real programs, with the rules that they break. The test runs these cases under
 * `vkmetal run --like-moltenvk --strict`, which must succeed. */
#include <string.h>

#include "support.h"

#define NOTHING_DECLARED (METAL_OBJECT(DEVICE) | METAL_OBJECT(COMMAND_QUEUE))
#define SAMPLED (VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT)

/* One plane of a decoded frame: noise, in a read-only texture on a surface. */
static vkmtl_texture *decode(const struct image_options *options, uint32_t seed)
{
    vkmtl_iosurface *surface = KEEP(surface_new(options, 0, 0));
    surface_write(surface, 0,
                  image_pattern(&(struct image){.info = image_info(options)}, FIRST, seed));
    vkmtl_texture_descriptor descriptor = texture_descriptor(options, 0);
    descriptor.usage = VKMTL_TEXTURE_USAGE_SHADER_READ | VKMTL_TEXTURE_USAGE_PIXEL_FORMAT_VIEW;
    return KEEP(vkmtl_device_new_texture_with_iosurface(metal_device(), &descriptor, surface, 0));
}

static struct image import_unbound(struct context *ctx, struct image_options options,
                                   vkmtl_texture *texture, VkImageAspectFlagBits plane)
{
    options.next = &(VkImportMetalTextureInfoEXT){VK_STRUCTURE_TYPE_IMPORT_METAL_TEXTURE_INFO_EXT,
                                                  NULL, plane, texture};
    options.binding = BIND_NOTHING;
    const struct image image = image_create(ctx, &options);
    image_requirements(ctx, &image);
    return image;
}

static const struct {
    const char *name;
    enum metal_extensions metal;
    VkImageAspectFlagBits plane;
    bool exports_device;
} players[] = {
    {"mpv_and_moonlight", METAL_OBJECTS_ONLY, VK_IMAGE_ASPECT_PLANE_0_BIT, true},
    {"gstreamer", METAL_NEITHER, VK_IMAGE_ASPECT_COLOR_BIT, false},
    {"casparcg", METAL_OBJECTS_ONLY, 0, false},
};

CASE_TABLE(VKMETAL, a_player_imports_each_plane_of_each_frame, players)
{
    struct context *ctx = CONTEXT(.metal = row->metal, .undeclared = NOTHING_DECLARED);
    if (row->exports_device) {
        ctx->export_objects = INSTANCE_FUNCTION(ctx, vkExportMetalObjectsEXT);
        CHECK(export_device(ctx) == metal_device());
    }
    for (uint32_t turn = 0; turn < 4; turn++) {
        const struct image_options options = {
            .format = turn % 2 ? VK_FORMAT_R8G8_UNORM : VK_FORMAT_R8_UNORM, .usage = SAMPLED};
        vkmtl_texture *texture = decode(&options, turn);
        struct image image = import_unbound(ctx, options, texture, row->plane);
        CHECK_BYTES(image_read(ctx, &image, FIRST), texture_read(texture, FIRST));
        image_destroy(ctx, &image);
    }
    messages_discard();
}

CASE(VKMETAL, older_gstreamer_sets_the_texture_of_an_image_that_it_never_binds)
{
    struct context *ctx = CONTEXT(.metal = METAL_NEITHER, .undeclared = NOTHING_DECLARED);
    const struct image_options options = {.format = VK_FORMAT_R8G8_UNORM,
                                          .usage = SAMPLED | VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT,
                                          .binding = BIND_NOTHING};
    struct image image = image_create(ctx, &options);
    image_requirements(ctx, &image);
    void *device = NULL;
    vkGetMTLDeviceMVK(ctx->physical_device, &device);
    CHECK(device == metal_device());
    vkmtl_texture *texture = decode(&options, 1);
    CHECK_VK(vkSetMTLTextureMVK(image.handle, texture));
    image.layout = VK_IMAGE_LAYOUT_GENERAL;
    view_create(ctx, &image, NULL);
    CHECK_BYTES(image_read(ctx, &image, FIRST), texture_read(texture, FIRST));
}

CASE(VKMETAL, monado_imports_a_private_depth_array_by_its_depth_aspect)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY, .undeclared = NOTHING_DECLARED);
    CHECK(export_device(ctx) == metal_device());
    const struct image_options options = {.format = VK_FORMAT_D32_SFLOAT, .layers = 2};
    vkmtl_texture *texture = KEEP(texture_new(&options, 0, VKMTL_STORAGE_MODE_PRIVATE));
    struct image image = import_unbound(ctx, options, texture, VK_IMAGE_ASPECT_DEPTH_BIT);
    const struct subresource right_eye = {.layer = 1};
    const struct bytes depths = image_pattern(&image, right_eye, 1);
    image_write(ctx, &image, right_eye, depths);
    CHECK_BYTES(texture_read(texture, right_eye), depths);
    messages_discard();
}

CASE(VKMETAL, defold_exports_an_undeclared_image_by_its_color_aspect)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY, .undeclared = NOTHING_DECLARED);
    struct image image = IMAGE(ctx, .format = VK_FORMAT_B8G8R8A8_UNORM);
    const struct bytes pixels = image_pattern(&image, FIRST, 1);
    image_write(ctx, &image, FIRST, pixels);
    CHECK(vkmtl_is_command_queue(export_queue(ctx)));
    CHECK_BYTES(texture_read(export_plane(ctx, image.handle, VK_IMAGE_ASPECT_COLOR_BIT), FIRST),
                pixels);
    messages_discard();
}

CASE(VKMETAL, avalonia_exports_a_surface_that_it_never_binds_and_a_timeline)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY, .undeclared = NOTHING_DECLARED);
    struct image image = IMAGE(ctx, .next = DECLARE(IOSURFACE, NULL), .binding = BIND_NOTHING);
    vkmtl_iosurface *surface = export_surface(ctx, image.handle);
    VkSemaphore timeline = timeline_create(ctx, 0, DECLARE(SHARED_EVENT, NULL));
    vkmtl_shared_event *event = export_semaphore(ctx, timeline);
    VkCommandBuffer commands = commands_begin(ctx);
    image_clear(commands, &image, 0x11223344);
    CHECK_VK(vkEndCommandBuffer(commands));
    SUBMIT(ctx, .commands = commands, .wait = timeline, .wait_value = 1, .signal = timeline,
           .signal_value = 2);
    vkmtl_shared_event_set_signaled_value(event, 1);
    CHECK(vkmtl_shared_event_wait_until_signaled_value(event, 2, PATIENCE_NS / 1000000));
    CHECK_BYTES(surface_read(surface, 0), bytes_repeat(image_size(&image, FIRST), 0x11223344));
}

CASE(VKMETAL, a_viewer_chains_many_undeclared_exports)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY, .undeclared = NOTHING_DECLARED);
    struct image images[4];
    VkExportMetalTextureInfoEXT textures[COUNT_OF(images)];
    for (uint32_t i = 0; i < COUNT_OF(images); i++) {
        images[i] = IMAGE(ctx, .levels = i + 1);
        image_write(ctx, &images[i], FIRST, image_pattern(&images[i], FIRST, i));
        textures[i] = (VkExportMetalTextureInfoEXT){VK_STRUCTURE_TYPE_EXPORT_METAL_TEXTURE_INFO_EXT,
                                                    i ? &textures[i - 1] : NULL,
                                                    .image = images[i].handle, .plane = PLANE(0)};
    }
    VkExportMetalCommandQueueInfoEXT queue = {VK_STRUCTURE_TYPE_EXPORT_METAL_COMMAND_QUEUE_INFO_EXT,
                                              &textures[COUNT_OF(images) - 1], ctx->queue, NULL};
    export_chain(ctx, &queue);
    CHECK(vkmtl_is_command_queue(queue.mtlCommandQueue));
    for (uint32_t i = 0; i < COUNT_OF(images); i++)
        CHECK_BYTES(texture_read(textures[i].mtlTexture, FIRST),
                    image_pattern(&images[i], FIRST, i));
    messages_discard();
}

CASE(VKMETAL, gfxstream_wants_the_portability_subset_and_shares_a_heap_between_devices)
{
    struct context *host = CONTEXT(.no_device = true);
    CHECK(context_has_extension(host, "VK_KHR_portability_subset"));
    const struct context_options options = {.device_extensions = {"VK_KHR_portability_subset"}};
    host = context_create(&options);
    struct context *guest = context_create(&options);
    VkDeviceMemory memory =
        memory_allocate(host, 65536, ~0U, EXPORT_HANDLES(HANDLE_TYPE(HEAP), NULL));
    vkmtl_heap *heap = export_handle(host, memory, HANDLE_TYPE(HEAP));
    VkDeviceMemory imported =
        memory_allocate(guest, 65536, handle_memory_types(guest, HANDLE_TYPE(HEAP), heap),
                        IMPORT_HANDLE(HANDLE_TYPE(HEAP), heap, NULL));
    const struct bytes noise = bytes_pattern(65536, 1);
    memcpy(memory_map(host, memory), noise.data, noise.size);
    CHECK_MEMORY(memory_map(guest, imported), noise.data, noise.size);
}

CASE(VKMETAL, virglrenderer_maps_an_imported_buffer_and_exports_it_again)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY, .undeclared = NOTHING_DECLARED);
    vkmtl_buffer *buffer = KEEP(vkmtl_device_new_buffer(export_device(ctx), 65536, 0));
    VkDeviceMemory memory = memory_allocate(ctx, 65536, ~0U, IMPORT_BUFFER(buffer, NULL));
    const struct bytes noise = bytes_pattern(65536, 1);
    memcpy(memory_map(ctx, memory), noise.data, noise.size);
    CHECK_MEMORY(vkmtl_buffer_contents(buffer), noise.data, noise.size);
    CHECK(export_buffer(ctx, memory) == buffer);
    messages_discard();
}
