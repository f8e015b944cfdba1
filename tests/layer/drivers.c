/* Living with drivers that have more, or less, than lavapipe and SwiftShader. */
#include <string.h>

#include "support.h"

#define BYTES 65536
#define OPAQUE_FD VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT
#define HOST_POINTER VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_ALLOCATION_BIT_EXT
#define NATIVE_OBJECT ((void *)&test_driver.native_object)

static const char *const metal_extensions[] = {VK_EXT_METAL_OBJECTS_EXTENSION_NAME,
                                               VK_EXT_EXTERNAL_MEMORY_METAL_EXTENSION_NAME};

static size_t times_listed(const struct context *ctx, const char *layer, const char *name)
{
    VkExtensionProperties list[512];
    uint32_t count = COUNT_OF(list);
    CHECK_VK(vkEnumerateDeviceExtensionProperties(ctx->physical_device, layer, &count, list));
    size_t times = 0;
    for (uint32_t i = 0; i < count; i++)
        times += strcmp(list[i].extensionName, name) == 0;
    return times;
}

static VkExternalMemoryFeatureFlags buffer_features(const struct context *ctx,
                                                    VkExternalMemoryHandleTypeFlagBits type)
{
    const VkPhysicalDeviceExternalBufferInfo info = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_BUFFER_INFO, NULL, 0,
        VK_BUFFER_USAGE_TRANSFER_SRC_BIT, type};
    VkExternalBufferProperties answer = {.sType = VK_STRUCTURE_TYPE_EXTERNAL_BUFFER_PROPERTIES};
    vkGetPhysicalDeviceExternalBufferProperties(ctx->physical_device, &info, &answer);
    return answer.externalMemoryProperties.externalMemoryFeatures;
}

static VkExternalMemoryFeatureFlags image_features(const struct context *ctx,
                                                   VkExternalMemoryHandleTypeFlagBits type)
{
    const VkPhysicalDeviceExternalImageFormatInfo external = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_IMAGE_FORMAT_INFO, NULL, type};
    const VkPhysicalDeviceImageFormatInfo2 info = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_IMAGE_FORMAT_INFO_2,
        .pNext = &external,
        .format = VK_FORMAT_R8G8B8A8_UNORM,
        .type = VK_IMAGE_TYPE_2D,
        .usage = USAGE_TRANSFER};
    VkExternalImageFormatProperties answer = {
        .sType = VK_STRUCTURE_TYPE_EXTERNAL_IMAGE_FORMAT_PROPERTIES};
    VkImageFormatProperties2 properties = {.sType = VK_STRUCTURE_TYPE_IMAGE_FORMAT_PROPERTIES_2,
                                           .pNext = &answer};
    const VkResult result =
        vkGetPhysicalDeviceImageFormatProperties2(ctx->physical_device, &info, &properties);
    return result == VK_SUCCESS ? answer.externalMemoryProperties.externalMemoryFeatures : 0;
}

static VkDeviceMemory exportable_memory(struct context *ctx, VkExternalMemoryHandleTypeFlags types)
{
    return memory_allocate(ctx, BYTES, UINT32_MAX, EXPORT_HANDLES(types, NULL));
}

static void check_buffer_is_shared(struct context *ctx, struct buffer buffer, vkmtl_buffer *metal)
{
    const struct bytes contents = bytes_pattern(BYTES, 1);
    CHECK(metal != NATIVE_OBJECT && vkmtl_is_buffer(metal));
    buffer_write(ctx, buffer.handle, 0, contents);
    CHECK_MEMORY(vkmtl_buffer_contents(metal), contents.data, BYTES);
}

static void check_we_serve_metal_objects(struct context *ctx)
{
    const struct buffer buffer = buffer_create(ctx, BYTES, DECLARE(BUFFER, NULL));
    check_buffer_is_shared(ctx, buffer, export_buffer(ctx, buffer.memory));
}

