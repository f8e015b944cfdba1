/* A VkDeviceMemory. */
#ifndef LAYER_CORE_MEMORY_H
#define LAYER_CORE_MEMORY_H

#include "core/device.h"
#include "util/array.h"
#include "util/list.h"
#include "util/pages.h"

/* Where the driver's allocation has its bytes from. */
enum memory_source {
    MEMORY_DRIVER,       /* Its own. */
    MEMORY_FOREIGN,      /* Imported or exportable in a way that is no business of the layer's. */
    MEMORY_DRIVER_HEAP,  /* An MTLHeap that it exports or imported. */
    MEMORY_PROGRAM_HOST, /* The program's host pointer. */
    MEMORY_PAGES,        /* The layer's pages, which become a buffer when one is needed. */
    MEMORY_METAL,        /* The bytes of a Metal object, as host memory. */
};

/* The driver's mapping of an allocation. */
enum mapping_state {
    MAPPING_NONE,
    MAPPING_WHOLE,  /* For as long as the program has it mapped. */
    MAPPING_KEPT,   /* Whole, and for good, as the layer copies through it. */
    MAPPING_PLACED, /* As the program asked, with flags or structures that the layer passed on. */
};

struct memory_place {
    VkDeviceMemory memory;
    VkDeviceSize offset;
};

/* Every allocation has one, so it is packed. */
struct memory {
    struct object object;
    /* As the program asked. */
    VkDeviceSize size;
    VkMemoryAllocateFlags flags;
    VkExternalMemoryHandleTypeFlags export_types;
    uint8_t type_index;
    bool has_export_info;
    bool is_declared; /* vkExportMetalObjectsEXT may ask for its buffer. */

    /* As the driver has it. */
    uint8_t driver_type_index;
    enum memory_source source;
    /* What mappings give, where that is not the driver's business. Constant. */
    uint8_t *bytes;
    /* A heap's bytes once more, for resources that the driver can only bind to host memory. */
    VkDeviceMemory host_twin;

    /* Metal's side. `backing` is NULL until there is a buffer. */
    const struct backing *_Atomic backing;
    vkmtl_buffer *buffer;
    vkmtl_heap *heap;
    vkmtl_texture *texture;
    vkmtl_object *keeper; /* Owns `bytes` when none of the above does. */

    /* Under the backings' mapping lock. */
    enum mapping_state mapping_state;
    bool was_mapped;
    uint8_t *mapping;
    struct list bindings;               /* Of shared images. */
    ARRAY(vkmtl_buffer *) page_sharers; /* Buffers that show the driver's own pages. */
    struct memory_copy *copy;
};

static inline bool memory_is_host_visible(const struct device *device, const struct memory *memory)
{
    return device->driver->memory.memoryTypes[memory->type_index].propertyFlags &
           VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT;
}

/* Whether the layer made it an import of host memory. */
static inline bool memory_is_host_import(const struct memory *memory)
{
    return memory->source == MEMORY_PAGES || memory->source == MEMORY_METAL;
}

/* Of the program's byte 0 in the driver's allocation, since an import starts on a page. */
static inline VkDeviceSize memory_base_offset(const struct memory *memory)
{
    return memory_is_host_import(memory) ? (uintptr_t)memory->bytes % page_size() : 0;
}

#endif
