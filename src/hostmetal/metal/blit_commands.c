#include "metal/blit_commands.h"

#include <string.h>

#include "metal/mipmap.h"
#include "metal/texture_writes.h"

static void run_copy(const struct command *command)
{
    const struct copy_command *copy = (const struct copy_command *)command;
    if (copy->written.texture)
        texture_begin_write(copy->written);
    if (copy->clears_target)
        pixels_clear(copy->to, copy->extent);
    pixels_copy(copy->to, copy->from, copy->extent);
    if (copy->written.texture)
        texture_end_write(copy->written, WRITER_GPU);
}

static void run_fill(const struct command *command)
{
    const struct fill_command *fill = (const struct fill_command *)command;
    memset(command->resources[0]->bytes + fill->range.location, fill->value, fill->range.length);
}

static void run_mipmap(const struct command *command)
{
    generate_mipmaps((struct texture *)command->resources[0]);
}

static void run_synchronize(const struct command *command)
{
    ((struct texture *)command->resources[0])->root->needs_synchronizing = false;
}

const struct command_type copy_type = {sizeof(struct copy_command), .run = run_copy},
                          fill_type = {sizeof(struct fill_command), .run = run_fill},
                          mipmap_type = {sizeof(struct command), .run = run_mipmap},
                          synchronize_type = {sizeof(struct command), .run = run_synchronize};
