/*
 * The ways in which Vulkan and Metal can hold the same bytes, and the one place that chooses among
 * them. An obstacle is a static sentence that says why a backing cannot serve; NULL means it can.
 */
#ifndef LAYER_BACKING_BACKING_H
#define LAYER_BACKING_BACKING_H

#include "backing/shared_image.h"
#include "util/chain.h"

struct image_use;
struct run_uses;
struct transfers;

/* One vkAllocateMemory on its way to the driver. */
struct allocation {
    const struct call *call;
    struct chain *chain; /* Without the structures that only the layer understands. */
    struct memory *memory;
    struct image *image;  /* The dedicated one, or NULL. */
    const char *imported; /* For the trace, or NULL. */
    bool has_handle_type; /* So its resources were made for Metal's memory. */
    VkDeviceMemory handle;
};

/* A function that sets `*obstacle` returns VK_SUCCESS. Only the optional ones may be NULL. */
struct backing {
    const char *name;

    /* Whether it could serve the image, and how the driver should then create it. */
    const char *(*plan_image)(struct device *device, const struct image *image,
                              struct image_form *form);
    /* Gives the image the storage that it lacks, and says in `places` where the driver
     * is to bind it if that is not the program's memory. The chooser cleans up after a failure. */
    VkResult (*create_image)(const struct call *call, struct image *image,
                             struct memory_place *places, const char **obstacle);
    /* Optional. Adds what must happen before and after a run of command buffers. False without
     * memory. */
    bool (*plan_run)(struct transfers *transfers, struct device *device, struct run_uses *run,
                     const struct image_use *used);
    void (*destroy_image)(struct device *device, struct image *image); /* Optional. */

    /* Makes the driver's allocation, and the memory's buffer unless that is imported. */
    VkResult (*allocate_memory)(struct allocation *allocation, const char **obstacle);
    /* Gives a buffer to memory that the driver has already. Under the mapping lock. */
    VkResult (*share_memory)(const struct call *call, struct memory *memory, const char **obstacle);
    void (*destroy_memory)(struct device *device, struct memory *memory); /* Optional. */
};

extern const struct backing driver_heap_backing, host_alias_backing, copy_backing;

/* Sets the form of an image with a shared record. */
void backing_plan_image(struct device *device, struct image *image);
/*
 * Chooses the backing, and binds the driver's image unless it is bound. Given `asked`, it creates
 * that image anew for a backing that wants another form. The image keeps no backing on failure, or
 * when none can serve. Needs the storage lock once the program has the image.
 */
VkResult backing_bind_image(const struct call *call, struct image *image,
                            const VkImageCreateInfo *asked);
/* Once the driver's image is destroyed. */
void backing_release_image(struct device *device, struct image *image);
/* The backing's name, and why those before it could not serve. */
void backing_explain_image(const struct image *image, char *text, size_t capacity);

/* Whether an alias must be followed. */
bool host_alias_needs_runs(const struct image *image);
/* For dedicated memory: makes it the very bytes of a linear image's storage, if they fit. The
 * allocation has a handle if they do. */
VkResult host_alias_lend_image(struct allocation *allocation);
/* For memory that is shared from the start. */
VkResult backing_allocate_memory(struct allocation *allocation);

enum memory_sharing {
    SAME_BYTES_ONLY,
    COPY_IF_NEEDED
};

/* Gives existing memory a buffer if it has none. It still has none when no backing can serve. */
VkResult backing_share_memory(const struct call *call, struct memory *memory,
                              enum memory_sharing sharing);
/* Before the driver's allocation is freed. */
void backing_release_memory(struct device *device, struct memory *memory);

/* Borrowed, or NULL. */
static inline vkmtl_buffer *memory_buffer(const struct memory *memory)
{
    return memory && memory->backing ? memory->buffer : NULL;
}

#endif
