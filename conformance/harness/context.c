#include "harness/context.h"

#include <stdlib.h>
#include <string.h>

#include "harness/check.h"
#include "harness/excuses.h"
#include "harness/export.h"
#include "harness/messages.h"

#define PORTABILITY_SUBSET "VK_KHR_portability_subset"

struct target target = {.seed = 1};

struct names {
    const char *items[8 * CONTEXT_MAX_NAMES];
    uint32_t count;
};

static void names_add(struct names *names, const char *name)
{
    for (uint32_t i = 0; i < names->count; i++)
        if (strcmp(names->items[i], name) == 0)
            return;
    names->items[names->count++] = name;
}

static void names_add_all(struct names *names, const char *const *list, size_t capacity)
{
    for (size_t i = 0; i < capacity && list[i]; i++)
        names_add(names, list[i]);
}

static bool lists_extension(const VkExtensionProperties *list, uint32_t count, const char *name)
{
    for (uint32_t i = 0; i < count; i++)
        if (strcmp(list[i].extensionName, name) == 0)
            return true;
    return false;
}

static bool has_instance_extension(const char *name)
{
    uint32_t count = 0;
    CHECK_VK(vkEnumerateInstanceExtensionProperties(NULL, &count, NULL));
    VkExtensionProperties *list = case_alloc(count * sizeof(*list));
    CHECK_VK(vkEnumerateInstanceExtensionProperties(NULL, &count, list));
    return lists_extension(list, count, name);
}

bool context_has_extension(const struct context *ctx, const char *device_extension)
{
    uint32_t count = 0;
    CHECK_VK(vkEnumerateDeviceExtensionProperties(ctx->physical_device, NULL, &count, NULL));
    VkExtensionProperties *list = case_alloc(count * sizeof(*list));
    CHECK_VK(vkEnumerateDeviceExtensionProperties(ctx->physical_device, NULL, &count, list));
    return lists_extension(list, count, device_extension);
}

static bool has_layer(const char *name)
{
    uint32_t count = 0;
    return vkEnumerateInstanceExtensionProperties(name, &count, NULL) == VK_SUCCESS;
}

static bool wants_validation(const struct context_options *options)
{
    if (options->no_validation || target.validation == VALIDATION_OFF)
        return false;
    return target.validation == VALIDATION_ON || has_layer(VALIDATION_LAYER);
}

static struct names choose_layers(const struct context_options *options, bool validation)
{
    struct names layers = {0};
    names_add_all(&layers, options->layers_above, CONTEXT_MAX_NAMES);
    names_add_all(&layers, target.layers_above, TARGET_MAX_LAYERS);
    if (!target.driver_only && !options->no_vkmetal)
        names_add(&layers, VKMETAL_LAYER_NAME);
    names_add_all(&layers, target.layers_beneath, TARGET_MAX_LAYERS);
    names_add_all(&layers, options->layers_beneath, CONTEXT_MAX_NAMES);
    if (validation)
        names_add(&layers, VALIDATION_LAYER);
    names_add_all(&layers, options->layers_lowest, CONTEXT_MAX_NAMES);
    names_add_all(&layers, target.layers_lowest, TARGET_MAX_LAYERS);
    return layers;
}

static struct names choose_instance_extensions(const struct context_options *options,
                                               bool validation, bool portability)
{
    struct names extensions = {0};
    for (size_t i = 0; i < CONTEXT_MAX_NAMES && options->instance_extensions[i]; i++) {
        const char *name = options->instance_extensions[i];
        REQUIRE(has_instance_extension(name), name);
        names_add(&extensions, name);
    }
    names_add(&extensions, VK_EXT_DEBUG_UTILS_EXTENSION_NAME);
    if (validation)
        names_add(&extensions, VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME);
    if (portability)
        names_add(&extensions, VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME);
    return extensions;
}

