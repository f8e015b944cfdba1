/* MTLResource: what buffers and textures have in common. */
#ifndef HOSTMETAL_METAL_RESOURCE_H
#define HOSTMETAL_METAL_RESOURCE_H

#include "foundation/tracked.h"
#include "metal/device.h"

enum {
    HUGE_PAGE_SIZE = 2 << 20
};

/* Hears when committed work starts and stops needing a resource. */
struct use_observer {
    void (*begin)(struct use_observer *observer);
    void (*end)(struct use_observer *observer);
};

struct resource {
    struct tracked tracked;
    struct device *device;
    uint8_t *bytes;
    size_t allocated_size;
    MTLResourceOptions options;
    _Atomic MTLPurgeableState purgeable_state;
    /* Who frees the bytes: the resource itself, or an object that it retains. */
    enum {
        BYTES_BORROWED,
        BYTES_MAPPED,
        BYTES_ALLOCATED
    } ownership;
    void *owner;
    struct heap *heap; /* Kept alive through `owner`. */
    size_t heap_offset;
    struct list heap_link; /* In the heap's list while the resource takes up its room. */
    void (*vacate)(struct resource *resource); /* Set for one that was made directly from a heap. */
    struct use_observer *observer;             /* NULL, or kept alive through `owner`. */
};

extern struct class_spec resource_class;

static inline MTLStorageMode storage_mode_of(MTLResourceOptions options)
{
    return (options & MTLResourceStorageModeMask) >> MTLResourceStorageModeShift;
}

/* The three modes, apart and as options. */
struct modes {
    MTLCPUCacheMode cache;
    MTLStorageMode storage;
    MTLHazardTrackingMode hazard;
};

struct modes modes_from_options(MTLResourceOptions options);
MTLResourceOptions options_from_modes(struct modes modes);
bool require_valid_modes(struct call call, struct modes modes);
/* Whether the storage and cache modes are those of what the resource is made from. */
bool require_same_modes(struct call call, MTLResourceOptions options, MTLResourceOptions parent,
                        const char *parent_name);
const char *storage_mode_name(MTLStorageMode mode);

/* Default hazard tracking becomes tracked. */
void *resource_new(struct call call, struct device *device, const struct class_spec *spec,
                   MTLResourceOptions options, size_t size);
/* Gives the resource zeroed bytes of its own. A buffer's are page-aligned. */
bool resource_allocate(struct call call, struct resource *resource, bool is_buffer);
/* Makes the resource a window on another. */
void resource_borrow(struct resource *resource, struct resource *parent, size_t offset);
void resource_free(struct resource *resource);
bool require_managed(struct call call, const struct resource *resource);

/* The four properties through which a descriptor sets its modes. */
/* NOLINTBEGIN(bugprone-macro-parentheses): `member` is a path of names. */
#define MODE_PROPERTIES(self_type, member)                                                         \
    PROPERTY(storage, self_type, MTLStorageMode, member.storage)                                   \
    PROPERTY(cache, self_type, MTLCPUCacheMode, member.cache)                                      \
    PROPERTY(hazard, self_type, MTLHazardTrackingMode, member.hazard)                              \
    GETTER(get_options, self_type, MTLResourceOptions, options_from_modes(self->member))           \
    static void set_options(struct self_type *self, SELECTOR, MTLResourceOptions options)          \
    {                                                                                              \
        self->member = modes_from_options(options);                                                \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

#define MODE_PROPERTY_ROWS                                                                         \
    PROPERTY_ROWS("storageMode", "setStorageMode:", storage),                                      \
        PROPERTY_ROWS("cpuCacheMode", "setCpuCacheMode:", cache),                                  \
        PROPERTY_ROWS("hazardTrackingMode", "setHazardTrackingMode:", hazard),                     \
        PROPERTY_ROWS("resourceOptions", "setResourceOptions:", options)

#endif