static void check_we_serve_buffer_handles(struct context *ctx)
{
    CHECK(buffer_features(ctx, HANDLE_TYPE(BUFFER)) & VK_EXTERNAL_MEMORY_FEATURE_EXPORTABLE_BIT);
    const struct buffer buffer = {
        .handle = buffer_create_unbound(ctx, BYTES, EXTERNAL_BUFFER(HANDLE_TYPE(BUFFER), NULL)),
        .memory = exportable_memory(ctx, HANDLE_TYPE(BUFFER))};
    CHECK_VK(vkBindBufferMemory(ctx->device, buffer.handle, buffer.memory, 0));
    check_buffer_is_shared(ctx, buffer, export_handle(ctx, buffer.memory, HANDLE_TYPE(BUFFER)));
}

#define CHECK_REACHES_DRIVER(statement)                                                            \
    do {                                                                                           \
        const unsigned before = test_driver.native_uses;                                           \
        statement;                                                                                 \
        CHECK(test_driver.native_uses > before);                                                   \
    } while (0)

static void check_driver_serves_metal_objects(struct context *ctx)
{
    VkDeviceMemory memory;
    CHECK_REACHES_DRIVER(memory = memory_allocate(ctx, BYTES, UINT32_MAX, DECLARE(BUFFER, NULL)));
    CHECK(export_buffer(ctx, memory) == NATIVE_OBJECT);
    CHECK(export_device(ctx) == NATIVE_OBJECT);
    CHECK_REACHES_DRIVER(IMAGE(ctx, .next = IMPORT_TEXTURE(0, NATIVE_OBJECT, NULL)));
    CHECK_REACHES_DRIVER(timeline_create(ctx, 0, IMPORT_EVENT(NATIVE_OBJECT, NULL)));
    CHECK_REACHES_DRIVER(event_create(ctx, DECLARE(SHARED_EVENT, NULL)));

    struct context by_instance = *ctx;
    by_instance.export_objects = INSTANCE_FUNCTION(ctx, vkExportMetalObjectsEXT);
    CHECK(export_device(&by_instance) == NATIVE_OBJECT);
}

static void check_driver_serves_handles(struct context *ctx,
                                        VkExternalMemoryHandleTypeFlagBits type)
{
    CHECK_REACHES_DRIVER(CHECK(buffer_features(ctx, type)));
    CHECK_REACHES_DRIVER(CHECK(image_features(ctx, type)));
    CHECK_REACHES_DRIVER(buffer_create_unbound(ctx, BYTES, EXTERNAL_BUFFER(type, NULL)));
    CHECK_REACHES_DRIVER(IMAGE(ctx, .next = EXTERNAL_IMAGE(type, NULL), .binding = BIND_NOTHING));
    VkDeviceMemory exported, imported;
    vkmtl_object *handle;
    CHECK_REACHES_DRIVER(exported = exportable_memory(ctx, type));
    CHECK_REACHES_DRIVER(handle = export_handle(ctx, exported, type));
    CHECK_REACHES_DRIVER(imported = memory_import(ctx, type, handle, BYTES));
    if (type != HANDLE_TYPE(HEAP)) {
        CHECK(handle == NATIVE_OBJECT);
        return;
    }
    check_buffer_shared(ctx, buffer_place(ctx, exported, 0, BYTES, type), heap_bytes(handle),
                        BYTES);
    check_buffer_shared(ctx, buffer_place(ctx, imported, 0, BYTES, type), heap_bytes(handle),
                        BYTES);
}

static const struct {
    const char *name;
    unsigned traits;
} equipped[] = {
    {"nothing", 0},
    {"both_extensions", TRAIT_METAL_OBJECTS | TRAIT_METAL_MEMORY},
    {"both_and_no_host_pointers", TRAIT_METAL_OBJECTS | TRAIT_METAL_MEMORY | TRAIT_NO_HOST_MEMORY},
    {"metal_objects", TRAIT_METAL_OBJECTS},
    {"external_memory", TRAIT_METAL_MEMORY},
    {"heaps", TRAIT_METAL_HEAPS | TRAIT_GPU | TRAIT_LINEAR_HOST_MEMORY},
};

