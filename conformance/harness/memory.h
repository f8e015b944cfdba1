/* Device memory and buffers. Every `next` is chained to the create info, and may be NULL. */
#ifndef HARNESS_MEMORY_H
#define HARNESS_MEMORY_H

#include "harness/check.h"
#include "harness/context.h"

#define MEMORY_MAPPABLE (VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT)

/* The first of `type_bits` that is mappable and coherent, else the first of them. */
uint32_t memory_type(const struct context *ctx, uint32_t type_bits);

/* The context owns the memory if the call succeeds. */
VkResult memory_try_allocate(struct context *ctx, VkDeviceSize size, uint32_t type_bits,
                             const void *next, VkDeviceMemory *memory);
VkDeviceMemory memory_allocate(struct context *ctx, VkDeviceSize size, uint32_t type_bits,
                               const void *next);
uint8_t *memory_map(struct context *ctx, VkDeviceMemory memory);
#ifdef VK_VERSION_1_4
/* With vkMapMemory2, from `offset` to the end, and vkUnmapMemory2. */
uint8_t *memory_map2(struct context *ctx, VkDeviceMemory memory, VkDeviceSize offset);
void memory_unmap2(struct context *ctx, VkDeviceMemory memory);
#endif

struct buffer {
    VkBuffer handle;
    VkDeviceMemory memory;
    VkDeviceSize size;
    uint8_t *data; /* Mapped. */
};

/* Buffers serve transfers, storage, texel views and indirect commands. */
VkBuffer buffer_create_unbound(struct context *ctx, VkDeviceSize size, const void *next);
/* A mapped buffer on memory of its own; `memory_next` is chained to the allocation. */
struct buffer buffer_create(struct context *ctx, VkDeviceSize size, const void *memory_next);
struct buffer buffer_create_with(struct context *ctx, struct bytes contents);
void buffer_destroy(struct context *ctx, const struct buffer *buffer);
VkBufferView buffer_view_create(struct context *ctx, VkBuffer buffer, VkFormat format,
                                VkDeviceSize offset, VkDeviceSize range, const void *next);

/* A mapped buffer with a device address. */
struct addressed_buffer {
    VkBuffer handle;
    VkDeviceAddress address;
    uint8_t *data;
};
struct addressed_buffer addressed_buffer_create(struct context *ctx, VkDeviceSize size,
                                                VkBufferUsageFlags usage);

/* Move bytes with the queue, and wait for it. */
void buffer_write(struct context *ctx, VkBuffer buffer, VkDeviceSize offset, struct bytes contents);
struct bytes buffer_read(struct context *ctx, VkBuffer buffer, VkDeviceSize offset, size_t size);

#endif
