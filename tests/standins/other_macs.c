/* Macs unlike Apple silicon, as hostmetal's settings play them. It reads those at its first use. */
#include <stdlib.h>

#include "layer/support.h"

static const struct {
    const char *name;
    bool by_name;
} matches[] = {{"by_name", true}, {"by_luid", false}};

CASE_TABLE(VKMETAL, of_several_metal_devices_the_physical_devices_own_is_chosen, matches)
{
    setenv("HOSTMETAL_DEVICES", "3", 1);
    const uint64_t second = vkmtl_device_registry_id(metal_device()) + 1;
    if (row->by_name)
        test_driver.device_name = "hostmetal 2";
    else
        test_driver.registry_id = second;
    struct context *ctx = POSED_CONTEXT(TRAIT_GPU, .metal = METAL_BOTH);
    vkmtl_device *device = export_device(ctx);
    CHECK_EQ(vkmtl_device_registry_id(device), second);
    struct image image = IMAGE(ctx, .levels = 2, .next = DECLARE(TEXTURE, NULL));
    vkmtl_texture *texture = export_texture(ctx, image.handle);
    CHECK(vkmtl_resource_device(texture) == device);
    check_texture_shared(ctx, &image, texture);
}

CASE(VKMETAL, without_unified_memory_nothing_is_offered_and_vulkan_still_works)
{
    setenv("HOSTMETAL_UNIFIED_MEMORY", "0", 1);
    struct context *ctx = CONTEXT(.metal = METAL_NEITHER, .environment = {"VKMETAL_SHARE_ALL=1"});
    CHECK(!context_has_extension(ctx, VK_EXT_METAL_OBJECTS_EXTENSION_NAME));
    CHECK(!context_has_extension(ctx, VK_EXT_EXTERNAL_MEMORY_METAL_EXTENSION_NAME));
    struct image image = IMAGE(ctx, .levels = 1);
    const struct bytes pixels = fresh_pixels(&image, FIRST);
    image_write(ctx, &image, FIRST, pixels);
    CHECK_BYTES(image_read(ctx, &image, FIRST), pixels);
}

static VkResult try_import(struct context *ctx, vkmtl_shared_event *event, uint64_t value)
{
    const VkSemaphoreTypeCreateInfo type = {VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO,
                                            IMPORT_EVENT(event, NULL), VK_SEMAPHORE_TYPE_TIMELINE,
                                            value};
    const VkSemaphoreCreateInfo info = {VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO, &type, 0};
    VkSemaphore semaphore;
    const VkResult result = vkCreateSemaphore(ctx->device, &info, NULL, &semaphore);
    if (result == VK_SUCCESS)
        OWN(ctx, semaphore);
    return result;
}

CASE(VKMETAL, an_import_whose_event_does_not_fall_to_its_initial_value_is_refused)
{
    setenv("HOSTMETAL_EVENTS_ONLY_RISE", "1", 1);
    struct context *ctx = CONTEXT();
    vkmtl_shared_event *event = metal_event(10);
    CHECK_VK(try_import(ctx, event, 12));
    CHECK_VALUE(event, 12);
    EXPECT_NO_MESSAGES();
    CHECK_RESULT(try_import(ctx, event, 3), VK_ERROR_INITIALIZATION_FAILED);
    CHECK_VALUE(event, 12);
    EXPECT_MESSAGE_TEXT("", "initialValue");
    CHECK_EQ(messages_discard(), 1);
}

static void share_a_compressed_surface(void)
{
    struct context *ctx = CONTEXT();
    struct image_options options = {.format = VK_FORMAT_B8G8R8A8_UNORM};
    vkmtl_iosurface *surface = KEEP(surface_new(&options, VKMTL_FOURCC('&', 'B', 'G', 'A'), 0));
    options.next = IMPORT_SURFACE(surface, DECLARE(TEXTURE, NULL));
    struct image image = image_create(ctx, &options);
    check_exports_shared(ctx, &image);
    context_destroy(ctx);
}

static void share_small_things(void)
{
    struct context *ctx = CONTEXT();
    struct image image = IMAGE(ctx, .width = 3, .height = 1, .next = DECLARE(TEXTURE, NULL));
    check_exports_shared(ctx, &image);
    VkDeviceMemory memory = memory_allocate(ctx, 256, UINT32_MAX, DECLARE(BUFFER, NULL));
    check_buffer_shared(ctx, buffer_place(ctx, memory, 0, 256, 0),
                        vkmtl_buffer_contents(export_buffer(ctx, memory)), 256);
    const struct buffer undeclared = buffer_create(ctx, 256, NULL);
    CHECK(export_buffer_view(ctx, buffer_view_create(ctx, undeclared.handle, VK_FORMAT_R32_UINT, 0,
                                                     256, DECLARE(TEXTURE, NULL))));
    context_destroy(ctx);
}

static const struct {
    const char *name;
    void (*program)(void);
} careful[] = {{"compressed_surface", share_a_compressed_surface},
               {"objects_smaller_than_a_page", share_small_things}};

CASE_TABLE(VKMETAL, the_layer_does_nothing_that_hostmetal_warns_of, careful)
{
    CHECK_LINES(stderr_of(row->program), "a Mac may differ", "", 0);
}
