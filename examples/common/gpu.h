/* A Vulkan device with VK_EXT_metal_objects, and the Metal device that goes with it. */
#ifndef EXAMPLE_GPU_H
#define EXAMPLE_GPU_H

#include <vkmetal/metal.h>
#include <vkmetal/vulkan.h>

#define CHECK(call) check_result(call, #call)
void check_result(VkResult result, const char *call);

struct gpu {
    VkInstance instance;
    VkPhysicalDevice physical_device;
    VkPhysicalDeviceProperties properties;
    VkDevice device;
    VkQueue queue;
    VkCommandPool pool;
    PFN_vkExportMetalObjectsEXT export_objects;
    vkmtl_device *metal;
};

/* One counter with two faces. The event is borrowed from the semaphore. */
struct timeline {
    VkSemaphore semaphore;
    vkmtl_shared_event *event;
};

/* A value of a timeline; all zero for none. */
struct moment {
    VkSemaphore semaphore;
    uint64_t value;
};

void gpu_init(struct gpu *gpu);
void gpu_finish(struct gpu *gpu);

/* Fills in a chain of VkExportMetal...InfoEXT structures. */
void gpu_export(const struct gpu *gpu, const void *chain);

struct timeline gpu_create_timeline(const struct gpu *gpu);
void gpu_wait(const struct gpu *gpu, struct moment moment);

/* Starts recording, and first allocates the command buffer if it is null. */
void gpu_begin(const struct gpu *gpu, VkCommandBuffer *commands);
/* Ends recording and submits. */
void gpu_submit(const struct gpu *gpu, VkCommandBuffer commands, struct moment wait,
                struct moment signal);

#endif
