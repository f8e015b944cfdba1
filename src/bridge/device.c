#include "closure.h"
#include "descriptor.h"

enum {
    FAMILY_APPLE_2 = 1002,
    FAMILY_APPLE_3 = 1003,
    FAMILY_APPLE_6 = 1006
};

/* Metal has no query for a format. These are its runs of values, and what each needs. */
static const struct format_run {
    unsigned first, last;
    size_t family;     /* 0: any. */
    const char *query; /* A device property that must be true, or NULL. */
} format_runs[] = {
    {1, 1, 0, NULL},
    {10, 10, 0, NULL},
    {11, 11, FAMILY_APPLE_2, NULL},
    {12, 14, 0, NULL},
    {20, 20, 0, NULL},
    {22, 25, 0, NULL},
    {30, 30, 0, NULL},
    {31, 31, FAMILY_APPLE_2, NULL},
    {32, 34, 0, NULL},
    {40, 43, FAMILY_APPLE_2, NULL},
    {53, 55, 0, NULL},
    {60, 60, 0, NULL},
    {62, 65, 0, NULL},
    {70, 74, 0, NULL},
    {80, 81, 0, NULL},
    {90, 94, 0, NULL},
    {103, 105, 0, NULL},
    {110, 110, 0, NULL},
    {112, 115, 0, NULL},
    {123, 125, 0, NULL},
    {130, 135, 0, "supportsBCTextureCompression"},
    {140, 143, 0, "supportsBCTextureCompression"},
    {150, 153, 0, "supportsBCTextureCompression"},
    {160, 167, FAMILY_APPLE_2, NULL},
    {170, 170, FAMILY_APPLE_2, NULL},
    {172, 172, FAMILY_APPLE_2, NULL},
    {174, 174, FAMILY_APPLE_2, NULL},
    {176, 176, FAMILY_APPLE_2, NULL},
    {178, 183, FAMILY_APPLE_2, NULL},
    {186, 190, FAMILY_APPLE_2, NULL},
    {192, 200, FAMILY_APPLE_2, NULL},
    {204, 208, FAMILY_APPLE_2, NULL},
    {210, 218, FAMILY_APPLE_2, NULL},
    {222, 226, FAMILY_APPLE_6, NULL},
    {228, 236, FAMILY_APPLE_6, NULL},
    {240, 241, 0, NULL},
    {250, 250, 0, NULL},
    {252, 253, 0, NULL},
    {255, 255, 0, "isDepth24Stencil8PixelFormatSupported"},
    {260, 261, 0, NULL},
    {262, 262, 0, "isDepth24Stencil8PixelFormatSupported"},
    {552, 555, FAMILY_APPLE_3, NULL},
};

static bool device_says(vkmtl_device *device, const char *property)
{
    SEL selector = sel_registerName(property);
    return ((objc_bool(*)(const void *, SEL))method_for(device, selector))(device, selector);
}

bool vkmtl_device_supports_pixel_format(vkmtl_device *device, vkmtl_pixel_format format)
{
    for (size_t i = 0; device && i < sizeof(format_runs) / sizeof(*format_runs); i++) {
        const struct format_run *run = &format_runs[i];
        if (format >= run->first && format <= run->last)
            return (!run->family || SEND(objc_bool, device, "supportsFamily:", run->family)) &&
                   (!run->query || device_says(device, run->query));
    }
    return false;
}

vkmtl_device *vkmtl_create_system_default_device(void)
{
    AUTORELEASE_POOL;
    return (vkmtl_device *)MTLCreateSystemDefaultDevice();
}

size_t vkmtl_copy_all_devices(vkmtl_device **devices, size_t capacity)
{
    AUTORELEASE_POOL;
    id all = MTLCopyAllDevices();
    const size_t known = SEND(size_t, all, "count"), count = known < capacity ? known : capacity;
    for (size_t i = 0; i < count; i++)
        devices[i] = vkmtl_retain(SEND(vkmtl_device *, all, "objectAtIndex:", i));
    vkmtl_release(all);
    return count;
}

bool vkmtl_device_has_shared_textures(vkmtl_device *device)
{
    return SEND(objc_bool, device, "supportsFamily:", (size_t)FAMILY_APPLE_2);
}

size_t vkmtl_device_get_name(vkmtl_device *device, char *text, size_t capacity)
{
    AUTORELEASE_POOL;
    return copy_string(SEND(id, device, "name"), text, capacity);
}

VALUE_GETTER(uint64_t, vkmtl_device_registry_id, vkmtl_device, device, "registryID")
BOOL_GETTER(vkmtl_device_has_unified_memory, vkmtl_device, device, "hasUnifiedMemory")
VALUE_GETTER(size_t, vkmtl_device_max_buffer_length, vkmtl_device, device, "maxBufferLength")
VALUE_GETTER(size_t, vkmtl_device_current_allocated_size, vkmtl_device, device,
             "currentAllocatedSize")
OBJECT_GETTER(vkmtl_command_queue, vkmtl_device_new_command_queue, vkmtl_device, device,
              "newCommandQueue")
OBJECT_GETTER(vkmtl_shared_event, vkmtl_device_new_shared_event, vkmtl_device, device,
              "newSharedEvent")

bool vkmtl_device_supports_texture_sample_count(vkmtl_device *device, size_t count)
{
    return SEND(objc_bool, device, "supportsTextureSampleCount:", count);
}

