/* What a command buffer records. The arguments have been checked. */
#ifndef HOSTMETAL_METAL_COMMAND_H
#define HOSTMETAL_METAL_COMMAND_H

#include "metal/pixels.h"
#include "runtime/block.h"

enum command_kind {
    COMMAND_COPY,
    COMMAND_FILL,
    COMMAND_GENERATE_MIPMAPS,
    COMMAND_WAIT,
    COMMAND_SIGNAL,
    COMMAND_SCHEDULED_HANDLER,
    COMMAND_COMPLETED_HANDLER,
};

struct command {
    enum command_kind kind;
    /* Retained until the command has run. An event or a texture that it acts on comes first. */
    struct object *objects[2];
    union {
        struct {
            struct pixels to, from;
            struct pixel_extent extent;
            bool clears_target; /* The target's blocks have bytes that the copy leaves out. */
        } copy;
        struct {
            uint8_t *bytes;
            size_t length;
            uint8_t value;
        } fill;
        uint64_t value;
        struct block *handler;
    };
};

#endif
