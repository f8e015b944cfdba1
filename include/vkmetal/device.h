/* MTLDevice. */
#ifndef VKMETAL_DEVICE_H
#define VKMETAL_DEVICE_H

#include <vkmetal/heap.h>
#include <vkmetal/texture.h>

/* Runs once, on the thread that releases the buffer last. */
typedef void (*vkmtl_buffer_deallocator)(void *bytes, size_t length, void *context);

VKMTL_API vkmtl_device *vkmtl_create_system_default_device(void);
/* Fills in at most `capacity` devices, each for the caller to release. Returns how many it gave. */
VKMTL_API size_t vkmtl_copy_all_devices(vkmtl_device **devices, size_t capacity);

/* Copies the name as snprintf would and returns its length in bytes. */
VKMTL_API size_t vkmtl_device_get_name(vkmtl_device *device, char *text, size_t capacity);
VKMTL_API uint64_t vkmtl_device_registry_id(vkmtl_device *device);
VKMTL_API bool vkmtl_device_has_unified_memory(vkmtl_device *device);
/* Whether its textures and heaps can have shared storage. Only Apple's own GPUs' can. */
VKMTL_API bool vkmtl_device_has_shared_textures(vkmtl_device *device);
VKMTL_API size_t vkmtl_device_max_buffer_length(vkmtl_device *device);
VKMTL_API size_t vkmtl_device_current_allocated_size(vkmtl_device *device);
VKMTL_API bool vkmtl_device_supports_pixel_format(vkmtl_device *device, vkmtl_pixel_format format);
VKMTL_API bool vkmtl_device_supports_texture_sample_count(vkmtl_device *device, size_t count);

/* Only for formats that a texture on a buffer can have: not depth, stencil or compressed ones. */
VKMTL_API size_t vkmtl_device_minimum_linear_texture_alignment(vkmtl_device *device,
                                                               vkmtl_pixel_format format);
VKMTL_API size_t vkmtl_device_minimum_texture_buffer_alignment(vkmtl_device *device,
                                                               vkmtl_pixel_format format);

VKMTL_API vkmtl_size_and_align vkmtl_device_heap_buffer_size_and_align(
    vkmtl_device *device, size_t length, vkmtl_resource_options options);
VKMTL_API vkmtl_size_and_align vkmtl_device_heap_texture_size_and_align(
    vkmtl_device *device, const vkmtl_texture_descriptor *descriptor);

/* Asking a queue for a command buffer blocks while `count` of them (64 by default)
 * are unfinished. */
VKMTL_API vkmtl_command_queue *vkmtl_device_new_command_queue(vkmtl_device *device);
VKMTL_API vkmtl_command_queue *
vkmtl_device_new_command_queue_with_max_command_buffer_count(vkmtl_device *device, size_t count);

VKMTL_API vkmtl_buffer *vkmtl_device_new_buffer(vkmtl_device *device, size_t length,
                                                vkmtl_resource_options options);
VKMTL_API vkmtl_buffer *vkmtl_device_new_buffer_with_bytes(vkmtl_device *device, const void *bytes,
                                                           size_t length,
                                                           vkmtl_resource_options options);
/* `bytes` and `length` are whole pages. `deallocator` may be NULL, and is not called on failure. */
VKMTL_API vkmtl_buffer *
vkmtl_device_new_buffer_with_bytes_no_copy(vkmtl_device *device, void *bytes, size_t length,
                                           vkmtl_resource_options options,
                                           vkmtl_buffer_deallocator deallocator, void *context);

VKMTL_API vkmtl_heap *vkmtl_device_new_heap(vkmtl_device *device,
                                            const vkmtl_heap_descriptor *descriptor);

VKMTL_API vkmtl_texture *vkmtl_device_new_texture(vkmtl_device *device,
                                                  const vkmtl_texture_descriptor *descriptor);
VKMTL_API vkmtl_texture *
vkmtl_device_new_texture_with_iosurface(vkmtl_device *device,
                                        const vkmtl_texture_descriptor *descriptor,
                                        vkmtl_iosurface *surface, size_t plane);
/* A texture that other processes can open. Its storage must be private. */
VKMTL_API vkmtl_texture *
vkmtl_device_new_shared_texture(vkmtl_device *device, const vkmtl_texture_descriptor *descriptor);
VKMTL_API vkmtl_texture *
vkmtl_device_new_shared_texture_with_handle(vkmtl_device *device,
                                            vkmtl_shared_texture_handle *handle);

VKMTL_API vkmtl_shared_event *vkmtl_device_new_shared_event(vkmtl_device *device);
VKMTL_API vkmtl_shared_event *
vkmtl_device_new_shared_event_with_handle(vkmtl_device *device, vkmtl_shared_event_handle *handle);

#endif
