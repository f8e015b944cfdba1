/* MTLDevice. Devices are never freed. Each kind of object adds the methods that make it. */
#ifndef HOSTMETAL_METAL_DEVICE_H
#define HOSTMETAL_METAL_DEVICE_H

#include <Metal/Metal.h>

#include "metal/settings.h"
#include "runtime/object.h"

enum {
    LINEAR_TEXTURE_ALIGNMENT = 16,
    HEAP_ALIGNMENT = 256,
};

struct device {
    struct object object;
    atomic_size_t allocated_size;
};

extern struct class_spec device_class;

void device_init(void);
struct device *default_device(void);
/* Adjusts currentAllocatedSize. */
void device_count_bytes(struct device *device, ptrdiff_t change);
/* `name` is that of the object whose device is `other`. */
bool require_same_device(struct call call, const struct device *device, const struct device *other,
                         const char *name);

#endif
