/* IOSurface. */
#ifndef VKMETAL_IOSURFACE_H
#define VKMETAL_IOSURFACE_H

#include <vkmetal/types.h>

#define VKMTL_IOSURFACE_MAX_PLANES 4

/* A pixel format code, such as VKMTL_FOURCC('B', 'G', 'R', 'A'). */
#define VKMTL_FOURCC(a, b, c, d)                                                                   \
    ((uint32_t)(a) << 24 | (uint32_t)(b) << 16 | (uint32_t)(c) << 8 | (uint32_t)(d))

/* In both structures a 0 leaves the property out, and IOSurface chooses. */
typedef struct vkmtl_iosurface_plane_descriptor {
    size_t width, height;
    size_t bytes_per_element, element_width, element_height;
    size_t bytes_per_row;
    size_t offset, size;
} vkmtl_iosurface_plane_descriptor;

typedef struct vkmtl_iosurface_descriptor {
    size_t width, height;
    uint32_t pixel_format;
    size_t bytes_per_element, element_width, element_height;
    size_t bytes_per_row;
    size_t alloc_size;
    bool is_global;     /* macOS lets other processes look up only such surfaces by ID. */
    size_t plane_count; /* 0 for a surface that is not planar. */
    vkmtl_iosurface_plane_descriptor planes[VKMTL_IOSURFACE_MAX_PLANES];
} vkmtl_iosurface_descriptor;

typedef uint32_t vkmtl_iosurface_lock_options;
enum {
    VKMTL_IOSURFACE_LOCK_READ_ONLY = 1,
    VKMTL_IOSURFACE_LOCK_AVOID_SYNC = 2,
};

/* What a new surface's bytes_per_row should be a multiple of. */
VKMTL_API size_t vkmtl_iosurface_row_alignment(void);
VKMTL_API vkmtl_iosurface *vkmtl_iosurface_create(const vkmtl_iosurface_descriptor *descriptor);

VKMTL_API void *vkmtl_iosurface_base_address(vkmtl_iosurface *surface);
VKMTL_API uint32_t vkmtl_iosurface_pixel_format(vkmtl_iosurface *surface);
VKMTL_API size_t vkmtl_iosurface_alloc_size(vkmtl_iosurface *surface);
VKMTL_API size_t vkmtl_iosurface_width(vkmtl_iosurface *surface);
VKMTL_API size_t vkmtl_iosurface_height(vkmtl_iosurface *surface);
VKMTL_API size_t vkmtl_iosurface_bytes_per_row(vkmtl_iosurface *surface);
VKMTL_API size_t vkmtl_iosurface_bytes_per_element(vkmtl_iosurface *surface);
VKMTL_API size_t vkmtl_iosurface_element_width(vkmtl_iosurface *surface);
VKMTL_API size_t vkmtl_iosurface_element_height(vkmtl_iosurface *surface);

/* A surface that is not planar counts 0 planes, yet answers for plane 0. */
VKMTL_API size_t vkmtl_iosurface_plane_count(vkmtl_iosurface *surface);
VKMTL_API void *vkmtl_iosurface_base_address_of_plane(vkmtl_iosurface *surface, size_t plane);
VKMTL_API size_t vkmtl_iosurface_width_of_plane(vkmtl_iosurface *surface, size_t plane);
VKMTL_API size_t vkmtl_iosurface_height_of_plane(vkmtl_iosurface *surface, size_t plane);
VKMTL_API size_t vkmtl_iosurface_bytes_per_row_of_plane(vkmtl_iosurface *surface, size_t plane);
VKMTL_API size_t vkmtl_iosurface_bytes_per_element_of_plane(vkmtl_iosurface *surface, size_t plane);
VKMTL_API size_t vkmtl_iosurface_element_width_of_plane(vkmtl_iosurface *surface, size_t plane);
VKMTL_API size_t vkmtl_iosurface_element_height_of_plane(vkmtl_iosurface *surface, size_t plane);

/* A lock brackets CPU access and excludes nobody. Unlock with the same options; unlocking after a
 * write changes the seed. `seed` may be NULL. */
VKMTL_API bool vkmtl_iosurface_lock(vkmtl_iosurface *surface, vkmtl_iosurface_lock_options options,
                                    uint32_t *seed);
VKMTL_API bool vkmtl_iosurface_unlock(vkmtl_iosurface *surface,
                                      vkmtl_iosurface_lock_options options, uint32_t *seed);
VKMTL_API uint32_t vkmtl_iosurface_seed(vkmtl_iosurface *surface);

VKMTL_API void vkmtl_iosurface_increment_use_count(vkmtl_iosurface *surface);
VKMTL_API void vkmtl_iosurface_decrement_use_count(vkmtl_iosurface *surface);
/* This process's count. */
VKMTL_API int32_t vkmtl_iosurface_use_count(vkmtl_iosurface *surface);
/* Whether any process has a count. */
VKMTL_API bool vkmtl_iosurface_is_in_use(vkmtl_iosurface *surface);

/* On Linux, asking for the ID is what makes a surface visible to the user's other processes. */
VKMTL_API uint32_t vkmtl_iosurface_id(vkmtl_iosurface *surface);
VKMTL_API vkmtl_iosurface *vkmtl_iosurface_lookup(uint32_t surface_id);

/* The port keeps the surface alive until vkmtl_port_deallocate(). A lookup does not consume it. */
VKMTL_API vkmtl_port vkmtl_iosurface_create_mach_port(vkmtl_iosurface *surface);
VKMTL_API vkmtl_iosurface *vkmtl_iosurface_lookup_from_mach_port(vkmtl_port port);
VKMTL_API void vkmtl_port_deallocate(vkmtl_port port);

#endif
