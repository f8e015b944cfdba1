/* A way in which a batch touches a shared image, and the checks that every way must pass. */
#ifndef CASES_ACCESS_WAY_H
#define CASES_ACCESS_WAY_H

#include "harness/harness.h"

enum {
    WIDTH = 64,
    HEIGHT = 48,
    /* What every way writes: a colour, and also a depth. The shaders have it too. */
    TEXEL = 0x3e804020,
};
/* Where a way writes if not everywhere. */
#define PATCH ((VkRect2D){{8, 4}, {24, 16}})
/* A render area. A pass that stores it writes all of it, even where it draws nothing. */
#define AROUND_PATCH ((VkRect2D){{4, 2}, {40, 24}})
#define EVERYWHERE ((VkRect2D){{0, 0}, {WIDTH, HEIGHT}})

enum effect {
    READS, /* Puts the first layer into the scene's result. */
    KEEPS, /* Uses the image, and changes nothing. */
    WRITES_PATCH,
    WRITES_ALL,
};

struct scene;

struct way {
    const char *name;
    void (*record)(struct scene *scene);
    enum effect effect;
    /* All that the image is created for, so an implementation adds what its own copies need. */
    VkImageUsageFlags usage;
    /* Before and after the commands, so that no barrier need give the image's use away. */
    VkImageLayout layout;
    unsigned variant;        /* Flags for `record`. */
    VkFormat format;         /* Of four bytes a texel. Default: RGBA8. */
    uint32_t written_layers; /* A mask, of three layers. 0: the image has one layer. */
    uint32_t api_version;
    bool stores_around_patch;
    bool on_private_texture; /* Default: the image exports its texture. */
    bool waits_for_the_host; /* In some rounds, on an ordinary timeline. */
    bool skips_transition;   /* The program never takes the image to `layout`, which is invalid. */
    bool is_newer_than_validation; /* That layer would pass its own handles to the driver. */
    const char *extension;
    const void *features; /* The extension's. */
    /* A VUID that is excused if validation gives it for these commands without vkmetal too. */
    const char *false_positive;
};

struct scene {
    const struct way *way;
    struct context *ctx;
    struct image image;
    vkmtl_texture *texture;
    VkCommandBuffer commands;
    struct buffer result;
    bool declares_once_held;
};

/* An image in the general layout, filled with TEXEL by the scene's commands. */
struct image scene_solid_image(struct scene *scene, struct image_options options);
VkClearValue scene_clear_value(const struct scene *scene);
bool scene_has_depth(const struct scene *scene);
/* A way calls this once a descriptor or a framebuffer holds the image, before it records. */
void scene_image_is_held(struct scene *scene);
/* Calls `record` with a secondary command buffer in the scene, then executes that. */
void scene_in_secondary(struct scene *scene, const VkCommandBufferInheritanceInfo *inheritance,
                        void (*record)(struct scene *scene, const void *argument),
                        const void *argument);

/*
 * Submits the same commands by each route. They see what Metal wrote after the submit but before
 * their wait was met, and Metal sees what they wrote once anything says that they are done.
 */
void check_way_is_coherent(const struct way *way);
/* Whatever the batch does not write keeps what Metal wrote while the batch was running. */
void check_way_spares_metals_writes(const struct way *way);
/*
 * Records and runs the commands on an ordinary image, and only then declares a view of it. The
 * view's texture has what they wrote at once, and the same commands are coherent with it after.
 */
void check_way_serves_a_late_view(const struct way *way);
/* The same for a view that is declared once the image is held, and before any command is recorded.
 */
void check_holder_serves_a_late_view(const struct way *way);

#endif
