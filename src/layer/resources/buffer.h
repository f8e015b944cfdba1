/* A VkBuffer and a VkBufferView. */
#ifndef LAYER_RESOURCES_BUFFER_H
#define LAYER_RESOURCES_BUFFER_H

#include "checks/report.h"

struct buffer {
    struct object object;
    VkDeviceMemory memory; /* A handle, since memory may be freed before its buffers. */
    VkDeviceSize offset, size;
    VkExternalMemoryHandleTypeFlags driver_types;
    bool is_storage;
};

struct buffer_view {
    struct object object;
    VkDeviceMemory memory;
    VkDeviceSize offset, size; /* In the memory. */
    VkFormat format;
    bool is_storage;
    bool is_declared;
    vkmtl_texture *_Atomic texture;
};

/* Borrowed, and made on first use. NULL, with a report, when it cannot be. */
vkmtl_texture *buffer_view_texture(const struct call *call, struct buffer_view *view);

#endif