static void create_instance(struct context *ctx, const struct context_options *options)
{
    const bool validation = wants_validation(options);
    const bool portability = has_instance_extension(VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME);
    const struct names layers = choose_layers(options, validation);
    const struct names extensions = choose_instance_extensions(options, validation, portability);
    const void *next = options->instance_next;

    static const VkExportMetalObjectTypeFlagBitsEXT kinds[] = {METAL_OBJECT(DEVICE),
                                                               METAL_OBJECT(COMMAND_QUEUE)};
    VkExportMetalObjectCreateInfoEXT declarations[COUNT_OF(kinds)];
    const bool objects = options->metal == METAL_BOTH || options->metal == METAL_OBJECTS_ONLY;
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        declarations[i] = (VkExportMetalObjectCreateInfoEXT){
            VK_STRUCTURE_TYPE_EXPORT_METAL_OBJECT_CREATE_INFO_EXT, next, kinds[i]};
        if (objects && !options->no_vkmetal && !(options->undeclared & kinds[i]))
            next = &declarations[i];
    }

    const VkValidationFeaturesEXT validation_features = {
        .sType = VK_STRUCTURE_TYPE_VALIDATION_FEATURES_EXT,
        .pNext = next,
        .enabledValidationFeatureCount = 1,
        .pEnabledValidationFeatures =
            &(VkValidationFeatureEnableEXT){
                VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT},
        .disabledValidationFeatureCount = 1,
        .pDisabledValidationFeatures =
            &(VkValidationFeatureDisableEXT){
                VK_VALIDATION_FEATURE_DISABLE_SHADER_VALIDATION_CACHE_EXT},
    };
    if (validation)
        next = &validation_features;
    VkDebugUtilsMessengerCreateInfoEXT messenger = messages_messenger_info();
    messenger.pNext = next;

    const VkInstanceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .pNext = options->no_messenger ? next : &messenger,
        .flags = portability ? VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR : 0,
        .pApplicationInfo = &(VkApplicationInfo){.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                                 .pApplicationName = "vkmetal-conformance",
                                                 .apiVersion = ctx->api_version},
        .enabledLayerCount = layers.count,
        .ppEnabledLayerNames = layers.items,
        .enabledExtensionCount = extensions.count,
        .ppEnabledExtensionNames = extensions.items,
    };
    const VkResult result = vkCreateInstance(&info, ctx->allocator, &ctx->instance);
    for (uint32_t i = 0; result == VK_ERROR_LAYER_NOT_PRESENT && i < layers.count; i++)
        if (!has_layer(layers.items[i]))
            case_abandon_run("the loader does not find the layer %s", layers.items[i]);
    if (result == VK_ERROR_INCOMPATIBLE_DRIVER)
        case_abandon_run("the loader finds no Vulkan driver");
    check_result(__FILE__, __LINE__, "vkCreateInstance", result, VK_SUCCESS);
    ctx->owns_instance = true;

    if (!options->no_messenger) {
        messenger.pNext = NULL;
        CHECK_VK(INSTANCE_FUNCTION(ctx, vkCreateDebugUtilsMessengerEXT)(ctx->instance, &messenger,
                                                                        NULL, &ctx->messenger));
    }
}

static void choose_physical_device(struct context *ctx, const struct context_options *options)
{
    uint32_t count = 0;
    const VkResult result = vkEnumeratePhysicalDevices(ctx->instance, &count, NULL);
    /* The loader's answer when no driver has a device. */
    if (result != VK_ERROR_INITIALIZATION_FAILED)
        check_result(__FILE__, __LINE__, "vkEnumeratePhysicalDevices", result, VK_SUCCESS);
    if (target.device_index >= count)
        case_abandon_run("there is no device %u: the loader lists %u", target.device_index, count);
    VkPhysicalDevice *devices = case_alloc(count * sizeof(VkPhysicalDevice));
    CHECK_VK(vkEnumeratePhysicalDevices(ctx->instance, &count, devices));
    ctx->physical_device = devices[target.device_index];
    vkGetPhysicalDeviceProperties(ctx->physical_device, &ctx->properties);
    excuses_admit_driver(&ctx->properties);
    if (ctx->properties.apiVersion < options->api_version)
        case_skip("needs Vulkan 1.%u", VK_API_VERSION_MINOR(options->api_version));
    if (ctx->properties.apiVersion < ctx->api_version)
        ctx->api_version = ctx->properties.apiVersion;

    vkGetPhysicalDeviceQueueFamilyProperties(ctx->physical_device, &count, NULL);
    VkQueueFamilyProperties *families = case_alloc(count * sizeof(*families));
    vkGetPhysicalDeviceQueueFamilyProperties(ctx->physical_device, &count, families);
    const VkQueueFlags wanted = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT;
    while (ctx->queue_family < count && (families[ctx->queue_family].queueFlags & wanted) != wanted)
        ctx->queue_family++;
    REQUIRE(ctx->queue_family < count, "a graphics and compute queue");
}

