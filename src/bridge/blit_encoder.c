#include "message.h"

ACTION(vkmtl_blit_encoder_end_encoding, vkmtl_blit_encoder, encoder, "endEncoding")

void vkmtl_blit_encoder_copy_buffer_to_buffer(vkmtl_blit_encoder *encoder, vkmtl_buffer *source,
                                              size_t source_offset, vkmtl_buffer *destination,
                                              size_t destination_offset, size_t size)
{
    POST(encoder, "copyFromBuffer:sourceOffset:toBuffer:destinationOffset:size:", source,
         source_offset, destination, destination_offset, size);
}

void vkmtl_blit_encoder_copy_buffer_to_texture(vkmtl_blit_encoder *encoder,
                                               vkmtl_buffer_location source,
                                               vkmtl_texture_location destination, vkmtl_size size,
                                               vkmtl_blit_option option)
{
    POST(encoder,
         "copyFromBuffer:sourceOffset:sourceBytesPerRow:sourceBytesPerImage:sourceSize:"
         "toTexture:destinationSlice:destinationLevel:destinationOrigin:options:",
         source.buffer, source.offset, source.bytes_per_row,
         image_pitch(source.bytes_per_image, size), size, destination.texture, destination.slice,
         destination.level, destination.origin, (size_t)option);
}

void vkmtl_blit_encoder_copy_texture_to_buffer(vkmtl_blit_encoder *encoder,
                                               vkmtl_texture_location source,
                                               vkmtl_buffer_location destination, vkmtl_size size,
                                               vkmtl_blit_option option)
{
    POST(encoder,
         "copyFromTexture:sourceSlice:sourceLevel:sourceOrigin:sourceSize:"
         "toBuffer:destinationOffset:destinationBytesPerRow:destinationBytesPerImage:options:",
         source.texture, source.slice, source.level, source.origin, size, destination.buffer,
         destination.offset, destination.bytes_per_row,
         image_pitch(destination.bytes_per_image, size), (size_t)option);
}

void vkmtl_blit_encoder_copy_texture_to_texture(vkmtl_blit_encoder *encoder,
                                                vkmtl_texture_location source,
                                                vkmtl_texture_location destination, vkmtl_size size)
{
    POST(encoder,
         "copyFromTexture:sourceSlice:sourceLevel:sourceOrigin:sourceSize:"
         "toTexture:destinationSlice:destinationLevel:destinationOrigin:",
         source.texture, source.slice, source.level, source.origin, size, destination.texture,
         destination.slice, destination.level, destination.origin);
}

void vkmtl_blit_encoder_copy_texture_levels(vkmtl_blit_encoder *encoder,
                                            vkmtl_texture_location source,
                                            vkmtl_texture_location destination, size_t slice_count,
                                            size_t level_count)
{
    POST(encoder,
         "copyFromTexture:sourceSlice:sourceLevel:"
         "toTexture:destinationSlice:destinationLevel:sliceCount:levelCount:",
         source.texture, source.slice, source.level, destination.texture, destination.slice,
         destination.level, slice_count, level_count);
}

void vkmtl_blit_encoder_copy_whole_texture(vkmtl_blit_encoder *encoder, vkmtl_texture *source,
                                           vkmtl_texture *destination)
{
    POST(encoder, "copyFromTexture:toTexture:", source, destination);
}

void vkmtl_blit_encoder_fill_buffer(vkmtl_blit_encoder *encoder, vkmtl_buffer *buffer,
                                    vkmtl_range range, uint8_t value)
{
    POST(encoder, "fillBuffer:range:value:", buffer, range, value);
}

void vkmtl_blit_encoder_generate_mipmaps(vkmtl_blit_encoder *encoder, vkmtl_texture *texture)
{
    POST(encoder, "generateMipmapsForTexture:", texture);
}

void vkmtl_blit_encoder_synchronize_resource(vkmtl_blit_encoder *encoder, vkmtl_resource *resource)
{
    POST(encoder, "synchronizeResource:", resource);
}

void vkmtl_blit_encoder_optimize_contents_for_gpu_access(vkmtl_blit_encoder *encoder,
                                                         vkmtl_texture *texture)
{
    POST(encoder, "optimizeContentsForGPUAccess:", texture);
}

void vkmtl_blit_encoder_optimize_contents_for_cpu_access(vkmtl_blit_encoder *encoder,
                                                         vkmtl_texture *texture)
{
    POST(encoder, "optimizeContentsForCPUAccess:", texture);
}
