/* The two calls that ARC makes for a strong reference. */
#include <stdatomic.h>

#include "work.h"

enum {
    PAIRS = 1000
};

vkmtl_device *objc_retain(vkmtl_device *object);
void objc_release(vkmtl_device *object);

static void run_arc(void *object)
{
    for (int i = 0; i < PAIRS; i++)
        objc_release(objc_retain(object));
}

static void run_atomic(void *count)
{
    for (int i = 0; i < PAIRS; i++) {
        atomic_fetch_add_explicit((atomic_size_t *)count, 1, memory_order_relaxed);
        if (atomic_fetch_sub_explicit((atomic_size_t *)count, 1, memory_order_acq_rel) == 1)
            return;
    }
}

struct figure retain_pair(void)
{
    static atomic_size_t count = 1;
    vkmtl_device *device = vkmtl_create_system_default_device();
    vkmtl_buffer *buffer = vkmtl_device_new_buffer(device, 1, 0);
    const struct figure figure =
        compare((struct arm){run_arc, buffer}, (struct arm){run_atomic, &count}, PAIRS);
    vkmtl_release(buffer);
    vkmtl_release(device);
    return figure;
}
