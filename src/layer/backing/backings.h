/* What a device's backings know of the driver, and the locks that they share. */
#ifndef LAYER_BACKING_BACKINGS_H
#define LAYER_BACKING_BACKINGS_H

#include "backing/driver_layout.h"
#include "backing/image_support.h"
#include "backing/import_cache.h"
#include "checks/extensions.h"
#include "core/driver_queue.h"
#include "util/list.h"

struct backings {
    /* Constant once the device is made. */
    uint32_t host_memory_types; /* Those that can import host pages; 0 without such imports. */
    /* Ordinary memory is pages of the layer's, since nothing could tell that from the driver's. */
    bool replaces_memory;
    /* A resource needs the same memory with the host handle type as without. */
    bool host_type_is_free;
    struct driver_queue *probe_queue; /* A graphics queue, or NULL. */
    struct unfollowed_extension unfollowed;

    atomic_bool has_reported_unfollowed;
    atomic_bool expects_small_views; /* So even memory below a page is worth replacing. */
    struct support_cache support;
    struct layout_cache layouts;
    struct import_cache imports;
    vkmtl_command_queue *_Atomic blit_queue; /* For the layer's own Metal copies; made on demand. */

    /* The locks, in the order in which they are taken. */
    pthread_mutex_t storage_lock; /* Held while an existing image gets its storage or binding. */

    pthread_mutex_t probe_lock;
    struct heap_verdicts *verdicts;

    pthread_mutex_t follow_lock; /* Also guards the layouts of followed images. */
    struct map followed;         /* Images by handle, for holders that must not keep one alive. */
    uint64_t follow_count, last_run;
    atomic_uint dormant_images; /* That expect an export. */
    struct one_shot *_Atomic abandoned;
    _Atomic uint64_t last_late_share; /* By the device's clock. */

    pthread_mutex_t mapping_lock; /* Guards mappings, and all copying through them. */
    struct list copied_memory;
    atomic_uint copied_memory_count;
};

/* Allocates no device memory. Free them even when this fails. */
VkResult backings_create(struct device *device, const struct name_list *extensions);
/* Before the device's records go. */
void backings_stop(struct device *device);
void backings_free(struct device *device);

#endif