CASE_TABLE(VKMETAL, a_driver_keeps_what_it_has_and_gets_the_rest, equipped)
{
    struct context *ctx = POSED_CONTEXT(row->traits, .metal = METAL_BOTH);
    for (size_t i = 0; i < COUNT_OF(metal_extensions); i++)
        CHECK_EQ(times_listed(ctx, NULL, metal_extensions[i]), 1);
    if (row->traits & TRAIT_METAL_OBJECTS)
        check_driver_serves_metal_objects(ctx);
    else
        check_we_serve_metal_objects(ctx);
    if (row->traits & TRAIT_METAL_MEMORY)
        check_driver_serves_handles(ctx, HANDLE_TYPE(BUFFER));
    else
        check_we_serve_buffer_handles(ctx);
    if (row->traits & (TRAIT_METAL_MEMORY | TRAIT_METAL_HEAPS))
        check_driver_serves_handles(ctx, HANDLE_TYPE(HEAP));
    else
        CHECK(vkmtl_is_heap(
            export_handle(ctx, exportable_memory(ctx, HANDLE_TYPE(HEAP)), HANDLE_TYPE(HEAP))));
}

static const struct {
    const char *name;
    unsigned traits;
} complete[] = {{"every_handle_type", TRAIT_METAL_OBJECTS | TRAIT_METAL_MEMORY},
                {"moltenvk_without_heaps", POSE_MOLTENVK}};

CASE_TABLE(VKMETAL, a_driver_with_both_extensions_is_left_alone, complete)
{
    struct context *ctx = POSED_CONTEXT(row->traits, .metal = METAL_BOTH);
    struct context *alone = POSED_CONTEXT(row->traits, .no_vkmetal = true);
    static const char *const commands[] = {"vkQueueSubmit", "vkCreateImage", "vkCmdPipelineBarrier",
                                           "vkExportMetalObjectsEXT", "vkGetMemoryMetalHandleEXT"};
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        CHECK(context_device_function(ctx, commands[i]) ==
              context_device_function(alone, commands[i]));
    CHECK_EQ(buffer_features(ctx, HANDLE_TYPE(HEAP)), buffer_features(alone, HANDLE_TYPE(HEAP)));
    CHECK_EQ(image_features(ctx, HANDLE_TYPE(HEAP)), image_features(alone, HANDLE_TYPE(HEAP)));
}

static VkResult try_device_with(const struct context *ctx, const char *extension)
{
    const VkDeviceQueueCreateInfo queue = {.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                           .queueCount = 1,
                                           .pQueuePriorities = &(float){1}};
    const VkDeviceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                     .queueCreateInfoCount = 1,
                                     .pQueueCreateInfos = &queue,
                                     .enabledExtensionCount = 1,
                                     .ppEnabledExtensionNames = &extension};
    VkDevice device;
    return vkCreateDevice(ctx->physical_device, &info, NULL, &device);
}

CASE(VKMETAL, nothing_is_offered_to_a_driver_without_timelines)
{
    struct context *ctx = POSED_CONTEXT(TRAIT_NO_TIMELINES, .metal = METAL_NEITHER,
                                        .environment = {"VKMETAL_SHARE_ALL=1"});
    for (size_t i = 0; i < COUNT_OF(metal_extensions); i++) {
        CHECK_EQ(times_listed(ctx, NULL, metal_extensions[i]), 0);
        CHECK_RESULT(try_device_with(ctx, metal_extensions[i]), VK_ERROR_EXTENSION_NOT_PRESENT);
        messages_discard(); /* The loader may refuse before the layer can say why. */
    }
    CHECK(!ctx->export_objects && !ctx->get_handle && !ctx->get_handle_properties);
    CHECK_EQ(buffer_features(ctx, HANDLE_TYPE(BUFFER)), 0);
    CHECK_EQ(image_features(ctx, HANDLE_TYPE(TEXTURE)), 0);
    struct image image = IMAGE(ctx, .levels = 1);
    const struct bytes pixels = image_pattern(&image, FIRST, 1);
    image_write(ctx, &image, FIRST, pixels);
    CHECK_BYTES(image_read(ctx, &image, FIRST), pixels);
}

static const struct {
    const char *name;
    unsigned traits;
} without_import[] = {{"nvk", POSE_NVK}, {"heaps", TRAIT_METAL_HEAPS | TRAIT_NO_HOST_MEMORY}};

