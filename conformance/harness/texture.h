/* Metal's side of an image: textures, surfaces and their pixels, which are tightly packed. */
#ifndef HARNESS_TEXTURE_H
#define HARNESS_TEXTURE_H

#include <vkmetal/metal.h>

#include "harness/image.h"

/* The system's default device, and a queue on it that Vulkan knows nothing of. Borrowed. */
vkmtl_device *metal_device(void);
vkmtl_command_queue *metal_queue(void);

/* A command buffer on metal_queue() with an open blit encoder. */
struct blit {
    vkmtl_command_buffer *commands;
    vkmtl_blit_encoder *encoder;
};
struct blit blit_begin(void);
/* Commits it, waits for it and releases it. */
void blit_run(struct blit blit);

/* A shared-storage texture like one plane of the image, with every usage that the image has. */
vkmtl_texture_descriptor texture_descriptor(const struct image_options *options, uint32_t plane);
/* Owned. */
vkmtl_texture *texture_new(const struct image_options *options, uint32_t plane,
                           vkmtl_storage_mode storage);

/* A surface like the image, planar if it is. A `pitch` of 0 leaves the rows to IOSurface. Owned. */
vkmtl_iosurface *surface_new(const struct image_options *options, uint32_t pixel_format,
                             size_t pitch);

/* With the CPU where Metal allows it, else with a blit that they wait for. */
struct bytes texture_read(vkmtl_texture *texture, struct subresource subresource);
void texture_write(vkmtl_texture *texture, struct subresource subresource, struct bytes pixels);

struct bytes surface_read(vkmtl_iosurface *surface, size_t plane);
void surface_write(vkmtl_iosurface *surface, size_t plane, struct bytes pixels);

/* Convert between packed pixels and `rows` rows that lie `pitch` bytes apart. */
struct bytes rows_read(const void *base, size_t pitch, size_t row_bytes, size_t rows);
void rows_write(void *base, size_t pitch, size_t rows, struct bytes pixels);

#endif
