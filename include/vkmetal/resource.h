/* MTLResource: what buffers and textures have in common. */
#ifndef VKMETAL_RESOURCE_H
#define VKMETAL_RESOURCE_H

#include <vkmetal/types.h>

typedef enum vkmtl_storage_mode {
    VKMTL_STORAGE_MODE_SHARED = 0,
    VKMTL_STORAGE_MODE_MANAGED = 1,
    VKMTL_STORAGE_MODE_PRIVATE = 2,
    VKMTL_STORAGE_MODE_MEMORYLESS = 3,
} vkmtl_storage_mode;

typedef enum vkmtl_hazard_tracking_mode {
    VKMTL_HAZARD_TRACKING_MODE_DEFAULT = 0,
    VKMTL_HAZARD_TRACKING_MODE_UNTRACKED = 1,
    VKMTL_HAZARD_TRACKING_MODE_TRACKED = 2,
} vkmtl_hazard_tracking_mode;

typedef size_t vkmtl_resource_options;
enum {
    VKMTL_RESOURCE_CPU_CACHE_MODE_WRITE_COMBINED = 0x1,
    VKMTL_RESOURCE_STORAGE_MODE_SHARED = 0x00,
    VKMTL_RESOURCE_STORAGE_MODE_MANAGED = 0x10,
    VKMTL_RESOURCE_STORAGE_MODE_PRIVATE = 0x20,
    VKMTL_RESOURCE_STORAGE_MODE_MEMORYLESS = 0x30,
    VKMTL_RESOURCE_HAZARD_TRACKING_MODE_UNTRACKED = 0x100,
    VKMTL_RESOURCE_HAZARD_TRACKING_MODE_TRACKED = 0x200,
};

VKMTL_API vkmtl_device *vkmtl_resource_device(vkmtl_resource *resource);
VKMTL_API vkmtl_storage_mode vkmtl_resource_storage_mode(vkmtl_resource *resource);
VKMTL_API vkmtl_resource_options vkmtl_resource_resource_options(vkmtl_resource *resource);
/* NULL and 0 for a resource that is not in a heap. */
VKMTL_API vkmtl_heap *vkmtl_resource_heap(vkmtl_resource *resource);
VKMTL_API size_t vkmtl_resource_heap_offset(vkmtl_resource *resource);
VKMTL_API size_t vkmtl_resource_allocated_size(vkmtl_resource *resource);

#endif
