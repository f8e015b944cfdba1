#include "metal/device.h"

#include <stdio.h>

#include "foundation/pages.h"
#include "foundation/string.h"

/* Any fixed value would do; every process must see the same one. */
#define REGISTRY_ID UINT64_C(0x0000000100484D54)

STRING_CONSTANT(NSString *, MTLLibraryErrorDomain, "MTLLibraryErrorDomain");

static struct device devices[MAX_DEVICES];

void device_init(void)
{
    for (size_t i = 0; i < MAX_DEVICES; i++)
        devices[i].object.isa = device_class.runtime;
}

struct device *default_device(void)
{
    return devices;
}

void device_count_bytes(struct device *device, ptrdiff_t change)
{
    atomic_fetch_add_explicit(&device->allocated_size, (size_t)change, memory_order_relaxed);
}

bool require_same_device(struct call call, const struct device *device, const struct device *other,
                         const char *name)
{
    return REQUIRE(call, device == other, "%s belongs to another device", name);
}

id MTLCreateSystemDefaultDevice(void)
{
    return (id)default_device();
}

id MTLCopyAllDevices(void)
{
    const void *all[MAX_DEVICES];
    for (size_t i = 0; i < MAX_DEVICES; i++)
        all[i] = &devices[i];
    return (id)CFArrayCreate(NULL, all, (CFIndex)metal_settings()->device_count,
                             &kCFTypeArrayCallBacks);
}

id MTLCopyAllDevicesWithObserver(id *observer, const void *handler UNUSED)
{
    if (observer)
        *observer = object_new(THIS_FUNCTION, &object_class);
    return MTLCopyAllDevices();
}

/* The observer was only a token: no device comes or goes. */
void MTLRemoveDeviceObserver(id observer UNUSED)
{
}

/* The formats and limits are those of the first Apple silicon Macs. */
static BOOL supports_family(id self UNUSED, SELECTOR, MTLGPUFamily family)
{
    return (BOOL)((family >= MTLGPUFamilyApple1 && family <= MTLGPUFamilyApple7 &&
                   metal_settings()->has_unified_memory) ||
                  family == MTLGPUFamilyMac1 || family == MTLGPUFamilyMac2 ||
                  (family >= MTLGPUFamilyCommon1 && family <= MTLGPUFamilyCommon3));
}

static CFStringRef get_name(struct device *self, SELECTOR)
{
    char name[32] = "hostmetal";
    if (self != devices)
        snprintf(name, sizeof(name), "hostmetal %td", self - devices + 1);
    return __CFStringMakeConstantString(name);
}

GETTER(get_registry_id, device, uint64_t, REGISTRY_ID + (uint64_t)(self - devices))
GETTER(get_max_length, device, NSUInteger, MAX_ALLOCATION)
GETTER(get_allocated_size, device, NSUInteger, self->allocated_size)
GETTER(get_unified, device, BOOL, (BOOL)metal_settings()->has_unified_memory)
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
            METHOD("hasUnifiedMemory", get_unified),
            METHOD("isHeadless", get_yes),
            METHOD("isLowPower", get_no),
            METHOD("isRemovable", get_no),
            METHOD("isDepth24Stencil8PixelFormatSupported", get_yes),
            METHOD("supportsBCTextureCompression", get_yes),
            METHOD("supportsFamily:", supports_family),
            METHOD("maxBufferLength", get_max_length),
            METHOD("recommendedMaxWorkingSetSize", get_max_length),
            METHOD("currentAllocatedSize", get_allocated_size),
            {0},
        },
};
