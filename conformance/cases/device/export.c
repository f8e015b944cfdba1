/* The Metal device and queue, and chains of exports. */
#include <sys/mman.h>

#include "harness/harness.h"

CASE(SPEC, the_device_is_stable_and_owns_the_other_exports)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    vkmtl_device *device = export_device(ctx);
    CHECK(vkmtl_is_device(device));
    CHECK(export_device(ctx) == device);
    const struct buffer buffer = buffer_create(ctx, 256, DECLARE(BUFFER, NULL));
    const struct image image = IMAGE(ctx, .next = DECLARE(TEXTURE, NULL));
    CHECK(vkmtl_resource_device(export_buffer(ctx, buffer.memory)) == device);
    CHECK(vkmtl_resource_device(export_texture(ctx, image.handle)) == device);
    CHECK(vkmtl_command_queue_device(export_queue(ctx)) == device);
}

CASE(VKMETAL, the_device_is_the_systems_default)
{
    CHECK_EQ(vkmtl_device_registry_id(export_device(CONTEXT(0))),
             vkmtl_device_registry_id(metal_device()));
}

CASE(SPEC, each_queue_has_a_command_queue_of_its_own_that_runs_work)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    vkmtl_command_queue *queue = export_queue(ctx);
    CHECK(vkmtl_is_command_queue(queue));
    CHECK(export_queue(ctx) == queue);
    CHECK(export_queue(CONTEXT(.share_instance = ctx, .metal = METAL_OBJECTS_ONLY)) != queue);

    const struct buffer buffer = buffer_create(ctx, 256, DECLARE(BUFFER, NULL));
    struct blit blit = {.commands = vkmtl_command_queue_new_command_buffer(queue)};
    blit.encoder = vkmtl_command_buffer_new_blit_encoder(blit.commands);
    vkmtl_blit_encoder_fill_buffer(blit.encoder, export_buffer(ctx, buffer.memory),
                                   (vkmtl_range){0, 256}, 0x5a);
    blit_run(blit);
    CHECK_BYTES(buffer_read(ctx, buffer.handle, 0, 256), bytes_repeat(256, 0x5a5a5a5a));
}

static void check_luid(const struct context *ctx, VkBool32 valid, const uint8_t *luid,
                       uint32_t node_mask)
{
    CHECK(valid);
    uint64_t big_endian = 0;
    for (size_t i = 0; i < VK_LUID_SIZE; i++)
        big_endian = big_endian << 8 | luid[i];
    CHECK_EQ(big_endian, vkmtl_device_registry_id(export_device(ctx)));
    CHECK_EQ(node_mask, 1);
}

CASE(VKMETAL, the_luid_is_the_big_endian_registry_id)
{
    const struct context *ctx = CONTEXT(.api_version = VK_API_VERSION_1_2);
    VkPhysicalDeviceIDProperties id = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ID_PROPERTIES};
    VkPhysicalDeviceVulkan11Properties core = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_1_PROPERTIES, .pNext = &id};
    VkPhysicalDeviceProperties2 all = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
                                       .pNext = &core};
    vkGetPhysicalDeviceProperties2(ctx->physical_device, &all);
    check_luid(ctx, id.deviceLUIDValid, id.deviceLUID, id.deviceNodeMask);
    check_luid(ctx, core.deviceLUIDValid, core.deviceLUID, core.deviceNodeMask);
}

CASE(VKMETAL, the_luid_is_there_at_api_version_1_0)
{
    const struct context *ctx =
        CONTEXT(.api_version = VK_API_VERSION_1_0, .metal = METAL_OBJECTS_ONLY,
                .instance_extensions = {VK_KHR_GET_PHYSICAL_DEVICE_PROPERTIES_2_EXTENSION_NAME,
                                        VK_KHR_EXTERNAL_MEMORY_CAPABILITIES_EXTENSION_NAME});
    VkPhysicalDeviceIDProperties id = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ID_PROPERTIES};
    VkPhysicalDeviceProperties2 all = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
                                       .pNext = &id};
    INSTANCE_FUNCTION(ctx, vkGetPhysicalDeviceProperties2KHR)(ctx->physical_device, &all);
    check_luid(ctx, id.deviceLUIDValid, id.deviceLUID, id.deviceNodeMask);
}

