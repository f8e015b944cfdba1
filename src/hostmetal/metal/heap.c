#include "metal/heap.h"

#include "foundation/pages.h"
#include "metal/buffer.h"
#include "metal/descriptor.h"
#include "metal/texture.h"
#include "system/numbers.h"

struct heap_descriptor {
    struct object object;
    size_t size;
    MTLHeapType type;
    struct modes modes;
};

static struct heap_descriptor *init_descriptor(struct heap_descriptor *self, SELECTOR)
{
    self->modes.storage = MTLStorageModePrivate;
    return self;
}

PROPERTY(size, heap_descriptor, NSUInteger, size)
PROPERTY(type, heap_descriptor, MTLHeapType, type)
MODE_PROPERTIES(heap_descriptor, modes)

PUBLIC_CLASS(MTLHeapDescriptor);
struct class_spec heap_descriptor_class = {
    .name = "MTLHeapDescriptor",
    .parent = &object_class,
    .size = sizeof(struct heap_descriptor),
    .protocols = {"NSCopying"},
    .methods =
        (const struct method[]){
            METHOD("init", init_descriptor),
            METHOD("copyWithZone:", descriptor_copy),
            PROPERTY_ROWS("size", "setSize:", size),
            PROPERTY_ROWS("type", "setType:", type),
            MODE_PROPERTY_ROWS,
            {0},
        },
};

static struct heap *device_new_heap(struct device *self, SEL selector,
                                    const struct heap_descriptor *descriptor)
{
    const struct call call = THIS_METHOD;
    if (!require_class(call, descriptor, &heap_descriptor_class, "the descriptor") ||
        !require_valid_modes(call, descriptor->modes) ||
        !REQUIRE(call,
                 descriptor->modes.storage == MTLStorageModeShared ||
                     descriptor->modes.storage == MTLStorageModePrivate,
                 "a heap's storage must be shared or private, not %s",
                 storage_mode_name(descriptor->modes.storage)) ||
        !REQUIRE(call,
                 descriptor->modes.storage == MTLStorageModePrivate ||
                     metal_settings()->has_unified_memory,
                 "without unified memory a heap's storage must be private") ||
        !REQUIRE(call,
                 descriptor->type == MTLHeapTypeAutomatic ||
                     descriptor->type == MTLHeapTypePlacement,
                 "hostmetal has automatic and placement heaps, not type %ld", descriptor->type) ||
        !REQUIRE(call, descriptor->size && descriptor->size <= MAX_ALLOCATION,
                 "the size must be 1 to %zu, but is %zu", MAX_ALLOCATION, descriptor->size))
        return NULL;
    struct heap *heap = tracked_new(call, &heap_class);
    if (!heap)
        return NULL;
    heap->device = self;
    heap->size = round_up(descriptor->size, page_size());
    heap->type = descriptor->type;
    heap->modes = descriptor->modes;
    if (heap->modes.hazard == MTLHazardTrackingModeDefault)
        heap->modes.hazard = MTLHazardTrackingModeUntracked;
    pthread_mutex_init(&heap->lock, NULL);
    list_init(&heap->resources);
    device_count_bytes(self, (ptrdiff_t)heap->size);
    heap->bytes = pages_map(call, heap->size);
    if (heap->bytes)
        return heap;
    object_release(heap);
    return NULL;
}

static void dealloc(struct heap *self, SELECTOR)
{
    pages_unmap(self->bytes, self->size);
    device_count_bytes(self->device, -(ptrdiff_t)self->size);
    pthread_mutex_destroy(&self->lock);
    tracked_free(&self->tracked);
}

static MTLSizeAndAlign device_heap_buffer_size(id self, SEL selector, NSUInteger length,
                                               MTLResourceOptions options)
{
    if (!require_valid_buffer(THIS_METHOD, length, options))
        return (MTLSizeAndAlign){0};
    return (MTLSizeAndAlign){round_up(length, HEAP_ALIGNMENT), HEAP_ALIGNMENT};
}

