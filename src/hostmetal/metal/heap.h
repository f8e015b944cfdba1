/* MTLHeap and MTLHeapDescriptor. */
#ifndef HOSTMETAL_METAL_HEAP_H
#define HOSTMETAL_METAL_HEAP_H

#include "metal/resource.h"

struct heap;
struct heap_descriptor;
struct texture_descriptor;

extern struct class_spec heap_class, heap_descriptor_class;

/* Gives a resource's room back. Harmless when repeated. */
void heap_vacate(struct resource *resource);
/* Whether later resources may be put on this one's bytes. */
bool heap_may_overlap(const struct resource *resource);

struct heap *device_new_heap(id self, SEL selector, const struct heap_descriptor *descriptor);
MTLSizeAndAlign device_heap_buffer_size(id self, SEL selector, NSUInteger length,
                                        MTLResourceOptions options);
MTLSizeAndAlign device_heap_texture_size(id self, SEL selector,
                                         const struct texture_descriptor *descriptor);

#endif
