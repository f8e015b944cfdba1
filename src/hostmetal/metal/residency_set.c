#include "metal/residency_set.h"

#include <stdlib.h>
#include <string.h>

#include "foundation/error.h"
#include "foundation/string.h"
#include "metal/command_buffer.h"
#include "metal/descriptor.h"
#include "metal/heap.h"
#include "runtime/autorelease.h"

struct residency_descriptor {
    struct object object;
    struct string *label;
    size_t initial_capacity;
};

/* A resource or a heap, retained. Adding and removing only say what the next commit will do. */
struct member {
    const struct tracked *allocation;
    bool is_wanted;
};

struct residency_set {
    struct tracked tracked;
    struct device *device;
    struct member *members; /* By address. */
    size_t count, capacity;
    size_t wanted_count, committed_size;
};

STRING_PROPERTY(label, residency_descriptor, label)
PROPERTY(capacity, residency_descriptor, NSUInteger, initial_capacity)

static struct residency_descriptor *copy_descriptor(struct residency_descriptor *self, SELECTOR)
{
    struct residency_descriptor *copy =
        (struct residency_descriptor *)descriptor_copy(&self->object, selector);
    if (copy)
        object_retain(copy->label);
    return copy;
}

static void dealloc_descriptor(struct residency_descriptor *self, SELECTOR)
{
    object_release(self->label);
    free(self);
}

PUBLIC_CLASS(MTLResidencySetDescriptor);
struct class_spec residency_descriptor_class = {
    .name = "MTLResidencySetDescriptor",
    .parent = &object_class,
    .size = sizeof(struct residency_descriptor),
    .protocols = {"NSCopying"},
    .methods =
        (const struct method[]){
            METHOD("copyWithZone:", copy_descriptor),
            PROPERTY_ROWS("label", "setLabel:", label),
            PROPERTY_ROWS("initialCapacity", "setInitialCapacity:", capacity),
            METHOD("dealloc", dealloc_descriptor),
            {0},
        },
};

static struct residency_set *device_new_set(struct device *self, SELECTOR,
                                            const struct residency_descriptor *descriptor,
                                            struct error **error)
{
    struct residency_set *set =
        require_class(THIS_METHOD, descriptor, &residency_descriptor_class, "the descriptor")
            ? tracked_new(THIS_METHOD, &residency_set_class)
            : NULL;
    if (set) {
        set->device = self;
        set->tracked.label = object_retain(descriptor->label);
    } else if (error) {
        *error = error_with(THIS_METHOD, (NSString *)CFSTR("MTLDeviceErrorDomain"), 1,
                            "the residency set could not be made");
    }
    return set;
}

