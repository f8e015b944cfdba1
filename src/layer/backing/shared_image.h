/* The Metal side of an image. It gets storage, which is its Metal objects, and one backing. */
#ifndef LAYER_BACKING_SHARED_IMAGE_H
#define LAYER_BACKING_SHARED_IMAGE_H

#include "backing/driver_memory.h"
#include "checks/report.h"
#include "core/image.h"

enum {
    BACKING_COUNT = 3,
    EXPLANATION_CAPACITY = 384
};

/* One texture of a shared image. */
struct plane {
    const struct format *format;
    vkmtl_texture *_Atomic texture;  /* On an IOSurface, made only when it is asked for. */
    vkmtl_texture *_Atomic swizzled; /* What is exported instead, if the twin needs a swizzle. */
    /* Where the texels are, when the host may touch them: `room` bytes from `bytes` on. */
    uint8_t *bytes;
    size_t pitch, room;
    vkmtl_iosurface *surface;        /* Borrowed. To lock while the host touches `bytes`. */
    struct transfer_buffer transfer; /* The same bytes, for the driver's copies. */
};

/* The program's memory under the image, or under one plane of a disjoint image. */
struct binding {
    struct memory *memory; /* Referenced. */
    VkDeviceSize offset;
    struct link in_memory;
    struct image *image;
};

/* Whose memory the driver's image is in. */
enum placement {
    PLACED_BY_LAYER,   /* Nobody can tell where its bytes are. */
    PLACED_BY_PROGRAM, /* It goes where the program binds it. */
    PLACED_ALREADY,    /* It was bound, and maybe used, as an ordinary image. */
};

/* What the layer is to make, if the program brings nothing. */
enum storage_kind {
    STORAGE_TEXTURE,
    STORAGE_PRIVATE_TEXTURE,
    STORAGE_SURFACE,
};

enum storage_origin {
    STORAGE_NONE,
    STORAGE_OWN,
    STORAGE_OWN_MOVABLE, /* On pages that can still be shown in the program's memory. */
    STORAGE_IMPORTED_SURFACE,
    STORAGE_IMPORTED_TEXTURES,
};

/* How the copy backing keeps the two sides alike. */
enum copy_method {
    COPY_NOTHING,
    COPY_ON_QUEUE, /* Metal has the truth; the driver loads and stores around each run. */
    COPY_MERGING,  /* The same, but others can write the driver's side, so both sides count. */
    COPY_ON_HOST,  /* It is linear, in memory that the host can reach. */
};

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): its members are grouped by topic. */
struct shared_image {
    const struct backing *_Atomic backing; /* NULL until the driver's image has its memory. */
    const char *obstacles[BACKING_COUNT];
    enum placement placement;
    VkMemoryRequirements requirements[MAX_PLANES]; /* As the program is told. */
    struct binding bindings[MAX_PLANES];
    struct mapped_image *_Atomic mapped;

    enum storage_kind storage_kind;
    _Atomic enum storage_origin origin;
    vkmtl_iosurface *surface; /* Unless the textures are imported. */
    atomic_bool was_exported;
    ARRAY(vkmtl_object *)
    retired; /* Earlier storage, which borrowed handles and the driver may still be on. */

    enum copy_method copy_method;
    /* It has no storage until Metal could see it, and the driver has the only texels. Changes under
     * the follow lock. */
    atomic_bool is_dormant;
    struct load_state *load_states; /* See backing/write_hints.h. NULL without hints. */
    atomic_bool has_lost_hints;     /* Someone has taken the buffer from under its textures. */
    vkmtl_buffer *snapshot; /* For merging: the texels on which the two sides last agreed. */

    atomic_bool is_followed; /* Command buffers record their uses of it. */
    uint16_t serial; /* From then on, tells it from an earlier image with the same handle. */
    /* Command buffers, and descriptor sets, from before these moments of the device's clock may use
     * it unseen. */
    uint64_t unseen_by_commands, unseen_by_descriptors;
    /* Under the follow lock. */
    struct driver_queue *loading_queue;
    bool
        is_loaded_on_many_queues; /* Then one's load may be in flight when another would skip it. */
    uint64_t run_stamp;
    uint32_t run_index;

    struct plane planes[MAX_PLANES]; /* Its allocation has only as many as the format. */
};

static inline bool image_has_storage(const struct image *image)
{
    return image->shared && image->shared->origin != STORAGE_NONE;
}

static inline bool storage_is_imported(const struct shared_image *shared)
{
    return shared->origin >= STORAGE_IMPORTED_SURFACE;
}

static inline bool image_is_followed(const struct image *image)
{
    return image && image->shared && image->shared->is_followed;
}

static inline uint16_t image_serial(const struct image *image)
{
    return image_is_followed(image) ? image->shared->serial : 0;
}

/* Whether the driver's copies keep it alike with Metal's. Their planning keeps its layouts. */
static inline bool image_is_transferred(const struct image *image)
{
    return image->shared && (image->shared->copy_method == COPY_ON_QUEUE ||
                             image->shared->copy_method == COPY_MERGING);
}

/* Whether Metal may be given its storage at any moment, without a declared view first. */
static inline bool image_expects_export(const struct device *device, const struct image *image)
{
    return image->declared || device->share_all || (image->handle_types & TEXTURE_HANDLE_TYPE);
}

/* Whether the program expects a Metal texture on the image's heap to have the image's texels. */
static inline bool image_is_heap_texture(const struct image *image)
{
    return (image->handle_types & HEAP_HANDLE_TYPE) && !kind_is_linear(image->kind);
}

void shared_image_init(struct shared_image *shared, const struct image *image,
                       enum placement placement, enum storage_kind storage_kind);
/* Gives the image such a record. */
VkResult shared_image_add(struct device *device, struct image *image, enum placement placement,
                          enum storage_kind storage_kind);

void image_add_binding(struct device *device, struct image *image, uint32_t index,
                       struct memory *memory, VkDeviceSize offset);
void image_release_bindings(struct device *device, struct image *image);

void image_set_dormant(struct device *device, struct image *image, bool is_dormant);

/* Makes command buffers record their uses of a shared image. */
VkResult image_follow(struct device *device, struct image *image);
/* After this no submission can take a new reference. Any other image is ignored. */
void image_unfollow(struct device *device, struct image *image);

#endif
