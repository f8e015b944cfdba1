/*
 * A texture, the images on it, and a model of its texels. An implementation that copies only what
 * changed must still agree with the model, whoever wrote and however.
 */
#ifndef CASES_CHANGES_CANVAS_H
#define CASES_CHANGES_CANVAS_H

#include "harness/harness.h"

enum {
    TEXEL_BYTES = 4,
    MAX_PARTS = 6,
    USERS = 3, /* The first image, another of its device, and one of another device. */
};

enum origin {
    EXPORTED,
    EXPORTED_FRAME, /* One level and layer, large enough to be worth not copying. */
    EXPORTED_SURFACE,
    LATE_VIEW,
    IMPORTED,
    IMPORTED_PRIVATE,
    IMPORTED_AS_MEMORY,
    ON_BUFFER,
    ON_HEAP,
    ON_SURFACE,
    SHAREABLE, /* With other processes. */
};

struct canvas_row {
    const char *name;
    enum origin origin;
    bool has_host_copies;
    bool is_left_to_choose; /* Default: vkmetal is told to copy. */
    bool is_alone;          /* Nothing imports the texture, or asks it for a buffer. */
};

struct user {
    struct context *ctx;
    struct image image;
};

struct canvas {
    struct image_options options;
    bool is_alone;
    struct user users[USERS];
    vkmtl_texture *texture;
    /* Other ways to the same bytes, where the origin has them. */
    vkmtl_texture *twin;
    vkmtl_buffer *buffer; /* Only the one that the case made. */
    vkmtl_iosurface *surface;

    const struct subresource *parts;
    size_t part_count;
    struct bytes model[MAX_PARTS];
};

/* What a writer is asked to change. It may change more, if it tells the model. */
struct patch {
    size_t part;
    VkRect2D area;
};

/* Gives false, having done nothing, if the canvas cannot be written this way. */
struct writer {
    const char *name;
    bool (*write)(struct canvas *canvas, struct patch patch);
};

/* Each list ends with a writer that has no name. */
extern const struct writer metal_writers[], vulkan_writers[];

/* Metal has filled it, and the first image has read it all. */
struct canvas *canvas_create(const struct canvas_row *row);
/* Imports the texture when a user is first asked for. A canvas that is alone has only one. */
struct user *canvas_user(struct canvas *canvas, size_t index);

struct patch whole_part(const struct canvas *canvas, size_t part);
struct patch random_patch(const struct canvas *canvas, uint64_t *random);
VkBufferImageCopy patch_region(const struct canvas *canvas, struct patch patch);
/* Puts packed pixels in the model, and gives them back. */
struct bytes model_write(struct canvas *canvas, struct patch patch, struct bytes pixels);
struct bytes model_write_noise(struct canvas *canvas, struct patch patch);
void model_fill(struct canvas *canvas, struct patch patch, uint32_t texel);

/* Has Metal blit noise to the patch. */
bool blit_noise(struct canvas *canvas, struct patch patch);
/* Records a copy of noise to the patch. */
void record_noise(struct canvas *canvas, struct user *user, VkCommandBuffer commands,
                  struct patch patch);

/* One batch reads every part. */
void check_vulkan_agrees(struct canvas *canvas, struct user *user);
void check_metal_agrees(const struct canvas *canvas);

#endif
