/* What the files of the test driver share. */
#ifndef TESTS_LAYERS_DRIVER_PARTS_H
#define TESTS_LAYERS_DRIVER_PARTS_H

#include <vkmetal/metal.h>

#include "glue.h"
#include "test_driver.h"

#define HANDLE_TYPES(bits) ((VkExternalMemoryHandleTypeFlags)(bits))
#define HOST_HANDLE_TYPE HANDLE_TYPES(VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_ALLOCATION_BIT_EXT)
#define HEAP_HANDLE_TYPE HANDLE_TYPES(VK_EXTERNAL_MEMORY_HANDLE_TYPE_MTLHEAP_BIT_EXT)
#define METAL_HANDLE_TYPES                                                                         \
    HANDLE_TYPES(VK_EXTERNAL_MEMORY_HANDLE_TYPE_MTLBUFFER_BIT_EXT |                                \
                 VK_EXTERNAL_MEMORY_HANDLE_TYPE_MTLTEXTURE_BIT_EXT | HEAP_HANDLE_TYPE)

/* The memory types of TRAIT_VIDEO_MEMORY. Each is the real driver's first. */
enum {
    TYPE_VIDEO,
    TYPE_VISIBLE_VIDEO,
    TYPE_SYSTEM,
    TYPE_COUNT,
};

/* driver_pose.c */
bool has_trait(unsigned any_of);
VkExternalMemoryHandleTypeFlags native_handle_types(void);
void trespass(const char *call, const char *what);
void observe(const void *info);

/* driver_support.c */
/* Whether the traits leave the driver that handle type. */
bool takes_handle_type(VkExternalMemoryHandleTypeFlags type, bool for_optimal_image);
bool takes_linear_image(VkFormat format, VkImageType type, VkImageUsageFlags usage);
PFN_vkVoidFunction support_hook(const char *name);

/* driver_chain.c */
struct real_chain {
    VkExternalMemoryHandleTypeFlags handle_types; /* Of a resource, or exported, as given. */
    union real_link {
        VkBaseOutStructure base;
        VkExportMemoryAllocateInfo exported;
        VkExternalMemoryBufferCreateInfo buffer;
        VkExternalMemoryImageCreateInfo image;
        VkMemoryAllocateFlagsInfo flags;
        char room[64];
    } links[16];
};
/* Counts Metal handle types as native uses or trespasses. */
void judge_handle_types(const char *call, VkExternalMemoryHandleTypeFlags types);
/*
 * Judges the Metal parts of a chain, and returns what the real driver should get, made in `real`.
 * `is_heap` says that this is an allocation, which will reach it as an import of host memory.
 */
const void *translate_chain(const char *call, const void *chain, bool is_heap,
                            struct real_chain *real);

/* driver_records.c. What the driver remembers of an allocation, a buffer or an image. */
struct record {
    uint64_t handle;
    /* Of a device. */
    bool enabled_metal;
    /* Of a resource. */
    VkExternalMemoryHandleTypeFlags handle_types;
    bool lies_elsewhere;
    VkDeviceMemory elsewhere;
    /* Of an allocation. */
    VkExternalMemoryHandleTypeFlags exported_types, imported_type;
    VkDeviceSize size;
    uint32_t memory_type;
    vkmtl_heap *heap;
    vkmtl_buffer *heap_buffer;
    void *placed_at;
};
void record_store(const struct record *record);
/* Both give zeros for a handle without a record. */
struct record record_find(uint64_t handle);
struct record record_take(uint64_t handle);

/* driver_present.c */
VkResult posed_fence_status(VkDevice device, VkFence fence);
/* Waits while a fence is held back. Returns true and `result` if the wait ended meanwhile. */
bool wait_out_late_fences(VkDevice device, uint32_t count, const VkFence *fences, bool all,
                          uint64_t *timeout, VkResult *result);
PFN_vkVoidFunction present_hook(const char *name);

/* driver_metal.c, driver_memory.c, driver_queue.c and driver_resources.c */
PFN_vkVoidFunction native_metal_hook(const char *name);
PFN_vkVoidFunction creation_hook(const char *name);
PFN_vkVoidFunction memory_hook(const char *name);
PFN_vkVoidFunction queue_hook(const char *name);
PFN_vkVoidFunction resource_hook(const char *name);

/* driver_faults.c. Whether this call is the one to fail. */
bool call_fails(void);

#endif
