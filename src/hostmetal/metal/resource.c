#include "metal/resource.h"

#include <stdlib.h>
#include <sys/mman.h>

#include "foundation/pages.h"

/* Below this, a mapping costs more than zeroing. */
enum {
    MAPPING_THRESHOLD = 64 * 1024
};

struct modes modes_from_options(MTLResourceOptions options)
{
    /* Unknown bits land in `hazard`, where the check finds them. */
    return (struct modes){options & MTLResourceCPUCacheModeMask, storage_mode_of(options),
                          options >> MTLResourceHazardTrackingModeShift};
}

MTLResourceOptions options_from_modes(struct modes modes)
{
    return modes.cache | modes.storage << MTLResourceStorageModeShift |
           modes.hazard << MTLResourceHazardTrackingModeShift;
}

bool require_valid_modes(struct call call, struct modes modes)
{
    return REQUIRE(call, modes.cache <= MTLCPUCacheModeWriteCombined, "%lu is not a CPU cache mode",
                   modes.cache) &&
           REQUIRE(call, modes.storage <= MTLStorageModeMemoryless, "%lu is not a storage mode",
                   modes.storage) &&
           REQUIRE(call, modes.hazard <= MTLHazardTrackingModeTracked,
                   "%lu is not a hazard tracking mode", modes.hazard);
}

const char *storage_mode_name(MTLStorageMode mode)
{
    static const char *const names[] = {"shared", "managed", "private", "memoryless"};
    return names[mode];
}

bool require_same_modes(struct call call, MTLResourceOptions options, MTLResourceOptions parent,
                        const char *parent_name)
{
    const struct modes own = modes_from_options(options), other = modes_from_options(parent);
    return REQUIRE(call, own.storage == other.storage, "the storage mode is %s, but the %s's is %s",
                   storage_mode_name(own.storage), parent_name, storage_mode_name(other.storage)) &&
           REQUIRE(call, own.cache == other.cache, "the CPU cache mode differs from the %s's",
                   parent_name);
}

bool require_managed(struct call call, const struct resource *resource)
{
    const MTLStorageMode mode = storage_mode_of(resource->options);
    return REQUIRE(call, mode == MTLStorageModeManaged,
                   "the storage mode must be managed, but is %s", storage_mode_name(mode));
}

void *resource_new(struct call call, struct device *device, const struct class_spec *spec,
                   MTLResourceOptions options, size_t size)
{
    struct resource *resource = tracked_new(call, spec);
    if (resource) {
        resource->device = device;
        resource->options = options & MTLResourceHazardTrackingModeMask
                                ? options
                                : options | MTLResourceHazardTrackingModeTracked;
        resource->allocated_size = size;
        atomic_init(&resource->purgeable_state, MTLPurgeableStateNonVolatile);
    }
    return resource;
}

bool resource_allocate(struct call call, struct resource *resource, bool is_buffer)
{
    const size_t size = resource->allocated_size;
    const bool maps = is_buffer || size >= MAPPING_THRESHOLD;
    resource->bytes = maps ? pages_map(call, size) : allocate(call, size);
    if (!resource->bytes)
        return false;
    /* Where huge pages are the system's default, one texel would make 2 MiB resident. */
    if (!is_buffer && size >= HUGE_PAGE_SIZE)
        madvise(resource->bytes, size, MADV_NOHUGEPAGE);
    resource->ownership = maps ? BYTES_MAPPED : BYTES_ALLOCATED;
    device_count_bytes(resource->device, (ptrdiff_t)size);
    return true;
}

void resource_borrow(struct resource *resource, struct resource *parent, size_t offset)
{
    resource->owner = object_retain(parent);
    resource->bytes = parent->bytes + offset;
    resource->options = parent->options;
    resource->observer = parent->observer;
    resource->heap = parent->heap;
    resource->heap_offset = parent->heap ? parent->heap_offset + offset : 0;
}

void resource_free(struct resource *resource)
{
    if (resource->vacate)
        resource->vacate(resource);
    if (resource->ownership == BYTES_MAPPED)
        pages_unmap(resource->bytes, resource->allocated_size);
    else if (resource->ownership == BYTES_ALLOCATED)
        free(resource->bytes);
    if (resource->ownership != BYTES_BORROWED)
        device_count_bytes(resource->device, -(ptrdiff_t)resource->allocated_size);
    void *owner = resource->owner;
    tracked_free(&resource->tracked);
    object_release(owner);
}

/* Host memory is never purged behind the program's back, so only the state is kept. */
static MTLPurgeableState set_purgeable_state(struct resource *self, SELECTOR,
                                             MTLPurgeableState state)
{
    const bool changes =
        REQUIRE(THIS_METHOD,
                state >= MTLPurgeableStateKeepCurrent && state <= MTLPurgeableStateEmpty,
                "%lu is not a purgeable state", state) &&
        state != MTLPurgeableStateKeepCurrent;
    return changes ? atomic_exchange(&self->purgeable_state, state) : self->purgeable_state;
}

GETTER(get_options, resource, MTLResourceOptions, self->options)
GETTER(get_storage_mode, resource, MTLStorageMode, storage_mode_of(self->options))
GETTER(get_cache_mode, resource, MTLCPUCacheMode, modes_from_options(self->options).cache)
GETTER(get_hazard_mode, resource, MTLHazardTrackingMode, modes_from_options(self->options).hazard)
GETTER(get_heap, resource, struct heap *, self->heap)
GETTER(get_heap_offset, resource, NSUInteger, self->heap_offset)
GETTER(get_allocated_size, resource, NSUInteger, self->allocated_size)
GETTER(get_device, resource, struct device *, self->device)

struct class_spec resource_class = {
    .name = "HostMTLResource",
    .parent = &tracked_class,
    .size = sizeof(struct resource),
    .protocols = {"MTLResource", "MTLAllocation"},
    .methods =
        (const struct method[]){
            METHOD("device", get_device),
            METHOD("resourceOptions", get_options),
            METHOD("storageMode", get_storage_mode),
            METHOD("cpuCacheMode", get_cache_mode),
            METHOD("hazardTrackingMode", get_hazard_mode),
            METHOD("heap", get_heap),
            METHOD("heapOffset", get_heap_offset),
            METHOD("allocatedSize", get_allocated_size),
            METHOD("setPurgeableState:", set_purgeable_state),
            {0},
        },
};
