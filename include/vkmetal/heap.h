/* MTLHeap. */
#ifndef VKMETAL_HEAP_H
#define VKMETAL_HEAP_H

#include <vkmetal/texture.h>

typedef enum vkmtl_heap_kind {
    VKMTL_HEAP_TYPE_AUTOMATIC = 0,
    VKMTL_HEAP_TYPE_PLACEMENT = 1,
    VKMTL_HEAP_TYPE_SPARSE = 2,
} vkmtl_heap_kind;

typedef struct vkmtl_heap_descriptor {
    size_t size;
    vkmtl_heap_kind type;
    vkmtl_storage_mode storage_mode;
    vkmtl_hazard_tracking_mode hazard_tracking_mode;
    bool write_combined;
} vkmtl_heap_descriptor;

VKMTL_API vkmtl_device *vkmtl_heap_device(vkmtl_heap *heap);
VKMTL_API vkmtl_heap_kind vkmtl_heap_type(vkmtl_heap *heap);
VKMTL_API vkmtl_storage_mode vkmtl_heap_storage_mode(vkmtl_heap *heap);
/* The options that suit a resource in this heap. */
VKMTL_API vkmtl_resource_options vkmtl_heap_resource_options(vkmtl_heap *heap);
VKMTL_API size_t vkmtl_heap_size(vkmtl_heap *heap);
VKMTL_API size_t vkmtl_heap_used_size(vkmtl_heap *heap);

/* For automatic heaps. NULL when the heap is full. */
VKMTL_API vkmtl_buffer *vkmtl_heap_new_buffer(vkmtl_heap *heap, size_t length,
                                              vkmtl_resource_options options);
VKMTL_API vkmtl_texture *vkmtl_heap_new_texture(vkmtl_heap *heap,
                                                const vkmtl_texture_descriptor *descriptor);

/* For placement heaps. Resources that overlap share their bytes. */
VKMTL_API vkmtl_buffer *vkmtl_heap_new_buffer_at_offset(vkmtl_heap *heap, size_t length,
                                                        vkmtl_resource_options options,
                                                        size_t offset);
VKMTL_API vkmtl_texture *
vkmtl_heap_new_texture_at_offset(vkmtl_heap *heap, const vkmtl_texture_descriptor *descriptor,
                                 size_t offset);

#endif
