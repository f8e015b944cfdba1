/* MTLHeap and MTLHeapDescriptor. */
#ifndef HOSTMETAL_METAL_HEAP_H
#define HOSTMETAL_METAL_HEAP_H

#include <pthread.h>

#include "metal/resource.h"

struct heap {
    struct tracked tracked;
    struct device *device;
    uint8_t *bytes;
    size_t size;
    MTLHeapType type;
    struct modes modes;
    pthread_mutex_t lock;
    struct list resources; /* By offset in an automatic heap. */
    atomic_size_t used_size;
};

extern struct class_spec heap_class, heap_descriptor_class;
extern const struct category device_heap_methods, resource_aliasing_methods;

#endif