static MTLSizeAndAlign device_heap_texture_size(id self, SEL selector,
                                                const struct texture_descriptor *descriptor)
{
    if (!require_valid_descriptor(THIS_METHOD, descriptor))
        return (MTLSizeAndAlign){0};
    return (MTLSizeAndAlign){shape_size(&descriptor->shape), HEAP_ALIGNMENT};
}

/* The free bytes before the resource at `next`, or before the heap's end. */
static NSRange gap_before(const struct heap *heap, const struct list *next)
{
    size_t start = 0;
    if (next->previous != &heap->resources) {
        const struct resource *previous = CONTAINER_OF(next->previous, struct resource, heap_link);
        start = previous->heap_offset + previous->allocated_size;
    }
    const size_t end = next == &heap->resources
                           ? heap->size
                           : CONTAINER_OF(next, struct resource, heap_link)->heap_offset;
    return NSMakeRange(start, end - start);
}

/* Looks at the end first, so that filling a heap takes linear time. NULL when nothing fits. */
static struct list *find_room(struct heap *heap, size_t size, size_t *offset)
{
    struct list *next = &heap->resources;
    do {
        const NSRange gap = gap_before(heap, next);
        *offset = gap.location;
        if (gap.length >= size)
            return next;
        next = next->next;
    } while (next != &heap->resources);
    return NULL;
}

static bool require_placeable(struct call call, const struct heap *heap,
                              const struct resource *resource, const size_t *offset)
{
    if (!require_same_modes(call, resource->options, options_from_modes(heap->modes), "heap"))
        return false;
    if (!offset)
        return REQUIRE(call, heap->type == MTLHeapTypeAutomatic,
                       "a placement heap needs an offset");
    return REQUIRE(call, heap->type == MTLHeapTypePlacement,
                   "only a placement heap takes an offset") &&
           REQUIRE(call, *offset % HEAP_ALIGNMENT == 0, "the offset %zu is not a multiple of %d",
                   *offset, HEAP_ALIGNMENT) &&
           REQUIRE(call, range_fits(*offset, resource->allocated_size, heap->size),
                   "%zu bytes at offset %zu do not fit in a heap of %zu", resource->allocated_size,
                   *offset, heap->size);
}

/* Gives a resource's room back. Harmless when repeated. */
static void vacate(struct resource *resource)
{
    struct heap *heap = resource->heap;
    pthread_mutex_lock(&heap->lock);
    if (resource->heap_link.next)
        heap->used_size -= resource->allocated_size;
    list_remove(&resource->heap_link);
    pthread_mutex_unlock(&heap->lock);
}

/* Consumes `resource`, which may be NULL. A full automatic heap gives NULL and no message. */
static struct resource *place(struct call call, struct heap *heap, struct resource *resource,
                              const size_t *offset)
{
    struct list *next = NULL;
    if (resource && require_placeable(call, heap, resource, offset)) {
        pthread_mutex_lock(&heap->lock);
        resource->heap_offset = offset ? *offset : 0;
        next = offset ? &heap->resources
                      : find_room(heap, resource->allocated_size, &resource->heap_offset);
        if (next) {
            list_append(next, &resource->heap_link);
            heap->used_size += resource->allocated_size;
        }
        pthread_mutex_unlock(&heap->lock);
    }
    if (!next) {
        object_release(resource);
        return NULL;
    }
    resource->owner = resource->heap = object_retain(heap);
    resource->vacate = vacate;
    resource->bytes = heap->bytes + resource->heap_offset;
    resource->options = options_from_modes(heap->modes);
    return resource;
}

static void make_aliasable(struct resource *self, SELECTOR)
{
    if (REQUIRE(THIS_METHOD, self->vacate, "the resource was not made directly from a heap"))
        vacate(self);
}

static BOOL is_aliasable(struct resource *self, SELECTOR)
{
    if (!self->vacate)
        return NO;
    pthread_mutex_lock(&self->heap->lock);
    const bool may_overlap = self->heap->type == MTLHeapTypePlacement || !self->heap_link.next;
    pthread_mutex_unlock(&self->heap->lock);
    return (BOOL)may_overlap;
}

static struct resource *new_buffer(struct heap *self, SELECTOR, NSUInteger length,
                                   MTLResourceOptions options)
{
    return place(THIS_METHOD, self,
                 (struct resource *)buffer_new(THIS_METHOD, self->device, length, options), NULL);
}

