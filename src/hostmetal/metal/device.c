#include "metal/device.h"

#include "foundation/error.h"
#include "foundation/string.h"
#include "metal/buffer.h"
#include "metal/command_queue.h"
#include "metal/event.h"
#include "metal/handle.h"
#include "metal/heap.h"
#include "metal/texture.h"
#include "system/pages.h"

/* Any fixed value would do; every process must see the same one. */
#define REGISTRY_ID UINT64_C(0x0000000100484D54)

STRING_CONSTANT(NSString *, MTLLibraryErrorDomain, "MTLLibraryErrorDomain");

static struct object device;
static struct constant_string name = {Nil, "hostmetal", sizeof("hostmetal") - 1};
static atomic_size_t allocated_size;

void device_init(void)
{
    device.isa = device_class.runtime;
    name.isa = constant_string_class.runtime;
}

id get_device(const void *self UNUSED, SELECTOR)
{
    return (id)&device;
}

void device_count_bytes(ptrdiff_t change)
{
    atomic_fetch_add_explicit(&allocated_size, (size_t)change, memory_order_relaxed);
}

id MTLCreateSystemDefaultDevice(void)
{
    return (id)&device;
}

id MTLCopyAllDevices(void)
{
    return (id)CFArrayCreate(NULL, (const void *[]){&device}, 1, &kCFTypeArrayCallBacks);
}

id MTLCopyAllDevicesWithObserver(id *observer, const void *handler UNUSED)
{
    if (observer)
        *observer = object_new(THIS_FUNCTION, &object_class);
    return MTLCopyAllDevices();
}

/* The observer was only a token: the one device never comes or goes. */
void MTLRemoveDeviceObserver(id observer UNUSED)
{
}

/* The formats and limits are those of the first Apple silicon Macs. */
static BOOL supports_family(id self UNUSED, SELECTOR, MTLGPUFamily family)
{
    return (BOOL)((family >= MTLGPUFamilyApple1 && family <= MTLGPUFamilyApple7) ||
                  family == MTLGPUFamilyMac1 || family == MTLGPUFamilyMac2 ||
                  (family >= MTLGPUFamilyCommon1 && family <= MTLGPUFamilyCommon3));
}

static BOOL supports_sample_count(id self UNUSED, SELECTOR, NSUInteger count)
{
    return (BOOL)is_valid_sample_count(count);
}

static NSUInteger linear_alignment(id self, SELECTOR, MTLPixelFormat value)
{
    const struct format *format = require_format(THIS_METHOD, value);
    return format && require_linear_format(THIS_METHOD, format) ? LINEAR_TEXTURE_ALIGNMENT : 0;
}

static id no_library(struct call call, struct error **error)
{
    static const char text[] = "hostmetal runs no shaders, so it has no libraries";
    refuse(call, "%s", text);
    if (error)
        *error = error_with(call, MTLLibraryErrorDomain, MTLLibraryErrorUnsupported, text);
    return nil;
}

static id new_default_library(id self, SELECTOR)
{
    return no_library(THIS_METHOD, NULL);
}

static id new_library(id self, SELECTOR, id source UNUSED, struct error **error)
{
    return no_library(THIS_METHOD, error);
}

static id new_library_with_options(id self, SELECTOR, id source UNUSED, id options UNUSED,
                                   struct error **error)
{
    return no_library(THIS_METHOD, error);
}

GETTER(get_name, object, struct constant_string *, &name)
GETTER(get_registry_id, object, uint64_t, REGISTRY_ID)
GETTER(get_max_length, object, NSUInteger, MAX_ALLOCATION)
GETTER(get_allocated_size, object, NSUInteger, allocated_size)
GETTER(get_yes, object, BOOL, YES)
GETTER(get_no, object, BOOL, NO)

struct class_spec device_class = {
    .name = "HostMTLDevice",
    .parent = &immortal_class,
    .protocols = {"MTLDevice"},
    .methods =
        (const struct method[]){
            METHOD("name", get_name),
            METHOD("registryID", get_registry_id),
            METHOD("hasUnifiedMemory", get_yes),
            METHOD("isHeadless", get_yes),
            METHOD("isLowPower", get_no),
            METHOD("isRemovable", get_no),
            METHOD("isDepth24Stencil8PixelFormatSupported", get_yes),
            METHOD("supportsBCTextureCompression", get_yes),
            METHOD("supportsFamily:", supports_family),
            METHOD("supportsTextureSampleCount:", supports_sample_count),
            METHOD("maxBufferLength", get_max_length),
            METHOD("recommendedMaxWorkingSetSize", get_max_length),
            METHOD("currentAllocatedSize", get_allocated_size),
            METHOD("minimumLinearTextureAlignmentForPixelFormat:", linear_alignment),
            METHOD("minimumTextureBufferAlignmentForPixelFormat:", linear_alignment),
            METHOD("heapBufferSizeAndAlignWithLength:options:", device_heap_buffer_size),
            METHOD("heapTextureSizeAndAlignWithDescriptor:", device_heap_texture_size),
            METHOD("newCommandQueue", device_new_queue),
            METHOD("newCommandQueueWithMaxCommandBufferCount:", device_new_queue_with_count),
            METHOD("newBufferWithLength:options:", device_new_buffer),
            METHOD("newBufferWithBytes:length:options:", device_new_buffer_with_bytes),
            METHOD("newBufferWithBytesNoCopy:length:options:deallocator:",
                   device_new_buffer_no_copy),
            METHOD("newHeapWithDescriptor:", device_new_heap),
            METHOD("newTextureWithDescriptor:", device_new_texture),
            METHOD("newTextureWithDescriptor:iosurface:plane:", device_new_surface_texture),
            METHOD("newSharedTextureWithDescriptor:", device_new_shared_texture),
            METHOD("newSharedTextureWithHandle:", device_new_texture_with_handle),
            METHOD("newEvent", device_new_event),
            METHOD("newSharedEvent", device_new_shared_event),
            METHOD("newSharedEventWithHandle:", device_new_event_with_handle),
            METHOD("newDefaultLibrary", new_default_library),
            METHOD("newLibraryWithFile:error:", new_library),
            METHOD("newLibraryWithURL:error:", new_library),
            METHOD("newLibraryWithData:error:", new_library),
            METHOD("newLibraryWithSource:options:error:", new_library_with_options),
            {0},
        },
};
