#include "descriptor.h"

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
    /* Metal's default for each of these is 1. */
    if (descriptor->height > 1)
        SEND(void, object, "setHeight:", descriptor->height);
    if (descriptor->depth > 1)
        SEND(void, object, "setDepth:", descriptor->depth);
    if (descriptor->mipmap_level_count > 1)
        SEND(void, object, "setMipmapLevelCount:", descriptor->mipmap_level_count);
    if (descriptor->sample_count > 1)
        SEND(void, object, "setSampleCount:", descriptor->sample_count);
    if (descriptor->array_length > 1)
        SEND(void, object, "setArrayLength:", descriptor->array_length);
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