static struct resource *new_buffer_at(struct heap *self, SELECTOR, NSUInteger length,
                                      MTLResourceOptions options, NSUInteger offset)
{
    return place(THIS_METHOD, self,
                 (struct resource *)buffer_new(THIS_METHOD, self->device, length, options),
                 &offset);
}

static struct resource *new_texture(struct heap *self, SELECTOR,
                                    const struct texture_descriptor *descriptor)
{
    return place(THIS_METHOD, self,
                 (struct resource *)texture_new(THIS_METHOD, self->device, descriptor), NULL);
}

static struct resource *new_texture_at(struct heap *self, SELECTOR,
                                       const struct texture_descriptor *descriptor,
                                       NSUInteger offset)
{
    return place(THIS_METHOD, self,
                 (struct resource *)texture_new(THIS_METHOD, self->device, descriptor), &offset);
}

static NSUInteger max_available_size(struct heap *self, SELECTOR, NSUInteger alignment)
{
    if (!REQUIRE(THIS_METHOD, (alignment & (alignment - 1)) == 0,
                 "the alignment %lu is not 0 or a power of two", alignment))
        return 0;
    if (self->type == MTLHeapTypePlacement)
        return self->size;
    size_t most = 0;
    pthread_mutex_lock(&self->lock);
    const struct list *next = &self->resources;
    do {
        const NSRange gap = gap_before(self, next);
        const size_t lost = round_up(gap.location, larger(alignment, 1)) - gap.location;
        most = larger(most, gap.length - smaller(lost, gap.length));
        next = next->next;
    } while (next != &self->resources);
    pthread_mutex_unlock(&self->lock);
    return most;
}

GETTER(get_device, heap, struct device *, self->device)
GETTER(heap_size, heap, NSUInteger, self->size)
GETTER(heap_used_size, heap, NSUInteger, smaller(self->used_size, self->size))
GETTER(heap_type, heap, MTLHeapType, self->type)
GETTER(heap_storage_mode, heap, MTLStorageMode, self->modes.storage)
GETTER(heap_cache_mode, heap, MTLCPUCacheMode, self->modes.cache)
GETTER(heap_hazard_mode, heap, MTLHazardTrackingMode, self->modes.hazard)
GETTER(heap_options, heap, MTLResourceOptions, options_from_modes(self->modes))

struct class_spec heap_class = {
    .name = "HostMTLHeap",
    .parent = &tracked_class,
    .size = sizeof(struct heap),
    .protocols = {"MTLHeap", "MTLAllocation"},
    .methods =
        (const struct method[]){
            METHOD("device", get_device),
            METHOD("size", heap_size),
            METHOD("currentAllocatedSize", heap_size),
            METHOD("allocatedSize", heap_size),
            METHOD("usedSize", heap_used_size),
            METHOD("maxAvailableSizeWithAlignment:", max_available_size),
            METHOD("type", heap_type),
            METHOD("storageMode", heap_storage_mode),
            METHOD("cpuCacheMode", heap_cache_mode),
            METHOD("hazardTrackingMode", heap_hazard_mode),
            METHOD("resourceOptions", heap_options),
            METHOD("newBufferWithLength:options:", new_buffer),
            METHOD("newBufferWithLength:options:offset:", new_buffer_at),
            METHOD("newTextureWithDescriptor:", new_texture),
            METHOD("newTextureWithDescriptor:offset:", new_texture_at),
            METHOD("dealloc", dealloc),
            {0},
        },
};

const struct category device_heap_methods = {
    .target = &device_class,
    .methods =
        (const struct method[]){
            METHOD("heapBufferSizeAndAlignWithLength:options:", device_heap_buffer_size),
            METHOD("heapTextureSizeAndAlignWithDescriptor:", device_heap_texture_size),
            METHOD("newHeapWithDescriptor:", device_new_heap),
            {0},
        },
};

const struct category resource_aliasing_methods = {
    .target = &resource_class,
    .methods =
        (const struct method[]){
            METHOD("makeAliasable", make_aliasable),
            METHOD("isAliasable", is_aliasable),
            {0},
        },
};