CASE_TABLE(VKMETAL, a_driver_without_host_import_gets_every_kind_of_object, without_import)
{
    struct context *ctx = POSED_CONTEXT(row->traits, .metal = METAL_BOTH);
    struct image image = IMAGE(ctx, .next = DECLARE(TEXTURE, DECLARE(IOSURFACE, NULL)));
    check_exports_shared(ctx, &image);
    check_surface_shared(ctx, &image, export_surface(ctx, image.handle));
    check_we_serve_metal_objects(ctx);
    check_we_serve_buffer_handles(ctx);

    const struct shared_semaphore done = shared_timeline(ctx, EXPORTED, 0);
    METAL_COMMIT(export_queue(ctx), .signal = done.metal, .signal_value = 1);
    SUBMIT(ctx, .wait = done.handle, .wait_value = 1, .signal = done.handle, .signal_value = 2);
    AWAIT_VALUE(done.metal, 2);
}

CASE(VKMETAL, a_short_list_of_extensions_is_incomplete)
{
    struct context *ctx = CONTEXT(.no_device = true);
    uint32_t count = 0;
    CHECK_VK(vkEnumerateDeviceExtensionProperties(ctx->physical_device, NULL, &count, NULL));
    VkExtensionProperties *list = case_alloc(count * sizeof *list);
    uint32_t fewer = count - 1;
    CHECK_RESULT(vkEnumerateDeviceExtensionProperties(ctx->physical_device, NULL, &fewer, list),
                 VK_INCOMPLETE);
    CHECK_EQ(fewer, count - 1);
    CHECK_EQ(list[fewer].specVersion, 0);
    for (size_t i = 0; i < COUNT_OF(metal_extensions); i++)
        CHECK_EQ(times_listed(ctx, VKMETAL_LAYER_NAME, metal_extensions[i]), 1);
}

CASE(VKMETAL, queries_about_other_handle_types_get_the_drivers_answer)
{
    struct context *layered = CONTEXT(),
                   *alone = CONTEXT(.no_vkmetal = true, .metal = METAL_NEITHER);
    CHECK_EQ(buffer_features(layered, OPAQUE_FD), buffer_features(alone, OPAQUE_FD));
    CHECK_EQ(image_features(layered, OPAQUE_FD), image_features(alone, OPAQUE_FD));
    CHECK_EQ(buffer_features(layered, HOST_POINTER), buffer_features(alone, HOST_POINTER));
}

CASE(VKMETAL, memory_goes_from_device_to_device_as_a_file_descriptor)
{
    struct context *contexts[2];
    struct buffer buffers[2];
    VkImportMemoryFdInfoKHR import = {VK_STRUCTURE_TYPE_IMPORT_MEMORY_FD_INFO_KHR, NULL, OPAQUE_FD,
                                      -1};
    for (size_t i = 0; i < 2; i++) {
        struct context *ctx = contexts[i] =
            POSED_CONTEXT(0, .device_extensions = {VK_KHR_EXTERNAL_MEMORY_FD_EXTENSION_NAME},
                          .environment = {"VKMETAL_SHARE_ALL=1"});
        REQUIRE(buffer_features(ctx, OPAQUE_FD), "memory as file descriptors");
        buffers[i].handle = buffer_create_unbound(ctx, BYTES, EXTERNAL_BUFFER(OPAQUE_FD, NULL));
        CHECK_EQ(test_driver.handle_types & OPAQUE_FD, OPAQUE_FD);
        buffers[i].memory = i ? memory_allocate(ctx, BYTES, UINT32_MAX, &import)
                              : exportable_memory(ctx, OPAQUE_FD);
        CHECK_VK(vkBindBufferMemory(ctx->device, buffers[i].handle, buffers[i].memory, 0));
        const VkMemoryGetFdInfoKHR get = {VK_STRUCTURE_TYPE_MEMORY_GET_FD_INFO_KHR, NULL,
                                          buffers[i].memory, OPAQUE_FD};
        if (i == 0)
            CHECK_VK(DEVICE_FUNCTION(ctx, vkGetMemoryFdKHR)(ctx->device, &get, &import.fd));
    }
    const struct bytes contents = bytes_pattern(BYTES, 1);
    buffer_write(contexts[0], buffers[0].handle, 0, contents);
    CHECK_BYTES(buffer_read(contexts[1], buffers[1].handle, 0, BYTES), contents);
}

