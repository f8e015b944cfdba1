/* Every kind of object whose creation can carry a Metal structure, behind one set of calls. */
#ifndef CASES_RULES_SUBJECT_H
#define CASES_RULES_SUBJECT_H

#include "harness/harness.h"

enum subject_kind {
    SUBJECT_INSTANCE, /* Exports the Metal device. */
    SUBJECT_DEVICE,   /* Exports its queue. */
    SUBJECT_MEMORY,
    SUBJECT_BUFFER, /* Exports nothing. */
    SUBJECT_BUFFER_VIEW,
    SUBJECT_IMAGE,
    SUBJECT_SURFACE_IMAGE, /* An image, which exports its IOSurface. */
    SUBJECT_IMAGE_VIEW,
    SUBJECT_SEMAPHORE,
    SUBJECT_EVENT,
};

enum {
    SUBJECT_BYTES = 16384 /* Of memory and buffers. */
};

/* A view has its parent too. Handles that the kind lacks are null. */
struct subject {
    enum subject_kind kind;
    struct context *ctx;
    VkDeviceMemory memory;
    VkBuffer buffer;
    VkBufferView buffer_view;
    struct image image;
    VkImageView view;
    VkSemaphore semaphore;
    VkEvent event;
};

#define DECLARE_TYPE(type, next)                                                                   \
    (&(const VkExportMetalObjectCreateInfoEXT){                                                    \
        VK_STRUCTURE_TYPE_EXPORT_METAL_OBJECT_CREATE_INFO_EXT, (next),                             \
        (VkExportMetalObjectTypeFlagBitsEXT)(type)})

/* The export type that the kind takes, or 0. */
VkExportMetalObjectTypeFlagsEXT subject_export_type(enum subject_kind kind);

/*
 * `next` is chained to the object's create info, and `parent_next` to that of a view's image or
 * memory. An instance, which declares only what `next` does, or a device comes in a new context and
 * must succeed.
 */
VkResult subject_try_create(struct context *ctx, enum subject_kind kind, const void *next,
                            const void *parent_next, struct subject *subject);
/* A view's parent is declared for export. */
struct subject subject_create(struct context *ctx, enum subject_kind kind, const void *next);
struct subject subject_create_declared(struct context *ctx, enum subject_kind kind);
/* Keeps the handle, which is then stale. */
void subject_destroy(const struct subject *subject);

/* Asks `ctx`, which need not be the subject's. Gives NULL or an object of the right class. */
vkmtl_object *subject_export(const struct context *ctx, const struct subject *subject);

#endif
