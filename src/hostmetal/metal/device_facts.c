#include "metal/device_facts.h"

#include "metal/device.h"
#include "system/clock.h"

static BOOL supports_feature_set(struct device *self UNUSED, SELECTOR, MTLFeatureSet set)
{
    return (BOOL)(set >= MTLFeatureSet_macOS_GPUFamily1_v1 &&
                  set <= MTLFeatureSet_macOS_GPUFamily2_v1);
}

static void sample_timestamps(struct device *self, SELECTOR, MTLTimestamp *cpu, MTLTimestamp *gpu)
{
    if (REQUIRE(THIS_METHOD, cpu && gpu, "a pointer is NULL"))
        *cpu = *gpu = clock_now();
}

/* The first device is built in, and each other has a slot to itself. */
GETTER(get_location, device, MTLDeviceLocation,
       self == default_device() ? MTLDeviceLocationBuiltIn : MTLDeviceLocationSlot)
GETTER(get_slot, device, NSUInteger, (NSUInteger)(self - default_device()))
/* No device has a bus to measure, or peers. */
GETTER(get_zero, device, uint64_t, 0)
GETTER(get_narrow_zero, device, uint32_t, 0)
GETTER(get_supported, device, BOOL, YES)
GETTER(get_unsupported, device, BOOL, NO)

const struct category device_facts_methods = {
    .target = &device_class,
    .methods =
        (const struct method[]){
            METHOD("location", get_location),
            METHOD("locationNumber", get_slot),
            METHOD("maxTransferRate", get_zero),
            METHOD("peerGroupID", get_zero),
            METHOD("peerIndex", get_narrow_zero),
            METHOD("peerCount", get_narrow_zero),
            METHOD("supports32BitFloatFiltering", get_supported),
            METHOD("supports32BitMSAA", get_supported),
            METHOD("supportsRaytracing", get_unsupported),
            METHOD("supportsFeatureSet:", supports_feature_set),
            METHOD("sampleTimestamps:gpuTimestamp:", sample_timestamps),
            {0},
        },
};
