/* Finding and enabling the two extensions. */
#include <string.h>

#include "harness/harness.h"

static const char *const commands[] = {"vkExportMetalObjectsEXT", "vkGetMemoryMetalHandleEXT",
                                       "vkGetMemoryMetalHandlePropertiesEXT"};

static void check_memory_exports(struct context *ctx)
{
    const struct buffer buffer = buffer_create(ctx, 1000, DECLARE(BUFFER, NULL));
    check_buffer_shared(ctx, buffer.handle,
                        vkmtl_buffer_contents(export_buffer(ctx, buffer.memory)), 1000);
}

static void check_handles_import(struct context *ctx)
{
    vkmtl_buffer *metal = metal_buffer(page_size());
    VkDeviceMemory memory = memory_import(ctx, HANDLE_TYPE(BUFFER), metal, page_size());
    check_buffer_shared(ctx, buffer_place(ctx, memory, 0, 1024, HANDLE_TYPE(BUFFER)),
                        vkmtl_buffer_contents(metal), 1024);
}

CASE(VKMETAL, both_extensions_are_listed_once)
{
    const struct context *ctx = CONTEXT(.no_device = true);
    uint32_t count = 0;
    CHECK_VK(vkEnumerateDeviceExtensionProperties(ctx->physical_device, NULL, &count, NULL));
    VkExtensionProperties *list = case_alloc((count + 1) * sizeof(*list));
    uint32_t written = count + 1;
    CHECK_VK(vkEnumerateDeviceExtensionProperties(ctx->physical_device, NULL, &written, list));
    CHECK_EQ(written, count);
    static const char *const names[] = {VK_EXT_METAL_OBJECTS_EXTENSION_NAME,
                                        VK_EXT_EXTERNAL_MEMORY_METAL_EXTENSION_NAME};
    for (size_t name = 0; name < COUNT_OF(names); name++) {
        size_t found = 0;
        for (uint32_t i = 0; i < count; i++)
            found += strcmp(list[i].extensionName, names[name]) == 0 && list[i].specVersion > 0;
        case_note("%s", names[name]);
        CHECK_EQ(found, 1);
    }
}

CASE(SPEC, a_short_extension_list_is_incomplete)
{
    const struct context *ctx = CONTEXT(.no_device = true);
    uint32_t count = 0;
    CHECK_VK(vkEnumerateDeviceExtensionProperties(ctx->physical_device, NULL, &count, NULL));
    VkExtensionProperties *list = case_alloc(count * sizeof(*list));
    uint32_t written = count - 1;
    CHECK_RESULT(vkEnumerateDeviceExtensionProperties(ctx->physical_device, NULL, &written, list),
                 VK_INCOMPLETE);
    CHECK_EQ(written, count - 1);
    CHECK(list[count - 2].extensionName[0]);
    CHECK_EQ(list[count - 1].extensionName[0], 0);
}

CASE(SPEC, the_commands_work_from_the_instance)
{
    struct context *ctx = CONTEXT(0);
    ctx->export_objects = INSTANCE_FUNCTION(ctx, vkExportMetalObjectsEXT);
    ctx->get_handle = INSTANCE_FUNCTION(ctx, vkGetMemoryMetalHandleEXT);
    ctx->get_handle_properties = INSTANCE_FUNCTION(ctx, vkGetMemoryMetalHandlePropertiesEXT);
    check_memory_exports(ctx);
    check_handles_import(ctx);
    VkDeviceMemory memory =
        memory_allocate(ctx, 4096, UINT32_MAX, EXPORT_HANDLES(HANDLE_TYPE(BUFFER), NULL));
    CHECK(vkmtl_buffer_length(export_handle(ctx, memory, HANDLE_TYPE(BUFFER))) >= 4096);
}

CASE(SPEC, metal_objects_works_alone)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    check_memory_exports(ctx);
    CHECK(!ctx->get_handle && !ctx->get_handle_properties);
}

CASE(SPEC, external_memory_metal_works_alone)
{
    struct context *ctx = CONTEXT(.metal = METAL_EXTERNAL_MEMORY_ONLY);
    check_handles_import(ctx);
    vkmtl_texture *texture =
        KEEP(texture_new(&(struct image_options){0}, 0, VKMTL_STORAGE_MODE_SHARED));
    struct image image = image_on_texture_memory(ctx, &(struct image_options){0}, texture);
    check_texture_shared(ctx, &image, texture);
    CHECK(!ctx->export_objects);
}

CASE(SPEC, a_device_without_the_extensions_has_none_of_their_commands)
{
    const struct context *ctx = CONTEXT(.metal = METAL_NEITHER);
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        case_note("%s", commands[i]);
        CHECK(!vkGetDeviceProcAddr(ctx->device, commands[i]));
    }
}

CASE(VKMETAL, a_device_without_the_extensions_gets_the_drivers_own_functions)
{
    static const char *const names[] = {
        "vkQueueSubmit",        "vkAllocateMemory",       "vkCreateImage",
        "vkCreateImageView",    "vkCmdPipelineBarrier",   "vkCmdBindDescriptorSets",
        "vkWaitForFences",      "vkUpdateDescriptorSets", "vkCmdBeginRenderPass",
        "vkBeginCommandBuffer", "vkCreateSemaphore",      "vkMapMemory",
    };
    const struct context *with = CONTEXT(.metal = METAL_NEITHER, .no_validation = true);
    const struct context *without =
        CONTEXT(.metal = METAL_NEITHER, .no_validation = true, .no_vkmetal = true);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        case_note("%s", names[i]);
        CHECK(context_device_function(with, names[i]) ==
              context_device_function(without, names[i]));
    }
}