/* Where the allocation is, or would go. */
static size_t position_of(const struct residency_set *set, const struct tracked *allocation)
{
    size_t low = 0;
    for (size_t high = set->count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if ((uintptr_t)set->members[middle].allocation < (uintptr_t)allocation)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static struct member *find(const struct residency_set *set, const struct tracked *allocation)
{
    const size_t at = position_of(set, allocation);
    return at < set->count && set->members[at].allocation == allocation ? &set->members[at] : NULL;
}

static struct member *insert(struct call call, struct residency_set *set,
                             const struct tracked *allocation)
{
    if (set->count == set->capacity) {
        struct member *members = realloc(set->members, (2 * set->capacity + 8) * sizeof(*members));
        if (!members) {
            report_errno(call, "add the allocation");
            return NULL;
        }
        set->members = members;
        set->capacity = 2 * set->capacity + 8;
    }
    const size_t at = position_of(set, allocation);
    memmove(set->members + at + 1, set->members + at, (set->count++ - at) * sizeof(*set->members));
    set->members[at] = (struct member){object_retain(allocation), false};
    return &set->members[at];
}

static void want(struct residency_set *set, struct member *member, bool is_wanted)
{
    if (member) {
        set->wanted_count = set->wanted_count - member->is_wanted + is_wanted;
        member->is_wanted = is_wanted;
    }
}

static bool require_allocation(struct call call, const struct residency_set *set,
                               const struct tracked *allocation)
{
    const struct resource *resource = (const struct resource *)allocation;
    if (object_is(allocation, &heap_class))
        return require_same_device(call, set->device, ((const struct heap *)allocation)->device,
                                   "the heap");
    return require_class(call, resource, &resource_class, "an allocation that is no heap") &&
           require_same_device(call, set->device, resource->device, "the resource");
}

static void add(struct residency_set *self, SELECTOR, const struct tracked *allocation)
{
    if (!require_allocation(THIS_METHOD, self, allocation))
        return;
    struct member *member = find(self, allocation);
    want(self, member ? member : insert(THIS_METHOD, self, allocation), true);
}

static void remove_one(struct residency_set *self, SELECTOR, const struct tracked *allocation)
{
    if (require_allocation(THIS_METHOD, self, allocation))
        want(self, find(self, allocation), false);
}

static void remove_all(struct residency_set *self, SELECTOR)
{
    for (size_t i = 0; i < self->count; i++)
        want(self, &self->members[i], false);
}

static BOOL contains(struct residency_set *self, SELECTOR, const struct tracked *allocation)
{
    const struct member *member = find(self, allocation);
    return (BOOL)(member && member->is_wanted);
}

static size_t size_of(const struct tracked *allocation)
{
    return object_is(allocation, &heap_class)
               ? ((const struct heap *)allocation)->size
               : ((const struct resource *)allocation)->allocated_size;
}

static void commit(struct residency_set *self, SELECTOR)
{
    size_t kept = 0;
    self->committed_size = 0;
    for (size_t i = 0; i < self->count; i++) {
        if (self->members[i].is_wanted) {
            self->committed_size += size_of(self->members[i].allocation);
            self->members[kept++] = self->members[i];
        } else {
            object_release(self->members[i].allocation);
        }
    }
    self->count = kept;
}

static CFArrayRef get_all(struct residency_set *self, SELECTOR)
{
    CFMutableArrayRef all = CFArrayCreateMutable(NULL, 0, &kCFTypeArrayCallBacks);
    for (size_t i = 0; all && i < self->count; i++) {
        if (self->members[i].is_wanted)
            CFArrayAppendValue(all, self->members[i].allocation);
    }
    return autorelease(all);
}

static void dealloc(struct residency_set *self, SELECTOR)
{
    remove_all(self, selector);
    commit(self, selector);
    free(self->members);
    tracked_free(&self->tracked);
}

/* Defines NAME_each, a method that applies the method NAME to each item of a C array. */
#define FOR_EACH_ITEM(name, self_type, item_type)                                                  \
    static void name##_each(struct self_type *self, SELECTOR, struct item_type *const *items,      \
                            NSUInteger count)                                                      \
    {                                                                                              \
        for (size_t i = 0; i < count && REQUIRE(THIS_METHOD, items, "the pointer is NULL"); i++)   \
            name(self, selector, items[i]);                                                        \
    }

FOR_EACH_ITEM(add, residency_set, tracked)
FOR_EACH_ITEM(remove_one, residency_set, tracked)
GETTER(get_device, residency_set, struct device *, self->device)
GETTER(get_size, residency_set, uint64_t, self->committed_size)
GETTER(get_count, residency_set, NSUInteger, self->wanted_count)

struct class_spec residency_set_class = {
    .name = "HostMTLResidencySet",
    .parent = &tracked_class,
    .size = sizeof(struct residency_set),
    .protocols = {"MTLResidencySet"},
    .methods =
        (const struct method[]){
            METHOD("device", get_device),
            METHOD("allocatedSize", get_size),
            METHOD("allocationCount", get_count),
            METHOD("allAllocations", get_all),
            METHOD("containsAllocation:", contains),
            METHOD("addAllocation:", add),
            METHOD("addAllocations:count:", add_each),
            METHOD("removeAllocation:", remove_one),
            METHOD("removeAllocations:count:", remove_one_each),
            METHOD("removeAllAllocations", remove_all),
            METHOD("commit", commit),
            METHOD("requestResidency", ignore_message),
            METHOD("endResidency", ignore_message),
            METHOD("dealloc", dealloc),
            {0},
        },
};

static size_t index_of(const struct residency_sets *sets, const struct residency_set *set)
{
    size_t index = 0;
    while (index < sets->count && sets->sets[index] != set)
        index++;
    return index;
}

static void attach(struct call call, const struct device *device, struct residency_sets *sets,
                   struct residency_set *set)
{
    if (require_class(call, set, &residency_set_class, "the set") &&
        require_same_device(call, device, set->device, "the set") &&
        index_of(sets, set) == sets->count &&
        REQUIRE(call, sets->count < MAX_RESIDENCY_SETS, "it already has %d residency sets",
                MAX_RESIDENCY_SETS))
        sets->sets[sets->count++] = object_retain(set);
}

static void queue_add(struct queue *self, SELECTOR, struct residency_set *set)
{
    pthread_mutex_lock(&self->lock);
    attach(THIS_METHOD, self->device, &self->residency, set);
    pthread_mutex_unlock(&self->lock);
}

static void queue_remove(struct queue *self, SELECTOR, struct residency_set *set)
{
    if (!require_class(THIS_METHOD, set, &residency_set_class, "the set"))
        return;
    struct residency_sets *sets = &self->residency;
    pthread_mutex_lock(&self->lock);
    const size_t index = index_of(sets, set);
    const bool has_it = index < sets->count;
    if (has_it)
        sets->sets[index] = sets->sets[--sets->count];
    pthread_mutex_unlock(&self->lock);
    if (has_it)
        object_release(set);
}

static void use(struct command_buffer *self, SELECTOR, struct residency_set *set)
{
    if (require_uncommitted(THIS_METHOD, self))
        attach(THIS_METHOD, self->queue->device, &self->residency, set);
}

FOR_EACH_ITEM(queue_add, queue, residency_set)
FOR_EACH_ITEM(queue_remove, queue, residency_set)
FOR_EACH_ITEM(use, command_buffer, residency_set)

const struct category device_residency_methods = {
    .target = &device_class,
    .methods =
        (const struct method[]){
            METHOD("newResidencySetWithDescriptor:error:", device_new_set),
            {0},
        },
};

const struct category queue_residency_methods = {
    .target = &queue_class,
    .methods =
        (const struct method[]){
            METHOD("addResidencySet:", queue_add),
            METHOD("addResidencySets:count:", queue_add_each),
            METHOD("removeResidencySet:", queue_remove),
            METHOD("removeResidencySets:count:", queue_remove_each),
            {0},
        },
};

const struct category command_buffer_residency_methods = {
    .target = &command_buffer_class,
    .methods =
        (const struct method[]){
            METHOD("useResidencySet:", use),
            METHOD("useResidencySets:count:", use_each),
            {0},
        },
};
