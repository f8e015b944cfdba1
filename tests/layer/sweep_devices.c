/* Faults while instances, devices and memory are made. */
#include "sweep.h"

#define BYTES 65536

static void make_instance_and_device(struct context *ctx)
{
    static const char *const layers[] = {VKMETAL_LAYER_NAME, TEST_DRIVER_LAYER_NAME};
    static const char *const debug_utils = VK_EXT_DEBUG_UTILS_EXTENSION_NAME;
    static const char *const extensions[] = {VK_EXT_METAL_OBJECTS_EXTENSION_NAME,
                                             VK_EXT_EXTERNAL_MEMORY_METAL_EXTENSION_NAME};
    const VkDebugUtilsMessengerCreateInfoEXT messenger_info = messages_messenger_info();
    const VkInstanceCreateInfo instance_info = {
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .pNext = DECLARE(DEVICE, &messenger_info),
        .pApplicationInfo = &(VkApplicationInfo){.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                                 .apiVersion = VK_API_VERSION_1_2},
        .enabledLayerCount = COUNT_OF(layers),
        .ppEnabledLayerNames = layers,
        .enabledExtensionCount = 1,
        .ppEnabledExtensionNames = &debug_utils,
    };
    VkPhysicalDeviceVulkan12Features core = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES};
    const VkPhysicalDeviceFeatures2 features = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2, .pNext = &core};
    const VkDeviceQueueCreateInfo queue = {
        VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, NULL, 0, 0, 1, &(float){1}};
    const VkDeviceCreateInfo device_info = {.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                            .pNext = &features,
                                            .queueCreateInfoCount = 1,
                                            .pQueueCreateInfos = &queue,
                                            .enabledExtensionCount = COUNT_OF(extensions),
                                            .ppEnabledExtensionNames = extensions};

    struct context *made = case_alloc(sizeof *made);
    made->allocator = ctx->allocator;
    made->owns_instance = true;
    STEP(vkCreateInstance(&instance_info, ctx->allocator, &made->instance));
    STEP(INSTANCE_FUNCTION(made, vkCreateDebugUtilsMessengerEXT)(made->instance, &messenger_info,
                                                                 NULL, &made->messenger));
    STEP(vkEnumeratePhysicalDevices(made->instance, &(uint32_t){1}, &made->physical_device));
    STEP(vkEnumerateDeviceExtensionProperties(made->physical_device, NULL, &(uint32_t){0}, NULL));
    STEP(vkCreateDevice(made->physical_device, &device_info, ctx->allocator, &made->device));
    STEP(name_object(made, VK_OBJECT_TYPE_DEVICE, (uint64_t)made->device, "renderer"));
    made->export_objects = DEVICE_FUNCTION(made, vkExportMetalObjectsEXT);
    vkmtl_device *device;
    EXPORT_STEP(device, export_device(made));
    CHECK(vkmtl_is_device(device));
    context_destroy(made);
}

CASE(VKMETAL, creating_an_instance_and_a_device_survives_each_fault)
{
    sweep(&(const struct context_options){.no_device = true}, make_instance_and_device);
}

static VkBuffer step_bound_buffer(struct context *ctx, VkDeviceMemory memory, const void *next,
                                  bool second_form)
{
    const VkBufferCreateInfo info = {.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                                     .pNext = next,
                                     .size = BYTES,
                                     .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT |
                                              VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT};
    VkBuffer buffer;
    CREATE_STEP(ctx, vkCreateBuffer, &info, buffer);
    const VkBindBufferMemoryInfo bind = {VK_STRUCTURE_TYPE_BIND_BUFFER_MEMORY_INFO, NULL, buffer,
                                         memory, 0};
    STEP(second_form ? vkBindBufferMemory2(ctx->device, 1, &bind)
                     : vkBindBufferMemory(ctx->device, buffer, memory, 0));
    return buffer;
}

static void export_memory_and_a_buffer_view(struct context *ctx)
{
    VkDeviceMemory memory;
    STEP(memory_try_allocate(ctx, BYTES, UINT32_MAX, DECLARE(BUFFER, NULL), &memory));
    STEP(name_object(ctx, VK_OBJECT_TYPE_DEVICE_MEMORY, (uint64_t)memory, "frame"));
    vkmtl_buffer *metal;
    EXPORT_STEP(metal, export_buffer(ctx, memory));
    void *mapped;
    STEP(vkMapMemory(ctx->device, memory, 0, VK_WHOLE_SIZE, 0, &mapped));
    const VkMappedMemoryRange range = {VK_STRUCTURE_TYPE_MAPPED_MEMORY_RANGE, NULL, memory, 0,
                                       VK_WHOLE_SIZE};
    *(uint32_t *)mapped = 0x5eed;
    STEP(vkFlushMappedMemoryRanges(ctx->device, 1, &range));
    STEP(vkInvalidateMappedMemoryRanges(ctx->device, 1, &range));
    CHECK_EQ(*(uint32_t *)vkmtl_buffer_contents(metal), 0x5eed);

    const VkBufferViewCreateInfo info = {.sType = VK_STRUCTURE_TYPE_BUFFER_VIEW_CREATE_INFO,
                                         .pNext = DECLARE(TEXTURE, NULL),
                                         .buffer = step_bound_buffer(ctx, memory, NULL, false),
                                         .format = VK_FORMAT_R32_UINT,
                                         .range = 1024};
    VkBufferView view;
    CREATE_STEP(ctx, vkCreateBufferView, &info, view);
    vkmtl_texture *texture;
    EXPORT_STEP(texture, export_buffer_view(ctx, view));
    CHECK_EQ(*(uint32_t *)texture_read(texture, FIRST).data, 0x5eed);
}

CASE(VKMETAL, exporting_memory_and_a_buffer_view_survives_each_fault)
{
    sweep(&(const struct context_options){0}, export_memory_and_a_buffer_view);
}

static void export_and_import_handles(struct context *ctx)
{
    const VkExternalMemoryHandleTypeFlagBits types[] = {HANDLE_TYPE(BUFFER), HANDLE_TYPE(HEAP)};
    VkDeviceMemory original;
    STEP(memory_try_allocate(ctx, BYTES, UINT32_MAX, EXPORT_HANDLES(types[0] | types[1], NULL),
                             &original));
    *memory_map(ctx, original) = 0x5e;
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        const VkMemoryGetMetalHandleInfoEXT get = {
            VK_STRUCTURE_TYPE_MEMORY_GET_METAL_HANDLE_INFO_EXT, NULL, original, types[i]};
        void *handle;
        STEP(ctx->get_handle(ctx->device, &get, &handle));
        VkMemoryMetalHandlePropertiesEXT properties = {
            .sType = VK_STRUCTURE_TYPE_MEMORY_METAL_HANDLE_PROPERTIES_EXT};
        STEP(ctx->get_handle_properties(ctx->device, types[i], handle, &properties));
        VkDeviceMemory imported;
        STEP(memory_try_allocate(ctx, BYTES, properties.memoryTypeBits,
                                 IMPORT_HANDLE(types[i], handle, NULL), &imported));
        VkBuffer buffer = step_bound_buffer(ctx, imported, EXTERNAL_BUFFER(types[i], NULL), true);
        CHECK_EQ(*buffer_read(ctx, buffer, 0, 4).data, 0x5e);
    }
}

CASE(VKMETAL, exporting_and_importing_handles_survives_each_fault)
{
    sweep(&(const struct context_options){0}, export_and_import_handles);
}
