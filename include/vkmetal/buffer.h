/* MTLBuffer. */
#ifndef VKMETAL_BUFFER_H
#define VKMETAL_BUFFER_H

#include <vkmetal/texture.h>

VKMTL_API size_t vkmtl_buffer_length(vkmtl_buffer *buffer);
/* NULL for private storage. */
VKMTL_API void *vkmtl_buffer_contents(vkmtl_buffer *buffer);
/* Only for managed storage. */
VKMTL_API void vkmtl_buffer_did_modify_range(vkmtl_buffer *buffer, vkmtl_range range);
/* The descriptor's storage mode must be the buffer's. The device gives the alignment of `offset`
 * and `bytes_per_row`. */
VKMTL_API vkmtl_texture *vkmtl_buffer_new_texture(vkmtl_buffer *buffer,
                                                  const vkmtl_texture_descriptor *descriptor,
                                                  size_t offset, size_t bytes_per_row);
/* A hint, which Apple's Metal ignores: only the caller has had this buffer. The writes to its
 * textures are counted (vkmtl_texture_write_count) until one of them is asked for the buffer. */
VKMTL_API void vkmtl_buffer_seal(vkmtl_buffer *buffer);

#endif
