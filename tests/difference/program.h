/*
 * A random valid program that shares nothing. Every buffer and image is filled when it is made, so
 * whatever the program reads is defined, and depends on the seed alone.
 */
#ifndef TESTS_DIFFERENCE_PROGRAM_H
#define TESTS_DIFFERENCE_PROGRAM_H

#include "harness/window.h"
#include "transcript.h"

enum {
    MAX_RESOURCES = 128,
    LEAST_BUFFER_SIZE = 16384, /* It holds the first level of any image. */
};

/* Where a resource is bound. */
struct place {
    VkDeviceMemory memory;
    VkDeviceSize offset;
    bool is_mappable;
    bool is_sole; /* Nothing else is bound to the memory. */
};

struct pool_buffer {
    VkBuffer handle;
    VkDeviceSize size;
    struct place place;
    bool takes_aliases;
};

struct pool_image {
    struct image image;
    struct place place;
};

struct program {
    struct context *ctx;
    uint64_t random;
    const char *step; /* The one being taken. */
    struct transcript seen;
    const char *lacking_step; /* One that the driver lacks a feature for. */
    bool has_fds, has_host_pointers, has_zeroing, has_priorities, has_swapchains;

    struct place arena; /* Its offset is the first free byte. */
    struct buffer scratch;
    struct pool_buffer buffers[MAX_RESOURCES];
    struct pool_image images[MAX_RESOURCES];
    uint32_t buffer_count, image_count;
    struct window *window;
    VkSemaphore timeline;
    uint64_t timeline_value;
};

/* Gives false, having done nothing, if the driver lacks a feature. */
struct step {
    const char *name;
    bool (*take)(struct program *program);
};

/* Each list ends with a step that has no name. The first of buffers and of images cannot lack. */
extern const struct step buffer_steps[], image_steps[], work_steps[];

/* program.c */
/* Takes every step `rounds` times, in a random order, and then reads everything. */
void program_run(struct program *program, unsigned rounds);
uint32_t below(struct program *program, uint32_t limit);
struct bytes noise(struct program *program, size_t size);
struct pool_buffer *any_buffer(struct program *program);
struct pool_image *any_image(struct program *program);
void see_buffer(struct program *program, const struct pool_buffer *buffer);
void see_image(struct program *program, struct image *image);

/* memory.c */
void see_needs(struct program *program, const VkMemoryRequirements2 *needs);
/* Memory of its own, of any type that suits. `next` may be NULL. */
struct place place_alone(struct program *program, VkMemoryRequirements needs, VkFlags flags,
                         const void *next);
/* The next free bytes of a mappable allocation that many resources use. */
struct place place_in_arena(struct program *program, VkMemoryRequirements needs);
/* Binds the two halves of the resource to memory of its own, the second half first. */
struct place bind_sparse(struct program *program, VkMemoryRequirements needs, VkBuffer buffer,
                         VkImage image);

/* submissions.c. Ends and submits the commands in one of several ways, and waits for them. */
void submit_somehow(struct program *program, VkCommandBuffer commands);

#endif
