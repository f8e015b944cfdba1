#include "descriptor.h"

static size_t at_least_one(size_t count)
{
    return count ? count : 1;
}

static void set_modes(id object, vkmtl_storage_mode storage, vkmtl_hazard_tracking_mode hazard,
                      bool write_combined)
{
    SEND(void, object, "setStorageMode:", (size_t)storage);
    SEND(void, object, "setHazardTrackingMode:", (size_t)hazard);
    SEND(void, object, "setCpuCacheMode:", (size_t)write_combined);
}

id texture_descriptor_new(const vkmtl_texture_descriptor *descriptor)
{
    if (!descriptor)
        return NULL;
    id object = SEND(id, CLASS("MTLTextureDescriptor"), "new");
    SEND(void, object, "setTextureType:", (size_t)descriptor->texture_type);
    SEND(void, object, "setPixelFormat:", (size_t)descriptor->pixel_format);
    SEND(void, object, "setWidth:", descriptor->width);
    SEND(void, object, "setHeight:", at_least_one(descriptor->height));
    SEND(void, object, "setDepth:", at_least_one(descriptor->depth));
    SEND(void, object, "setMipmapLevelCount:", at_least_one(descriptor->mipmap_level_count));
    SEND(void, object, "setSampleCount:", at_least_one(descriptor->sample_count));
    SEND(void, object, "setArrayLength:", at_least_one(descriptor->array_length));
    SEND(void, object, "setUsage:", descriptor->usage);
    if (descriptor->swizzle)
        SEND(void, object, "setSwizzle:", *descriptor->swizzle);
    set_modes(object, descriptor->storage_mode, descriptor->hazard_tracking_mode,
              descriptor->write_combined);
    return object;
}

id heap_descriptor_new(const vkmtl_heap_descriptor *descriptor)
{
    if (!descriptor)
        return NULL;
    id object = SEND(id, CLASS("MTLHeapDescriptor"), "new");
    SEND(void, object, "setSize:", descriptor->size);
    SEND(void, object, "setType:", (size_t)descriptor->type);
    set_modes(object, descriptor->storage_mode, descriptor->hazard_tracking_mode,
              descriptor->write_combined);
    return object;
}