static const void *choose_features14(const struct context *ctx, const void *next)
{
#ifdef VK_VERSION_1_4
    if (ctx->api_version >= VK_API_VERSION_1_4) {
        VkPhysicalDeviceVulkan14Features *features = case_alloc(sizeof(*features));
        features->sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_4_FEATURES;
        VkPhysicalDeviceFeatures2 all = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2,
                                         .pNext = features};
        vkGetPhysicalDeviceFeatures2(ctx->physical_device, &all);
        features->pNext = (void *)next;
        return features;
    }
#endif
    (void)ctx;
    return next;
}

/* Fills the context's features, and returns them chained in front of `next`. */
static const void *choose_features(struct context *ctx, const void *next)
{
    vkGetPhysicalDeviceFeatures(ctx->physical_device, &ctx->features);
    ctx->features.robustBufferAccess = VK_FALSE;
    if (ctx->api_version < VK_API_VERSION_1_2)
        return next;
    ctx->features11.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_1_FEATURES;
    ctx->features12.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES;
    ctx->features13.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES;
    ctx->features11.pNext = ctx->api_version >= VK_API_VERSION_1_3 ? &ctx->features13 : NULL;
    ctx->features12.pNext = &ctx->features11;
    VkPhysicalDeviceFeatures2 all = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2,
                                     .pNext = &ctx->features12};
    vkGetPhysicalDeviceFeatures2(ctx->physical_device, &all);
    ctx->features13.robustImageAccess = VK_FALSE;
    ctx->features13.pNext = (void *)choose_features14(ctx, next);
    if (!ctx->features11.pNext)
        ctx->features11.pNext = (void *)next;
    return &ctx->features12;
}

static struct names choose_device_extensions(const struct context *ctx,
                                             const struct context_options *options)
{
    struct names extensions = {0};
    if (options->metal == METAL_BOTH || options->metal == METAL_OBJECTS_ONLY)
        names_add(&extensions, VK_EXT_METAL_OBJECTS_EXTENSION_NAME);
    if (options->metal == METAL_BOTH || options->metal == METAL_EXTERNAL_MEMORY_ONLY)
        names_add(&extensions, VK_EXT_EXTERNAL_MEMORY_METAL_EXTENSION_NAME);
    names_add_all(&extensions, options->device_extensions, CONTEXT_MAX_NAMES);
    for (uint32_t i = 0; i < extensions.count; i++)
        REQUIRE(context_has_extension(ctx, extensions.items[i]), extensions.items[i]);
    if (context_has_extension(ctx, PORTABILITY_SUBSET))
        names_add(&extensions, PORTABILITY_SUBSET);
    return extensions;
}

