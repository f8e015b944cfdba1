#include "descriptor.h"

OBJECT_GETTER(vkmtl_device, vkmtl_heap_device, vkmtl_heap, heap, "device")
VALUE_GETTER(vkmtl_heap_kind, vkmtl_heap_type, vkmtl_heap, heap, "type")
VALUE_GETTER(vkmtl_storage_mode, vkmtl_heap_storage_mode, vkmtl_heap, heap, "storageMode")
VALUE_GETTER(vkmtl_resource_options, vkmtl_heap_resource_options, vkmtl_heap, heap,
             "resourceOptions")
VALUE_GETTER(size_t, vkmtl_heap_size, vkmtl_heap, heap, "size")
VALUE_GETTER(size_t, vkmtl_heap_used_size, vkmtl_heap, heap, "usedSize")

vkmtl_buffer *vkmtl_heap_new_buffer(vkmtl_heap *heap, size_t length, vkmtl_resource_options options)
{
    AUTORELEASE_POOL;
    return SEND(vkmtl_buffer *, heap, "newBufferWithLength:options:", length, options);
}

vkmtl_buffer *vkmtl_heap_new_buffer_at_offset(vkmtl_heap *heap, size_t length,
                                              vkmtl_resource_options options, size_t offset)
{
    AUTORELEASE_POOL;
    return SEND(vkmtl_buffer *, heap, "newBufferWithLength:options:offset:", length, options,
                offset);
}

vkmtl_texture *vkmtl_heap_new_texture(vkmtl_heap *heap, const vkmtl_texture_descriptor *descriptor)
{
    SCOPED_DESCRIPTOR(object, texture_descriptor_new(descriptor));
    return object ? SEND(vkmtl_texture *, heap, "newTextureWithDescriptor:", object) : NULL;
}

vkmtl_texture *vkmtl_heap_new_texture_at_offset(vkmtl_heap *heap,
                                                const vkmtl_texture_descriptor *descriptor,
                                                size_t offset)
{
    SCOPED_DESCRIPTOR(object, texture_descriptor_new(descriptor));
    return object ? SEND(vkmtl_texture *, heap, "newTextureWithDescriptor:offset:", object, offset)
                  : NULL;
}
