/* The commands of the blit encoder. */
#ifndef HOSTMETAL_METAL_BLIT_COMMANDS_H
#define HOSTMETAL_METAL_BLIT_COMMANDS_H

#include "metal/command.h"
#include "metal/texture_region.h"

/* The resources are the source and the destination. */
struct copy_command {
    struct command command;
    struct pixels to, from;
    struct pixel_extent extent;
    bool clears_target;          /* The target's blocks have bytes that the copy leaves out. */
    struct texture_part written; /* It has no texture when the destination is a buffer. */
};

struct fill_command {
    struct command command;
    NSRange range;
    uint8_t value;
};

extern const struct command_type copy_type, fill_type;
/* Plain commands, whose resource is a texture. */
extern const struct command_type mipmap_type, synchronize_type;

#endif
