/* Asks the Vulkan loader what each physical device has, with the layer or without it. */
#ifndef VKMETAL_CLI_PROBE_H
#define VKMETAL_CLI_PROBE_H

#include <stdbool.h>

#include <vkmetal/vulkan.h>

enum capability {
    CAPABILITY_METAL_OBJECTS,
    CAPABILITY_EXTERNAL_MEMORY_METAL,
    CAPABILITY_BUFFER_HANDLES,
    CAPABILITY_TEXTURE_HANDLES,
    CAPABILITY_HEAP_HANDLES,
    CAPABILITY_COUNT,
};

struct probed_device {
    VkPhysicalDeviceProperties properties;
    VkPhysicalDeviceDriverProperties driver; /* empty strings if the driver does not say */
    bool has_host_import;
    bool has_timelines;
    bool has[CAPABILITY_COUNT];
};

struct probe {
    struct probed_device *devices;
    uint32_t count;
};

/* Call probe_finish whatever this returns. */
VkResult probe_init(struct probe *probe, bool with_layer);
void probe_finish(struct probe *probe);

#endif
