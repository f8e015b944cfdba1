/* A VkDeviceMemory. */
#ifndef LAYER_CORE_MEMORY_H
#define LAYER_CORE_MEMORY_H

#include "checks/report.h"
#include "util/list.h"

enum memory_source {
    MEMORY_DRIVER,       /* The driver allocated or imported it. */
    MEMORY_PROGRAM_HOST, /* The program's own host pointer. */
    MEMORY_PAGES,        /* The layer's pages, which become a buffer when one is needed. */
    MEMORY_METAL,        /* The bytes of a Metal object. */
};

struct memory {
    struct object object;
    enum memory_source source;
    VkDeviceSize size;
    VkDeviceSize base_offset; /* Of the program's byte 0 in the driver's allocation. */
    /* The address of byte 0. For MEMORY_DRIVER, only while it is mapped, under the shadow lock. */
    uint8_t *bytes;
    size_t page_bytes; /* For MEMORY_PAGES. */

    vkmtl_buffer *_Atomic buffer;
    vkmtl_heap *heap;
    vkmtl_texture *texture;
    vkmtl_object *keeper; /* Owns `bytes` when none of the above does. */

    VkExternalMemoryHandleTypeFlags export_types;
    bool has_export_info;
    bool is_declared; /* vkExportMetalObjectsEXT may ask for its buffer. */
    bool is_host_visible;

    /* Under the shadow lock. */
    bool was_mapped;
    bool stays_mapped;
    struct list bindings; /* Of shared images. */
};

/* Whether the driver sees it as an imported host allocation. */
static inline bool memory_is_host_import(const struct memory *memory)
{
    return memory->source != MEMORY_DRIVER;
}

/* The buffer across the memory, made now if its bytes allow that. Borrowed. NULL with VK_SUCCESS
 * means that they do not. */
VkResult memory_get_buffer(struct device *device, struct memory *memory, vkmtl_buffer **buffer);

/* Makes `bytes` valid for good, on host-visible memory. Needs the shadow lock. */
VkResult memory_keep_mapped(struct device *device, struct memory *memory);

#endif
