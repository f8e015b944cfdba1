/* Checks that Vulkan and Metal have the same bytes, in both directions. */
#ifndef HARNESS_SHARING_H
#define HARNESS_SHARING_H

#include <vkmetal/metal.h>

#include "harness/image.h"

/* Noise that no earlier call has given. */
struct bytes fresh_bytes(size_t size);
struct bytes fresh_pixels(const struct image *image, struct subresource subresource);

/* Every aspect, level and layer of the image. The list lives until the case ends. */
const struct subresource *image_subresources(const struct image *image, size_t *count);

/* Each side writes every subresource, then the other reads them all. One texture for each plane. */
void check_planes_shared(struct context *ctx, struct image *image, vkmtl_texture *const planes[3]);
void check_texture_shared(struct context *ctx, struct image *image, vkmtl_texture *texture);
/* The same with the textures that the image exports. */
void check_exports_shared(struct context *ctx, struct image *image);
void check_surface_shared(struct context *ctx, struct image *image, vkmtl_iosurface *surface);
/* Each image writes and the other reads. They may be of different devices. */
void check_images_shared(struct context *first_ctx, struct image *first, struct context *second_ctx,
                         struct image *second);

/* The queue and the host each write `size` bytes at the start of the buffer and at `bytes`. */
void check_buffer_shared(struct context *ctx, VkBuffer buffer, uint8_t *bytes, size_t size);
/* A buffer for these external handle types, which may be 0, bound at `offset`. */
VkBuffer buffer_place(struct context *ctx, VkDeviceMemory memory, VkDeviceSize offset,
                      VkDeviceSize size, VkExternalMemoryHandleTypeFlags handle_types);

/* Imports a buffer or a heap with VK_EXT_external_memory_metal. */
VkDeviceMemory memory_import(struct context *ctx, VkExternalMemoryHandleTypeFlagBits type,
                             vkmtl_object *handle, VkDeviceSize size);
/* Creates an image and binds it to a texture, imported as dedicated memory. */
struct image image_on_texture_memory(struct context *ctx, const struct image_options *options,
                                     vkmtl_texture *texture);
/* Creates an image on an imported texture, and binds no memory. */
struct image image_on_texture(struct context *ctx, const struct image_options *options,
                              vkmtl_texture *texture);

/* Whole pages of the program's own, and the memory types that can import them. */
uint8_t *host_pages(size_t size);
uint32_t host_pointer_types(const struct context *ctx, const void *pages);

/* These Metal objects live until the case ends. */
vkmtl_buffer *metal_buffer(size_t size);
vkmtl_heap *metal_heap(size_t size, vkmtl_heap_kind kind);
/* A no-copy buffer of whole pages, between two pages that may not be touched. */
vkmtl_buffer *metal_guarded_buffer(size_t size);
/* The bytes of a shared placement heap, from its start. */
uint8_t *heap_bytes(vkmtl_heap *heap);
size_t page_size(void);
size_t round_up(size_t value, size_t multiple);

#endif