size_t vkmtl_device_minimum_linear_texture_alignment(vkmtl_device *device,
                                                     vkmtl_pixel_format format)
{
    return SEND(size_t, device, "minimumLinearTextureAlignmentForPixelFormat:", (size_t)format);
}

size_t vkmtl_device_minimum_texture_buffer_alignment(vkmtl_device *device,
                                                     vkmtl_pixel_format format)
{
    return SEND(size_t, device, "minimumTextureBufferAlignmentForPixelFormat:", (size_t)format);
}

vkmtl_size_and_align vkmtl_device_heap_buffer_size_and_align(vkmtl_device *device, size_t length,
                                                             vkmtl_resource_options options)
{
    if (!device)
        return (vkmtl_size_and_align){0};
    return SEND(vkmtl_size_and_align, device, "heapBufferSizeAndAlignWithLength:options:", length,
                options);
}

vkmtl_size_and_align
vkmtl_device_heap_texture_size_and_align(vkmtl_device *device,
                                         const vkmtl_texture_descriptor *descriptor)
{
    SCOPED_DESCRIPTOR(object, texture_descriptor_new(descriptor));
    if (!device || !object)
        return (vkmtl_size_and_align){0};
    return SEND(vkmtl_size_and_align, device, "heapTextureSizeAndAlignWithDescriptor:", object);
}

vkmtl_command_queue *
vkmtl_device_new_command_queue_with_max_command_buffer_count(vkmtl_device *device, size_t count)
{
    AUTORELEASE_POOL;
    return SEND(vkmtl_command_queue *, device, "newCommandQueueWithMaxCommandBufferCount:", count);
}

vkmtl_buffer *vkmtl_device_new_buffer(vkmtl_device *device, size_t length,
                                      vkmtl_resource_options options)
{
    AUTORELEASE_POOL;
    return SEND(vkmtl_buffer *, device, "newBufferWithLength:options:", length, options);
}

vkmtl_buffer *vkmtl_device_new_buffer_with_bytes(vkmtl_device *device, const void *bytes,
                                                 size_t length, vkmtl_resource_options options)
{
    AUTORELEASE_POOL;
    return SEND(vkmtl_buffer *, device, "newBufferWithBytes:length:options:", bytes, length,
                options);
}

static void run_deallocator(struct closure *closure, void *bytes, size_t length)
{
    closure->deallocator(bytes, length, closure->context);
    closure_did_run(closure);
}

vkmtl_buffer *vkmtl_device_new_buffer_with_bytes_no_copy(vkmtl_device *device, void *bytes,
                                                         size_t length,
                                                         vkmtl_resource_options options,
                                                         vkmtl_buffer_deallocator deallocator,
                                                         void *context)
{
    struct closure *closure =
        deallocator
            ? closure_new((struct closure){
                  .invoke = (IMP)run_deallocator, .deallocator = deallocator, .context = context})
            : NULL;
    if (deallocator && !closure)
        return NULL;
    AUTORELEASE_POOL;
    vkmtl_buffer *buffer =
        SEND(vkmtl_buffer *, device, "newBufferWithBytesNoCopy:length:options:deallocator:", bytes,
             length, options, closure);
    if (closure)
        closure_hand_over(closure);
    return buffer;
}

vkmtl_heap *vkmtl_device_new_heap(vkmtl_device *device, const vkmtl_heap_descriptor *descriptor)
{
    SCOPED_DESCRIPTOR(object, heap_descriptor_new(descriptor));
    return object ? SEND(vkmtl_heap *, device, "newHeapWithDescriptor:", object) : NULL;
}

vkmtl_texture *vkmtl_device_new_texture(vkmtl_device *device,
                                        const vkmtl_texture_descriptor *descriptor)
{
    SCOPED_DESCRIPTOR(object, texture_descriptor_new(descriptor));
    return object ? SEND(vkmtl_texture *, device, "newTextureWithDescriptor:", object) : NULL;
}

vkmtl_texture *vkmtl_device_new_texture_with_iosurface(vkmtl_device *device,
                                                       const vkmtl_texture_descriptor *descriptor,
                                                       vkmtl_iosurface *surface, size_t plane)
{
    SCOPED_DESCRIPTOR(object, texture_descriptor_new(descriptor));
    return object ? SEND(vkmtl_texture *, device,
                         "newTextureWithDescriptor:iosurface:plane:", object, surface, plane)
                  : NULL;
}

vkmtl_texture *vkmtl_device_new_shared_texture(vkmtl_device *device,
                                               const vkmtl_texture_descriptor *descriptor)
{
    SCOPED_DESCRIPTOR(object, texture_descriptor_new(descriptor));
    return object ? SEND(vkmtl_texture *, device, "newSharedTextureWithDescriptor:", object) : NULL;
}

vkmtl_texture *vkmtl_device_new_shared_texture_with_handle(vkmtl_device *device,
                                                           vkmtl_shared_texture_handle *handle)
{
    AUTORELEASE_POOL;
    return SEND(vkmtl_texture *, device, "newSharedTextureWithHandle:", handle);
}

vkmtl_shared_event *vkmtl_device_new_shared_event_with_handle(vkmtl_device *device,
                                                              vkmtl_shared_event_handle *handle)
{
    AUTORELEASE_POOL;
    return SEND(vkmtl_shared_event *, device, "newSharedEventWithHandle:", handle);
}
