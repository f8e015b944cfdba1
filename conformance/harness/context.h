/* An instance, a device and a queue, with the layers of the target. */
#ifndef HARNESS_CONTEXT_H
#define HARNESS_CONTEXT_H

#include <stdbool.h>

#include <vkmetal/vulkan.h>

#include "harness/target.h"

#define VALIDATION_LAYER "VK_LAYER_KHRONOS_validation"

enum {
    CONTEXT_MAX_NAMES = 8
};

enum metal_extensions {
    METAL_BOTH,
    METAL_OBJECTS_ONLY,
    METAL_EXTERNAL_MEMORY_ONLY,
    METAL_NEITHER,
};

struct context;

/* Zero is the default everywhere. The case is skipped if a version or an extension is missing. */
struct context_options {
    uint32_t api_version; /* Default: the driver's, at most 1.3. */
    enum metal_extensions metal;
    const char *instance_extensions[CONTEXT_MAX_NAMES];
    const char *device_extensions[CONTEXT_MAX_NAMES];
    /* The instance declares the Metal device and queue for export, but for these bits. */
    VkExportMetalObjectTypeFlagsEXT undeclared;
    const void *instance_next;
    const void *device_next;
    bool no_features; /* Default: every core feature that the driver has, but robust access. */
    /* Such as "VKMETAL_SHARE_ALL=1": in the environment while the context is created. */
    const char *environment[CONTEXT_MAX_NAMES];
    /* The order is: above, vkmetal, beneath, Khronos validation, lowest, the driver. */
    const char *layers_above[CONTEXT_MAX_NAMES];
    const char *layers_beneath[CONTEXT_MAX_NAMES];
    const char *layers_lowest[CONTEXT_MAX_NAMES];
    bool no_vkmetal;
    bool no_validation;
    bool no_messenger;                      /* vkmetal's messages then go to stderr. */
    bool no_device;                         /* Stop at the physical device. */
    const VkAllocationCallbacks *allocator; /* Also given to every helper's create and destroy. */
    const struct context *share_instance;   /* Make another device on this context's instance. */
};

struct context {
    VkInstance instance;
    VkPhysicalDevice physical_device;
    VkDevice device;
    VkQueue queue;
    uint32_t queue_family;
    VkCommandPool command_pool;
    const VkAllocationCallbacks *allocator;
    uint32_t api_version;
    VkPhysicalDeviceProperties properties;
    /* The enabled features. */
    VkPhysicalDeviceFeatures features;
    VkPhysicalDeviceVulkan11Features features11;
    VkPhysicalDeviceVulkan12Features features12;
    VkPhysicalDeviceVulkan13Features features13;
    PFN_vkExportMetalObjectsEXT export_objects;
    PFN_vkGetMemoryMetalHandleEXT get_handle;
    PFN_vkGetMemoryMetalHandlePropertiesEXT get_handle_properties;

    /* The harness's own. */
    VkDebugUtilsMessengerEXT messenger;
    bool owns_instance;
    struct owned_object *owned;
};

/* CONTEXT() or CONTEXT(.api_version = ...). It is destroyed when the case ends, if not before. */
#define CONTEXT(...) context_create(&(const struct context_options){__VA_ARGS__})
struct context *context_create(const struct context_options *options);
/* Waits for the device, then destroys the owned objects, the device and the instance. */
void context_destroy(struct context *ctx);

bool context_has_extension(const struct context *ctx, const char *device_extension);

/* DEVICE_FUNCTION(ctx, vkCmdPushDescriptorSetKHR)(...) */
#define DEVICE_FUNCTION(ctx, name) ((PFN_##name)context_device_function((ctx), #name))
PFN_vkVoidFunction context_device_function(const struct context *ctx, const char *name);
#define INSTANCE_FUNCTION(ctx, name) ((PFN_##name)context_instance_function((ctx), #name))
PFN_vkVoidFunction context_instance_function(const struct context *ctx, const char *name);

/*
 * The context owns every Vulkan object that a helper makes. OWN adds one that was created with
 * ctx->allocator; DESTROY destroys an owned one now. Thread-safe.
 */
#define OWN(ctx, handle) context_own((ctx), OBJECT_TYPE_OF(handle), (uint64_t)(handle))
#define DESTROY(ctx, handle)                                                                       \
    context_destroy_object((ctx), OBJECT_TYPE_OF(handle), (uint64_t)(handle))
void context_own(struct context *ctx, VkObjectType type, uint64_t handle);
void context_destroy_object(struct context *ctx, VkObjectType type, uint64_t handle);
void context_destroy_owned(struct context *ctx);

/* clang-format off */
#define OBJECT_TYPE_OF(handle) _Generic((handle),                                                  \
    VkBuffer: VK_OBJECT_TYPE_BUFFER,                                                               \
    VkBufferView: VK_OBJECT_TYPE_BUFFER_VIEW,                                                      \
    VkCommandPool: VK_OBJECT_TYPE_COMMAND_POOL,                                                    \
    VkDescriptorPool: VK_OBJECT_TYPE_DESCRIPTOR_POOL,                                              \
    VkDescriptorSetLayout: VK_OBJECT_TYPE_DESCRIPTOR_SET_LAYOUT,                                   \
    VkDescriptorUpdateTemplate: VK_OBJECT_TYPE_DESCRIPTOR_UPDATE_TEMPLATE,                         \
    VkDeviceMemory: VK_OBJECT_TYPE_DEVICE_MEMORY,                                                  \
    VkEvent: VK_OBJECT_TYPE_EVENT,                                                                 \
    VkFence: VK_OBJECT_TYPE_FENCE,                                                                 \
    VkFramebuffer: VK_OBJECT_TYPE_FRAMEBUFFER,                                                     \
    VkImage: VK_OBJECT_TYPE_IMAGE,                                                                 \
    VkImageView: VK_OBJECT_TYPE_IMAGE_VIEW,                                                        \
    VkPipeline: VK_OBJECT_TYPE_PIPELINE,                                                           \
    VkPipelineLayout: VK_OBJECT_TYPE_PIPELINE_LAYOUT,                                              \
    VkRenderPass: VK_OBJECT_TYPE_RENDER_PASS,                                                      \
    VkSampler: VK_OBJECT_TYPE_SAMPLER,                                                             \
    VkSemaphore: VK_OBJECT_TYPE_SEMAPHORE,                                                         \
    VkShaderModule: VK_OBJECT_TYPE_SHADER_MODULE)
/* clang-format on */

#endif
