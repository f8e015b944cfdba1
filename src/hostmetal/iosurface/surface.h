/* IOSurface. */
#ifndef HOSTMETAL_IOSURFACE_SURFACE_H
#define HOSTMETAL_IOSURFACE_SURFACE_H

#include <IOSurface/IOSurfaceRef.h>
#include <pthread.h>

#include "foundation/tracked.h"
#include "iosurface/geometry.h"
#include "iosurface/values.h"
#include "share/shared_memory.h"

struct __IOSurface {
    struct tracked tracked;
    struct geometry geometry;
    struct values values;
    /* surfaces_lock guards the file in `memory`, and what follows. */
    struct shared_memory memory;
    size_t read_locks, write_locks;
    int32_t use_count;
    IOSurfaceID id;       /* 0 until the surface is shared or asked for it. */
    bool is_offered;      /* Other processes can find it by its ID. */
    uint32_t file_number; /* 0 until the surface is shared. */
    struct list by_id, by_file;
};

extern struct class_spec surface_class;
extern pthread_mutex_t surfaces_lock;

/* `geometry` is complete. */
IOSurfaceRef surface_new(struct call call, const struct geometry *geometry);

kern_return_t surface_change_lock(struct call call, IOSurfaceRef surface,
                                  IOSurfaceLockOptions options, bool locking, uint32_t *seed);
/* NULL with a refusal. */
const struct plane *surface_checked_plane(struct call call, IOSurfaceRef surface, size_t index);
/* For the CPU. Warns of a compressed surface. */
uint8_t *surface_plane_address(struct call call, IOSurfaceRef surface, const struct plane *plane);

static inline void surface_move_seed(IOSurfaceRef surface)
{
    surface->memory.header->value++;
}

static inline bool require_surface(struct call call, IOSurfaceRef surface)
{
    return require_class(call, surface, &surface_class, "the surface");
}

#endif