static const struct {
    const char *name;
    uint32_t version;
} versions[] = {
    {"1.0", VK_API_VERSION_1_0},
    {"1.1", VK_API_VERSION_1_1},
    {"1.2", VK_API_VERSION_1_2},
    {"1.3", VK_API_VERSION_1_3},
};

static void check_everything_exports(struct context *ctx)
{
    CHECK(vkmtl_is_device(export_device(ctx)));
    check_memory_exports(ctx);
    for (uint32_t levels = 1; levels <= 2; levels++) {
        struct image image = IMAGE(ctx, .levels = levels, .next = DECLARE(TEXTURE, NULL));
        check_exports_shared(ctx, &image);
    }
}

CASE_TABLE(SPEC, objects_export_with_no_features_at_api_version, versions)
{
    check_everything_exports(
        CONTEXT(.api_version = row->version, .metal = METAL_OBJECTS_ONLY, .no_features = true));
}

CASE(SPEC, external_memory_works_at_api_version_1_0_with_its_extensions)
{
    struct context *ctx =
        CONTEXT(.api_version = VK_API_VERSION_1_0, .metal = METAL_EXTERNAL_MEMORY_ONLY,
                .instance_extensions = {VK_KHR_GET_PHYSICAL_DEVICE_PROPERTIES_2_EXTENSION_NAME,
                                        VK_KHR_EXTERNAL_MEMORY_CAPABILITIES_EXTENSION_NAME},
                .device_extensions = {VK_KHR_EXTERNAL_MEMORY_EXTENSION_NAME,
                                      VK_KHR_GET_MEMORY_REQUIREMENTS_2_EXTENSION_NAME,
                                      VK_KHR_DEDICATED_ALLOCATION_EXTENSION_NAME});
    const VkPhysicalDeviceExternalBufferInfo info = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_BUFFER_INFO,
        .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT,
        .handleType = HANDLE_TYPE(BUFFER)};
    VkExternalBufferProperties answer = {.sType = VK_STRUCTURE_TYPE_EXTERNAL_BUFFER_PROPERTIES};
    const PFN_vkGetPhysicalDeviceExternalBufferProperties query =
        INSTANCE_FUNCTION(ctx, vkGetPhysicalDeviceExternalBufferPropertiesKHR);
    query(ctx->physical_device, &info, &answer);
    REQUIRE(answer.externalMemoryProperties.externalMemoryFeatures &
                VK_EXTERNAL_MEMORY_FEATURE_IMPORTABLE_BIT,
            "MTLBuffer imports");
    check_handles_import(ctx);
    const struct image_options options = {.levels = 2};
    vkmtl_texture *texture = KEEP(texture_new(&options, 0, VKMTL_STORAGE_MODE_SHARED));
    struct image image = image_on_texture_memory(ctx, &options, texture);
    check_texture_shared(ctx, &image, texture);
}

CASE(SPEC, instances_and_devices_of_every_version_work_at_once_and_end_in_any_order)
{
    struct context *first[COUNT_OF(versions)];
    struct context *second[COUNT_OF(versions)];
    const uint32_t newest = CONTEXT(.no_device = true)->api_version;
    size_t count = 0;
    for (; count < COUNT_OF(versions) && versions[count].version <= newest; count++) {
        first[count] = CONTEXT(.api_version = versions[count].version, .metal = METAL_OBJECTS_ONLY);
        second[count] = CONTEXT(.share_instance = first[count], .metal = METAL_OBJECTS_ONLY);
    }
    for (size_t i = 0; i < count; i++)
        check_everything_exports(second[i]);
    for (size_t i = 0; i < count; i++) {
        context_destroy(second[i]);
        check_everything_exports(first[i]);
        context_destroy(first[i]);
    }
}

/* Else the loader warns every program that asks for Vulkan 1.4. */
CASE(VKMETAL, the_layer_is_listed_for_vulkan_1_4_and_the_current_revision_of_metal_objects)
{
    uint32_t count = 0;
    CHECK_VK(vkEnumerateInstanceLayerProperties(&count, NULL));
    VkLayerProperties *layers = case_alloc(count * sizeof(*layers));
    CHECK_VK(vkEnumerateInstanceLayerProperties(&count, layers));
    uint32_t version = 0;
    for (uint32_t i = 0; i < count && !version; i++)
        if (strcmp(layers[i].layerName, VKMETAL_LAYER_NAME) == 0)
            version = layers[i].specVersion;
    CHECK_EQ(VK_API_VERSION_MAJOR(version), 1);
    CHECK_EQ(VK_API_VERSION_MINOR(version), 4);

    const struct context *ctx = CONTEXT(.no_device = true);
    VkExtensionProperties list[16];
    count = COUNT_OF(list);
    CHECK_VK(vkEnumerateDeviceExtensionProperties(ctx->physical_device, VKMETAL_LAYER_NAME, &count,
                                                  list));
    uint32_t revision = 0;
    for (uint32_t i = 0; i < count; i++)
        if (strcmp(list[i].extensionName, VK_EXT_METAL_OBJECTS_EXTENSION_NAME) == 0)
            revision = list[i].specVersion;
    CHECK_EQ(revision, 2);
}
