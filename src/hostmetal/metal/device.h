/* MTLDevice. There is one, and it is never freed. */
#ifndef HOSTMETAL_METAL_DEVICE_H
#define HOSTMETAL_METAL_DEVICE_H

#include <Metal/Metal.h>

#include "runtime/object.h"

enum {
    LINEAR_TEXTURE_ALIGNMENT = 16,
    HEAP_ALIGNMENT = 256,
};

extern struct class_spec device_class;

void device_init(void);
/* The `device` method of every Metal object. */
id get_device(const void *self, SEL selector);
/* Adjusts currentAllocatedSize. */
void device_count_bytes(ptrdiff_t change);

#endif