CASE(VKMETAL, memory_that_also_exports_a_file_descriptor_stays_the_drivers_and_says_so)
{
    struct context *ctx =
        POSED_CONTEXT(0, .device_extensions = {VK_KHR_EXTERNAL_MEMORY_FD_EXTENSION_NAME});
    REQUIRE(buffer_features(ctx, OPAQUE_FD), "memory as file descriptors");
    VkDeviceMemory memory =
        memory_allocate(ctx, BYTES, UINT32_MAX,
                        DECLARE(BUFFER, EXPORT_HANDLES(OPAQUE_FD | HANDLE_TYPE(HEAP), NULL)));
    CHECK_EQ(test_driver.handle_types, OPAQUE_FD);
    CHECK(export_buffer(ctx, memory) == NULL);
    EXPECT_MESSAGES("vkmetal-unshareable");
}

CASE(VKMETAL, a_program_imports_its_own_host_pointer)
{
    struct context *ctx =
        POSED_CONTEXT(0, .device_extensions = {VK_EXT_EXTERNAL_MEMORY_HOST_EXTENSION_NAME},
                      .environment = {"VKMETAL_SHARE_ALL=1"});
    static _Alignas(4096) uint8_t bytes[BYTES + 4096];
    const VkImportMemoryHostPointerInfoEXT import = {
        VK_STRUCTURE_TYPE_IMPORT_MEMORY_HOST_POINTER_INFO_EXT, NULL, HOST_POINTER, bytes};
    VkBuffer buffer = buffer_create_unbound(ctx, BYTES, EXTERNAL_BUFFER(HOST_POINTER, NULL));
    CHECK_EQ(test_driver.handle_types, HOST_POINTER);
    CHECK_VK(vkBindBufferMemory(ctx->device, buffer,
                                memory_allocate(ctx, BYTES, UINT32_MAX, &import), 0));
    const struct bytes contents = bytes_pattern(BYTES, 1);
    buffer_write(ctx, buffer, 0, contents);
    CHECK_MEMORY(bytes, contents.data, BYTES);
}

static const struct {
    const char *name;
    struct image_options options;
} gpu_images[] = {
    {"plain", {.levels = 1}},
    {"linear", {.tiling = VK_IMAGE_TILING_LINEAR}},
    {"levels_and_layers", {.levels = 3, .layers = 2}},
    {"render_target", {.usage = USAGE_TRANSFER | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT}},
    {"depth", {.format = VK_FORMAT_D32_SFLOAT}},
};

CASE_TABLE(VKMETAL, images_are_shared_on_a_gpu_whose_host_memory_takes_only_linear_ones, gpu_images)
{
    struct context *ctx = POSED_CONTEXT(TRAIT_GPU | TRAIT_LINEAR_HOST_MEMORY | TRAIT_METAL_HEAPS,
                                        .metal = METAL_BOTH);
    struct image_options options = row->options;
    options.next = DECLARE(TEXTURE, NULL);
    struct image exported = image_create(ctx, &options);
    check_image_is_shared(ctx, &exported, export_texture(ctx, exported.handle));

    options.next = EXTERNAL_IMAGE(HANDLE_TYPE(TEXTURE), NULL);
    options.binding = BIND_DEDICATED;
    options.memory_next = EXPORT_HANDLES(HANDLE_TYPE(TEXTURE), NULL);
    struct image dedicated = image_create(ctx, &options);
    check_image_is_shared(ctx, &dedicated,
                          export_handle(ctx, dedicated.memory[0], HANDLE_TYPE(TEXTURE)));

    options = row->options;
    vkmtl_texture *texture = KEEP(texture_new(&options, 0, VKMTL_STORAGE_MODE_PRIVATE));
    options.next = IMPORT_TEXTURE(0, texture, NULL);
    struct image imported = image_create(ctx, &options);
    check_image_is_shared(ctx, &imported, texture);
}
