/* The loader glue that the test-only layers share. Each layer supplies the hook lookups. */
#ifndef TESTS_LAYERS_GLUE_H
#define TESTS_LAYERS_GLUE_H

#include <stdbool.h>
#include <stddef.h>

#include <vkmetal/vulkan.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

struct hook {
    const char *name;
    PFN_vkVoidFunction function;
};

/* clang-format off */
#define HOOK(name, function) {"vk" #name, (PFN_vkVoidFunction)(function)}
/* clang-format on */

/* Supplied by the layer. Each gives NULL for a command that it leaves alone. */
PFN_vkVoidFunction layer_instance_hook(const char *name);
PFN_vkVoidFunction layer_device_hook(VkDevice device, const char *name, bool next_has_it);

PFN_vkVoidFunction find_hook(const struct hook *hooks, size_t count, const char *name);

/* For a layer that hooks creation and then carries on with it. */
VKAPI_ATTR VkResult VKAPI_CALL glue_create_instance(const VkInstanceCreateInfo *info,
                                                    const VkAllocationCallbacks *allocator,
                                                    VkInstance *instance);
VKAPI_ATTR VkResult VKAPI_CALL glue_create_device(VkPhysicalDevice physical,
                                                  const VkDeviceCreateInfo *info,
                                                  const VkAllocationCallbacks *allocator,
                                                  VkDevice *device);

/* The next layer's form of a command, for any dispatchable handle. Falls back on the KHR name. */
PFN_vkVoidFunction next_command(const void *dispatchable, const char *name);
#define NEXT(dispatchable, name) ((PFN_vk##name)next_command(dispatchable, "vk" #name))

/* The first structure of that type from `chain` on, or NULL. */
void *find_structure(const void *chain, VkStructureType type);

#endif
