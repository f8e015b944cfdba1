/* From the bridge's descriptors to Metal's. */
#ifndef BRIDGE_DESCRIPTOR_H
#define BRIDGE_DESCRIPTOR_H

#include "message.h"

/* Owned; NULL for NULL, or when memory is out. */
id texture_descriptor_new(const vkmtl_texture_descriptor *descriptor);
id heap_descriptor_new(const vkmtl_heap_descriptor *descriptor);

static inline void release_descriptor(id const *descriptor)
{
    vkmtl_release(*descriptor);
}

/* Declares `name`, Metal's form of a descriptor, to the end of the scope. */
#define SCOPED_DESCRIPTOR(name, created)                                                           \
    AUTORELEASE_POOL;                                                                              \
    id const name __attribute__((cleanup(release_descriptor))) = (created)

#endif
