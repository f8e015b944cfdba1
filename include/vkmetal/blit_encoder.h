/* MTLBlitCommandEncoder. */
#ifndef VKMETAL_BLIT_ENCODER_H
#define VKMETAL_BLIT_ENCODER_H

#include <vkmetal/types.h>

/* A copy between a buffer and a depth-stencil texture picks one aspect: 4 bytes a texel for depth,
 * 1 for stencil. */
typedef enum vkmtl_blit_option {
    VKMTL_BLIT_OPTION_NONE = 0,
    VKMTL_BLIT_OPTION_DEPTH_FROM_DEPTH_STENCIL = 1,
    VKMTL_BLIT_OPTION_STENCIL_FROM_DEPTH_STENCIL = 2,
    VKMTL_BLIT_OPTION_ROW_LINEAR_PVRTC = 4,
} vkmtl_blit_option;

/* Where a copy starts in a texture. */
typedef struct vkmtl_texture_location {
    vkmtl_texture *texture;
    size_t slice, level;
    vkmtl_origin origin;
} vkmtl_texture_location;

/* Where texels lie in a buffer. `bytes_per_image` matters only for a copy more than one deep. */
typedef struct vkmtl_buffer_location {
    vkmtl_buffer *buffer;
    size_t offset, bytes_per_row, bytes_per_image;
} vkmtl_buffer_location;

VKMTL_API void vkmtl_blit_encoder_copy_buffer_to_buffer(vkmtl_blit_encoder *encoder,
                                                        vkmtl_buffer *source, size_t source_offset,
                                                        vkmtl_buffer *destination,
                                                        size_t destination_offset, size_t size);
VKMTL_API void vkmtl_blit_encoder_copy_buffer_to_texture(vkmtl_blit_encoder *encoder,
                                                         vkmtl_buffer_location source,
                                                         vkmtl_texture_location destination,
                                                         vkmtl_size size, vkmtl_blit_option option);
VKMTL_API void vkmtl_blit_encoder_copy_texture_to_buffer(vkmtl_blit_encoder *encoder,
                                                         vkmtl_texture_location source,
                                                         vkmtl_buffer_location destination,
                                                         vkmtl_size size, vkmtl_blit_option option);
VKMTL_API void vkmtl_blit_encoder_copy_texture_to_texture(vkmtl_blit_encoder *encoder,
                                                          vkmtl_texture_location source,
                                                          vkmtl_texture_location destination,
                                                          vkmtl_size size);
/* Whole levels of whole slices; the origins are ignored. */
VKMTL_API void vkmtl_blit_encoder_copy_texture_levels(vkmtl_blit_encoder *encoder,
                                                      vkmtl_texture_location source,
                                                      vkmtl_texture_location destination,
                                                      size_t slice_count, size_t level_count);
/* Every slice and every level of equal size that the two have in common. */
VKMTL_API void vkmtl_blit_encoder_copy_whole_texture(vkmtl_blit_encoder *encoder,
                                                     vkmtl_texture *source,
                                                     vkmtl_texture *destination);

VKMTL_API void vkmtl_blit_encoder_fill_buffer(vkmtl_blit_encoder *encoder, vkmtl_buffer *buffer,
                                              vkmtl_range range, uint8_t value);
VKMTL_API void vkmtl_blit_encoder_generate_mipmaps(vkmtl_blit_encoder *encoder,
                                                   vkmtl_texture *texture);
/* Only for managed storage. */
VKMTL_API void vkmtl_blit_encoder_synchronize_resource(vkmtl_blit_encoder *encoder,
                                                       vkmtl_resource *resource);
VKMTL_API void vkmtl_blit_encoder_optimize_contents_for_gpu_access(vkmtl_blit_encoder *encoder,
                                                                   vkmtl_texture *texture);
VKMTL_API void vkmtl_blit_encoder_optimize_contents_for_cpu_access(vkmtl_blit_encoder *encoder,
                                                                   vkmtl_texture *texture);

/* The encoder must still be released. */
VKMTL_API void vkmtl_blit_encoder_end_encoding(vkmtl_blit_encoder *encoder);

#endif
