#include "descriptor.h"

VALUE_GETTER(size_t, vkmtl_buffer_length, vkmtl_buffer, buffer, "length")

void *vkmtl_buffer_contents(vkmtl_buffer *buffer)
{
    /* Metal's validation stops a program that asks a private buffer. */
    if (vkmtl_resource_storage_mode(buffer) == VKMTL_STORAGE_MODE_PRIVATE)
        return NULL;
    return SEND(void *, buffer, "contents");
}

void vkmtl_buffer_did_modify_range(vkmtl_buffer *buffer, vkmtl_range range)
{
    SEND(void, buffer, "didModifyRange:", range);
}

vkmtl_texture *vkmtl_buffer_new_texture(vkmtl_buffer *buffer,
                                        const vkmtl_texture_descriptor *descriptor, size_t offset,
                                        size_t bytes_per_row)
{
    SCOPED_DESCRIPTOR(object, texture_descriptor_new(descriptor));
    return object
               ? SEND(vkmtl_texture *, buffer,
                      "newTextureWithDescriptor:offset:bytesPerRow:", object, offset, bytes_per_row)
               : NULL;
}

void vkmtl_buffer_seal(vkmtl_buffer *buffer)
{
    if (HAS_HINT(buffer, "hostmetalSeal"))
        SEND(void, buffer, "hostmetalSeal");
}