static void create_device(struct context *ctx, const struct context_options *options)
{
    const struct names extensions = choose_device_extensions(ctx, options);
    const VkDeviceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        .pNext = options->no_features ? options->device_next
                                      : choose_features(ctx, options->device_next),
        .queueCreateInfoCount = 1,
        .pQueueCreateInfos =
            &(VkDeviceQueueCreateInfo){.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                       .queueFamilyIndex = ctx->queue_family,
                                       .queueCount = 1,
                                       .pQueuePriorities = &(float){1}},
        .enabledExtensionCount = extensions.count,
        .ppEnabledExtensionNames = extensions.items,
        .pEnabledFeatures = options->no_features ? NULL : &ctx->features,
    };
    CHECK_VK(vkCreateDevice(ctx->physical_device, &info, ctx->allocator, &ctx->device));
    vkGetDeviceQueue(ctx->device, ctx->queue_family, 0, &ctx->queue);

    const VkCommandPoolCreateInfo pool = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
        .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT,
        .queueFamilyIndex = ctx->queue_family,
    };
    CHECK_VK(vkCreateCommandPool(ctx->device, &pool, ctx->allocator, &ctx->command_pool));
    OWN(ctx, ctx->command_pool);

    ctx->export_objects =
        (PFN_vkExportMetalObjectsEXT)vkGetDeviceProcAddr(ctx->device, "vkExportMetalObjectsEXT");
    ctx->get_handle = (PFN_vkGetMemoryMetalHandleEXT)vkGetDeviceProcAddr(
        ctx->device, "vkGetMemoryMetalHandleEXT");
    ctx->get_handle_properties = (PFN_vkGetMemoryMetalHandlePropertiesEXT)vkGetDeviceProcAddr(
        ctx->device, "vkGetMemoryMetalHandlePropertiesEXT");
}

struct variable {
    const char *name;
    const char *earlier_value; /* NULL if it was not set. */
};

static struct variable set_variable(const char *assignment)
{
    char *name = (char *)bytes_copy(assignment, strlen(assignment) + 1).data;
    char *equals = strchr(name, '=');
    CHECK(equals);
    *equals = '\0';
    const char *earlier = getenv(name);
    if (earlier)
        earlier = (const char *)bytes_copy(earlier, strlen(earlier) + 1).data;
    setenv(name, equals + 1, 1);
    return (struct variable){name, earlier};
}

static void restore_variable(struct variable variable)
{
    if (variable.earlier_value)
        setenv(variable.name, variable.earlier_value, 1);
    else
        unsetenv(variable.name);
}

static void destroy_at_end(void *ctx)
{
    context_destroy(ctx);
}

struct context *context_create(const struct context_options *options)
{
    struct variable variables[CONTEXT_MAX_NAMES];
    size_t variable_count = 0;
    for (; variable_count < CONTEXT_MAX_NAMES && options->environment[variable_count];
         variable_count++)
        variables[variable_count] = set_variable(options->environment[variable_count]);

    struct context *ctx = case_alloc(sizeof(*ctx));
    case_defer(destroy_at_end, ctx);
    ctx->allocator = options->allocator;
    ctx->api_version = options->api_version ? options->api_version : VK_API_VERSION_1_3;
    if (options->share_instance) {
        ctx->instance = options->share_instance->instance;
        ctx->api_version = options->share_instance->api_version;
    } else {
        create_instance(ctx, options);
    }
    choose_physical_device(ctx, options);
    if (!options->no_device)
        create_device(ctx, options);

    while (variable_count > 0)
        restore_variable(variables[--variable_count]);
    return ctx;
}

void context_destroy(struct context *ctx)
{
    if (ctx->device) {
        /* Some cases lose the device on purpose, so the result does not count. */
        vkDeviceWaitIdle(ctx->device);
        context_destroy_owned(ctx);
        vkDestroyDevice(ctx->device, ctx->allocator);
    }
    if (ctx->messenger)
        INSTANCE_FUNCTION(ctx, vkDestroyDebugUtilsMessengerEXT)
    (ctx->instance, ctx->messenger, NULL);
    if (ctx->owns_instance)
        vkDestroyInstance(ctx->instance, ctx->allocator);
    *ctx = (struct context){0};
}

static PFN_vkVoidFunction found(PFN_vkVoidFunction function, const char *name)
{
    if (!function)
        FAIL("%s does not resolve", name);
    return function;
}

PFN_vkVoidFunction context_device_function(const struct context *ctx, const char *name)
{
    return found(vkGetDeviceProcAddr(ctx->device, name), name);
}

PFN_vkVoidFunction context_instance_function(const struct context *ctx, const char *name)
{
    return found(vkGetInstanceProcAddr(ctx->instance, name), name);
}