CASE(SPEC, one_chain_exports_every_kind)
{
    struct context *ctx = CONTEXT(.api_version = VK_API_VERSION_1_2, .metal = METAL_OBJECTS_ONLY);
    const struct buffer buffer = buffer_create(ctx, 512, DECLARE(BUFFER, NULL));
    struct image image = IMAGE(ctx, .format = VK_FORMAT_B8G8R8A8_UNORM,
                               .next = DECLARE(TEXTURE, DECLARE(IOSURFACE, NULL)));
    VkSemaphore timeline = timeline_create(ctx, 7, DECLARE(SHARED_EVENT, NULL));

    VkExportMetalSharedEventInfoEXT event = {
        .sType = VK_STRUCTURE_TYPE_EXPORT_METAL_SHARED_EVENT_INFO_EXT, .semaphore = timeline};
    VkExportMetalIOSurfaceInfoEXT surface = {VK_STRUCTURE_TYPE_EXPORT_METAL_IO_SURFACE_INFO_EXT,
                                             &event, image.handle, NULL};
    VkExportMetalTextureInfoEXT texture = {.sType = VK_STRUCTURE_TYPE_EXPORT_METAL_TEXTURE_INFO_EXT,
                                           .pNext = &surface,
                                           .image = image.handle,
                                           .plane = PLANE(0)};
    VkExportMetalBufferInfoEXT memory = {VK_STRUCTURE_TYPE_EXPORT_METAL_BUFFER_INFO_EXT, &texture,
                                         buffer.memory, NULL};
    VkExportMetalCommandQueueInfoEXT queue = {VK_STRUCTURE_TYPE_EXPORT_METAL_COMMAND_QUEUE_INFO_EXT,
                                              &memory, ctx->queue, NULL};
    VkExportMetalDeviceInfoEXT device = {VK_STRUCTURE_TYPE_EXPORT_METAL_DEVICE_INFO_EXT, &queue,
                                         NULL};
    export_chain(ctx, &device);

    CHECK(device.mtlDevice && device.mtlDevice == export_device(ctx));
    CHECK(queue.mtlCommandQueue && queue.mtlCommandQueue == export_queue(ctx));
    check_buffer_shared(ctx, buffer.handle, vkmtl_buffer_contents(memory.mtlBuffer), 512);
    check_texture_shared(ctx, &image, texture.mtlTexture);
    check_surface_shared(ctx, &image, surface.ioSurface);
    CHECK_EQ(vkmtl_shared_event_signaled_value(event.mtlSharedEvent), 7);
}

CASE(SPEC, one_chain_exports_many_objects_of_one_kind)
{
    enum {
        COUNT = 300
    };
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    VkExportMetalTextureInfoEXT *links = case_alloc(COUNT * sizeof(*links));
    for (uint32_t i = 0; i < COUNT; i++)
        links[i] = (VkExportMetalTextureInfoEXT){
            .sType = VK_STRUCTURE_TYPE_EXPORT_METAL_TEXTURE_INFO_EXT,
            .pNext = i + 1 < COUNT ? &links[i + 1] : NULL,
            .image = IMAGE(ctx, .width = i + 1, .height = 2, .next = DECLARE(TEXTURE, NULL)).handle,
            .plane = PLANE(0)};
    export_chain(ctx, links);
    for (uint32_t i = 0; i < COUNT; i++)
        CHECK_EQ(vkmtl_texture_width(links[i].mtlTexture), i + 1);
}

CASE(SPEC, creation_leaves_the_programs_structures_unchanged)
{
    struct context *ctx = CONTEXT(0);
    struct chain {
        VkExportMetalObjectCreateInfoEXT declaration;
        VkExternalMemoryImageCreateInfo external;
        VkImageCreateInfo image;
    };
    /* In pages that cannot be written, so that even a change that is undone shows. */
    struct chain *chain = vkmtl_buffer_contents(metal_guarded_buffer(sizeof(*chain)));
    chain->declaration = *DECLARE(TEXTURE, NULL);
    chain->external = *EXTERNAL_IMAGE(HANDLE_TYPE(TEXTURE), &chain->declaration);
    chain->image = image_info(&(struct image_options){.next = &chain->external});
    CHECK_EQ(mprotect(chain, page_size(), PROT_READ), 0);

    struct image image = {.info = chain->image};
    CHECK_VK(vkCreateImage(ctx->device, &chain->image, NULL, &image.handle));
    OWN(ctx, image.handle);
    image_bind(ctx, &image, BIND_DEDICATED, EXPORT_HANDLES(HANDLE_TYPE(TEXTURE), NULL));
    check_exports_shared(ctx, &image);
}
