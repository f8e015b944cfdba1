/* The bridge's object types and geometry. */
#ifndef VKMETAL_TYPES_H
#define VKMETAL_TYPES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
#define VKMTL_API extern "C" __attribute__((visibility("default")))
#else
#define VKMTL_API __attribute__((visibility("default")))
#endif

/* Any of the objects below, or any other Objective-C or Core Foundation object. */
typedef void vkmtl_object;
/* A buffer or a texture. */
typedef void vkmtl_resource;

typedef struct vkmtl_blit_encoder vkmtl_blit_encoder;
typedef struct vkmtl_buffer vkmtl_buffer;
typedef struct vkmtl_command_buffer vkmtl_command_buffer;
typedef struct vkmtl_command_queue vkmtl_command_queue;
typedef struct vkmtl_device vkmtl_device;
typedef struct vkmtl_heap vkmtl_heap;
typedef struct vkmtl_shared_event vkmtl_shared_event;
typedef struct vkmtl_shared_event_handle vkmtl_shared_event_handle;
typedef struct vkmtl_shared_event_listener vkmtl_shared_event_listener;
typedef struct vkmtl_shared_texture_handle vkmtl_shared_texture_handle;
typedef struct vkmtl_texture vkmtl_texture;
/* A pointer to it is an IOSurfaceRef. */
typedef struct __IOSurface vkmtl_iosurface;

/* A Mach port; on Linux a file descriptor, to send over a Unix socket. */
typedef uint32_t vkmtl_port;
#define VKMTL_PORT_NULL 0u

typedef struct vkmtl_origin {
    size_t x, y, z;
} vkmtl_origin;

typedef struct vkmtl_size {
    size_t width, height, depth;
} vkmtl_size;

typedef struct vkmtl_region {
    vkmtl_origin origin;
    vkmtl_size size;
} vkmtl_region;

typedef struct vkmtl_range {
    size_t location, length;
} vkmtl_range;

typedef struct vkmtl_size_and_align {
    size_t size, align;
} vkmtl_size_and_align;

#endif
